//! The solvable radical and the p-cores, from the top down.
//!
//! A core lies in the preimage of the core of every image, and is the core of that preimage. So actions on orbits
//! and blocks shrink the group until it is primitive or in the class. Where they shrink it no further, one step of
//! the recursion of Luks and Seress takes over.

use super::node::Node;
use super::{block_kernel, primitive, recursion};
use crate::action::{Blocks, Hom, Straightening, base_orbits};
use crate::chain::{Chain, Images, Word, broken};
use crate::context::Context;
use crate::normal::{centralizer, last_derived_term};
use crate::perm::threads;
use crate::subgroup::{Points, Realized, Subgroup};
use crate::{Factored, Method, Result};

/// A class of groups that is closed under subgroups, quotients and extensions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Solvable,
    PrimePower(u64),
}

impl Class {
    /// Whether every group of this order is in the class. For solvability, the order of a nonabelian simple group
    /// has three primes (Burnside) and is divisible by 4 (Feit and Thompson, with Burnside's transfer theorem).
    fn holds_all_of_order(self, order: &Factored) -> bool {
        match self {
            Self::Solvable => order.factors().len() < 3 || order.exponent(2) < 2,
            Self::PrimePower(prime) => order.primes().all(|other| other == prime),
        }
    }

    /// The core of a nilpotent subgroup.
    pub(super) fn core_of_nilpotent(self, ambient: &Chain, nilpotent: Subgroup, cx: &Context) -> Result<Subgroup> {
        let Self::PrimePower(prime) = self else { return Ok(nilpotent) };
        let mut generators =
            cx.each(&nilpotent.generators, |word| ambient.prime_part_within(word, prime, &nilpotent.order, cx))?;
        generators.retain(|word| !word.is_empty());
        Ok(Subgroup { generators, order: nilpotent.order.part(prime) })
    }
}

/// The largest normal subgroup in the class, by the method that the context asks for.
pub(crate) fn core(node: &mut Node, class: Class, cx: &mut Context) -> Result<Subgroup> {
    match cx.options().method {
        Method::Auto => top_down(node, class, cx),
        Method::LuksSeress => recursion::core(&node.chain, class, cx),
    }
}

pub(super) fn top_down(node: &mut Node, class: Class, cx: &mut Context) -> Result<Subgroup> {
    if let Some(core) = at_once(node, class, cx)? {
        return Ok(core);
    }
    let Some(split) = node.split(cx)? else { return of_primitive(node, class, cx) };
    let top = top_down(&mut split.image, class, cx)?;
    below_top(node, top, class, cx)
}

/// The core, where the order or the degree tells it, or the group is abelian.
pub(super) fn at_once(node: &Node, class: Class, cx: &mut Context) -> Result<Option<Subgroup>> {
    cx.poll()?;
    let group = &node.chain;
    if class.holds_all_of_order(group.order()) {
        return Ok(Some(Subgroup::whole(group)));
    }
    // The orbits of a normal p-subgroup of a transitive group all have one length, a power of p.
    if let Class::PrimePower(prime) = class
        && (group.order().exponent(prime) == 0 || node.is_transitive() && !(node.degree() as u64).is_multiple_of(prime))
    {
        return Ok(Some(Subgroup::default()));
    }
    group.is_abelian(cx)?.then(|| class.core_of_nilpotent(group, Subgroup::whole(group), cx)).transpose()
}

