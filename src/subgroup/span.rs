//! A subgroup that grows as generators are added.

use std::borrow::Cow;

use super::{Embedding, Realized, Subgroup};
use crate::chain::{Chain, Draft, Tower, Word, broken};
use crate::context::Context;
use crate::{Factored, Perm, Result};

/// Where there are more generators than this, as many random subproducts are tried first.
const FEW: usize = 3;

/// The most words that are added at once. Of a longer list, the first ones are likely to generate the rest.
const MOST_AT_ONCE: usize = 1 << 12;

/// The subgroup that some ambient words generate, with a draft of its chain.
///
/// Invariant: the draft's generators are the words, in order, restricted to the embedding's points. An error may break it,
/// so a span is dropped after one.
#[derive(Clone)]
pub(crate) struct Span {
    embedding: Embedding,
    generators: Vec<Word>,
    draft: Draft,
    /// Whether the draft is known to be complete.
    complete: bool,
}

impl Span {
    pub fn new(ambient: &Chain) -> Self {
        let embedding = Embedding::least(ambient);
        let draft = Draft::within(embedding.degree(), embedding.base());
        Self { embedding, generators: Vec::new(), draft, complete: true }
    }

    /// The complete span of a subgroup.
    pub fn of(ambient: &Chain, subgroup: &Subgroup, cx: &mut Context) -> Result<Self> {
        let mut span = Self::new(ambient);
        span.extend_to(&subgroup.generators, &subgroup.order, cx)?;
        Ok(span)
    }

    /// The complete span of the stabilizer of a subgroup's first `level` base points, on that subgroup's own tables.
    pub fn of_stabilizer(group: &Realized, level: usize, cx: &Context) -> Result<Self> {
        let generators = group.lift_all(&group.chain().generator_words(level), cx)?;
        Ok(Self {
            embedding: group.embedding().clone(),
            generators,
            draft: Draft::over(group.chain(), level),
            complete: true,
        })
    }

    /// The span of some words, which is not proved complete.
    pub fn generated(ambient: &Chain, words: &[Word], cx: &mut Context) -> Result<Self> {
        Self::generated_by(ambient, words, &[], cx)
    }

    /// The same, where the first words are known to be these permutations.
    pub fn generated_by(ambient: &Chain, words: &[Word], perms: &[Perm], cx: &mut Context) -> Result<Self> {
        let mut span = Self::new(ambient);
        // Of more words, subproducts are used.
        span.embedding.know(words, if words.len() <= FEW { perms } else { &[] });
        span.extend(words, ambient.order(), cx)?;
        Ok(span)
    }

    pub fn ambient(&self) -> &Chain {
        self.embedding.ambient()
    }

    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    pub fn tower(&self) -> &Tower {
        &self.draft
    }

    pub fn generators(&self) -> &[Word] {
        &self.generators
    }

    /// Whether the draft is known to be complete.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// A lower bound for the order, which is exact once the span is complete.
    pub fn size(&self) -> Factored {
        self.draft.size()
    }

    /// `true` is always right; `false` is right once the span is complete.
    pub fn contains(&self, word: &Word) -> bool {
        self.embedding.lower(&self.draft, word).is_some()
    }

    /// Adds the words, unless they are known members. `bound` is a multiple of the order of the result.
    /// Says whether the size has met it.
    pub fn extend(&mut self, words: &[Word], bound: &Factored, cx: &mut Context) -> Result<bool> {
        if words.len() > MOST_AT_ONCE {
            return words.chunks(MOST_AT_ONCE).try_fold(false, |met, part| Ok(met || self.extend(part, bound, cx)?));
        }
        let mut missing = cx.filter(words.iter().cloned(), |word| !self.contains(word))?;
        if missing.is_empty() {
            return Ok(self.size() == *bound);
        }
        if missing.len() > FEW {
            let mix = |cx: &mut Context| self.ambient().random_subproduct(&missing, cx);
            let mixed = (0..FEW).map(|_| mix(cx)).collect::<Result<Vec<_>>>()?;
            missing.splice(..0, mixed.into_iter().filter(|word| !word.is_empty()));
        }
        let (first, rest) = missing.split_at(missing.len().min(FEW));
        let mut later = rest;
        for batch in std::iter::once(first).chain(rest.chunks(1)) {
            if cx.all(batch, |word| self.contains(word))? {
                continue;
            }
            self.add(batch, std::mem::take(&mut later), cx)?;
            self.complete = self.draft.grow_toward(bound, cx)?;
            if self.complete {
                return if self.size() == *bound { Ok(true) } else { Err(broken()) };
            }
        }
        Ok(false)
    }

