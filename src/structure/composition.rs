//! A composition series, with an action for each factor (Luks–Seress, Theorem 2.5).
//!
//! Orbits and blocks reduce to primitive groups. An affine one splits into translations and stabilizer, any other
//! into its abelian quotient and derived subgroup. A perfect one is simple, or acts on the factors of its socle.

use super::node::{Node, Split};
use super::socle::SimpleFactors;
use super::{naming, primitive};
use crate::action::Hom;
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::normal::{centralizer, derived, normal_closure};
use crate::recognize::Sets;
use crate::simple::Simple;
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Error, Factored, Result};

/// Random elements of prime order that are tried for a proper normal subgroup.
const MOST_TRIES: usize = 2_000;

/// A composition factor. Its generators and those of all lower factors generate a term of the series.
#[derive(Clone)]
pub(crate) struct Factor {
    pub generators: Vec<Word>,
    pub order: Factored,
    pub kind: Kind,
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// Of this prime order, with one generator.
    Cyclic(u64),
    /// The factor is isomorphic to the group of the chain, generator by generator. It acts primitively on the
    /// chain's first basic orbit.
    Nonabelian(Simple, Chain),
}

impl Factor {
    fn cyclic(generator: Word, prime: u64) -> Self {
        Self { generators: vec![generator], order: Factored::of(prime), kind: Kind::Cyclic(prime) }
    }

    pub fn name(&self) -> String {
        match &self.kind {
            Kind::Cyclic(prime) => format!("C{prime}"),
            Kind::Nonabelian(simple, _) => simple.to_string(),
        }
    }

    /// The term of the series that has this factor over `below`.
    pub fn over(&self, below: &Subgroup) -> Subgroup {
        Subgroup { generators: self.generators.clone(), order: self.order.clone() }.times(below.clone())
    }
}

/// The factors from the top.
pub(crate) fn composition_factors(node: &mut Node, cx: &mut Context) -> Result<Vec<Factor>> {
    if node.composition.is_none() {
        node.composition = Some(find_factors(node, cx)?);
    }
    node.composition.clone().ok_or_else(broken)
}

fn find_factors(node: &mut Node, cx: &mut Context) -> Result<Vec<Factor>> {
    cx.poll()?;
    let group = node.chain.clone();
    if group.order().is_one() {
        return Ok(Vec::new());
    }
    if let [(prime, 1)] = group.order().factors() {
        return Ok(vec![Factor::cyclic(group.tree(0).path_to(group.tree(0).orbit()[1], &group), *prime)]);
    }
    if let Some(split) = node.split_evenly(cx)? {
        return of_split(split, cx);
    }
    if let Some(translations) = primitive::translations(node, cx)? {
        let mut factors = composition_factors(node.stabilizer(), cx)?;
        factors.extend(translations.basis.iter().map(|word| Factor::cyclic(word.clone(), translations.prime)));
        return Ok(factors);
    }
    if let Some(sets) = Sets::find(&group, cx)? {
        return of_split(&mut Split::new(Hom::of(&group, sets, cx)?), cx);
    }
    let derived = derived(&Realized::whole(&group), cx)?;
    if derived.order() != group.order() {
        let mut factors = abelian_factors(&derived, cx)?;
        factors.extend(of_subgroup(&derived, cx)?);
        return Ok(factors);
    }
    drop(derived);
    if primitive::must_be_simple(&Factored::of(node.degree() as u64), group.order()) {
        let kind = Kind::Nonabelian(naming::identify(&group, cx)?, group.clone());
        return Ok(vec![Factor { generators: group.generator_words(0), order: group.order().clone(), kind }]);
    }
    of_compound(&group, cx)
}

/// Replaces the generators of all factors by what `lift` makes of them.
fn lifted(mut factors: Vec<Factor>, lift: impl Fn(&[Word]) -> Result<Vec<Word>>) -> Result<Vec<Factor>> {
    let all: Vec<Word> = factors.iter().flat_map(|factor| factor.generators.clone()).collect();
    let words = factors.iter_mut().flat_map(|factor| &mut factor.generators);
    words.zip(lift(&all)?).for_each(|(word, lifted)| *word = lifted);
    Ok(factors)
}

fn of_split(split: &mut Split, cx: &mut Context) -> Result<Vec<Factor>> {
    let mut factors = lifted(composition_factors(&mut split.image, cx)?, |words| split.hom.lift_all(words, cx))?;
    factors
        .extend(lifted(composition_factors(&mut split.kernel, cx)?, |words| split.hom.kernel().lift_all(words, cx))?);
    Ok(factors)
}

fn of_subgroup(subgroup: &Realized, cx: &mut Context) -> Result<Vec<Factor>> {
    lifted(composition_factors(&mut Node::new(subgroup.chain()), cx)?, |words| subgroup.lift_all(words, cx))
}

/// The factors of the abelian quotient of the ambient group by a normal subgroup.
fn abelian_factors(normal: &Realized, cx: &mut Context) -> Result<Vec<Factor>> {
    let group = normal.ambient();
    if let [(prime, 1)] = group.order().checked_div(normal.order()).unwrap_or_default().factors() {
        let outside = cx.find(group.generator_words(0), |word| !normal.contains(word))?;
        return Ok(vec![Factor::cyclic(outside.ok_or_else(broken)?, *prime)]);
    }
    let mut factors = Vec::new();
    let mut span = Span::of(group, normal.subgroup(), cx)?;
    for mut word in group.generator_words(0) {
        let mut layers = Vec::new();
        for &(prime, exponent) in span.extend_normalizing(&word, cx)?.factors() {
            for _ in 0..exponent {
                layers.push(Factor::cyclic(word.clone(), prime));
                word = group.power(&word, prime, cx)?;
            }
        }
        factors.splice(..0, layers);
    }
    Ok(factors)
}

/// The factors of a perfect primitive group that is neither affine nor known to be simple.
fn of_compound(group: &Chain, cx: &mut Context) -> Result<Vec<Factor>> {
    let normal = proper_normal_subgroup(group, cx)?;
    let lower = of_subgroup(&normal, cx)?;
    // The last term of a composition series is a simple factor of the socle.
    let conjugates = SimpleFactors::conjugates(group, lower.last().ok_or_else(broken)?.over(&Subgroup::default()), cx)?;
    if conjugates.0.len() > 1 {
        return of_split(&mut Split::new(Hom::of(group, conjugates, cx)?), cx);
    }
    // The group is the direct product of that factor and its centralizer.
    let mut factors = of_subgroup(&Realized::new(group, &centralizer(&normal, cx)?, cx)?, cx)?;
    factors.extend(lower);
    Ok(factors)
}

fn proper_normal_subgroup(group: &Chain, cx: &mut Context) -> Result<Realized> {
    let primes: Vec<u64> = group.order().primes().collect();
    for _ in 0..MOST_TRIES {
        cx.poll()?;
        if let Some(seed) = group.power_of_order(&group.random(cx), *cx.pick(&primes), cx)? {
            let closure = normal_closure(&Realized::whole(group), &[seed], group.order(), cx)?;
            if closure.order() != group.order() {
                return Ok(closure);
            }
        }
    }
    Err(Error::Inconclusive("a primitive group was neither proved simple nor split"))
}
