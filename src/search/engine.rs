//! Putting a group of any kind, with its goals, to the backtrack engine.

use super::{Goal, giant};
use crate::backtrack::{self, Candidate, Family, Found, Problem, Side, Source, Window, Within};
use crate::context::Context;
use crate::forest::forest;
use crate::kind::Body;
use crate::perm::Element;
use crate::{Perm, Result, luks};

/// Up to this degree the block systems are always worth finding. Above it, they are for a long base.
const SMALL_DEGREE: usize = 2048;

pub(super) fn body(found: Found, degree: usize) -> Body {
    if found.order.is_one() { Body::trivial(degree) } else { Body::generated(degree, found.generators, found.order) }
}

/// Runs a question with the group as the engine takes it.
pub(super) fn with_source<T>(
    group: &Body,
    cx: &mut Context,
    ask: impl FnOnce(&Source, &mut Context) -> Result<T>,
) -> Result<T> {
    let (kind, degree) = (group.kind(cx)?, group.degree());
    let draw = |cx: &mut Context| Ok(kind.random(&mut cx.split(), cx)?.tabulated(degree).images().to_vec());
    ask(&Source { degree, order: group.order(), draw: &draw, chain: kind.short_chain(cx)? }, cx)
}

/// Tells two sides the blocks of a group, which the solutions map to the same blocks, or to their images under `by`.
pub(super) fn add_blocks(group: &Body, sides: &mut [Side], by: Option<&Perm>, cx: &mut Context) -> Result<()> {
    let degree = group.degree();
    if degree > SMALL_DEGREE && group.order().log2() < 2.0 * (degree as f64).log2().powi(2) {
        return Ok(());
    }
    let trees = forest(&Element::all_of(group.generators(cx)?), cx)?;
    // The blocks of all orbits at one depth make one family, and the deepest go first.
    for depth in (1..trees.iter().map(|tree| tree.levels.len()).max().unwrap_or(0)).rev() {
        for (index, side) in sides.iter_mut().enumerate() {
            let place =
                |&point: &u32| side.window().place(by.filter(|_| index > 0).map_or(point, |by| by.image(point)));
            let mut family = Family::default();
            for tree in trees.iter().filter(|tree| depth < tree.levels.len()) {
                let size = tree.levels[depth..].iter().map(|level| level.degree).product();
                tree.points.chunks(size).for_each(|block| family.push(block.iter().filter_map(place)));
            }
            side.add(family);
        }
    }
    Ok(())
}

/// The side of each goal, and for a giant the points of their windows that it fixes.
fn sides_of(group: &Body, goals: &[&Goal], cx: &mut Context) -> Result<(Vec<Side>, Vec<u32>)> {
    let (degree, giant) = (group.degree(), group.kind(cx)?.giant());
    let mut sides = goals.iter().map(|goal| goal.side(degree, cx)).collect::<Result<Vec<_>>>()?;
    let is_fixed = |point: u32| giant.is_some_and(|giant| !giant::moves(giant, point));
    let fixed = sides.iter().flat_map(|side| side.window().points()).filter(|&point| is_fixed(point)).collect();
    match giant {
        Some(_) => {
            sides.iter_mut().for_each(|side| side.tint(|point| if is_fixed(point) { u64::from(point) + 1 } else { 0 }))
        }
        None => add_blocks(group, &mut sides, None, cx)?,
    }
    Ok((sides, fixed))
}

/// Runs a question about one or two goals in the engine. For a giant it is about the symmetric group.
pub(super) fn with_problem<T>(
    group: &Body,
    goals: &[&Goal],
    cx: &mut Context,
    ask: impl FnOnce(&Problem, &mut Context) -> Result<T>,
) -> Result<T> {
    let (degree, giant) = (group.degree(), group.kind(cx)?.giant());
    let (sides, fixed) = sides_of(group, goals, cx)?;
    let test = |candidate: &Candidate, _: &mut Context| {
        Ok(fixed.iter().all(|&point| candidate.image(point) == point)
            && match (goals[0], goals[goals.len() - 1]) {
                (Goal::Pattern(from), Goal::Pattern(to)) => from.goes_to(to, |point| candidate.image(point)),
                _ => true,
            })
    };
    let gives_way =
        |cx: &mut Context| Ok(goals.iter().all(|goal| goal.arcs().is_some()) && luks::is_suited(group, cx)?);
    let sides = [&sides[0], &sides[sides.len() - 1]];
    match giant {
        Some(_) => ask(&Problem { test: &test, ..Problem::new(Within::Symmetric(degree), sides) }, cx),
        None => with_source(group, cx, |source, cx| {
            ask(&Problem { test: &test, gives_way: &gives_way, ..Problem::new(Within::Group(source), sides) }, cx)
        }),
    }
}

/// Generators of the subgroup that the test describes, and what its order is if it describes one.
pub(crate) fn by_predicate(group: &Body, test: &dyn Fn(&Perm) -> bool, cx: &mut Context) -> Result<Found> {
    let side = Side::blank(Window::All(0));
    let test = |candidate: &Candidate, cx: &mut Context| Ok(test(candidate.perm(cx)?));
    with_source(group, cx, |source, cx| {
        let problem =
            Problem { test: &test, looks_everywhere: true, ..Problem::new(Within::Group(source), [&side; 2]) };
        backtrack::stabilizer(&problem, &[], false, cx)
    })
}
