//! O_π(G), the largest normal subgroup whose order has only primes in π.
//!
//! It is the preimage of that of the quotient by a p-core for p in π, and it centralizes every chief factor that is no
//! π-group. A group in which all those are central has a normal Hall π-subgroup.

use super::{by_factors, centralizer, join, normal, residual, with_subgroup};
use crate::context::Context;
use crate::kind::{Body, Normal, Operand};
use crate::quotient::Question;
use crate::structure::Class;
use crate::{Factored, Result};

/// The primes are in ascending order.
pub(crate) fn pi_core(group: &Body, primes: &[u64], cx: &mut Context) -> Result<Body> {
    by_factors(group, &|factor, cx| Pi(primes).core(factor, cx), cx)
}

struct Pi<'a>(&'a [u64]);

impl Pi<'_> {
    fn has(&self, prime: u64) -> bool {
        self.0.binary_search(&prime).is_ok()
    }

    fn holds(&self, order: &Factored) -> bool {
        order.primes().all(|prime| self.has(prime))
    }

    /// The Hall subgroup, where it is normal and has a nilpotent quotient.
    fn hall(&self, group: &Body, cx: &mut Context) -> Result<Body> {
        residual(group, &|prime| !self.has(prime), cx)
    }

    fn over(&self, group: &Body, class: Class, cx: &mut Context) -> Result<Body> {
        let map = group.kind(cx)?.quotient(class, cx)?;
        let top = self.core(&map.image(), cx)?;
        if top.order() == map.image().order() { Ok(group.clone()) } else { map.preimage(&top, cx) }
    }

    fn core(&self, group: &Body, cx: &mut Context) -> Result<Body> {
        cx.poll()?;
        let primes: Vec<u64> = group.order().primes().filter(|&prime| self.has(prime)).collect();
        match primes[..] {
            _ if self.holds(group.order()) => return Ok(group.clone()),
            [] => return Ok(Body::trivial(group.degree())),
            [prime] => return normal(group, Normal::PCore(prime), cx),
            _ => {}
        }
        let radical = normal(group, Normal::Radical, cx)?;
        if radical.order() != group.order() {
            let factors = group.kind(cx)?.composition(cx)?;
            if !factors.iter().any(|factor| factor.order.factors().len() > 1 && self.holds(&factor.order)) {
                return self.core(&radical, cx);
            }
        }
        if radical.order().is_one() {
            return self.of_semisimple(group, cx);
        }
        for prime in primes {
            if !normal(&radical, Normal::PCore(prime), cx)?.order().is_one() {
                return self.over(group, Class::PrimePower(prime), cx);
            }
        }
        if radical.order() == group.order() {
            return Ok(Body::trivial(group.degree()));
        }
        // The core meets the radical trivially, and so centralizes it.
        match centralizer(group, radical, cx)? {
            smaller if smaller.order() != group.order() => self.core(&smaller, cx),
            _ => self.hall(&self.over(group, Class::Solvable, cx)?, cx),
        }
    }

    /// The core where the radical is trivial.
    fn of_semisimple(&self, group: &Body, cx: &mut Context) -> Result<Body> {
        let mut foreign = group.kind(cx)?.socle_factors(cx)?.concat();
        foreign.retain(|simple| !self.holds(simple.order()));
        if !foreign.is_empty() {
            let order = Factored::from_factors(foreign.iter().flat_map(|simple| simple.order().factors()).copied());
            return self.core(&centralizer(group, join(group.degree(), foreign, order), cx)?, cx);
        }
        // The last factor lies in the socle, which is a π-group.
        for pair in group.kind(cx)?.chief(cx)?.windows(2).rev().filter(|pair| !self.holds(&pair[0].order)) {
            let question = Question::Centralizer(pair[0].term.generators(cx)?.to_vec());
            let smaller = with_subgroup(group, Operand::Computed(pair[1].term.clone()), cx)?.modulo(&question, cx)?;
            if smaller.order() != group.order() {
                return self.core(&smaller, cx);
            }
        }
        self.hall(group, cx)
    }
}
