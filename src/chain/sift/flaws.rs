//! Exact membership tests in bulk.

use crate::Result;
use crate::chain::sift::residues::Witness;
use crate::chain::{Images, Letter, Tower, Word};
use crate::context::Context;
use crate::perm::threads;

/// An element of the group that is no product of transversal elements.
pub(crate) struct Flaw {
    pub(in crate::chain) word: Word,
    /// A point that its residue moves, where the base does not show it.
    pub(in crate::chain) moved: Option<u32>,
}

impl Flaw {
    /// The flaw that a generator shows in a tower with no levels.
    pub(in crate::chain) fn of_generator(tower: &Tower, letter: Letter) -> Option<Self> {
        let moved = tower.perm(letter).moved_degree().checked_sub(1)?;
        Some(Self { word: Word::of(letter), moved: Some(moved as u32) })
    }

    /// The same element, where the one label that its word may have beyond the tower's stands for `value`.
    pub(in crate::chain) fn spelled_in(self, tower: &Tower, value: &Word) -> Self {
        let spell = |word: Word, &letter: &Letter| match (letter as usize).checked_sub(2 * tower.recipes().len()) {
            None => word.then(&[letter]),
            Some(0) => word.then(value),
            Some(_) => word.over(value),
        };
        Self { word: self.word.iter().fold(Word::default(), spell), ..self }
    }

    /// One of the words that is no product of transversal elements from `level` on, if there is one.
    ///
    /// The words must fix the base above that level, and lie in a group for which the witness is a base.
    pub(in crate::chain) fn among(
        tower: &Tower,
        level: usize,
        words: &[Word],
        witness: &Witness,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let base = &tower.base[level..];
        cx.count_sifts(words.len());
        let lookups = base.len() * words.iter().map(|word| word.len()).sum::<usize>();
        cx.count_lookups(lookups);
        let residue = |word: &Word| {
            cx.poll()?;
            let (mut residue, mut images) = (word.clone(), Images::from_slice(base));
            tower.apply_alone(word, &mut images);
            let sifted = tower.sift(level, &mut residue, &mut images).is_ok();
            Ok((residue, sifted))
        };
        let (mut residues, sifted): (Vec<Word>, Vec<bool>) =
            threads::collect(words, lookups, residue).into_iter().collect::<Result<_>>()?;
        let found = match sifted.iter().position(|sifted| !sifted) {
            Some(index) => Some((index, None)),
            None => witness.find_moved(tower, &residues, cx)?.map(|(index, point)| (index, Some(point))),
        };
        Ok(found.map(|(index, moved)| Self { word: residues.swap_remove(index), moved }))
    }
}
