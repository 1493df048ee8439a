//! Telling apart simple groups of equal order. Each answer rests on something that the other group lacks.

use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::simple::{Simple, with_order};
use crate::subgroup::Span;
use crate::{Error, Factored, Result};

/// Random elements after which the search gives up; the wanted ones are about one in 10·q·n.
const MOST_TRIES: usize = 100_000;

/// One in this many rounds looks at the centralizer of an involution, which costs far more than an order.
const INVOLUTION_INTERVAL: usize = 8;

/// Elements of that centralizer that are made.
const COMMUTING_ELEMENTS: usize = 8;

/// The type of a simple group that acts primitively on its first basic orbit.
pub(super) fn identify(group: &Chain, cx: &mut Context) -> Result<Simple> {
    match with_order(group.order())[..] {
        [only] => Ok(only),
        [a8 @ Simple::Alternating(8), l34] => {
            // The maximal subgroups of A8 have index 8, 15, 28, 35 and 56, and those of L3(4) have index 21, 56,
            // 120 and 280. On 56 points, A8 has rank 4 and L3(4) has rank 3.
            let is_a8 = match group.tree(0).orbit().len() {
                56 => group.suborbits(0, 1, cx)?.len() == 4,
                degree => [8, 15, 28, 35].contains(&degree),
            };
            Ok(if is_a8 { a8 } else { l34 })
        }
        [symplectic @ Simple::Symplectic { dimension, q }, orthogonal] => {
            Ok(if is_symplectic(group, dimension / 2, q, cx)? { symplectic } else { orthogonal })
        }
        _ => Err(broken()),
    }
}

/// log₂ of the order of Sp2n(q).
fn log2_symplectic(rank: u32, q: f64) -> f64 {
    (1..=rank as i32).map(|i| (q.powi(2 * i) - 1.0).log2()).sum::<f64>() + f64::from(rank * rank) * q.log2()
}

/// Whether the group is S2n(q) rather than O2n+1(q), for odd q and n ≥ 3.
///
/// Only S2n(q) has an element of order `p(q^(n-1) + 1)`: a transvection times a generator of a torus. Only
/// O2n+1(q) has an involution whose centralizer, of type O±2n(q), is larger than Sp2(q) × Sp2n-2(q).
fn is_symplectic(group: &Chain, rank: u32, q: u64, cx: &mut Context) -> Result<bool> {
    let characteristic = Factored::of(q).primes().next().ok_or_else(broken)?;
    let telling_order = &Factored::of(q.pow(rank - 1) + 1) * &Factored::of(characteristic);
    let largest_centralizer = log2_symplectic(1, q as f64) + log2_symplectic(rank - 1, q as f64);
    for round in 1..=MOST_TRIES {
        cx.poll()?;
        let element = group.random(cx);
        if order_is_multiple(group, &element, &telling_order, cx)? {
            return Ok(true);
        }
        if round % INVOLUTION_INTERVAL == 0
            && let Some(involution) = group.power_of_order(&element, 2, cx)?
        {
            let commuting = (0..COMMUTING_ELEMENTS).map(|_| commuting_element(group, &involution, cx));
            let commuting = commuting.collect::<Result<Vec<_>>>()?;
            if Span::generated(group, &commuting, cx)?.tower().log2_size() > largest_centralizer + 0.01 {
                return Ok(false);
            }
        }
    }
    Err(Error::Inconclusive("a symplectic group was not told from an orthogonal one"))
}

fn order_is_multiple(group: &Chain, word: &Word, of: &Factored, cx: &Context) -> Result<bool> {
    for &(prime, exponent) in of.factors().iter().rev() {
        if group.fixes_base(&group.power(&group.prime_part(word, prime, cx)?, prime.pow(exponent - 1), cx)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// An element that commutes with an involution, from the dihedral group that it generates with a random conjugate
/// (Bray, "An improved method for generating the centralizer of an involution").
fn commuting_element(group: &Chain, involution: &Word, cx: &mut Context) -> Result<Word> {
    let random = group.random(cx);
    let rotation = group.reduce(&involution.commutator(&random))?;
    if let Some(central) = group.power_of_order(&rotation, 2, cx)? {
        return Ok(central);
    }
    // The rotation has odd order 2m + 1, and the element is `random · rotation^m`.
    let mut order = 1u64;
    for prime in group.order().primes() {
        let mut part = group.prime_part(&rotation, prime, cx)?;
        while !group.fixes_base(&part) {
            part = group.power(&part, prime, cx)?;
            order = order.checked_mul(prime).ok_or_else(broken)?;
        }
    }
    let element = group.reduce(&random.then(&group.power(&rotation, order / 2, cx)?))?;
    if group.commute(&element, involution) { Ok(element) } else { Err(broken()) }
}
