//! Complete chains: arithmetic on words that costs no pass, and change of base.

use std::ops::Deref;
use std::sync::Arc;

use crate::chain::{Draft, Letter, Tower, Tree, Word, broken};
use crate::context::{Context, POLL_LOOKUPS};
use crate::perm::Renumbering;
use crate::{Factored, Result};

/// A complete stabilizer chain. Cloning is O(1).
///
/// Invariant: every element of the group is a product of transversal elements, so its base images determine it.
#[derive(Clone)]
pub(crate) struct Chain(Arc<(Tower, Factored)>);

impl Deref for Chain {
    type Target = Tower;

    fn deref(&self) -> &Tower {
        &self.0.0
    }
}

impl Chain {
    pub(super) fn proved(mut tower: Tower) -> Self {
        // The labels generate the group too, and may be far fewer than the given generators.
        let top = tower.trees().take(1).flat_map(Tree::labels);
        let labels: Vec<Letter> = top.chain(tower.generators_at(1).iter().copied()).collect();
        if labels.len() < tower.generators.len() {
            tower.generators = labels;
        }
        let order = tower.size();
        Self(Arc::new((tower, order)))
    }

    pub fn trivial(degree: usize) -> Self {
        Self::proved(Tower::new(degree))
    }

    pub fn order(&self) -> &Factored {
        &self.0.1
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The stabilizer of the first `level` base points, over the same alphabet and with no trivial level in front.
    pub fn stabilizer(&self, level: usize) -> Self {
        let trivial = self.trees().skip(level).take_while(|tree| tree.depth() == 0).count();
        Self::proved(self.tail(level + trivial))
    }

    /// The normal form of the word that results from replacing label `i` by `values[i]`.
    pub fn substitute(&self, word: &[Letter], values: &[Word], cx: &Context) -> Result<Word> {
        let mut images = self.base_images(&[]);
        for &letter in word {
            cx.poll()?;
            let value = &values[letter as usize / 2];
            self.apply_alone(&if letter % 2 == 0 { value.clone() } else { value.inverse() }, &mut images);
        }
        self.word_with_images(&mut images).ok_or_else(broken)
    }

    /// The normal form of a random subproduct. Its word may be as long as all factors together.
    pub fn random_subproduct(&self, factors: &[Word], cx: &mut Context) -> Result<Word> {
        let (word, mut images) = (Word::subproduct(factors.iter().map(|word| &word[..]), cx), self.base_images(&[]));
        for part in word.chunks(POLL_LOOKUPS.div_ceil(images.len().max(1))) {
            cx.poll()?;
            self.apply_alone(part, &mut images);
        }
        self.word_with_images(&mut images).ok_or_else(broken)
    }

    /// A generator of the Sylow `prime`-subgroup of the cyclic group of `word`.
    pub fn prime_part(&self, word: &Word, prime: u64, cx: &Context) -> Result<Word> {
        self.prime_part_within(word, prime, self.order(), cx)
    }

    /// A power of `word` of order `prime`, if there is one.
    pub fn power_of_order(&self, word: &Word, prime: u64, cx: &Context) -> Result<Option<Word>> {
        self.power_of_order_within(word, prime, self.order(), cx)
    }

    /// Whether the order of `word` is a power of `prime`. Such an order is the length of a cycle.
    pub fn is_p_element(&self, mut word: Word, prime: u64, cx: &Context) -> Result<bool> {
        for _ in 0..(self.degree().max(1) as u64).ilog(prime) {
            if self.fixes_base(&word) {
                return Ok(true);
            }
            word = self.power(&word, prime, cx)?;
        }
        Ok(self.fixes_base(&word))
    }

    pub fn commute(&self, a: &Word, b: &Word) -> bool {
        self.fixes_base(&a.commutator(b))
    }

    /// Whether every element of `left` commutes with every element of `right`.
    pub fn all_commute(&self, left: &[Word], right: &[Word], cx: &Context) -> Result<bool> {
        cx.all(left.iter().flat_map(|a| right.iter().map(move |b| (a, b))), |(a, b)| self.commute(a, b))
    }

    pub fn is_abelian(&self, cx: &Context) -> Result<bool> {
        let generators = self.generator_words(0);
        self.all_commute(&generators, &generators, cx)
    }

    /// The largest k for which the group is k-transitive on all points.
    pub fn transitivity(&self) -> usize {
        let lengths = self.trees().map(|tree| tree.orbit().len()).chain([1]);
        lengths.zip(0..).take_while(|(length, fixed)| length + fixed == self.degree()).count()
    }

    /// A chain of the same group, over an alphabet of its own, whose base starts with the given distinct points.
    pub fn with_base_prefix(&self, prefix: &[u32], cx: &mut Context) -> Result<Self> {
        let mut draft = Draft::within(self.degree(), self.base());
        prefix.iter().for_each(|&point| draft.add_base_point(point));
        self.generators.iter().try_for_each(|&letter| draft.add_generator(self.perm(letter), cx))?;
        draft.finish(self.order(), cx)
    }

    /// The same chain on the new numbers.
    pub fn renumbered(&self, renumbering: &Renumbering, cx: &mut Context) -> Result<Self> {
        Tower::clone(self).renumbered(renumbering, cx).map(Self::proved)
    }

    /// The chain of the action on the first basic orbit, and the letter that each of its labels comes from. `levels` is what
    /// `levels_of_first_orbit` has found, and the two tables list and number that orbit.
    pub fn on_first_orbit(
        &self,
        levels: usize,
        tables: (&[u32], &[u32]),
        cx: &mut Context,
    ) -> Result<(Self, Vec<Letter>)> {
        self.restricted(levels, tables, cx).map(|(tower, letters)| (Self::proved(tower), letters))
    }

    /// An element that maps the first base points to `images`, if there is one.
    pub fn word_with_first_images(&self, images: &[u32]) -> Option<Word> {
        let mut inverse = Word::default();
        for (tree, &image) in self.trees().zip(images) {
            let point = Some(self.image(&inverse, image)).filter(|&point| tree.contains(point))?;
            inverse = tree.then_path_from(inverse, point, self);
        }
        Some(inverse.inverse())
    }

    /// Fixes the points one batch after another. `visit` sees each chain on the way, with the indices of the
    /// points with which its base starts. The result may have an alphabet of its own.
    pub fn stabilize(&self, points: &[u32], cx: &mut Context, mut visit: impl FnMut(&Self, &[usize])) -> Result<Self> {
        let mut group = self.clone();
        loop {
            let tables = group.generator_tables(0);
            let moved = |&i: &usize| tables.iter().any(|table| table[points[i] as usize] != points[i]);
            // Each round at least halves the group, and takes no more points than a base has.
            let mut indices: Vec<usize> = (0..points.len()).filter(moved).take(group.base.len()).collect();
            let mut seen = std::collections::HashSet::new();
            indices.retain(|&i| seen.insert(points[i]));
            if indices.is_empty() {
                return Ok(group);
            }
            let prefix: Vec<u32> = indices.iter().map(|&i| points[i]).collect();
            group = if group.base.starts_with(&prefix) { group } else { group.with_base_prefix(&prefix, cx)? };
            visit(&group, &indices);
            group = group.stabilizer(prefix.len());
        }
    }
}
