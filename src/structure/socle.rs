//! The socle: the product of the minimal normal subgroups.

use super::chief::chief_series;
use super::{Class, Cores, Kind, Node, composition_factors, core};
use crate::action::{Action, Hom};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::linear::Module;
use crate::normal::{Layer, centralizer, derived_series};
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Factored, Perm, Result};

/// Nonabelian simple subnormal subgroups that the ambient group permutes. Distinct ones commute.
pub(crate) struct SimpleFactors(pub Vec<Subgroup>);

impl SimpleFactors {
    pub fn conjugates(group: &Chain, first: Subgroup, cx: &Context) -> Result<Self> {
        let mut factors = Self(vec![first]);
        let mut done = 0;
        while let Some(factor) = factors.0.get(done).cloned() {
            for by in group.generator_words(0) {
                if factors.position(group, &factor, &by, cx)?.is_none() {
                    let generators = cx.each(&factor.generators, |word| group.reduce(&word.conjugate(&by)))?;
                    factors.0.push(Subgroup { generators, ..factor.clone() });
                }
            }
            done += 1;
            if done as f64 > group.order().log2() {
                return Err(broken());
            }
        }
        Ok(factors)
    }

    /// Which of the factors is the conjugate of `factor`: the one that it does not commute with.
    fn position(&self, group: &Chain, factor: &Subgroup, by: &Word, cx: &Context) -> Result<Option<usize>> {
        let element = cx.find(&factor.generators, |word| !group.fixes_base(word))?.ok_or_else(broken)?.conjugate(by);
        cx.find(0..self.0.len(), |&other| self.0[other].generators.iter().any(|word| !group.commute(&element, word)))
    }
}

impl Action for SimpleFactors {
    fn degree(&self) -> usize {
        self.0.len()
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        let images =
            cx.each(&self.0, |factor| Ok(self.position(ambient, factor, word, cx)?.ok_or_else(broken)? as u32))?;
        Perm::from_images(images).map_err(|_| broken())
    }
}

/// The conjugates of the last term of a composition series of a normal subgroup with no abelian normal subgroup.
fn conjugates_of_last(normal: &Realized, node: &mut Node, cx: &mut Context) -> Result<Vec<Subgroup>> {
    let last = composition_factors(node, cx)?.pop().ok_or_else(broken)?;
    Ok(SimpleFactors::conjugates(normal.ambient(), normal.lift_subgroup(last.over(&Subgroup::default()), cx)?, cx)?.0)
}

/// The simple factors of each minimal normal subgroup of a primitive group that is not affine.
pub(super) fn of_primitive(node: &mut Node, cx: &mut Context) -> Result<Vec<Vec<Subgroup>>> {
    let group = node.chain.clone();
    let first = conjugates_of_last(&Realized::whole(&group), node, cx)?;
    let product = first.iter().cloned().fold(Subgroup::default(), Subgroup::times);
    let mut minimal = vec![first];
    // A second one centralizes the first, and then both are regular.
    if product.order == Factored::of(node.degree() as u64) {
        let other = Realized::new(&group, &centralizer(&Realized::new(&group, &product, cx)?, cx)?, cx)?;
        if !other.order().is_one() {
            minimal.push(conjugates_of_last(&other, &mut Node::new(other.chain()), cx)?);
        }
    }
    Ok(minimal)
}

/// Every nonabelian minimal normal subgroup lies in that centralizer.
fn radical_has_abelian_centralizer(node: &mut Node, cx: &mut Context) -> Result<bool> {
    let (group, radical) = (&node.chain.clone(), core(node, Class::Solvable, cx)?);
    if radical.is_trivial() || radical.order == *group.order() {
        return Ok(radical.order == *group.order());
    }
    let found = centralizer(&Realized::new(group, &radical, cx)?, cx)?;
    group.all_commute(&found.generators, &found.generators, cx)
}

