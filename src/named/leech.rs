//! Conway's groups 2.Co1 and Co1 on the minimal vectors of the Leech lattice.

use std::collections::HashSet;

use super::action::{Action, Budget};
use super::elementary::mathieu;
use crate::{Error, Perm, Result};

/// In coordinates for which the minimal norm is 32.
type Vector = [i8; 24];

const MINIMAL_VECTORS: usize = 196_560;

/// The images of an item under all products of the maps, in ascending order.
fn orbit<T: Copy + Ord + std::hash::Hash>(first: T, maps: &[impl Fn(T) -> T], budget: Budget) -> Result<Vec<T>> {
    let (mut items, mut seen, mut done) = (vec![first], HashSet::from([first]), 0);
    while let Some(&item) = items.get(done) {
        budget.poll_at(done)?;
        items.extend(maps.iter().map(|map| map(item)).filter(|&image| seen.insert(image)));
        done += 1;
    }
    items.sort_unstable();
    Ok(items)
}

fn places(set: u32) -> impl Iterator<Item = usize> {
    (0..24).filter(move |place| set >> place & 1 == 1)
}

/// The five octads that hold the first four points. The squares modulo 23 are a word of the Golay code of weight 12,
/// and each octad is the sum of two such words.
fn octads_of_first_tetrad(mathieu: &[Perm], budget: Budget) -> Result<Vec<u32>> {
    let on_sets = |perm| move |set: u32| places(set).map(|place| 1 << Perm::image(perm, place as u32)).sum::<u32>();
    let maps: Vec<_> = mathieu.iter().map(on_sets).collect();
    let squares = (0..12).map(|x| 1u32 << (x * x % 23)).sum();
    let octad = orbit(squares, &maps, budget)?.into_iter().map(|word| word ^ squares).find(|sum| sum.count_ones() == 8);
    Ok(orbit(octad.unwrap_or(0), &maps, budget)?.into_iter().filter(|octad| octad & 15 == 15).collect())
}

/// Co0 for 0, and Co1 on the pairs ±v for 1.
///
/// M24 and the change of sign on an octad generate the monomial group, which is maximal. Conway's further element takes
/// half the sum over each tetrad of a sextet from its coordinates, and changes the signs on one tetrad.
pub(super) fn conway(number: usize, budget: Budget) -> Result<Action> {
    if number > 1 {
        return Err(Error::InvalidArgument(format!("expected Co0, 2.Co1 or Co1, got Co{number}")));
    }
    let degree = budget.admit(Some((MINIMAL_VECTORS >> number) as u64), 5 + 3 * size_of::<Vector>() / 4)?;
    let mathieu = mathieu(24, budget)?.generators;
    let octads = octads_of_first_tetrad(&mathieu, budget)?;
    let image = |generator: usize, mut v: Vector| {
        if let Some(perm) = mathieu.get(generator) {
            v = std::array::from_fn(|place| v[perm.images()[place] as usize]);
        } else if generator == mathieu.len() {
            places(octads[0]).for_each(|place| v[place] = -v[place]);
        } else {
            for tetrad in octads.iter().map(|octad| octad ^ 15).chain([15]) {
                let half = places(tetrad).map(|place| v[place]).sum::<i8>() / 2;
                places(tetrad)
                    .for_each(|place| v[place] = if tetrad == 15 { half - v[place] } else { v[place] - half });
            }
        }
        if number == 1 { v.max(v.map(|x| -x)) } else { v }
    };
    let maps: Vec<_> = (0..mathieu.len() + 2).map(|generator| move |v| image(generator, v)).collect();
    let vectors = orbit(std::array::from_fn(|place| if place < 2 { 4 } else { 0 }), &maps, budget)?;
    let rank = |v: Vector| vectors.partition_point(|other| *other < v) as u32;
    budget.action(degree, maps.iter().map(|map| Perm::new(vectors.iter().map(|&v| rank(map(v))).collect())))
}
