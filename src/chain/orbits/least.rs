//! The least point of each orbit.

use crate::Result;
use crate::chain::Tree;
use crate::chain::orbits::union_find::Forest;
use crate::context::Context;
use crate::perm::kernel;
use crate::perm::threads::{self, RUN};

/// Once this share of the points has been linked anew, flat trees pay for themselves.
const MANY_LINKS: usize = 8;

/// The tables that make the first links.
const FIRST_TABLES: usize = 8;

/// For each point below `degree`, the least of its class once each point that is `inside` is joined with its images.
///
/// The tables preserve those points. `before` gives the least point of each class to start from, and the orbit of
/// `known` is a union of such classes that lies within one of the new ones.
pub(crate) fn least_in_orbits(
    (degree, before): (usize, impl Fn(u32) -> u32 + Sync),
    inside: impl Fn(u32) -> bool + Sync,
    tables: &[&[u32]],
    known: Option<&Tree>,
    cx: &mut Context,
) -> Result<Vec<u32>> {
    orbit_forest((degree, before), inside, tables, known, cx).map(Forest::into_roots)
}

/// The same classes as a forest.
pub(super) fn orbit_forest(
    (degree, before): (usize, impl Fn(u32) -> u32 + Sync),
    inside: impl Fn(u32) -> bool + Sync,
    tables: &[&[u32]],
    known: Option<&Tree>,
    cx: &mut Context,
) -> Result<Forest> {
    let is_known = |point: u32| known.is_some_and(|tree| tree.contains(point));
    let least_known = known.and_then(|_| (0..degree as u32).find(|&point| is_known(point))).unwrap_or(0);
    let mut parents = threads::filled(degree, least_known);
    // A cycle that leaves the known set comes back to it, so the images of the other points suffice.
    let others = threads::by_parts(&mut parents, RUN, threads::worth(2 * degree), &|run, parents| {
        let (first, run) = (run * RUN, run * RUN..run * RUN + parents.len());
        // A root goes under its least image. That reads the tables in order, and makes most of the links.
        let mut least: Vec<u32> = run.clone().map(|point| point as u32).collect();
        for table in tables.iter().take(FIRST_TABLES) {
            least.iter_mut().zip(&table[first..]).for_each(|(least, &image)| *least = image.min(*least));
        }
        let mut others = kernel::select(run, |point| point as u32, |point| !is_known(point));
        kernel::keep(&mut others, |point| {
            let (offset, parent, is_inside) = (point as usize - first, before(point), inside(point));
            parents[offset] = if (parent == point) & is_inside { least[offset] } else { parent };
            is_inside
        });
        others
    });
    joined(Forest::of(parents), &others, tables, cx)
}

fn joined(mut forest: Forest, runs: &[Vec<u32>], tables: &[&[u32]], cx: &mut Context) -> Result<Forest> {
    let (points, mut links) = (runs.iter().map(Vec::len).sum::<usize>(), usize::MAX);
    for table in tables {
        cx.poll()?;
        if links > table.len() / MANY_LINKS {
            forest.flatten();
        }
        cx.count_lookups(2 * points);
        let unite = |run: &Vec<u32>| forest.unite_all(run.clone(), kernel::mapped(run, table));
        links = threads::collect(runs, 4 * points, unite).into_iter().sum();
    }
    cx.poll().map(|()| forest)
}
