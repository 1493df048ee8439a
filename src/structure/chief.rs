//! A chief series, from the normal closures of the terms of a composition series.
//!
//! The factors over the kernel of an action are found in the image, and those over translations in a point stabilizer.
//! Over a normal subgroup K, the closure of the least term outside K is a power of a nonabelian simple group, which
//! is a chief factor, or a p-group. That is cut into elementary abelian layers, and the Meataxe splits those.

use super::{Factor, Kind, Node, composition_factors, primitive};
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::linear::Module;
use crate::normal::{Layer, close_normally, power_commutator_subgroup};
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Factored, Result};

/// A chief factor `term / (the next term)`, which is a power of a composition factor.
pub(crate) struct ChiefFactor {
    pub term: Subgroup,
    pub order: Factored,
    pub simple: Factor,
}

/// The chief factors from the top.
pub(crate) fn chief_factors(node: &mut Node, cx: &mut Context) -> Result<Vec<ChiefFactor>> {
    let (group, composition) = (node.chain.clone(), composition_factors(node, cx)?);
    let Some(lowest) = composition.last().filter(|_| composition.len() > 1) else {
        return chief_series(&group, &Subgroup::whole(&group), &composition, cx);
    };
    if let Some(split) = node.split(cx)? {
        let mut series = chief_factors(&mut split.image, cx)?;
        for factor in &mut series {
            factor.term = split.hom.preimage(std::mem::take(&mut factor.term), cx)?;
        }
        // The composition series runs through the same kernel.
        let lower = &composition[composition_factors(&mut split.image, cx)?.len()..];
        series.extend(chief_series(&group, split.hom.kernel().subgroup(), lower, cx)?);
        return Ok(series);
    }
    let Some(translations) = primitive::translations(node, cx)?.map(|found| found.subgroup()) else {
        return chief_series(&group, &Subgroup::whole(&group), &composition, cx);
    };
    let mut series = chief_factors(node.stabilizer(), cx)?;
    series.iter_mut().for_each(|factor| factor.term = std::mem::take(&mut factor.term).times(translations.clone()));
    series.push(ChiefFactor { order: translations.order.clone(), term: translations, simple: lowest.clone() });
    Ok(series)
}

/// The chief factors, from the top, in the normal closure of the lowest terms of a composition series. Those terms lie
/// in the normal subgroup `within`.
pub(super) fn chief_series(
    group: &Chain,
    within: &Subgroup,
    composition: &[Factor],
    cx: &mut Context,
) -> Result<Vec<ChiefFactor>> {
    let whole = Realized::whole(group);
    let mut series: Vec<ChiefFactor> = Vec::new();
    let mut span = Span::new(group);
    let mut below = Subgroup::default();
    for factor in composition.iter().rev() {
        if below.order == within.order || cx.all(&factor.generators, |word| span.contains(word))? {
            continue;
        }
        let least = &below.order * &factor.order;
        let closure = if least == within.order {
            within.clone()
        } else {
            close_normally(&mut span, &whole, &factor.generators, &within.order, cx)?;
            span.prove(cx)?
        };
        let terms = match factor.kind {
            Kind::Cyclic(prime) if closure.order != least => {
                refine(&whole, Realized::new(group, &closure, cx)?, &below, prime, cx)?
            }
            _ => vec![closure],
        };
        for term in terms {
            let order = term.order.checked_div(&below.order).ok_or_else(broken)?;
            below = term.clone();
            series.push(ChiefFactor { term, order, simple: factor.clone() });
        }
    }
    series.reverse();
    Ok(series)
}

/// The terms of a chief series above `bottom` and up to `top`, in that order. The quotient is a p-group.
fn refine(
    group: &Realized,
    mut top: Realized,
    bottom: &Subgroup,
    prime: u64,
    cx: &mut Context,
) -> Result<Vec<Subgroup>> {
    let mut terms = Vec::new();
    while *top.order() != bottom.order {
        let frattini = power_commutator_subgroup(group, &top, bottom, top.generators(), prime, cx)?;
        let layer = Layer::new(&top, frattini.subgroup(), prime, cx)?;
        let module = Module::new(prime as u32, layer.dimension(), layer.matrices(group.generators(), cx)?);
        let parts = module.composition_series(&mut cx.split(), &mut || cx.poll())?;
        let submodules = (1..=parts.len()).map(|count| layer.subgroup(&parts[..count].concat(), cx));
        terms.splice(..0, submodules.collect::<Result<Vec<_>>>()?);
        top = frattini;
    }
    Ok(terms)
}
