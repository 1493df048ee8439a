//! The minimal normal subgroups, in families. The abelian ones of a family are isomorphic as modules.
//!
//! Such a family is a projective space over the field of endomorphisms, and each member is the normal closure of one
//! element that names its point. `linear/socle.rs` finds those elements.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;

use super::elementary::{Elementary, combination};
use super::{closure, join, normal};
use crate::chain::broken;
use crate::context::Context;
use crate::kind::{Body, Factor, Form, Normal};
use crate::linear::Module;
use crate::perm::Element;
use crate::{Factored, Result};

/// All minimal normal subgroups in one homogeneous component of the socle, or a single nonabelian one.
#[derive(Clone)]
pub(crate) struct Family {
    /// The product of the members, and the name and order of each.
    pub product: Body,
    pub name: String,
    pub order: Factored,
    /// `None` where the product is the only member.
    many: Option<Arc<(Body, Seeds)>>,
}

/// For each summand of an abelian component, the images of one seed in it, as `Module::homogeneous` gives them.
struct Seeds {
    prime: u64,
    dimension: u32,
    summands: Vec<Vec<Element>>,
}

impl Seeds {
    fn order(&self) -> Factored {
        Factored::from_factors([(self.prime, self.dimension)])
    }

    /// The normal closure of elements that each generate a member, where the product of those is direct.
    fn closure(&self, group: &Body, elements: Vec<Element>) -> Body {
        let (group, order, is_cyclic) = (group.clone(), self.order().pow(elements.len() as u32), self.dimension == 1);
        Body::deferred(group.degree(), order.clone(), move |cx| {
            let _lease = cx.reserve(elements.iter().map(|element| element.perm_bytes(group.degree())).sum())?;
            let perms = elements.iter().map(|element| element.perm(group.degree())).collect();
            if is_cyclic {
                Ok(Body::generated(group.degree(), perms, order.clone()))
            } else {
                closure(&group, perms, cx)
            }
        })
    }
}

impl Family {
    fn single(member: Body, simple: &str, its_order: &Factored) -> Self {
        let Factor { term, order, name, .. } = Factor::chief(member.clone(), member.order().clone(), simple, its_order);
        Self { product: term, name, order, many: None }
    }

    fn abelian(group: &Body, seeds: Seeds) -> Self {
        let product = seeds.closure(group, seeds.summands.iter().map(|summand| summand[0].clone()).collect());
        let Factor { term, order, name, .. } =
            Factor::chief(product, seeds.order(), &format!("C{}", seeds.prime), &Factored::of(seeds.prime));
        Self { product: term, name, order, many: (seeds.summands.len() > 1).then(|| Arc::new((group.clone(), seeds))) }
    }

    /// The number of members whose direct product is the product of all.
    pub fn multiplicity(&self) -> usize {
        self.many.as_ref().map_or(1, |many| many.1.summands.len())
    }

    /// The order of the field of endomorphisms, where it has a bearing on the members.
    fn field(&self) -> BigUint {
        self.many.as_ref().map_or(2u32.into(), |many| BigUint::from(many.1.prime).pow(many.1.summands[0].len() as u32))
    }

    pub fn count(&self) -> BigUint {
        (self.field().pow(self.multiplicity() as u32) - 1u32) / (self.field() - 1u32)
    }

    /// The member with this index, which is below the count.
    pub fn member(&self, mut index: u64, cx: &Context) -> Result<Body> {
        let Some((group, seeds)) = self.many.as_deref() else { return Ok(self.product.clone()) };
        // So many members have their last nonzero coordinate in the summand `last`.
        let (mut last, mut count) = (0, BigUint::from(1u32));
        while let Some(rest) = u64::try_from(&count).ok().and_then(|count| index.checked_sub(count)) {
            (index, last, count) = (rest, last + 1, count * self.field());
        }
        let rests = std::iter::successors(Some(index), |rest| Some(rest / seeds.prime)).take_while(|&rest| rest > 0);
        let digits: Vec<u32> = rests.map(|rest| (rest % seeds.prime) as u32).collect();
        let first = &seeds.summands.get(last).ok_or_else(broken)?[0];
        Ok(seeds.closure(group, vec![combination(seeds.summands.iter().flatten(), &digits, cx)?.then(first)]))
    }
}

