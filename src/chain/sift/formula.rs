//! Comparing words with the identity, where most of their letters lie in a subgroup that has a quicker way to act.

use crate::Result;
use crate::chain::{Alphabet, Letter, Tower, Tree};
use crate::context::Context;

/// A formula takes as long as so many letters.
const FORMULA_LETTERS: usize = 3;

/// A way to apply the words of one group at a cost that does not depend on their length.
pub(crate) trait Formula: Send + Sync {
    /// Replaces each point by its image under a word that lies in the group. `false` means that it lacks the memory, and
    /// has changed nothing.
    fn apply(&self, alphabet: &Alphabet, word: &[Letter], points: &mut [u32], cx: &Context) -> Result<bool>;
}

/// A formula, with the labels that are known to lie in its group.
pub(in crate::chain) struct Covered {
    formula: Box<dyn Formula>,
    labels: Vec<bool>,
}

impl Covered {
    /// The formula must be that of the tower's group.
    pub fn new(formula: Box<dyn Formula>, tower: &Tower) -> Self {
        let mut labels = vec![false; tower.recipes().len()];
        let own = tower.generators_at(0).iter().copied().chain(tower.trees().flat_map(Tree::labels));
        own.for_each(|letter| labels[letter as usize / 2] = true);
        Self { formula, labels }
    }

    /// Replaces each point by its image under any word of the same alphabet.
    pub fn carry(&self, alphabet: &Alphabet, word: &[Letter], points: &mut [u32], cx: &mut Context) -> Result<()> {
        let covers = |letter: &Letter| self.labels[*letter as usize / 2];
        for part in word.chunk_by(|a, b| covers(a) == covers(b)) {
            let is_done =
                covers(&part[0]) && part.len() > FORMULA_LETTERS && self.formula.apply(alphabet, part, points, cx)?;
            if !is_done {
                alphabet.carry(part, points, cx)?;
            }
            cx.count_lookups(if is_done { FORMULA_LETTERS } else { part.len() } * points.len());
        }
        Ok(())
    }
}