/// The core of a group that splits, given that of its image.
pub(super) fn below_top(node: &mut Node, top: Subgroup, class: Class, cx: &mut Context) -> Result<Subgroup> {
    let (group, transitive) = (node.chain.clone(), node.is_transitive());
    let split = node.split(cx)?.ok_or_else(broken)?;
    let (kernel, whole_top) = (split.hom.kernel(), top.order == *split.hom.image().order());
    let mut of_kernel = |cx: &mut Context| match transitive {
        true => block_kernel::core(kernel, &mut split.kernel, class, cx),
        false => Ok((kernel.lift_subgroup(top_down(&mut split.kernel, class, cx)?, cx)?, false)),
    };
    if top.is_trivial() {
        return Ok(of_kernel(cx)?.0);
    }
    let lifted = if whole_top { group.generator_words(0) } else { split.hom.lift_all(&top.generators, cx)? };
    let top = Subgroup { generators: lifted, order: top.order };
    let preimage = if whole_top { Subgroup::whole(&group) } else { kernel.subgroup().clone().times(top.clone()) };
    if class.holds_all_of_order(kernel.order()) {
        return Ok(preimage);
    }
    if !transitive {
        if let Some(generators) = confined(&group, &top.generators, cx)? {
            return Ok(of_kernel(cx)?.0.times(Subgroup { generators, order: top.order }));
        }
        return on_each_orbit(&group, preimage, &node.orbits(cx)?[1..], class, cx);
    }
    let (bottom, is_all) = of_kernel(cx)?;
    if is_all {
        Ok(bottom)
    } else if bottom.order == *kernel.order() {
        Ok(preimage)
    } else if let Some(core) = centralizing_lifts(kernel, &bottom, top, class, cx)? {
        Ok(core)
    } else if whole_top {
        over_kernel(kernel, bottom, class, cx)
    } else {
        let preimage = Realized::new(&group, &preimage, cx)?;
        preimage.lift_subgroup(top_down(&mut Node::new(preimage.chain()), class, cx)?, cx)
    }
}

/// The p-core, where the p-parts of elements over the image's core commute with the kernel K modulo its core R.
///
/// The centralizer of K/R in the preimage then covers that core and is nilpotent modulo R, so those p-parts and R
/// generate its Sylow subgroup. This settles every group with a normal Sylow subgroup without a new chain.
fn centralizing_lifts(
    kernel: &Realized,
    its_core: &Subgroup,
    lifts: Subgroup,
    class: Class,
    cx: &mut Context,
) -> Result<Option<Subgroup>> {
    let (group, Class::PrimePower(prime)) = (kernel.ambient(), class) else { return Ok(None) };
    let generators = cx.each(&lifts.generators, |lift| group.prime_part(lift, prime, cx))?;
    // The commutators lie in K. Where R is a Sylow subgroup of K, it holds just the p-elements.
    let is_sylow = its_core.order.exponent(prime) == kernel.order().exponent(prime);
    let realized = (!is_sylow).then(|| Realized::new(group, its_core, cx)).transpose()?;
    let is_inside = |commutator: Word| match &realized {
        Some(realized) => Ok(realized.contains(&commutator)),
        None => group.is_p_element(group.reduce(&commutator)?, prime, cx),
    };
    let pairs = generators.len() * kernel.generators().len();
    let failure = |pair: usize| {
        let (part, word) = (&generators[pair % generators.len()], &kernel.generators()[pair / generators.len()]);
        let passes = cx.poll().and_then(|()| is_inside(part.commutator(word)));
        passes.map(|passes| (!passes).then_some(())).transpose()
    };
    let shared = threads::worth(8 * pairs * group.base().len() * group.mean_length() as usize);
    let holds = threads::find_first(pairs, shared, &failure).transpose()?.is_none();
    Ok(holds.then(|| its_core.clone().times(Subgroup { generators, order: lifts.order })))
}

