//! The deterministic test of one level, given that the deeper levels are complete.
//!
//! Let H be the group of the deeper levels and Δ the orbit. Each point γ gets a coset `H·r(γ)` that maps the
//! base point to γ. If H and a few elements `z`, which with H are transitive on Δ, permute these cosets as they
//! permute the points, then H is the whole stabilizer. As in Sims's Verify, most of those conditions follow from
//! a few: `docs/guarantees.md` has the argument under "The deterministic test".

mod blocks;
mod choices;
mod deduce;
mod regular;

use std::sync::OnceLock;

use blocks::Blocks;
pub(in crate::chain) use choices::Checks;
pub(super) use choices::least_lookups;

use crate::Result;
use crate::chain::orbits::union_find::Forest;
use crate::chain::prove::sample::width;
use crate::chain::sift::batch::Rows;
use crate::chain::sift::flaws::Flaw;
use crate::chain::sift::formula::{Covered, Formula};
use crate::chain::sift::residues::Witness;
use crate::chain::{Letter, Partition, Tower, Word};
use crate::context::{Context, Threshold};
use crate::perm::threads;

/// The images in one batch of rows, which should stay in the first cache.
const BATCH_IMAGES: usize = 1 << 11;

/// The images that are tested between two polls of the limits.
const POLL_IMAGES: usize = 1 << 21;

/// On a witness of this many points, relators are sifted as words, and so many at a time.
const WIDE_WITNESS: usize = 1 << 11;
const WIDE_RELATORS: usize = 256;

/// From so many points on, an orbit with a trivial stabilizer is worth the tables of `regular`.
const REGULAR_ORBIT: Threshold = Threshold { usual: 64, in_tests: 5 };

/// An orbit of H with a chain of H whose base starts in it, so that the stabilizer of that point is known.
struct Anchor {
    class: usize,
    /// The chain, and its generators as words of the level's tower where its alphabet is another.
    chain: Tower,
    translated: bool,
    /// The transversal element of the level that leads to the first base point of `chain`.
    path: Word,
}

/// The cosets of one level.
pub(in crate::chain) struct LevelCheck<'a> {
    tower: &'a Tower,
    level: usize,
    stabilizer: Tower,
    suborbits: Partition,
    anchors: Vec<Anchor>,
    /// Words that generate H.
    generators: Vec<Word>,
    /// The movers for these anchors, once they have been needed.
    movers: OnceLock<Vec<Mover>>,
    /// Blocks for a test with fewer relators, once they have been sought.
    blocks: Option<Blocks>,
    /// A formula for H.
    covered: Option<Covered>,
}

/// An element with the points at which it must be tested.
type Mover = (Word, Vec<u32>);

impl<'a> LevelCheck<'a> {
    /// The orbits of the tower must be closed under the groups of their levels.
    pub fn new(tower: &'a Tower, level: usize, cx: &mut Context) -> Result<Self> {
        let stabilizer = tower.tail(level + 1);
        let suborbits = tower.suborbits(level, level + 1, cx)?;
        let (anchors, generators, movers) = (Vec::new(), stabilizer.generator_words(0), OnceLock::new());
        let mut check =
            Self { tower, level, stabilizer, suborbits, anchors, generators, movers, blocks: None, covered: None };
        if check.stabilizer.base.first().is_some_and(|&next| tower.tree(level).contains(next)) {
            check.anchor(check.stabilizer.clone(), false);
        }
        Ok(check)
    }

    /// Takes a formula for H, which spares most letters of each relator on a large witness.
    pub fn with_formula(self, formula: Option<Box<dyn Formula>>) -> Self {
        Self { covered: formula.map(|formula| Covered::new(formula, &self.stabilizer)), ..self }
    }

    fn anchor(&mut self, chain: Tower, translated: bool) {
        let (class, path) = (self.suborbits.class_of(chain.base[0]), self.path_to(chain.base[0]));
        self.anchors.push(Anchor { class, chain, translated, path });
        self.movers.take();
    }

    fn path_to(&self, point: u32) -> Word {
        self.tower.tree(self.level).path_to(point, self.tower)
    }

    /// A word of an anchor's chain as a word of the level's tower.
    fn translate(&self, anchor: &Anchor, word: Word) -> Result<Word> {
        if !anchor.translated {
            return Ok(word);
        }
        self.stabilizer
            .word_with_images(&mut anchor.chain.images(&word, &self.stabilizer.base))
            .ok_or_else(crate::chain::broken)
    }

    fn anchor_of(&self, point: u32) -> Option<&Anchor> {
        self.anchors.iter().find(|anchor| anchor.class == self.suborbits.class_of(point))
    }

    /// `r(γ)`.
    fn representative(&self, point: u32) -> Result<Word> {
        Ok(match self.anchor_of(point) {
            Some(anchor) => {
                anchor.path.clone().then(&self.translate(anchor, anchor.chain.tree(0).path_to(point, &anchor.chain))?)
            }
            None => self.path_to(point),
        })
    }