/// The simple factors of each nonabelian minimal normal subgroup.
///
/// A nonabelian chief factor M/K comes from one if and only if the perfect residual of `C_M(K)` has its order, and
/// then the subgroup is that residual.
pub(crate) fn nonabelian_minimal_normal(node: &mut Node, cx: &mut Context) -> Result<Vec<Vec<Subgroup>>> {
    let group = &node.chain.clone();
    if !group.order().is_one() && node.split(cx)?.is_none() {
        let affine = super::primitive::translations(node, cx)?.is_some();
        return if affine { Ok(Vec::new()) } else { of_primitive(node, cx) };
    }
    if radical_has_abelian_centralizer(node, cx)? {
        return Ok(Vec::new());
    }
    let composition = composition_factors(node, cx)?;
    let Some(highest) = composition.iter().position(|factor| matches!(factor.kind, Kind::Nonabelian(..))) else {
        return Ok(Vec::new());
    };
    // The chief factors above the last nonabelian one are not needed.
    let series = chief_series(group, &Subgroup::whole(group), &composition[highest..], cx)?;
    let mut minimal = Vec::new();
    for (i, factor) in
        series.iter().enumerate().filter(|(_, factor)| matches!(factor.simple.kind, Kind::Nonabelian(..)))
    {
        let top = Realized::new(group, &factor.term, cx)?;
        let below = top.lower_all(series.get(i + 1).map_or(&[], |next| &next.term.generators), cx)?;
        let mut found = top.lift_subgroup(centralizer(&Span::generated(top.chain(), &below, cx)?, cx)?, cx)?;
        if factor.order.divides(&found.order) && found.order != factor.order {
            found = derived_series(&Realized::new(group, &found, cx)?, cx)?.pop().ok_or_else(broken)?;
        }
        let found = (found.order == factor.order).then(|| Realized::new(group, &found, cx)).transpose()?;
        // The centre of K may have the order of the factor.
        if let Some(found) = found
            && !found.chain().is_abelian(cx)?
        {
            minimal.push(conjugates_of_last(&found, &mut Node::new(found.chain()), cx)?);
        }
    }
    Ok(minimal)
}

/// Raising to a fixed power, which is a homomorphism of an abelian group.
struct Power {
    exponent: u64,
    degree: usize,
}

impl Action for Power {
    fn degree(&self) -> usize {
        self.degree
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        ambient.product(&ambient.power(word, self.exponent, cx)?, cx)
    }
}

/// The product of the minimal normal p-subgroups. They lie among the central elements of order p in the p-core.
fn abelian_socle(group: &Chain, prime: u64, p_core: &Subgroup, cx: &mut Context) -> Result<Subgroup> {
    let p_core = Realized::new(group, p_core, cx)?;
    let center = Realized::new(p_core.chain(), &centralizer(&Realized::whole(p_core.chain()), cx)?, cx)?;
    let powering = Hom::of(center.chain(), Power { exponent: prime, degree: center.chain().degree() }, cx)?;
    let elementary = p_core.lift_subgroup(center.lift_subgroup(powering.kernel().subgroup().clone(), cx)?, cx)?;
    if elementary.order.exponent(prime) <= 1 {
        return Ok(elementary);
    }
    let layer = Layer::new(&Realized::new(group, &elementary, cx)?, &Subgroup::default(), prime, cx)?;
    let module = Module::new(prime as u32, layer.dimension(), layer.matrices(&group.generator_words(0), cx)?);
    layer.subgroup(&module.socle(&mut cx.split(), &mut || cx.poll())?, cx)
}

/// `nonabelian` gives the simple factors of the socle, where the group is not solvable.
pub(crate) fn socle(
    node: &mut Node,
    nonabelian: impl FnOnce(&mut Node, &mut Context) -> Result<Vec<Subgroup>>,
    cx: &mut Context,
) -> Result<Subgroup> {
    let (group, cores) = (&node.chain.clone(), Cores::new(node, cx)?);
    cx.phase("finding the socle");
    let mut socle = Subgroup::default();
    for (prime, p_core) in cores.p_cores.iter().filter(|(_, p_core)| !p_core.is_trivial()) {
        socle = socle.times(abelian_socle(group, *prime, p_core, cx)?);
    }
    if cores.radical.order != *group.order() {
        socle = nonabelian(node, cx)?.into_iter().fold(socle, Subgroup::times);
    }
    Ok(socle)
}