/// The abelian families by their primes and dimensions, and then the others.
pub(crate) fn minimal_normal(group: &Body, cx: &mut Context) -> Result<Vec<Family>> {
    let mut abelian = abelian_seeds(group, cx)?;
    abelian.sort_by_key(|seeds| (seeds.prime, seeds.dimension, seeds.summands.len()));
    let mut families: Vec<Family> = abelian.into_iter().map(|seeds| Family::abelian(group, seeds)).collect();
    for factors in group.kind(cx)?.socle_factors(cx)? {
        let simple = factors.first().ok_or_else(broken)?.kind(cx)?.composition(cx)?.pop().ok_or_else(broken)?;
        let order = simple.order.pow(factors.len() as u32);
        families.push(Family::single(join(group.degree(), factors, order), &simple.name, &simple.order));
    }
    Ok(families)
}

fn abelian_seeds(group: &Body, cx: &mut Context) -> Result<Vec<Seeds>> {
    if let Form::Product(factors) = group.kind(cx)?.form() {
        return of_product(factors, cx);
    }
    let fitting = normal(group, Normal::Fitting, cx)?;
    if fitting.order().is_one() {
        return Ok(Vec::new());
    }
    let (mut found, mut socle) = (Vec::new(), None);
    for prime in fitting.order().primes() {
        // The minimal normal p-subgroups lie in the centre of the p-core, and in the socle.
        let mut space = normal(&normal(&fitting, Normal::PCore(prime), cx)?, Normal::Center, cx)?;
        let generators = space.generators(cx)?;
        if !cx.all(generators, |perm| Element::of(perm).order().exponent(prime) <= 1)? {
            let whole = socle.take().map_or_else(|| normal(group, Normal::Socle, cx), Ok)?;
            space = normal(socle.insert(whole), Normal::PCore(prime), cx)?;
        }
        found.extend(in_space(group, &space, prime, cx)?);
    }
    Ok(found)
}

/// The families inside an elementary abelian normal subgroup.
fn in_space(group: &Body, space: &Body, prime: u64, cx: &mut Context) -> Result<Vec<Seeds>> {
    let (rank, conjugators) = (space.order().exponent(prime), group.few_generators(cx)?);
    let generators = Element::all_of(space.generators(cx)?);
    let _lease =
        cx.reserve(Module::bytes(rank as usize, conjugators.len()) + 8 * group.degree() * (rank as usize + 1))?;
    let space = Elementary::new(group.degree(), &generators, (prime, rank), cx)?;
    let components = space.module(conjugators, cx)?.homogeneous(&mut cx.split(), &mut || cx.poll())?;
    cx.each(components, |component| {
        let needed = if component.summands.len() == 1 { 1 } else { usize::MAX };
        let elements = |summand: &Vec<Vec<u32>>| cx.each(summand.iter().take(needed), |own| space.element(own, cx));
        Ok(Seeds { prime, dimension: component.dimension as u32, summands: cx.each(&component.summands, elements)? })
    })
}

/// A factor centralizes the others, so only central minimal normal subgroups of different factors are isomorphic.
fn of_product(factors: Vec<(&[u32], &Body)>, cx: &mut Context) -> Result<Vec<Seeds>> {
    let (mut found, mut central) = (Vec::new(), BTreeMap::<u64, Vec<_>>::new());
    for (points, factor) in factors {
        cx.poll()?;
        for mut seeds in abelian_seeds(factor, cx)? {
            let generators = Element::all_of(factor.generators(cx)?);
            let is_central = cx.all(&generators, |generator| seeds.summands[0][0].commutes_with(generator))?;
            seeds.summands.iter_mut().flatten().for_each(|own| *own = own.renamed(|point| points[point as usize]));
            if is_central { central.entry(seeds.prime).or_default().extend(seeds.summands) } else { found.push(seeds) }
        }
    }
    found.extend(central.into_iter().map(|(prime, summands)| Seeds { prime, dimension: 1, summands }));
    Ok(found)
}
