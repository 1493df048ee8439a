//! The permutation at a node, and the full test of whether it solves the problem.

use std::cell::OnceCell;

use super::refiner::Color;
use super::{Problem, Window, Within};
use crate::chain::{Chain, Letter, Word};
use crate::context::Context;
use crate::perm::kernel;
use crate::{Perm, Result};

/// The points that are tried before a whole pass is spent.
const SUSPECTS: usize = 8;

/// A permutation that is multiplied out only when it has to be.
pub(crate) struct Candidate<'a> {
    /// Its inverse as a word; `None` where the table is at hand.
    inverse: Option<(&'a Chain, Word)>,
    table: OnceCell<Perm>,
}

impl<'a> Candidate<'a> {
    pub(super) fn with_inverse(chain: &'a Chain, inverse: Word) -> Self {
        Self { inverse: Some((chain, inverse)), table: OnceCell::new() }
    }

    /// A permutation that maps the left window to the right one and keeps the colours, and moves as few points as it
    /// can. Each side names a base or its image, whose points are paired in order even where their hashed colours
    /// collide with others. Where all other colours differ, it is the only such permutation on the window.
    pub(super) fn matching(degree: usize, sides: [(&Window, &[Color], &[u32]); 2]) -> Option<Self> {
        type Key = (Color, u32);
        let keys = sides.map(|(window, colors, base)| {
            let mut keys: Vec<Key> = colors.iter().map(|&color| (color, 0)).collect();
            for (rank, place) in (1..).zip(base).filter_map(|(rank, &point)| Some((rank, window.place(point)?))) {
                keys[place as usize].1 = rank;
            }
            keys
        });
        let unmatched = |(window, colors): (&Window, &[Key]), (other, its): (&Window, &[Key])| {
            let differs = |&(color, point): &(Key, u32)| other.place(point).map(|i| its[i as usize]) != Some(color);
            let mut points: Vec<_> = colors.iter().copied().zip(window.points()).filter(differs).collect();
            points.sort_unstable();
            points
        };
        let [left, right] = [0, 1].map(|side| (sides[side].0, &keys[side][..]));
        let (from, to) = (unmatched(left, right), unmatched(right, left));
        if !from.iter().map(|pair| pair.0).eq(to.iter().map(|pair| pair.0)) {
            return None;
        }
        let outside = |points: &[(Key, u32)], window: &Window| -> Vec<u32> {
            points.iter().map(|pair| pair.1).filter(|&point| window.place(point).is_none()).collect()
        };
        let rest = outside(&to, left.0).into_iter().zip(outside(&from, right.0));
        let moves = from.iter().zip(&to).map(|(from, to)| (from.1, to.1)).chain(rest).collect();
        Some(Self { inverse: None, table: crate::perm::Element::from_moves(moves).perm(degree).into() })
    }

    pub fn image(&self, point: u32) -> u32 {
        match (self.table.get(), &self.inverse) {
            (None, Some((chain, inverse))) => forward(chain, inverse, point),
            (table, _) => table.map_or(point, |table| table.image(point)),
        }
    }

    fn preimages(&self, points: &[u32]) -> Vec<u32> {
        match &self.inverse {
            Some((chain, inverse)) => chain.images(inverse, points),
            None => self
                .table
                .get()
                .map(Perm::inverse)
                .iter()
                .flat_map(|own| points.iter().map(|&p| own.image(p)))
                .collect(),
        }
    }

    pub fn perm(&self, cx: &mut Context) -> Result<&Perm> {
        if let (None, Some((chain, inverse))) = (self.table.get(), &self.inverse) {
            cx.count_lookups(inverse.len() * chain.degree());
            let table = chain.product(&Word::default().over(inverse), cx)?;
            return Ok(self.table.get_or_init(|| table));
        }
        Ok(self.table.get_or_init(Perm::identity))
    }
}

