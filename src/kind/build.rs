//! From generators to a kind. Without a known order this is the one step that can err.
//!
//! A chain is grown until it is complete, shows a giant or a smaller action, or has a long base. A group with a long
//! base is split into the direct factors that its generators show, and each that still has one is held in layers.

use std::collections::hash_map::{Entry, HashMap};

use super::Body;
use super::bridged::{Beside, Bridged, Far};
use super::builder::{Builder, elements};
use super::chained::Chained;
use super::layered::Layered;
use super::product::Product;
use crate::chain::Draft;
use crate::context::{Budget, Context};
use crate::forest::components;
use crate::layers::{Layers, Sketch};
use crate::perm::Element;
use crate::{Error, Factored, Perm, Result};

/// What a direct factor takes beside its tables.
const FACTOR_BYTES: usize = 2_000;

/// The group of the generators, wrong with a chance of at most what it draws from the budget.
pub(crate) fn from_generators(
    degree: usize,
    generators: &[Perm],
    budget: &mut Budget,
    cx: &mut Context,
) -> Result<Body> {
    choose(degree, generators, budget, cx)?.generated_by(generators, cx)
}

/// The length from which a base counts as long. That of a primitive group that is no giant on sets is about log₂ n.
fn long_base(degree: usize, _cx: &Context) -> usize {
    #[cfg(test)]
    if let Some(length) = _cx.options().long_base {
        return length;
    }
    (2 * degree.max(1).ilog2() as usize).max(32)
}

/// Tests keep a group on its given points, to compare the two ways.
fn may_shrink(_cx: &Context) -> bool {
    #[cfg(test)]
    if _cx.options().on_given_points {
        return false;
    }
    true
}

/// Whether there are many generators that each move a small share of the points. A chain would store each as a table.
fn are_many_and_sparse(degree: usize, generators: &[Perm], cx: &Context) -> bool {
    let long = long_base(degree, cx);
    let is_sparse = |perm: &&Perm| (1..=degree / long.max(1)).contains(&Element::of(perm).support());
    // Most generators are like the first ones, and a look at each would cost a pass.
    generators.len() > long && 2 * generators.iter().step_by(generators.len() / 8 + 1).filter(is_sparse).count() > 4
}

fn choose(degree: usize, generators: &[Perm], budget: &mut Budget, cx: &mut Context) -> Result<Body> {
    if are_many_and_sparse(degree, generators, cx) {
        return with_long_base(degree, generators, None, budget, cx);
    }
    let mut builder = Builder::new(Draft::of(degree, generators, cx)?, long_base(degree, cx));
    if may_shrink(cx)
        && let Some(sets) = builder.smaller_action(cx)?
    {
        let sets = match builder.into_renumbering() {
            Some(renumbering) => sets.renumbered(&renumbering.inverse()),
            None => sets,
        };
        let others = sets.others();
        return match cx.all(generators, |perm| others.iter().all(|&point| perm.image(point) == point))? {
            true => across(sets, degree, generators, budget, cx),
            false => across(Beside::new(sets, &others, cx)?, degree, generators, budget, cx),
        };
    }
    if budget.next_share().is_none() {
        match builder.proved_in_layers(generators, cx) {
            Ok(Some(body)) => return Ok(body),
            Ok(None) | Err(Error::MemoryLimit { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    builder.complete(budget, cx)?.map_or_else(|| with_long_base(degree, generators, Some(builder), budget, cx), Ok)
}

/// The group as it acts on the far side, which has fewer points and may shrink again.
fn across(
    far: impl Far + 'static,
    degree: usize,
    generators: &[Perm],
    budget: &mut Budget,
    cx: &mut Context,
) -> Result<Body> {
    let induced = cx.each(generators, |perm| far.induce_member(perm))?;
    let inner = from_generators(far.degree(), &induced, budget, cx)?;
    Ok(Bridged::body(far, degree, inner))
}

/// Takes a step, and takes it again without the chain where the memory does not hold both.
fn before<T>(begun: &mut Option<Builder>, mut step: impl FnMut() -> Result<T>) -> Result<T> {
    match step() {
        Err(Error::MemoryLimit { .. }) if begun.take().is_some() => step(),
        done => done,
    }
}

/// `begun` holds the chain that has shown the long base.
fn with_long_base(
    degree: usize,
    generators: &[Perm],
    begun: Option<Builder>,
    budget: &mut Budget,
    cx: &mut Context,
) -> Result<Body> {
    // The chain can replace only a random test.
    let mut begun = begun.filter(|_| budget.next_share().is_some());
    let (generators, _lease) = before(&mut begun, || elements(generators, cx))?;
    let parts = components(&generators);
    if parts.len() < 2 {
        drop(parts);
        let sketch = before(&mut begun, || Sketch::new(degree, &generators, cx))?;
        let order = match begun.zip(sketch.random_test(budget)) {
            Some((begun, (lookups, _))) => begun.order_within(sketch.log2_size(), lookups, budget, cx)?,
            None => None,
        };
        return Ok(Body::new(Layered::new(sketch.complete(order.as_ref(), budget, cx)?, Some(generators))));
    }
    drop(begun);
    // Factors with the same generators are one group, which is built and tested once.
    let (mut factors, mut built, mut leases) = (Vec::with_capacity(parts.len()), HashMap::new(), Vec::new());
    for (points, part) in parts {
        cx.poll()?;
        let body: &Body = match built.entry(part.generators) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                leases.push(cx.reserve(FACTOR_BYTES)?);
                let own: Vec<Perm> = slot.key().iter().map(|generator| generator.perm(part.degree)).collect();
                slot.insert(from_generators(part.degree, &own, budget, cx)?)
            }
        };
        factors.push((points, body.clone()));
    }
    Ok(Product::body(degree, factors))
}

/// The group of generators whose order is known, in a plain kind.
pub(super) fn plain(degree: usize, generators: &[Perm], order: &Factored, cx: &mut Context) -> Result<Body> {
    // Each base point gives a factor of at most the degree.
    let long = long_base(degree, cx);
    if order.log2() <= long as f64 * (degree.max(2) as f64).log2() && !are_many_and_sparse(degree, generators, cx) {
        let mut draft = Draft::of(degree, generators, cx)?;
        if let Some(chain) = draft.finish_unless(|tower| tower.base().len() > long, order, cx)? {
            return Ok(Body::new(Chained::whole(&chain)));
        }
    }
    let (generators, _lease) = elements(generators, cx)?;
    Ok(Body::new(Layered::new(Layers::of_order(degree, &generators, order, cx)?, Some(generators))))
}