    /// `r(γ)·g·r(γ^g)⁻¹`, which must lie in H.
    fn relator(&self, point: u32, element: &[u32]) -> Result<Word> {
        Ok(self.representative(point)?.then(element).over(&self.representative(self.tower.image(element, point))?))
    }

    /// Elements `z` that with H are transitive on the orbit.
    fn movers(&self, cx: &mut Context) -> Result<&[Mover]> {
        match self.movers.get() {
            Some(movers) => Ok(movers),
            None => self.find_movers(cx).map(|movers| &self.movers.get_or_init(|| movers)[..]),
        }
    }

    fn find_movers(&self, cx: &mut Context) -> Result<Vec<Mover>> {
        let tree = self.tower.tree(self.level);
        let mut parts = self.suborbits.len();
        let forest = Forest::new(parts, |class| class);
        let mut movers = Vec::new();
        // A shorter orbit has a larger stabilizer, which has fewer orbits.
        let mut anchors: Vec<_> = self.anchors.iter().collect();
        anchors.sort_by_cached_key(|anchor| anchor.chain.tree(0).orbit().len());
        let labels = tree.labels().map(|label| (Word::of(label), None));
        for (mover, anchor) in anchors.into_iter().map(|anchor| (anchor.path.inverse(), Some(anchor))).chain(labels) {
            if parts == 1 {
                break;
            }
            let points: Vec<u32> = match anchor {
                Some(anchor) if anchor.translated => {
                    let tables = anchor.chain.generator_tables(1);
                    Partition::within((tree, self.tower.degree()), &tables, None, cx)?.firsts()
                }
                Some(_) => self.tower.suborbits(self.level, self.level + 2, cx)?.firsts(),
                None => tree.orbit().to_vec(),
            };
            let before = parts;
            for (&point, image) in points.iter().zip(self.tower.carried(&mover, &points, cx)?) {
                let [a, b] = [point, image].map(|point| self.suborbits.class_of(point) as u32);
                parts -= usize::from(forest.unite(a, b));
            }
            if parts < before {
                movers.push((mover, points));
            }
        }
        Ok(movers)
    }

    /// The orbits of H that have no anchor.
    fn loose_classes(&self) -> impl Iterator<Item = usize> {
        (0..self.suborbits.len()).filter(|&class| self.anchors.iter().all(|anchor| anchor.class != class))
    }

    fn loose_points(&self) -> impl Iterator<Item = u32> {
        let root = self.tower.base[self.level];
        self.loose_classes().flat_map(|class| self.suborbits.class(class)).copied().filter(move |&p| p != root)
    }

    /// The relators with which the generators of the level's group are tested at every point.
    fn schreier_relators(&self) -> usize {
        self.tower.generators_at(self.level).len() * self.tower.tree(self.level).orbit().len()
    }

    /// Where H is trivial and the orbit long: the labels of the tree, which are movers, or the generators if they are fewer.
    fn regular_letters(&self, cx: &Context) -> Option<Vec<Letter>> {
        let (tree, generators) = (self.tower.tree(self.level), self.tower.generators_at(self.level));
        (self.stabilizer.base.is_empty() && tree.orbit().len() >= REGULAR_ORBIT.get(cx)).then(|| {
            let labels: Vec<Letter> = tree.labels().collect();
            if labels.len() < generators.len() { labels } else { generators.to_vec() }
        })
    }

    /// The conjugates of the anchors' stabilizers, and the relators of the level's generators at its base point.
    fn first_relators(&self, cx: &mut Context) -> Result<Vec<Word>> {
        let (root, mut relators) = (self.tower.base[self.level], Vec::new());
        for anchor in &self.anchors {
            let conjugate = |word| self.translate(anchor, word).map(|word| word.conjugate(&anchor.path.inverse()));
            relators.extend(cx.each(anchor.chain.generator_words(1), conjugate)?);
        }
        // A relator for each generator, and its residue.
        cx.check_room(3 * size_of::<Word>() * self.tower.generators_at(self.level).len())?;
        relators.extend(cx.each(self.tower.generators_at(self.level).chunks(1), |letter| self.relator(root, letter))?);
        Ok(relators)
    }

