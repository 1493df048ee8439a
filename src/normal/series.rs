//! Series that are made of normal closures.

use super::{commutator, normal_closure};
use crate::Result;
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::subgroup::{Realized, Subgroup};

pub(crate) fn derived(group: &Realized, cx: &mut Context) -> Result<Realized> {
    commutator(group, group, cx)
}

/// The distinct terms from `group` down, where each is the `next` of the one before.
fn descend(
    group: &Realized,
    cx: &mut Context,
    next: impl Fn(&Realized, &mut Context) -> Result<Realized>,
) -> Result<Vec<Subgroup>> {
    let mut terms = vec![group.subgroup().clone()];
    let mut last = group.clone();
    loop {
        let term = next(&last, cx)?;
        if term.order() == last.order() {
            return Ok(terms);
        }
        terms.push(term.subgroup().clone());
        last = term;
    }
}

pub(crate) fn derived_series(group: &Realized, cx: &mut Context) -> Result<Vec<Subgroup>> {
    descend(group, cx, derived)
}

pub(crate) fn lower_central_series(group: &Realized, cx: &mut Context) -> Result<Vec<Subgroup>> {
    descend(group, cx, |term, cx| commutator(term, group, cx))
}

/// The series of successive normal closures of a subgroup. It ends in the subgroup if and only if that is subnormal.
pub(crate) fn subnormal_series(group: &Realized, subgroup: &Subgroup, cx: &mut Context) -> Result<Vec<Subgroup>> {
    descend(group, cx, |term, cx| normal_closure(term, &subgroup.generators, term.order(), cx))
}

/// The last nontrivial term of the derived series of a nontrivial solvable subgroup.
pub(crate) fn last_derived_term(ambient: &Chain, mut solvable: Subgroup, cx: &mut Context) -> Result<Subgroup> {
    if ambient.all_commute(&solvable.generators, &solvable.generators, cx)? {
        return Ok(solvable);
    }
    let mut term = Realized::new(ambient, &solvable, cx)?;
    while !ambient.all_commute(&solvable.generators, &solvable.generators, cx)? {
        term = derived(&term, cx)?;
        if *term.order() == solvable.order {
            return Err(broken());
        }
        solvable = term.subgroup().clone();
    }
    Ok(solvable)
}
