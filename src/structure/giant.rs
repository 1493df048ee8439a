//! Symmetric and alternating groups in their natural action, which need no chain.

use std::sync::Arc;

use rand::seq::SliceRandom;

use crate::chain::Tower;
use crate::context::Context;
use crate::{Factored, Perm};

/// The symmetric or the alternating group on at least `LEAST_DEGREE` points.
#[derive(Clone)]
pub(crate) struct Giant {
    /// The moved points, in ascending order.
    support: Arc<[u32]>,
    alternating: bool,
    order: Factored,
}

impl Giant {
    /// Above the Mathieu groups, and where a chain starts to cost more than the recognition.
    pub const LEAST_DEGREE: usize = 32;

    /// By the classification of the finite simple groups, only giants are 4-transitive on more than 24 points.
    const TRANSITIVITY: usize = 4;

    pub fn new(support: Arc<[u32]>, alternating: bool) -> Self {
        let full = Factored::factorial(support.len() as u64);
        let order = if alternating { full.checked_div(&Factored::of(2)).unwrap_or_default() } else { full };
        Self { support, alternating, order }
    }

    /// Whether the first levels of a tower, complete or not, prove its group 4-transitive on a large first orbit.
    pub fn is_shown_by(tower: &Tower) -> bool {
        let degree = tower.trees().next().map_or(0, |tree| tree.orbit().len());
        let full = tower.trees().zip(0..Self::TRANSITIVITY).filter(|(tree, i)| tree.orbit().len() + i == degree);
        degree >= Self::LEAST_DEGREE && full.count() == Self::TRANSITIVITY
    }

    /// The giant that such a tower shows, where its generators move no point outside that orbit.
    pub fn of(tower: &Tower) -> Self {
        let support = (0..tower.degree() as u32).filter(|&point| tower.tree(0).contains(point)).collect();
        Self::new(support, tower.generators_at(0).iter().all(|&letter| tower.perm(letter).sign() == 1))
    }

    pub fn support(&self) -> &[u32] {
        &self.support
    }

    pub fn is_alternating(&self) -> bool {
        self.alternating
    }

    pub fn order(&self) -> &Factored {
        &self.order
    }

    /// The alternating group on the same points.
    pub fn socle(&self) -> Self {
        if self.alternating { self.clone() } else { Self::new(Arc::clone(&self.support), true) }
    }

    pub fn contains(&self, perm: &Perm) -> bool {
        let mut support = self.support.iter().peekable();
        let allowed = |(point, &image): (u32, &u32)| support.next_if_eq(&&point).is_some() || image == point;
        (0..).zip(perm.images()).all(allowed) && (!self.alternating || perm.sign() == 1)
    }

    /// The permutation that maps the support to a rearrangement of it.
    fn mapping_to(&self, images: &[u32]) -> Perm {
        let mut table: Vec<u32> = (0..=self.support[self.support.len() - 1]).collect();
        self.support.iter().zip(images).for_each(|(&point, &image)| table[point as usize] = image);
        Perm::new(table)
    }

    /// A short cycle, and a long one of the same parity.
    pub fn generators(&self) -> Vec<Perm> {
        let cycle = |range: std::ops::Range<usize>| {
            let mut images = self.support.to_vec();
            images[range].rotate_left(1);
            self.mapping_to(&images)
        };
        let skipped = usize::from(self.alternating && self.support.len().is_multiple_of(2));
        vec![cycle(0..2 + usize::from(self.alternating)), cycle(skipped..self.support.len())]
    }

    pub fn random(&self, cx: &mut Context) -> Perm {
        let mut images = self.support.to_vec();
        images.shuffle(cx);
        if !self.contains(&self.mapping_to(&images)) {
            images.swap(0, 1);
        }
        self.mapping_to(&images)
    }
}
