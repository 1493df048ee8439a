//! Finding the translations of an affine group, with coordinates that prove them.

use super::coordinates::Space;
use crate::arith::prime_power;
use crate::chain::{Tower, Word};
use crate::context::Context;
use crate::perm::{kernel, threads};
use crate::subgroup::Subgroup;
use crate::{Factored, Result};

/// Conjugates in a row that may add no dimension before a candidate is dropped.
const USELESS_CONJUGATES: usize = 40;

/// A regular elementary abelian normal subgroup of the group induced on the first basic orbit.
///
/// Invariant: the orbit has coordinates over F_p in which every generator is affine and `basis[i]` adds the i-th
/// unit vector. This is checked on every point, so it does not rest on the tower being complete.
#[derive(Clone)]
pub(crate) struct Translations {
    pub prime: u64,
    pub basis: Vec<Word>,
    /// The origin and the unit vectors, which are a base of the induced group.
    pub frame: Vec<u32>,
}

/// `(p, d)` where the degree is `p^d` and the order divides that of AGL(d, p).
pub(crate) fn may_be_affine(degree: usize, order: &Factored) -> Option<(u64, u32)> {
    let (prime, dimension) = prime_power(degree as u64)?;
    let unipotent = Factored::from_factors([(prime, dimension * (dimension + 1) / 2)]);
    let affine = (1..=dimension).fold(unipotent, |order, i| &order * &Factored::of(prime.pow(i) - 1));
    order.divides(&affine).then_some((prime, dimension))
}

impl Translations {
    pub fn subgroup(&self) -> Subgroup {
        Subgroup { generators: self.basis.clone(), order: Factored::of(self.prime).pow(self.basis.len() as u32) }
    }

    /// Tries this many random candidates. The orbit has `prime^d` points, and the action on it is primitive.
    pub fn search(tower: &Tower, prime: u64, tries: usize, cx: &mut Context) -> Result<Option<Self>> {
        // A long base means a small field, where plain powers are the best candidates.
        let (order, period) = (tower.size(), tower.base().len().clamp(4, 16));
        for attempt in 0..tries {
            cx.poll()?;
            let word = match period - attempt % period {
                4 => from_central_element(tower, prime, &order, cx),
                2 => from_line(tower, cx).and_then(|word| of_order(tower, &word, prime, &order, cx)),
                _ => of_order(tower, &tower.random(cx), prime, &order, cx),
            };
            if let Some(found) = word.and_then(|word| Self::from_candidate(tower, prime, &word, cx)) {
                return Ok(Some(found));
            }
        }
        // A limit ends a try like a miss.
        cx.poll().map(|()| None)
    }

    /// The group of the conjugates of a word, where it turns out to be as required.
    pub fn from_candidate(tower: &Tower, prime: u64, word: &Word, cx: &mut Context) -> Option<Self> {
        let (origin, size) = (tower.base()[0], tower.tree(0).orbit().len());
        let conjugate = |cx: &mut Context| tower.try_reduce(&word.conjugate(&tower.random(cx)));
        for _ in 0..4 {
            let other = conjugate(cx)?;
            if tower.image(&other, origin) == origin || tower.image(&word.commutator(&other), origin) != origin {
                return None;
            }
        }
        let mut space = Space::at(origin, prime, tower.degree());
        let mut found = Self { prime, basis: Vec::new(), frame: vec![origin] };
        while space.len() < size {
            cx.poll().ok()?;
            let leaves = |word: &Word| !space.contains(tower.image(word, origin));
            let next = (0..USELESS_CONJUGATES).filter_map(|_| conjugate(cx)).find(leaves)?;
            space.add_dimension(tower, &next, cx)?;
            found.frame.push(tower.image(&next, origin));
            found.basis.push(next);
        }
        let coordinates = space.finish(size)?;
        let translates = |(i, word): (usize, &Word)| {
            found.frame.iter().all(|&point| coordinates.is_unit_step(point, tower.image(word, point), i))
        };
        let tables = tower.generator_tables(0);
        cx.count_lookups(2 * size * tables.len());
        let affine = kernel::each_word(&tables, size, 2 * tables.len(), |table| {
            cx.poll().is_ok() && coordinates.is_affine(table)
        });
        (!affine.contains(&false) && found.basis.iter().enumerate().all(translates)).then_some(found)
    }
}

fn of_order(tower: &Tower, word: &Word, prime: u64, order: &Factored, cx: &Context) -> Option<Word> {
    tower.prime_part_within(word, prime, order, cx).and_then(|part| tower.last_power(part, prime, cx)).ok()
}

/// A commutator with an element of prime order in the stabilizer: a translation where that element is central there.
fn from_central_element(tower: &Tower, prime: u64, order: &Factored, cx: &mut Context) -> Option<Word> {
    let others: Vec<u64> = order.primes().filter(|&other| other != prime).collect();
    let scalar: Vec<u64> = others.iter().copied().filter(|other| (prime - 1).is_multiple_of(*other)).collect();
    let choices = if scalar.is_empty() || cx.below(4) == 0 { &others } else { &scalar };
    let other = *choices.get(cx.below(choices.len().max(1)))?;
    let element = of_order(tower, &tower.random_at(1, cx), other, order, cx)?;
    tower.try_reduce(&element.commutator(&tower.random(cx)))
}

/// An element that shifts the fixed points of the stabilizer of two points. Powers of random elements rarely are
/// translations over a large field, since few linear parts have the eigenvalue 1; the linear part of this one has.
fn from_line(tower: &Tower, cx: &mut Context) -> Option<Word> {
    let &[origin, _, ..] = tower.base() else { return None };
    let mut fixed = tower.sorted_orbit(0);
    for table in tower.generator_tables(2) {
        cx.poll().ok()?;
        fixed = threads::select(&fixed, |point| table[point as usize] == point);
    }
    let mut normalizing = || {
        (0..16).find_map(|_| {
            let to_first = tower.tree(0).path_to(*fixed.get(cx.below(fixed.len().max(1)))?, tower);
            let wanted = tower.image(&to_first.inverse(), *cx.pick(&fixed));
            let to_second = tower.tree(1).contains(wanted).then(|| tower.tree(1).path_to(wanted, tower))?;
            Some(to_second.then(&to_first)).filter(|word| tower.image(word, origin) != origin)
        })
    };
    let shift = normalizing()?.commutator(&normalizing()?);
    tower.try_reduce(&tower.random_at(2, cx).then(&shift))
}
