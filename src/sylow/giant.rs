//! The Sylow subgroups of the symmetric and alternating groups, written down.

use std::cmp::Reverse;

use super::Way;
use crate::chain::broken;
use crate::context::Context;
use crate::forest::{Tree, forest};
use crate::perm::{Element, is_odd};
use crate::{Factored, Perm, Result};

/// A Sylow subgroup of a giant on `0..degree`. The points are cut into runs of p-power length, the longest first. Each
/// run is a *tower*: a complete p-ary tree in which the children of any node may be rotated.
#[derive(Clone, Copy)]
pub(crate) struct Towers {
    pub degree: usize,
    pub prime: u64,
    pub alternating: bool,
}

impl Towers {
    /// The lengths of the children of a node, ascending, for each height at which there is a node.
    fn child_lengths(self) -> impl Iterator<Item = usize> {
        let prime = self.prime.min(self.degree as u64 + 1) as usize;
        std::iter::successors(Some(1), move |length| Some(length * prime))
            .take_while(move |length| length * prime <= self.degree)
    }

    /// The first point and the length of each tower of more than one point.
    fn towers(self) -> Vec<(usize, usize)> {
        let (mut start, mut towers) = (0, Vec::new());
        for length in
            self.child_lengths().collect::<Vec<_>>().into_iter().rev().map(|child| child * self.prime as usize)
        {
            while start + length <= self.degree {
                towers.push((start, length));
                start += length;
            }
        }
        towers
    }

    /// The rotation of the node at `start`. In the even part, an odd one is multiplied by the first transposition.
    fn rotation(self, start: usize, child: usize) -> Element {
        let length = child * self.prime as usize;
        let moves = (0..length).map(|offset| ((start + offset) as u32, (start + (offset + child) % length) as u32));
        let rotation = Element::from_moves(moves.collect());
        if self.alternating && length == 2 {
            rotation.then(&Element::from_moves(vec![(0, 1), (1, 0)]))
        } else {
            rotation
        }
    }

    /// Elements of which each normalizes the group of the later ones, and has order p modulo it.
    pub fn series(self) -> Vec<Element> {
        let level = |child: usize| {
            let length = child * self.prime as usize;
            (0..self.degree / length).map(move |node| self.rotation(node * length, child))
        };
        let children: Vec<usize> = self.child_lengths().collect();
        children.into_iter().rev().flat_map(level).filter(|element| !element.is_identity()).collect()
    }

    pub fn generators(self) -> Vec<Element> {
        let mut generators = Vec::new();
        for (start, length) in self.towers() {
            for child in self.child_lengths().take_while(|&child| child < length) {
                generators.push(self.rotation(start, child));
                // The even products of transpositions need the first one with each of its images.
                generators.extend(
                    (self.alternating && self.prime == 2 && start == 0 && child > 1).then(|| self.rotation(child, 1)),
                );
            }
        }
        generators.retain(|element| !element.is_identity());
        generators
    }

    /// An odd permutation that normalizes the subgroup: a multiplication in each lowest node of the first tower.
    fn odd_normalizer(self) -> Element {
        let prime = self.prime as u32;
        let Some(&(_, length)) = self.towers().first().filter(|_| prime > 2) else {
            return Element::from_moves(vec![(0, 1), (1, 0)]);
        };
        let times = |factor: u32, digit: u32| (u64::from(factor) * u64::from(digit) % self.prime) as u32;
        let is_odd_factor = |&factor: &u32| is_odd(&(0..prime).map(|digit| times(factor, digit)).collect::<Vec<_>>());
        let factor = (2..prime).find(is_odd_factor).unwrap_or(1);
        Element::from_table(
            (0..length as u32).map(|point| point - point % prime + times(factor, point % prime)).collect(),
        )
    }

    /// The points of an orbit of a p-group, in an order in which it acts as part of a tower.
    fn in_tower_order(self, tree: &Tree) -> Result<Vec<u32>> {
        let mut places = vec![0];
        for level in &tree.levels {
            let step = level.generators.first().filter(|_| level.degree as u64 == self.prime).ok_or_else(broken)?;
            let cycle: Vec<u32> =
                std::iter::successors(Some(0), |&child| Some(step.image(child))).take(level.degree).collect();
            places = places
                .iter()
                .flat_map(|&node| cycle.iter().map(move |child| node * level.degree as u32 + child))
                .collect();
        }
        Ok(places.into_iter().map(|place| tree.points[place as usize]).collect())
    }
}

impl Way for Towers {
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm> {
        let mut trees = forest(&Element::all_of(generators), cx)?;
        trees.sort_by_cached_key(|tree| Reverse(tree.points.len()));
        let (mut order, mut is_listed) =
            (cx.each(&trees, |tree| self.in_tower_order(tree))?.concat(), vec![false; self.degree]);
        order.iter().for_each(|&point| is_listed[point as usize] = true);
        order.extend((0..self.degree as u32).filter(|&point| !is_listed[point as usize]));
        let found = Element::from_table(order).inverse();
        Ok(if self.alternating && found.is_odd() { found.then(&self.odd_normalizer()) } else { found }
            .perm(self.degree))
    }

    /// Each height of each tower has p - 1 multiplications, and towers of one length are permuted.
    fn normalizer_index(&self, _: &mut Context) -> Result<Factored> {
        if self.prime == 2 {
            return Ok(Factored::of(if self.alternating && (3..=5).contains(&self.degree) { 3 } else { 1 }));
        }
        let (mut index, mut rest) = (Factored::of(1), self.degree as u64);
        for height in 0..=self.child_lengths().count() as u32 {
            let towers = rest % self.prime;
            index =
                &(&index * &Factored::factorial(towers)) * &Factored::of(self.prime - 1).pow(height * towers as u32);
            rest /= self.prime;
        }
        index.checked_div(&Factored::of(if self.alternating && self.degree > 1 { 2 } else { 1 })).ok_or_else(broken)
    }
}