    /// The elements that have further relators, each with its points. `loose` holds the points without an anchor.
    fn tests<'s>(&'s self, loose: &'s [u32], cx: &mut Context) -> Result<Vec<(&'s [Letter], &'s [u32])>> {
        let of_movers = self.movers(cx)?.iter().map(|(mover, points)| (&mover[..], &points[..]));
        let tests: Vec<_> = of_movers.chain(self.generators.iter().map(|h| (&h[..], loose))).collect();
        if self.schreier_relators() >= tests.iter().map(|test| test.1.len()).sum() {
            return Ok(tests);
        }
        let orbit = self.tower.tree(self.level).orbit();
        Ok(self.tower.generators_at(self.level).chunks(1).map(|generator| (generator, orbit)).collect())
    }

    /// All words that `run` requires to lie in H, for a level with a short orbit.
    pub fn relators(&self, cx: &mut Context) -> Result<Vec<Word>> {
        let (mut relators, loose) = (self.first_relators(cx)?, self.loose_points().collect::<Vec<_>>());
        for (element, points) in self.tests(&loose, cx)? {
            relators.extend(cx.each(points, |&point| self.relator(point, element))?);
        }
        Ok(relators)
    }

    /// An element of the stabilizer outside H, if there is one. `witness` is a base of the level's group.
    pub fn run(&self, witness: &[u32], cx: &mut Context) -> Result<Option<Flaw>> {
        if let Some(flaw) = self.first_flaw(&self.first_relators(cx)?, witness, cx)? {
            return Ok(Some(flaw));
        }
        if let Some(letters) = self.regular_letters(cx) {
            let failed = regular::first_failure((self.tower, self.tower.tree(self.level)), &letters, witness, cx)?;
            return failed.map(|(point, letter)| self.flaw_at(point, &[letter], witness, cx)).transpose();
        }
        if let Some((anchor, _)) = self.deduction(width(self.tower, witness), cx)? {
            return self.flaw_by_deduction(anchor, witness, cx);
        }
        let loose: Vec<u32> = self.loose_points().collect();
        let tracked = (witness.len() < WIDE_WITNESS).then(|| self.tower.tracked(self.level, witness));
        for (element, points) in self.tests(&loose, cx)? {
            let flaw = match &tracked {
                Some(tracked) => self.flaw_by_rows(element, points, tracked, witness, cx)?,
                None => self.flaw_by_words(element, points, witness, cx)?,
            };
            if flaw.is_some() {
                return Ok(flaw);
            }
        }
        Ok(None)
    }

    /// A relator of the element at one of the points that is not in H, found by sifting each as a word.
    fn flaw_by_words(
        &self,
        element: &[Letter],
        points: &[u32],
        witness: &[u32],
        cx: &mut Context,
    ) -> Result<Option<Flaw>> {
        for part in points.chunks(WIDE_RELATORS) {
            let relators = cx.each(part, |&point| self.relator(point, element))?;
            if let Some(flaw) = self.first_flaw(&relators, witness, cx)? {
                return Ok(Some(flaw));
            }
        }
        Ok(None)
    }

    /// The same, found by following the tracked points, the base and then the witness, through many relators side by side.
    fn flaw_by_rows(
        &self,
        element: &[Letter],
        points: &[u32],
        tracked: &[u32],
        witness: &[u32],
        cx: &mut Context,
    ) -> Result<Option<Flaw>> {
        let batch = (BATCH_IMAGES / tracked.len()).max(1);
        let letters = 2.0 * self.tower.tree(self.level).mean_depth() + 1.0 + self.stabilizer.mean_length();
        for part in points.chunks((POLL_IMAGES / tracked.len()).max(8)) {
            cx.poll()?;
            let lookups = (letters * (part.len() * tracked.len()) as f64) as usize;
            cx.count_sifts(part.len());
            cx.count_lookups(lookups);
            let failure = |points| cx.poll().map(|()| self.first_failure(element, points, tracked)).transpose();
            let batches: Vec<&[u32]> = part.chunks(batch).collect();
            let failed = threads::find_first(batches.len(), threads::worth(lookups), &|index| failure(batches[index]));
            if let Some(point) = failed.transpose()? {
                return self.flaw_at(point, element, witness, cx).map(Some);
            }
        }
        Ok(None)
    }

    /// The flaw of a relator that has been seen to lie outside H.
    fn flaw_at(&self, point: u32, element: &[Letter], witness: &[u32], cx: &mut Context) -> Result<Flaw> {
        self.first_flaw(&[self.relator(point, element)?], witness, cx)?.ok_or_else(crate::chain::broken)
    }

    fn first_flaw(&self, words: &[Word], witness: &[u32], cx: &mut Context) -> Result<Option<Flaw>> {
        Flaw::among(self.tower, self.level + 1, words, &Witness::with_formula(witness, self.covered.as_ref()), cx)
    }

    /// The first point whose `relator` is not in H, found on the tracked points alone.
    fn first_failure(&self, element: &[Letter], points: &[u32], tracked: &[u32]) -> Option<u32> {
        let mut rows = Rows::new(tracked, points.len());
        let start = |&point: &u32| self.anchor_of(point).map_or(point, |anchor| anchor.chain.base[0]);
        rows.descend(self.tower, self.tower.tree(self.level), points.iter().map(start).enumerate().collect());
        for Anchor { chain, .. } in &self.anchors {
            let inside = points.iter().copied().enumerate().filter(|&(_, point)| chain.tree(0).contains(point));
            rows.descend(chain, chain.tree(0), inside.collect());
        }
        rows.apply(self.tower, element);
        self.anchors.iter().for_each(|Anchor { chain, .. }| rows.climb(chain, chain.tree(0), 0));
        rows.sift(self.tower, self.level);
        (0..points.len()).find(|&row| rows.row(row) != tracked).map(|row| points[row])
    }
}
