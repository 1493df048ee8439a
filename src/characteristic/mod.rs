//! Characteristic subgroups that are found in the same way for every kind of group, from the answers that each gives.
//!
//! `docs/normal-structure.md` has the proofs.

mod elementary;
mod layer;
mod minimal;
mod pi_core;
mod residual;

pub(crate) use layer::{generalized_fitting, layer};
pub(crate) use minimal::{Family, minimal_normal};
pub(crate) use pi_core::pi_core;
pub(crate) use residual::residual;

use crate::chain::broken;
use crate::context::Context;
use crate::kind::{Body, Form, Normal, Operand, Pair};
use crate::{Perm, Result};

fn normal(group: &Body, which: Normal, cx: &mut Context) -> Result<Body> {
    group.kind(cx)?.normal(which, cx)
}

fn with_subgroup<'a>(group: &'a Body, subgroup: Operand<'a>, cx: &mut Context) -> Result<Box<dyn Pair + 'a>> {
    group.kind(cx)?.pair(subgroup, cx)?.ok_or_else(broken)
}

/// The normal closure of some elements.
fn closure(group: &Body, elements: Vec<Perm>, cx: &mut Context) -> Result<Body> {
    // A closure never asks for the order of the group of the elements.
    let unasked = |_: usize, _: &[Perm], _: &mut Context| Err(broken());
    with_subgroup(group, Operand::Given(group.degree(), elements, &unasked), cx)?.closure(cx)
}

/// The centralizer of a normal subgroup.
fn centralizer(group: &Body, normal: Body, cx: &mut Context) -> Result<Body> {
    with_subgroup(group, Operand::Computed(normal), cx)?.centralizer(cx)
}

/// A subgroup that is, in a direct product, the product of those of the factors.
fn by_factors(group: &Body, find: &dyn Fn(&Body, &mut Context) -> Result<Body>, cx: &mut Context) -> Result<Body> {
    let Form::Product(factors) = group.kind(cx)?.form() else { return find(group, cx) };
    let own = |(points, factor): (&[u32], &Body)| {
        cx.poll()?;
        Ok((points.to_vec(), by_factors(factor, find, cx)?))
    };
    Ok(Body::product(group.degree(), factors.into_iter().map(own).collect::<Result<_>>()?))
}

/// The product of normal subgroups, given its order. Its generators are chosen when they are needed.
fn join(degree: usize, mut parts: Vec<Body>, order: crate::Factored) -> Body {
    parts.retain(|part| !part.order().is_one());
    if let Some(whole) = parts.iter().find(|part| *part.order() == order) {
        return whole.clone();
    }
    Body::deferred(degree, order.clone(), move |cx| {
        let mut generators = Vec::new();
        for part in &parts {
            generators.extend_from_slice(part.generators(cx)?);
        }
        Ok(Body::generated(degree, generators, order.clone()))
    })
}
