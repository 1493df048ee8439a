//! A chief series, from the normal closures of the terms of a composition series.
//!
//! The factors over the kernel of an action are found in the image, and those over translations in a point stabilizer.
//! Over a normal subgroup K, the closure of the least term outside K is a power of a nonabelian simple group, which
//! is a chief factor, or a p-group. That is built in elementary abelian layers, and the Meataxe splits those.

use super::{Factor, Kind, Node, composition_factors, primitive};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::linear::Module;
use crate::normal::{Layer, close_normally};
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
    if let Some(split) = node.split_evenly(cx)? {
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
/// in the normal subgroup `within`, and have all its nonabelian factors.
pub(super) fn chief_series(
    group: &Chain,
    within: &Subgroup,
    composition: &[Factor],
    cx: &mut Context,
) -> Result<Vec<ChiefFactor>> {
    let mut series: Vec<ChiefFactor> = Vec::new();
    let mut span = Span::new(group);
    let mut below = Subgroup::default();
    for factor in composition.iter().rev() {
        while below.order != within.order && !cx.all(&factor.generators, |word| span.contains(word))? {
            let least = &below.order * &factor.order;
            let terms = match factor.kind {
                _ if least == within.order => vec![within.clone()],
                Kind::Cyclic(prime) => abelian_terms(&mut span, &below, factor.generators[0].clone(), prime, cx)?,
                // The closure is a power of the factor, so the factors of that order which are left bound it.
                Kind::Nonabelian(..) => {
                    let most = &below.order * &left_like(factor, composition, &series)?;
                    match most == least {
                        true => span.extend_to(&factor.generators, &least, cx)?,
                        false => close_normally(&mut span, &Realized::whole(group), &factor.generators, &most, cx)?,
                    }
                    vec![span.prove(cx)?]
                }
            };
            for term in terms {
                let order = term.order.checked_div(&below.order).filter(|order| !order.is_one()).ok_or_else(broken)?;
                below = term.clone();
                series.push(ChiefFactor { term, order, simple: factor.clone() });
            }
        }
    }
    series.reverse();
    Ok(series)
}

/// The product of the composition factors with the order of this one that no chief factor holds yet.
fn left_like(factor: &Factor, composition: &[Factor], series: &[ChiefFactor]) -> Result<Factored> {
    let count = composition.iter().filter(|other| other.order == factor.order).count();
    let mut taken = series.iter().filter(|chief| chief.simple.order == factor.order);
    taken.try_fold(factor.order.pow(count as u32), |left, chief| left.checked_div(&chief.order)).ok_or_else(broken)
}

/// Enlarges the span of a normal subgroup by an elementary abelian normal section, and gives the terms of a chief series
/// in that, from the bottom. The closure of the seed is a nontrivial p-group modulo the span.
fn abelian_terms(span: &mut Span, below: &Subgroup, seed: Word, prime: u64, cx: &mut Context) -> Result<Vec<Subgroup>> {
    let lower = span.generators().len();
    *span = elementary_closure(span, seed, prime, cx)?;
    if span.generators().len() == lower + 1 {
        return Ok(vec![span.prove(cx)?]);
    }
    let layer = Layer::of_span(span.clone(), lower, below, prime, cx)?;
    let matrices = layer.matrices(&span.ambient().generator_words(0), cx)?;
    let module = Module::new(prime as u32, layer.dimension(), matrices);
    let parts = module.composition_series(&mut cx.split(), &mut || cx.poll())?;
    let mut terms = cx.each(1..parts.len(), |count| layer.subgroup(&parts[..count].concat(), cx))?;
    terms.push(span.prove(cx)?);
    Ok(terms)
}

/// Conjugates of order p that commute modulo the span each multiply its order by p, so their span needs no proof. Where
/// two do not commute, their commutator is the next seed, and it lies deeper in the derived series of the p-group.
fn elementary_closure(below: &Span, mut seed: Word, prime: u64, cx: &mut Context) -> Result<Span> {
    /// More than the derived length and the exponent of any p-group on 2^32 points allow.
    const MOST_SEEDS: usize = 32 * 32;
    let (group, lower) = (below.ambient(), below.generators().len());
    'seeds: for _ in 0..MOST_SEEDS {
        // A random conjugate shows most bad seeds before any chain is built for them.
        let deeper = [group.power(&seed, prime, cx)?, seed.commutator(&seed.conjugate(&group.random(cx)))];
        if let Some(word) = cx.find(deeper, |word| !below.contains(word))? {
            seed = group.reduce(&word)?;
            continue;
        }
        let (mut span, mut open) = (below.clone(), vec![seed.clone()]);
        while let Some(word) = open.pop() {
            cx.poll()?;
            if span.contains(&word) {
                continue;
            }
            let word = group.reduce(&word)?;
            let commutators = span.generators()[lower..].iter().map(|other| word.commutator(other));
            if let Some(commutator) = cx.find(commutators, |word| !below.contains(word))? {
                seed = group.reduce(&commutator)?;
                continue 'seeds;
            }
            span.extend_to(std::slice::from_ref(&word), &(&span.size() * &Factored::of(prime)), cx)?;
            open.extend(group.generator_words(0).iter().map(|by| word.conjugate(by)));
        }
        return Ok(span);
    }
    Err(broken())
}
