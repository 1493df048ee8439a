//! Finding the translations of an affine group, with coordinates that prove them.

use super::coordinates::Coordinates;
use super::locator::Locator;
use super::vectors::Space;
use crate::arith::prime_power;
use crate::chain::{Tower, Word, unless_incomplete};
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
        Ok(Self::with_coordinates(tower, prime, tries, cx)?.map(|found| found.0))
    }

    /// The same, with the coordinates that prove them.
    pub(super) fn with_coordinates(
        tower: &Tower,
        prime: u64,
        tries: usize,
        cx: &mut Context,
    ) -> Result<Option<(Self, Coordinates)>> {
        // A long base means a small field, where plain powers are the best candidates.
        let (order, period) = (tower.size(), tower.base().len().clamp(4, 16));
        for attempt in 0..tries {
            cx.poll()?;
            let word = match period - attempt % period {
                4 => from_central_element(tower, prime, &order, cx),
                2 => from_line(tower, cx).and_then(|word| of_order(tower, &word, prime, &order, cx)),
                _ => of_order(tower, &tower.random(cx), prime, &order, cx),
            };
            if let Some(found) = word.map(|word| Self::proved(tower, prime, &word, cx)).transpose()?.flatten() {
                return Ok(Some(found));
            }
        }
        // A limit ends a try like a miss.
        cx.poll().map(|()| None)
    }

    /// The group of the conjugates of a word, where it turns out to be as required.
    pub fn from_candidate(tower: &Tower, prime: u64, word: &Word, cx: &mut Context) -> Result<Option<Self>> {
        Ok(Self::proved(tower, prime, word, cx)?.map(|found| found.0))
    }

    fn proved(tower: &Tower, prime: u64, word: &Word, cx: &mut Context) -> Result<Option<(Self, Coordinates)>> {
        let (origin, size) = (tower.base()[0], tower.tree(0).orbit().len());
        let is_likely = (0..4).all(|_| {
            conjugate(tower, word, cx).is_some_and(|other| {
                tower.image(&other, origin) != origin && tower.image(&word.commutator(&other), origin) == origin
            })
        });
        let Some(space) = is_likely.then(|| Space::new(prime, size.ilog(prime as usize))) else { return Ok(None) };
        // An incomplete tower may lack a power of a translation.
        let guess = match space.size() == size {
            true => unless_incomplete(Self::guess(tower, (prime, space), word, cx))?,
            false => None,
        };
        let Some((found, coordinates)) = guess else { return Ok(None) };
        let tables = tower.generator_tables(0);
        cx.count_lookups(2 * size * tables.len());
        // Each check shares its points among the threads where the tables are large.
        let shared = if size < kernel::SHARED_DEGREE { 2 * size * tables.len() } else { 0 };
        let affine = threads::collect(&tables, shared, |table| cx.poll().is_ok() && coordinates.is_affine(table));
        let holds =
            !affine.contains(&false) && coordinates.has_unit_steps(|i, point| tower.image(&found.basis[i], point));
        cx.poll().map(|()| holds.then_some((found, coordinates)))
    }

    /// Conjugates of the word that seem to be a basis, and the vectors that all points then have.
    fn guess(
        tower: &Tower,
        (prime, space): (u64, Space),
        word: &Word,
        cx: &mut Context,
    ) -> Result<Option<(Self, Coordinates)>> {
        let (origin, letters) = (tower.base()[0], tower.tree(0).letters());
        let listed = (space.size() * (space.dimension + 1) * letters.len()).isqrt();
        let mut locator = Locator::new(tower, origin, (prime, space.digits), listed);
        let (mut found, mut useless) = (Self { prime, basis: Vec::new(), frame: vec![origin] }, 0);
        while found.basis.len() < space.dimension {
            let Some(next) = conjugate(tower, word, cx).filter(|_| useless < USELESS_CONJUGATES) else {
                return Ok(None);
            };
            let point = tower.image(&next, origin);
            useless += 1;
            if locator.locate(&[point], cx)?[0].is_none() {
                locator.add_dimension(&next, space.digits.unit(found.basis.len()), cx)?;
                found.frame.push(point);
                found.basis.push(next);
                useless = 0;
            }
        }
        let images: Vec<u32> = letters.iter().flat_map(|&letter| tower.images(&[letter], &found.frame)).collect();
        let Some(vectors) = locator.locate(&images, cx)?.into_iter().collect::<Option<Vec<u64>>>() else {
            return Ok(None);
        };
        let maps = cx.each(vectors.chunks(found.frame.len()), |images| Ok(space.map(images)))?;
        let coordinates = Coordinates::along_tree(tower, space, found.frame.clone(), &maps, cx)?;
        Ok(Some((found, coordinates)))
    }
}

/// The normal form of a random conjugate, unless the tower lacks it.
fn conjugate(tower: &Tower, word: &Word, cx: &mut Context) -> Option<Word> {
    tower.try_reduce(&word.conjugate(&tower.random(cx)))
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
