//! Labels that are stored by one point of each block, and words that hold such labels.

use std::sync::Arc;

use super::Alphabet;
use crate::chain::Letter;
use crate::context::{Context, POLL_LOOKUPS};
use crate::perm::{Fold, Folded, kernel, threads};
use crate::{Perm, Result};

impl Alphabet {
    /// Folds the labels that have the form, and from now on every new product that has it. It serves once.
    pub(in crate::chain) fn fold_labels(&mut self, fold: Arc<Fold>, cx: &Context) -> Result<()> {
        assert!(self.fold.replace(fold).is_none());
        for label in (0..self.tables.len()).step_by(2) {
            cx.poll()?;
            if let Some(folded) = self.fold_of(&self.tables[label]) {
                let is_repeat = self.is_repeat(label as Letter + 1);
                self.tables[label + 1] = if is_repeat { folded.clone() } else { folded.inverse() };
                self.tables[label] = folded;
            }
        }
        Ok(())
    }

    /// The folded form of a table that has one.
    pub(super) fn fold_of(&self, perm: &Perm) -> Option<Perm> {
        let fold = self.fold.as_ref().filter(|_| perm.folded().is_none())?;
        fold.fold(perm.images()).map(Perm::of_folded)
    }

    fn folded(&self, letter: Letter) -> Option<&Folded> {
        self.perm(letter).folded()
    }

    pub(super) fn has_folded(&self, word: &[Letter]) -> bool {
        self.fold.is_some() && word.iter().any(|&letter| self.folded(letter).is_some())
    }

    /// The letters, where all are folded.
    fn all_folded(&self, word: &[Letter]) -> Option<Vec<&Folded>> {
        self.fold.as_ref().and_then(|_| word.iter().map(|&letter| self.folded(letter)).collect())
    }

    /// The product of a word of several letters that are all folded.
    pub(super) fn folded_product(&self, word: &[Letter], cx: &Context) -> Result<Option<Perm>> {
        let (Some(fold), Some(factors)) = (&self.fold, self.all_folded(word)) else { return Ok(None) };
        let Some((first, later)) = factors.split_first() else { return Ok(None) };
        let mut product: Option<Folded> = None;
        for part in later.chunks(POLL_LOOKUPS.div_ceil(fold.blocks())) {
            cx.poll()?;
            product = Some(product.as_ref().unwrap_or(first).then(part));
        }
        Ok(product.map(Perm::of_folded))
    }

    /// Like `apply`. Folded letters in a row are multiplied first, where the points outnumber the blocks.
    pub(super) fn apply_by_runs(&self, word: &[Letter], points: &mut [u32]) {
        let are_many = self.fold.as_ref().is_some_and(|fold| points.len() > 2 * fold.blocks());
        for run in word.chunk_by(|&a, &b| self.folded(a).is_some() == self.folded(b).is_some()) {
            let Some(factors) = self.all_folded(run) else {
                kernel::map_through(points, &self.tables_of(run));
                continue;
            };
            let product = (are_many && run.len() > 1).then(|| factors[0].then(&factors[1..]));
            let factors = product.as_ref().map_or(factors, |product| vec![product]);
            threads::update(points, factors.len(), &|_, part| factors.iter().for_each(|factor| factor.map(part)));
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::chain::Word;
    use crate::kind::tests::each_seed;
    use crate::perm::by_blocks;

    #[test]
    fn words_with_folded_letters_are_those_of_plain_tables() {
        each_seed(6, |seed, rng| {
            let (blocks, cx) = ([40, 700][seed as usize % 2], &mut Context::seeded(seed));
            let (size, mut perms) = by_blocks(["C16", "Regular(S4)", "C17"][seed as usize % 3], blocks, 5, rng)?;
            let fold = Fold::find(&[perms[0].images()], blocks, size).unwrap();
            let degree = perms[0].degree();
            let mut points = Vec::from_iter(0..degree as u32);
            points.shuffle(rng);
            perms.push(Perm::new(points.clone()));
            let mut plain = Alphabet::new(degree);
            plain.add_generators(&perms, 0, cx)?;
            let mut own = plain.clone();
            own.fold_labels(fold, cx)?;
            for round in 0..12 {
                // Letters 8 and 9 have no fold, and a label that is made from them may have one.
                let letters = if round % 2 == 0 { 8 } else { plain.tables.len() };
                let mut word = Word::default();
                for _ in 0..[2, 3, 9, 30][round / 2 % 4] {
                    word = word.then(&vec![cx.below(letters) as Letter; *cx.pick(&[1, 1, 1, 9])]);
                }
                let expected = plain.evaluate(&word);
                assert!(own.evaluate(&word) == expected && own.product(&word, cx)? == expected);
                assert!(own.equals(&word, &expected) && !own.equals(&word, &(&expected * &perms[4])));
                for some in [&points[..], &points[..degree / 20], &points[..3]] {
                    assert_eq!(own.images(&word, some), plain.images(&word, some));
                }
                let label = own.add_products(vec![word.clone()], cx)?[0];
                assert_eq!(label, plain.add_products(vec![word], cx)?[0]);
                assert!([label, label ^ 1].iter().all(|&letter| own.perm(letter) == plain.perm(letter)));
                assert!(round % 2 == 1 || own.folded(label).is_some());
            }
            Ok(())
        });
    }
}
