//! The action on the right cosets of a subgroup, where the base is long.
//!
//! The images of the subgroup's orbits depend only on the coset. Where they take as many values as there are cosets,
//! they name those at one pass each. Otherwise a coset is named by its element under which the subgroup's base has the
//! least images, level by level.

use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::forest::UnionFind;
use crate::perm::{Element, check_degree, kernel};
use crate::{Error, Factored, Result};

/// The tables of the generators on the orbit of a name, numbered from that one; `None` unless it has `count` members.
fn on_orbit<T: Clone + Eq + Hash>(
    first: T,
    generators: &[Element],
    count: usize,
    image: impl Fn(&T, &Element, &Context) -> Result<T>,
    cx: &mut Context,
) -> Result<Option<Vec<Vec<u32>>>> {
    let (mut numbers, mut names) = (HashMap::from([(first.clone(), 0)]), vec![first]);
    let mut tables = vec![Vec::with_capacity(count); generators.len()];
    for done in 0..count {
        let Some(own) = names.get(done).cloned() else { return Ok(None) };
        for (generator, table) in generators.iter().zip(&mut tables) {
            cx.step(done, count)?;
            table.push(*numbers.entry(image(&own, generator, cx)?).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() as u32 - 1
            }));
        }
    }
    Ok((names.len() == count).then_some(tables))
}

fn least_in_coset(subgroup: &Chain, element: &Element, cx: &Context) -> Result<Element> {
    let mut table = element.table(subgroup.degree());
    for tree in subgroup.trees() {
        cx.poll()?;
        let best = tree.orbit().iter().copied().min_by_key(|&point| table[point as usize]).unwrap_or(tree.root());
        for &letter in tree.path_to(best, subgroup).iter().rev() {
            table = kernel::mapped(subgroup.table(letter), &table);
        }
    }
    Ok(Element::from_table(table))
}

/// The action of some generators on the cosets of a subgroup of the given index, numbered from the subgroup. That has
/// the generators `own` on `degree` points, and `chain` gives its chain.
pub(crate) fn on_cosets(
    generators: &[Element],
    (degree, own): (usize, &[Element]),
    chain: impl FnOnce(&mut Context) -> Result<Chain>,
    index: &Factored,
    cx: &mut Context,
) -> Result<Vec<Vec<u32>>> {
    let count = usize::try_from(index.value()).map_err(|_| Error::TooLarge(format!("there are {index} cosets")))?;
    check_degree(count)?;
    let _lease = cx.reserve(count * (4 * (degree + generators.len()) + 128))?;
    let mut orbits = UnionFind::new(degree);
    own.iter().flat_map(Element::moves).for_each(|(point, image)| _ = orbits.unite(point, image));
    let moved = |colours: &Rc<Vec<u32>>, generator: &Element, _: &Context| {
        let mut colours = colours.to_vec();
        generator.prepend_inverse_to(&mut colours, &mut Vec::new());
        Ok(colours.into())
    };
    if let Some(tables) = on_orbit(orbits.numbered().0.into(), generators, count, moved, cx)? {
        return Ok(tables);
    }
    let subgroup = &chain(cx)?;
    let least = |name: &Element, generator: &Element, cx: &Context| least_in_coset(subgroup, &name.then(generator), cx);
    on_orbit(least_in_coset(subgroup, &Element::identity(), cx)?, generators, count, least, cx)?.ok_or_else(broken)
}
