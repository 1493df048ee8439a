//! `G ∩ H` where G normalizes H (Luks–Seress, Theorem 2.4).
//!
//! The pairs `(gh, g)` form a group of order `|G||H|` on two copies of the points. Those whose first entry is
//! the identity have the intersection as their second entries.

use crate::chain::{Chain, Draft, Images, Word};
use crate::context::Context;
use crate::subgroup::{Embedding, Subgroup};
use crate::{Perm, Result};

/// The group of the pairs `(gh, g)`, with a base of the first copy in front.
pub(crate) struct Pairs {
    embedding: Embedding,
    chain: Chain,
}

impl Pairs {
    pub fn new(ambient: &Chain, normalizing: &Subgroup, normalized: &Subgroup, cx: &mut Context) -> Result<Self> {
        let mut embedding = Embedding::least(ambient);
        let words = [&normalizing.generators[..], &normalized.generators].concat();
        let mut tables = vec![Default::default(); words.len()];
        embedding.close(&words, &mut tables, cx)?;
        let (degree, base) = (embedding.degree(), embedding.base());
        let both: Vec<u32> = base.iter().copied().chain(base.iter().map(|&point| point + degree as u32)).collect();
        let mut draft = Draft::within(2 * degree, &both);
        base.iter().for_each(|&point| draft.add_base_point(point));
        for (index, (word, table)) in words.iter().zip(tables).enumerate() {
            let perm = embedding.restrict(word, table, cx)?;
            let is_on_both = index < normalizing.generators.len();
            draft.add_generator(&if is_on_both { Perm::side_by_side(&[perm.clone(), perm])? } else { perm }, cx)?;
        }
        let chain = draft.finish(&(&normalizing.order * &normalized.order), cx)?;
        Ok(Self { embedding, chain })
    }

    fn second_entry(&self, pair: &Word) -> Result<Word> {
        let shift = self.embedding.degree() as u32;
        let image = |&point: &u32| self.chain.image(pair, point + shift) - shift;
        self.embedding.word_with_images(&mut self.embedding.base().iter().map(image).collect::<Images>())
    }

    /// A `g` with `element = gh`, if there is one.
    pub fn left_factor(&self, element: &Word) -> Result<Option<Word>> {
        let mut images = self.embedding.base().to_vec();
        let pair = self.embedding.apply(element, &mut images).and_then(|()| self.chain.word_with_first_images(&images));
        pair.map(|pair| self.second_entry(&pair)).transpose()
    }
}

pub(crate) fn intersection(
    ambient: &Chain,
    normalizing: &Subgroup,
    normalized: &Subgroup,
    cx: &mut Context,
) -> Result<Subgroup> {
    for (one, other) in [(normalizing, normalized), (normalized, normalizing)] {
        if one.is_trivial() || other.order == *ambient.order() {
            return Ok(one.clone());
        }
    }
    let pairs = Pairs::new(ambient, normalizing, normalized, cx)?;
    let meet = pairs.chain.stabilizer(pairs.embedding.base().len());
    let generators = cx.each(meet.generator_words(0), |pair| pairs.second_entry(&pair))?;
    Ok(Subgroup { generators, order: meet.order().clone() })
}
