//! The core of the kernel of a block action, from one of its orbits.
//!
//! The group is transitive and the kernel normal, so the kernel acts alike on all of its orbits. `docs/guarantees.md` has the
//! proofs under "The kernel on blocks".

use super::cores::{Class, at_once, below_top, confined, top_down};
use super::node::Node;
use crate::chain::{Word, broken};
use crate::context::Context;
use crate::subgroup::{Realized, Subgroup};
use crate::{Factored, Result};

/// The core of the kernel in ambient words, and whether it is seen to be the core of the ambient group.
///
/// That group is faithful on its first basic orbit, and the kernel is that of an action on blocks of this orbit. `node` is
/// the node of the kernel's chain.
pub(super) fn core(kernel: &Realized, node: &mut Node, class: Class, cx: &mut Context) -> Result<(Subgroup, bool)> {
    let (first, own) = (kernel.ambient().tree(0), kernel.chain());
    if node.is_transitive() || !first.contains(kernel.embedding().global(own.base()[0])) {
        return Ok((kernel.lift_subgroup(top_down(node, class, cx)?, cx)?, false));
    }
    if let Some(core) = at_once(node, class, cx)? {
        return Ok((kernel.lift_subgroup(core, cx)?, false));
    }
    let split = node.split(cx)?.ok_or_else(broken)?;
    let top = top_down(&mut split.image, class, cx)?;
    let index = split.hom.image().order().checked_div(&top.order).ok_or_else(broken)?;
    if index.is_one() {
        return Ok((kernel.subgroup().clone(), false));
    }
    let orbits = first.orbit().len() / own.tree(0).orbit().len();
    let core = if top.is_trivial() {
        top
    } else if let Some(movers) = to_each_orbit(kernel, orbits, cx)?
        && let Some(on_one) = confined(own, &split.hom.lift_all(&top.generators, cx)?, cx)?
    {
        let on_one = kernel.lift_all(&on_one, cx)?;
        let conjugates = movers.iter().flat_map(|mover| on_one.iter().map(|word| word.conjugate(mover)));
        let generators = cx.each(conjugates, |word| kernel.ambient().reduce(&word))?;
        Subgroup { generators, order: top.order.pow(orbits as u32) }
    } else {
        kernel.lift_subgroup(below_top(node, top, class, cx)?, cx)?
    };
    let is_full = is_power(&kernel.order().checked_div(&core.order).ok_or_else(broken)?, &index, orbits);
    Ok((core, is_full))
}

/// Elements that take the kernel's first basic orbit to each of its `count` orbits, where each holds an ambient base point.
fn to_each_orbit(kernel: &Realized, count: usize, cx: &Context) -> Result<Option<Vec<Word>>> {
    let (group, embedding, own) = (kernel.ambient(), kernel.embedding(), kernel.chain().tree(0));
    let path_to = |point: u32| group.tree(0).path_to(point, group);
    let mut backs: Vec<Word> = Vec::new();
    for &point in group.base().iter().filter(|_| count <= group.base().len()) {
        let reaches = |back: &&Word| embedding.local(group.image(back, point)).is_some_and(|start| own.contains(start));
        if cx.find(&backs, reaches)?.is_none() {
            backs.push(path_to(point).inverse().then(&path_to(embedding.global(own.root()))));
        }
    }
    Ok((backs.len() == count).then(|| backs.iter().map(Word::inverse).collect()))
}

/// Whether the number is `base` to this exponent, which may be too large for a power to be formed.
fn is_power(number: &Factored, base: &Factored, exponent: usize) -> bool {
    let times = |factor: u64| move |&(prime, own): &(u64, u32)| (prime, factor * u64::from(own));
    number.factors().iter().map(times(1)).eq(base.factors().iter().map(times(exponent as u64)))
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::action::{Blocks, Hom};
    use crate::chain::Draft;
    use crate::kind::tests::{each_seed, groups};
    use crate::structure::recursion;
    use crate::subgroup::Span;
    use crate::{Group, Perm};

    /// The blocks are runs of points. A product ties them all, a wreath product none, and the groups of two elements lie
    /// between. A wreath product of products ties them in pairs, so that the kernel's chain lacks some orbits.
    #[test]
    fn the_core_from_one_orbit_is_that_of_the_recursion_and_a_full_kernel_holds_that_of_the_group() {
        const LOCAL: [&str; 8] = ["S3", "S4", "A5", "S5", "GL(2,3)", "Product(S5,C2)", "AGL(3,2)", "Wreath(C2,A5)"];
        const TOP: [&str; 4] = ["C2", "C3", "S3", "Dihedral(4)"];
        let counts = [0; 3].map(std::cell::Cell::new);
        each_seed(48, |seed, rng| {
            let (cx, local, top) = (&mut Context::seeded(seed), LOCAL[seed as usize % 8], TOP.choose(rng).unwrap());
            let name = match seed / 8 % 6 {
                0 => format!("Product({top},{local})"),
                1 => format!("Wreath(Product(C2,{local}),C2)"),
                _ => format!("Wreath({local},{top})"),
            };
            let (whole, size) = (Group::named(&name)?, Group::named(local)?.degree() as u32);
            let mut generators: Vec<Perm> = whole.generators()?.to_vec();
            if seed / 8 % 6 > 3 {
                generators = vec![groups::word(&generators, rng), whole.random_element(rng)?];
            }
            let order = Group::new(generators.clone()).factored_order()?;
            let group = Draft::of(whole.degree() + 400, &generators, cx)?.finish(&order, cx)?;
            if group.base().is_empty() || group.tree(0).orbit().len() < whole.degree() {
                return Ok(());
            }
            let blocks = Blocks::from_block(&group, &Vec::from_iter(0..size), cx)?.ok_or_else(broken)?;
            let kernel = Hom::of(&group, blocks.into_classes(), cx)?.kernel().clone();
            for class in [Class::Solvable, Class::PrimePower(2), Class::PrimePower(3)] {
                let (found, is_all) = core(&kernel, &mut Node::new(kernel.chain()), class, cx)?;
                let expected = kernel.lift_subgroup(recursion::core(kernel.chain(), class, cx)?, cx)?;
                let span = Span::generated(&group, &found.generators, cx)?.finish(cx)?;
                assert!(found.order == expected.order && *span.order() == found.order, "{name}");
                assert!(expected.generators.iter().all(|word| span.contains(word)), "{name}");
                let of_group = recursion::core(&group, class, cx)?.order;
                assert!(!is_all || of_group == found.order, "{name}");
                assert_eq!(top_down(&mut Node::new(&group), class, cx)?.order, of_group, "{name}");
                let outcome = if is_all { usize::from(!found.is_trivial()) } else { 2 };
                counts[outcome].update(|count| count + usize::from(is_all || of_group != found.order));
            }
            Ok(())
        });
        assert!(counts.iter().all(|count| count.get() >= 10), "{counts:?}");
    }
}