/// The image of a point under the inverse of a word.
pub(super) fn forward(chain: &Chain, inverse: &[Letter], point: u32) -> u32 {
    inverse.iter().rev().fold(point, |point, &letter| chain.table(letter ^ 1)[point as usize])
}

/// Tests candidates, first on the points at which earlier ones have failed.
pub(super) struct Judge {
    suspects: Vec<u32>,
}

/// The right side of an equation: a word of a chain, or none, and then a permutation, or none.
type Other<'a> = (Option<(&'a Chain, Word)>, Option<&'a Perm>);

impl Judge {
    pub fn new(degree: usize, cx: &mut Context) -> Self {
        Self { suspects: (0..SUSPECTS.min(degree) / 2).map(|_| cx.below(degree) as u32).collect() }
    }

    /// `second` is a chain of the second group, where there is one.
    pub fn accepts(
        &mut self,
        problem: &Problem,
        second: Option<(&Chain, Option<&Perm>)>,
        candidate: &Candidate,
        cx: &mut Context,
    ) -> Result<bool> {
        // With a link x the equation is x·g = g·other, and without one g = other.
        let mut equations: Vec<(Option<&Perm>, Other)> = Vec::new();
        let links = problem.left.links.iter().zip(&problem.right.links);
        equations.extend(links.map(|(from, to)| (Some(from), (None, Some(to)))));
        for (from, to) in problem.left.groups.iter().zip(&problem.right.groups) {
            let sources = candidate.preimages(to.chain.base());
            for link in &from.generators {
                let mut images: Vec<u32> = sources.iter().map(|&point| candidate.image(link.image(point))).collect();
                let Some(word) = to.chain.word_with_images(&mut images) else { return Ok(false) };
                equations.push((Some(link), (Some((&to.chain, word)), None)));
            }
        }
        if let (Some((chain, inverse)), Within::Both(_, _, offset)) = (second, problem.within) {
            let image = |&point: &u32| inverse.map_or(candidate.image(point), |own| own.image(candidate.image(point)));
            let mut images: Vec<u32> = chain.base().iter().map(image).collect();
            let Some(word) = chain.word_with_images(&mut images) else { return Ok(false) };
            equations.push((None, (Some((chain, word)), offset)));
        }
        let holds_at = |point: u32, (link, (word, perm)): &(Option<&Perm>, Other)| {
            let start = if link.is_some() { candidate.image(point) } else { point };
            let middle = word.as_ref().map_or(start, |(chain, word)| chain.image(word, start));
            candidate.image(link.map_or(point, |link| link.image(point)))
                == perm.map_or(middle, |own| own.image(middle))
        };
        let passes = self.suspects.iter().all(|&point| equations.iter().all(|equation| holds_at(point, equation)));
        if !passes || !(problem.test)(candidate, cx)? {
            return Ok(false);
        }
        for (link, (word, perm)) in equations {
            let own = candidate.perm(cx)?.tabulated(problem.degree());
            let left = link.map_or_else(|| own.images().to_vec(), |link| kernel::mapped(link.images(), own.images()));
            let mut right = if link.is_some() { own.images().to_vec() } else { (0..own.degree() as u32).collect() };
            word.into_iter().try_for_each(|(chain, word)| chain.carry(&word, &mut right, cx))?;
            let differs = |(&left, &right): (&u32, &u32)| left != perm.map_or(right, |perm| perm.image(right));
            if let Some(point) = left.iter().zip(&right).position(differs) {
                self.suspects.insert(0, point as u32);
                self.suspects.truncate(SUSPECTS);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn base_points_go_to_their_images_where_colours_collide() {
        let (window, colors) = (Window::All(4), [Color::default(); 4]);
        let found = Candidate::matching(4, [(&window, &colors, &[0, 1]), (&window, &colors, &[2, 0])]).unwrap();
        assert_eq!([0, 1, 2, 3].map(|point| found.image(point)), [2, 0, 1, 3]);
    }
}
