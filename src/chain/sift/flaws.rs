//! Exact membership tests in bulk.

use crate::Result;
use crate::chain::sift::batch::Rows;
use crate::chain::sift::residues::{LARGE_DEGREE, Witness};
use crate::chain::{Images, Letter, Tower, Word};
use crate::context::Context;
use crate::perm::threads;

/// So many words gain by going side by side, and so many go in one batch.
const LEAST_ROWS: usize = 8;
const MOST_ROWS: usize = 40;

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
        let words = match witness.few_points().filter(|_| tower.degree() >= LARGE_DEGREE && words.len() >= LEAST_ROWS) {
            Some(points) => first_outside(tower, level, words, points, cx)?.map_or(&[][..], std::slice::from_ref),
            None => words,
        };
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

/// The first word whose residue from `level` on moves a point of the base or of the witness. The words go side by side.
fn first_outside<'a>(
    tower: &Tower,
    level: usize,
    words: &'a [Word],
    witness: &[u32],
    cx: &mut Context,
) -> Result<Option<&'a Word>> {
    let tracked = tower.tracked(level, witness);
    let letters = words.iter().map(|word| word.len() + tower.mean_length() as usize).sum::<usize>();
    cx.count_lookups(letters * tracked.len());
    let batches: Vec<&[Word]> = words.chunks(MOST_ROWS).collect();
    let in_batch = |words: &'a [Word]| {
        let mut rows = Rows::new(&tracked, words.len());
        rows.apply_each(tower, words);
        rows.sift(tower, level);
        (0..words.len()).find(|&row| rows.row(row) != tracked).map(|row| &words[row])
    };
    let shared = threads::worth(4 * letters * tracked.len());
    threads::find_first(batches.len(), shared, &|batch| cx.poll().map(|()| in_batch(batches[batch])).transpose())
        .transpose()
}
