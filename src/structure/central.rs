//! The hypercentre and the upper central series, with no quotient of large degree.

use super::{Class, Node, core};
use crate::action::{Action, Hom};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::normal::{Layer, centralizer, close_normally, power_commutator_subgroup};
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Perm, Result};

/// While a prime other than p divides the index, a uniform element shows it with a fair chance.
const MOST_TRIES: usize = 10_000;

/// The Sylow p-subgroup of the hypercentre: the p-core of the centralizer of all elements of order prime to p.
fn hypercentral_part(group: &Chain, prime: u64, cx: &mut Context) -> Result<Subgroup> {
    let whole = Realized::whole(group);
    let coprime = group.order().checked_div(&group.order().part(prime)).ok_or_else(broken)?;
    let most = u32::min(group.order().exponent(prime), (group.degree() as u64).ilog(prime));
    let mut residual = Span::new(group);
    for _ in 0..MOST_TRIES {
        // The size of a settled tower divides the order of its group.
        if coprime.divides(&residual.size()) {
            let centralizing = Realized::new(group, &centralizer(&residual, cx)?, cx)?;
            return centralizing
                .lift_subgroup(core(&mut Node::new(centralizing.chain()), Class::PrimePower(prime), cx)?, cx);
        }
        let seeds = (0..3).map(|_| group.power(&group.random(cx), prime.pow(most), cx)).collect::<Result<Vec<_>>>()?;
        close_normally(&mut residual, &whole, &seeds, group.order(), cx)?;
        residual.settle(group.order(), cx)?;
    }
    Err(broken())
}

/// For each prime of the centre, the Sylow subgroup of the hypercentre.
fn hypercentral_parts(group: &Chain, center: &Subgroup, cx: &mut Context) -> Result<Vec<(u64, Subgroup)>> {
    let mut node = Node::new(group);
    let mut parts = Vec::new();
    for prime in center.order.primes() {
        let p_core = core(&mut node, Class::PrimePower(prime), cx)?;
        let central = p_core.order == center.order.part(prime);
        parts.push((prime, if central { p_core } else { hypercentral_part(group, prime, cx)? }));
    }
    Ok(parts)
}

pub(crate) fn hypercenter(group: &Chain, cx: &mut Context) -> Result<Subgroup> {
    let parts = hypercentral_parts(group, &centralizer(&Realized::whole(group), cx)?, cx)?;
    Ok(parts.into_iter().fold(Subgroup::default(), |product, (_, part)| product.times(part)))
}

/// The distinct terms from the trivial group up.
pub(crate) fn upper_central_series(group: &Chain, cx: &mut Context) -> Result<Vec<Subgroup>> {
    let center = centralizer(&Realized::whole(group), cx)?;
    let parts = hypercentral_parts(group, &center, cx)?;
    let mut series = vec![Subgroup::default()];
    let central_part = |prime| Class::PrimePower(prime).core_of_nilpotent(group, center.clone(), cx);
    let mut terms = center.order.primes().map(central_part).collect::<Result<Vec<_>>>()?;
    loop {
        let term = terms.iter().cloned().fold(Subgroup::default(), Subgroup::times);
        if series.last().is_some_and(|last| last.order == term.order) {
            return Ok(series);
        }
        series.push(term);
        for (term, (prime, part)) in terms.iter_mut().zip(&parts).filter(|(term, part)| term.order != part.1.order) {
            *term = central_over(group, part, term, *prime, cx)?;
        }
    }
}

/// The elements of a hypercentral p-subgroup whose commutators with the group lie in `below`.
///
/// Down a central series of that subgroup, the elements whose commutators lie in one term map homomorphically to
/// the next layer, and the kernel is those whose commutators lie in the next term.
fn central_over(group: &Chain, part: &Subgroup, below: &Subgroup, prime: u64, cx: &mut Context) -> Result<Subgroup> {
    let whole = Realized::whole(group);
    let mut left = Realized::new(group, part, cx)?;
    let lower = |term: &Realized, cx: &mut Context| {
        power_commutator_subgroup(&whole, term, below, whole.generators(), prime, cx)
    };
    let mut term = lower(&left, cx)?;
    while *term.order() != below.order {
        let next = lower(&term, cx)?;
        let layer = Layer::new(&term, next.subgroup(), prime, cx)?;
        left = Hom::new(&left, Commutators { layer, prime, with: whole.generators().to_vec() }, cx)?.kernel().clone();
        term = next;
    }
    Ok(left.subgroup().clone())
}

/// Each coordinate of each commutator with a generator turns a cycle of p points.
struct Commutators {
    layer: Layer,
    prime: u64,
    with: Vec<Word>,
}

impl Action for Commutators {
    fn degree(&self) -> usize {
        self.with.len() * self.layer.dimension() * self.prime as usize
    }

    fn image(&self, _: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        let prime = self.prime as u32;
        let turn = |by: u32| Perm::new((0..prime).map(|point| (point + by) % prime).collect());
        let vectors = cx.each(&self.with, |other| self.layer.coordinates(&word.commutator(other)))?;
        Perm::side_by_side(&vectors.concat().into_iter().map(turn).collect::<Vec<_>>())
    }
}