/// Elements that act as the given ones on the first basic orbit and fix all other points, where the group has such, as a
/// direct product does.
pub(super) fn confined(group: &Chain, elements: &[Word], cx: &mut Context) -> Result<Option<Vec<Word>>> {
    /// The points that are tried before all, since the base alone may show too little.
    const SAMPLE: usize = 16;
    let first = group.tree(0);
    let candidate = |word: &Word| {
        let image = |&point: &u32| if first.contains(point) { group.image(word, point) } else { point };
        group.word_with_images(&mut group.base().iter().map(image).collect::<Images>())
    };
    let Some(found) = elements.iter().map(candidate).collect::<Option<Vec<_>>>() else { return Ok(None) };
    for step in [group.degree().div_ceil(SAMPLE), 1] {
        let (inside, outside): (Vec<u32>, Vec<u32>) =
            (0..group.degree() as u32).step_by(step).partition(|&point| first.contains(point));
        for (own, given) in found.iter().zip(elements) {
            for (word, points) in [(own, &outside), (&own.clone().over(given), &inside)] {
                cx.count_lookups(word.len() * points.len());
                if group.carried(word, points, cx)? != *points {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(found))
}

/// Shrinks a normal subgroup to the preimage of the core on one orbit after another. What is left is in the class on
/// each of them.
fn on_each_orbit(
    group: &Chain,
    mut normal: Subgroup,
    orbits: &[Vec<u32>],
    class: Class,
    cx: &mut Context,
) -> Result<Subgroup> {
    let mut realized = None;
    for orbit in orbits {
        if class.holds_all_of_order(&normal.order) {
            break;
        }
        let source = realized.take().map_or_else(|| Realized::new(group, &normal, cx), Ok)?;
        let hom = Hom::on_orbit(&source, orbit, cx)?;
        let top = top_down(&mut Node::new(hom.image()), class, cx)?;
        realized = if top.order == *hom.image().order() {
            Some(source)
        } else {
            let kernel = top.is_trivial().then(|| hom.kernel().clone());
            normal = hom.preimage(top, cx)?;
            kernel
        };
    }
    Ok(normal)
}

/// A primitive group has a trivial radical unless it is affine, and then its translations are its Fitting subgroup.
fn of_primitive(node: &mut Node, class: Class, cx: &mut Context) -> Result<Subgroup> {
    let Some(translations) = primitive::translations(node, cx)? else { return Ok(Subgroup::default()) };
    Ok(match class {
        Class::PrimePower(_) => translations.subgroup(),
        Class::Solvable => translations.subgroup().times(top_down(node.stabilizer(), class, cx)?),
    })
}

/// The core of G, given the core of a normal subgroup K with `G/K` in the class (Luks–Seress, Remark 5.4).
fn over_kernel(kernel: &Realized, its_core: Subgroup, class: Class, cx: &mut Context) -> Result<Subgroup> {
    let group = kernel.ambient();
    if its_core.is_trivial() {
        // The core meets K trivially, so it centralizes K. The centralizer is a central extension of a subgroup of
        // G/K: solvable in the one case, and nilpotent in the other.
        return class.core_of_nilpotent(group, centralizer(kernel, cx)?, cx);
    }
    let hom = match on_orbits_of(group, &its_core, class, cx)? {
        Some(hom) => hom,
        None => abelian_kernel_action(group, &last_derived_term(group, its_core, cx)?, cx)?,
    };
    hom.preimage(top_down(&mut Node::new(hom.image()), class, cx)?, cx)
}

/// The action of a transitive group on the orbits of a nontrivial normal subgroup, where its kernel is in the class.
/// It has a smaller degree than that of Theorem 4.1.
fn on_orbits_of(group: &Chain, normal: &Subgroup, class: Class, cx: &mut Context) -> Result<Option<Hom>> {
    let mut orbit = Points::new(group.degree(), &group.base()[..1]);
    // A kernel on long orbits is dear to find, and seldom in the class.
    if !orbit.close_under(group, &normal.generators, 0, group.tree(0).orbit().len().isqrt(), cx)? {
        return Ok(None);
    }
    let blocks = Blocks::from_block(group, orbit.list(), cx)?.ok_or_else(broken)?;
    let hom = Hom::of(group, blocks.into_classes(), cx)?;
    let its_core = top_down(&mut Node::new(hom.kernel().chain()), class, cx)?;
    Ok((its_core.order == *hom.kernel().order()).then_some(hom))
}

/// The action of Theorem 4.1 on the orbits that meet the base. Its kernel is abelian, holds the abelian normal
/// subgroup, and has the same primes.
pub(super) fn abelian_kernel_action(group: &Chain, abelian: &Subgroup, cx: &mut Context) -> Result<Hom> {
    let action = Straightening::conjugating(group, &abelian.generators, &base_orbits(group, cx)?.concat(), cx)?;
    let hom = Hom::of(group, action, cx)?;
    if hom.kernel().order().is_one() { Err(broken()) } else { Ok(hom) }
}

/// The radical with its p-cores, which are those of the whole group.
pub(crate) struct Cores {
    pub radical: Subgroup,
    /// One for each prime of the radical.
    pub p_cores: Vec<(u64, Subgroup)>,
}

impl Cores {
    pub fn new(node: &mut Node, cx: &mut Context) -> Result<Self> {
        cx.phase("finding the radical");
        let radical = core(node, Class::Solvable, cx)?;
        cx.phase("finding the p-cores");
        // The reductions of the whole group are known by now, and the radical would need a chain of its own.
        let p_core = |prime| Ok((prime, core(node, Class::PrimePower(prime), cx)?));
        let p_cores = radical.order.primes().map(p_core).collect::<Result<_>>()?;
        Ok(Self { radical, p_cores })
    }

    pub fn fitting(&self) -> Subgroup {
        self.p_cores.iter().fold(Subgroup::default(), |product, (_, core)| product.times(core.clone()))
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::chain::Draft;
    use crate::kind::tests::{each_seed, groups};
    use crate::subgroup::Span;
    use crate::{Group, Perm};

    /// Two elements of a direct product generate one whose factors are often tied by a quotient.
    #[test]
    fn an_element_is_confined_just_where_its_first_part_is_a_member_and_the_cores_are_those_of_the_recursion() {
        const PIECES: [&str; 6] = ["GL(2,5)", "S5", "Product(S5,S3)", "Wreath(C2,S5)", "AGL(3,2)", "S4"];
        let outcomes = [0; 2].map(std::cell::Cell::new);
        each_seed(40, |seed, rng| {
            let (cx, names) = (&mut Context::seeded(seed), [0; 3].map(|_| *PIECES.choose(rng).unwrap()));
            let whole = Group::named(&format!("Direct({})", names.join(",")))?;
            let given = whole.generators()?;
            let generators = [groups::word(given, rng), whole.random_element(rng)?, whole.random_element(rng)?];
            let generators = &generators[seed as usize % 2..];
            let order = Group::new(generators.to_vec()).factored_order()?;
            let group = Draft::of(whole.degree(), generators, cx)?.finish(&order, cx)?;
            for _ in 0..4 {
                let word = group.random(cx);
                let image = |point| if group.tree(0).contains(point) { group.image(&word, point) } else { point };
                let part = Perm::new((0..group.degree() as u32).map(image).collect());
                let found = confined(&group, &[word], cx)?.map(|words| group.evaluate(&words[0]));
                assert_eq!(found, group.factor(&part, cx)?.map(|_| part), "{names:?}");
                outcomes[usize::from(found.is_some())].update(|count| count + 1);
            }
            for class in [Class::Solvable, Class::PrimePower(2), Class::PrimePower(3)] {
                let found = top_down(&mut Node::new(&group), class, cx)?;
                let expected = Realized::new(&group, &recursion::core(&group, class, cx)?, cx)?;
                assert!(found.generators.iter().all(|word| expected.contains(word)), "{names:?}");
                assert_eq!(Span::generated(&group, &found.generators, cx)?.prove(cx)?.order, found.order, "{names:?}");
                assert_eq!(found.order, *expected.order(), "{names:?}");
            }
            Ok(())
        });
        assert!(outcomes.iter().all(|count| count.get() >= 15), "{outcomes:?}");
    }
}
