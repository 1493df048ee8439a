//! The p-cores and the Fitting subgroup of G/K.
//!
//! A solvable normal subgroup of G/K whose chief factors of every other prime are central has a normal Sylow
//! p-subgroup. If it holds the p-core, that is the p-core.

use super::centralizer::triangular;
use super::{Lattice, Section, Shape};
use crate::Result;
use crate::chain::broken;
use crate::context::Context;

/// The first random elements whose p-parts are closed. Their number doubles until the order is met.
const FIRST_SEEDS: usize = 3;

/// The p-core for one prime, or the product of them all.
pub(super) fn p_cores<L: Lattice>(
    lattice: &L,
    normal: &L::Subgroup,
    only: Option<u64>,
    cx: &mut Context,
) -> Result<L::Subgroup> {
    let index = |group: &L::Subgroup| lattice.order(group).checked_div(&lattice.order(normal)).ok_or_else(broken);
    let whole = lattice.whole();
    if only.is_some_and(|prime| index(&whole).is_ok_and(|index| index.exponent(prime) == 0)) {
        return Ok(normal.clone());
    }
    let radical = lattice.simple_centralizer(&whole, &whole, normal, cx)?;
    let size = index(&radical)?;
    let primes: Vec<u64> = size.primes().filter(|&prime| only.is_none_or(|only| only == prime)).collect();
    if primes.is_empty() || size.factors().len() == 1 {
        return Ok(if primes.is_empty() { normal.clone() } else { radical });
    }
    let (series, mut product) = (lattice.series(&radical, normal, cx)?, normal.clone());
    for prime in primes {
        let group = with_normal_sylow(lattice, radical.clone(), &series, prime, cx)?;
        let (order, coprime) = (&lattice.order(&product) * &index(&group)?.part(prime), index(&group)?.without(prime));
        let mut count = FIRST_SEEDS;
        while lattice.order(&product) != order {
            if count as f64 > 400.0 + 4.0 * order.log2() {
                return Err(broken());
            }
            let part = |_| lattice.random(&group, cx).and_then(|element| lattice.power(&element, &coprime, cx));
            let seeds = (0..count).map(part).collect::<Result<Vec<_>>>()?;
            product = lattice.closure(&product, &seeds, &order, cx)?;
            count *= 2;
        }
    }
    Ok(product)
}

/// A subgroup of the radical that holds the p-core, and acts on each section of another prime q as a q-group.
fn with_normal_sylow<L: Lattice>(
    lattice: &L,
    mut group: L::Subgroup,
    series: &[Section<L>],
    prime: u64,
    cx: &mut Context,
) -> Result<L::Subgroup> {
    for section in series {
        let Shape::Abelian(own) = section.shape else { return Err(broken()) };
        if own != prime {
            let space = lattice.space(&section.top, &section.bottom, own, cx)?;
            group = triangular(lattice, group, section, &space, cx)?.0;
        }
    }
    Ok(group)
}
