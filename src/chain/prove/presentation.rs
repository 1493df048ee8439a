//! The deterministic test of all levels at once, where their orbits are so short that all relators can be listed.
//!
//! The words then share one layout of the witness, and their frequent pairs of letters.

use crate::Result;
use crate::chain::prove::verify::LevelCheck;
use crate::chain::sift::clusters::CLUSTER;
use crate::chain::sift::flaws::Flaw;
use crate::chain::sift::residues::Witness;
use crate::chain::{Chain, Tower, Word};
use crate::context::Context;

/// A relator that is not the empty word has about so many letters at the least.
const LEAST_LETTERS: f64 = 4.0;

/// On a long orbit, the levels with their smaller witnesses are likely to take fewer passes than this many letters do.
const FEW_LETTERS: usize = 1000;

/// Elements of a tower's group that all lie in X only if the tower is complete.
pub(in crate::chain) struct Presentation(Vec<Word>);

impl Chain {
    /// Words that are the identity. Let a group have an element for each label, with the products that the recipes state. If these
    /// words of all levels are the identity there, the labels of the trees generate no more elements than the chain has. A given
    /// generator need not be among those.
    pub fn relators(&self, level: usize, cx: &mut Context) -> Result<Vec<Word>> {
        let words = LevelCheck::new(self, level, cx)?.relators(cx)?;
        cx.each(words, |word| self.reduce(&word).map(|form| word.over(&form)))
    }
}

impl Presentation {
    /// The relators of a tower with closed orbits, if their residues have at most `most` letters in all.
    pub fn within(tower: &Tower, most: f64, cx: &mut Context) -> Result<Option<Self>> {
        let of_level = |level: usize| (tower.tree(level).orbit().len() * tower.generators_at(level).len()) as f64;
        if tower.base().is_empty() || LEAST_LETTERS * (0..tower.base().len()).map(of_level).sum::<f64>() > most {
            return Ok(None);
        }
        let (mut words, mut letters) = (Vec::new(), 0);
        for level in 0..tower.base().len() {
            for word in LevelCheck::new(tower, level, cx)?.relators(cx)? {
                cx.poll()?;
                // A word that is its own normal form needs no test.
                let form = tower.try_reduce(&word).unwrap_or_default();
                let residue = word.over(&form);
                letters += residue.len();
                words.extend((!residue.is_empty()).then_some(residue));
            }
            if letters as f64 > most {
                return Ok(None);
            }
        }
        Ok(Some(Self(words)))
    }

    /// Whether this test is likely to be quicker than that of the levels one by one. Letters are cheap on short orbits.
    pub fn beats_levels(&self, tower: &Tower, cx: &mut Context) -> Result<bool> {
        let letters: usize = self.0.iter().map(|word| word.len()).sum();
        Ok(letters <= FEW_LETTERS || tower.orbits(cx)?.classes().all(|orbit| orbit.len() <= CLUSTER))
    }

    /// An element outside X, if there is one. `witness` is a base of the group.
    pub fn test(&self, tower: &Tower, witness: &[u32], cx: &mut Context) -> Result<Option<Flaw>> {
        Flaw::among(tower, 0, &self.0, &Witness::clustered(tower, witness, cx)?, cx)
    }
}