    /// Makes the words generators. The points are closed under them, and under those of `later` that a sample shows to
    /// leave them, since the draft starts afresh whenever the points change.
    fn add(&mut self, words: &[Word], later: &[Word], cx: &mut Context) -> Result<()> {
        let (old, mut all) = (self.generators.len(), [&self.generators, words].concat());
        let mut tables: Vec<Cow<[u32]>> = self.draft.generator_tables(0).into_iter().map(Cow::Borrowed).collect();
        tables.resize(all.len(), Cow::default());
        let mut changed = self.embedding.close(&all, &mut tables, cx)?;
        while let Some(word) = cx.find(later, |word| self.embedding.is_seen_to_leave(word))? {
            all.push(word.clone());
            tables.push(Cow::default());
            changed |= self.embedding.close(&all, &mut tables, cx)?;
        }
        self.generators.extend_from_slice(words);
        let wanted = self.generators.iter().zip(tables).skip(if changed { 0 } else { old });
        let perms = wanted.map(|(word, table)| self.embedding.restrict(word, table, cx)).collect::<Result<Vec<_>>>()?;
        if changed {
            self.draft = Draft::within(self.embedding.degree(), self.embedding.base());
        }
        self.draft.add_generators(&perms, cx)
    }

    /// Looks once more for elements that the draft lacks.
    pub fn settle(&mut self, bound: &Factored, cx: &mut Context) -> Result<()> {
        self.draft.widen_probes(cx);
        self.draft.grow_toward(bound, cx).map(drop)
    }

    /// Adds the words, where the order of the result is known.
    pub fn extend_to(&mut self, words: &[Word], order: &Factored, cx: &mut Context) -> Result<()> {
        if !self.extend(words, order, cx)? {
            self.draft.reach(order, cx)?;
        }
        self.complete = true;
        Ok(())
    }

    /// Adds a word that normalizes this complete span, and returns the index of the old span in the new one.
    pub fn extend_normalizing(&mut self, word: &Word, cx: &mut Context) -> Result<Factored> {
        let (ambient, order) = (self.ambient().clone(), self.prove(cx)?.order);
        let mut index = Vec::new();
        if !self.contains(word) {
            for (prime, most) in ambient.order().checked_div(&order).ok_or_else(broken)?.factors().iter().copied() {
                let mut power = ambient.prime_part(word, prime, cx)?;
                for _ in 0..most {
                    if self.contains(&power) {
                        break;
                    }
                    index.push((prime, 1));
                    power = ambient.power(&power, prime, cx)?;
                }
            }
        }
        let index = Factored::from_factors(index);
        self.extend_to(std::slice::from_ref(word), &(&order * &index), cx)?;
        Ok(index)
    }

    /// Completes the span with certainty.
    pub fn prove(&mut self, cx: &mut Context) -> Result<Subgroup> {
        if !self.complete {
            self.draft.verify(self.embedding.base(), cx)?;
            self.complete = true;
        }
        Ok(Subgroup { generators: self.generators.clone(), order: self.size() })
    }

    /// The proved subgroup with its chain.
    pub fn finish(mut self, cx: &mut Context) -> Result<Realized> {
        let subgroup = self.prove(cx)?;
        let chain = self.draft.finish_short(&subgroup.order, cx)?;
        Ok(Realized::from_parts(self.embedding, chain, subgroup))
    }
}
