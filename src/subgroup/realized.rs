//! A subgroup together with a chain of its own.

use super::{Embedding, Span, Subgroup};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::{Factored, Result};

/// A subgroup with a complete chain, and the translation between that chain and the ambient one.
#[derive(Clone)]
pub(crate) struct Realized {
    embedding: Embedding,
    chain: Chain,
    subgroup: Subgroup,
}

impl Realized {
    pub(super) fn from_parts(embedding: Embedding, chain: Chain, subgroup: Subgroup) -> Self {
        Self { embedding, chain, subgroup }
    }

    pub fn whole(ambient: &Chain) -> Self {
        Self::from_parts(Embedding::all_points(ambient), ambient.clone(), Subgroup::whole(ambient))
    }

    pub fn new(ambient: &Chain, subgroup: &Subgroup, cx: &mut Context) -> Result<Self> {
        if subgroup.order == *ambient.order() {
            return Ok(Self::whole(ambient));
        }
        Span::of(ambient, subgroup, cx)?.finish(cx)
    }

    pub fn ambient(&self) -> &Chain {
        self.embedding.ambient()
    }

    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    pub fn chain(&self) -> &Chain {
        &self.chain
    }

    pub fn subgroup(&self) -> &Subgroup {
        &self.subgroup
    }

    pub fn generators(&self) -> &[Word] {
        &self.subgroup.generators
    }

    pub fn order(&self) -> &Factored {
        &self.subgroup.order
    }

    /// The ambient word for a word of the subgroup's chain.
    pub fn lift(&self, word: &Word) -> Result<Word> {
        if self.chain.is(self.ambient()) { Ok(word.clone()) } else { self.embedding.lift(&self.chain, word) }
    }

    pub fn lift_all(&self, words: &[Word], cx: &Context) -> Result<Vec<Word>> {
        cx.each(words, |word| self.lift(word))
    }

    pub fn lift_subgroup(&self, subgroup: Subgroup, cx: &Context) -> Result<Subgroup> {
        Ok(Subgroup { generators: self.lift_all(&subgroup.generators, cx)?, order: subgroup.order })
    }

    /// The word of the subgroup's chain for an ambient word, where it is a member.
    pub fn lower(&self, word: &Word) -> Option<Word> {
        if self.chain.is(self.ambient()) { Some(word.clone()) } else { self.embedding.lower(&self.chain, word) }
    }

    /// The words of the subgroup's chain for members.
    pub fn lower_all(&self, words: &[Word], cx: &Context) -> Result<Vec<Word>> {
        cx.each(words, |word| self.lower(word).ok_or_else(broken))
    }

    pub fn contains(&self, word: &Word) -> bool {
        self.lower(word).is_some()
    }

    /// A uniform element, as an ambient word.
    pub fn random(&self, cx: &mut Context) -> Result<Word> {
        self.lift(&self.chain.random(cx))
    }
}
