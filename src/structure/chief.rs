//! A chief series, from the normal closures of the terms of a composition series.
//!
//! Over a normal subgroup K, the closure of the least term outside K is a power of a nonabelian simple group, which
//! is a chief factor, or a p-group. That is cut into elementary abelian layers, and the Meataxe splits those.

use super::{Factor, Kind};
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

/// The chief factors from the top, given the composition factors.
pub(crate) fn chief_series(group: &Chain, composition: &[Factor], cx: &mut Context) -> Result<Vec<ChiefFactor>> {
    let whole = Realized::whole(group);
    let mut series: Vec<ChiefFactor> = Vec::new();
    let mut span = Span::new(group);
    let mut below = Subgroup::default();
    for factor in composition.iter().rev() {
        if below.order == *group.order() || cx.all(&factor.generators, |word| span.contains(word))? {
            continue;
        }
        let least = &below.order * &factor.order;
        let closure = if least == *group.order() {
            Subgroup::whole(group)
        } else {
            close_normally(&mut span, &whole, &factor.generators, group.order(), cx)?;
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
