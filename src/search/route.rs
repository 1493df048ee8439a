//! Which method answers a search. The engine comes last.
//!
//! All groups and permutations here have the degree of the group that is searched.

use super::{Pattern, bounded, giant};
use crate::backtrack::{self, Candidate, Family, Found, Normalized, Problem, Side, Source, Window, Within};
use crate::chain::broken;
use crate::context::Context;
use crate::forest::forest;
use crate::kind::{Body, Kind};
use crate::perm::Element;
use crate::recognize::{Giant, Sets};
use crate::{Factored, Perm, Result};

/// Up to this degree the block systems are always worth finding. Above it, they are for a long base.
const SMALL_DEGREE: usize = 2048;

/// The elements from which the first base point of an intersection is chosen.
const CONFLICT_SAMPLES: usize = 3;

/// What a group acts on.
#[derive(Clone)]
pub(crate) enum Goal {
    Pattern(Pattern),
    /// A tuple, by conjugation.
    Elements(Vec<Perm>),
    /// The cyclic group of an element, by conjugation.
    Cyclic(Perm),
    Group(Body),
}

impl Goal {
    /// The generators that are conjugated.
    fn perms<'a>(&'a self, cx: &mut Context) -> Result<&'a [Perm]> {
        Ok(match self {
            Self::Pattern(_) => &[],
            Self::Elements(perms) => perms,
            Self::Cyclic(perm) => std::slice::from_ref(perm),
            Self::Group(body) => body.generators(cx)?,
        })
    }

    /// Whether the permutation keeps it. A cyclic group leaves that to the search, unless it is centralized.
    fn is_kept_by(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        cx.poll()?;
        if let Self::Pattern(pattern) = self {
            return Ok(pattern.goes_to(pattern, |point| perm.image(point)));
        }
        self.perms(cx)?.iter().try_fold(true, |all, own| {
            let conjugate = all.then(|| own.conjugate(perm));
            Ok(match (conjugate, self) {
                (Some(conjugate), Self::Group(body)) => body.kind(cx)?.contains(&conjugate, cx)?,
                (conjugate, _) => conjugate.as_ref() == Some(own),
            })
        })
    }

    fn side(&self, degree: usize, cx: &mut Context) -> Result<Side> {
        Ok(match self {
            Self::Pattern(pattern) => pattern.side(degree),
            Self::Elements(perms) => Side::of_elements(degree, perms),
            Self::Cyclic(perm) => Side::of_groups(degree, Normalized::parts(perm, degree, cx)?),
            Self::Group(body) => {
                let chain = body.kind(cx)?.chain(&[], cx)?;
                let generators =
                    [body.generators(cx)?, body.few_generators(cx)?].into_iter().min_by_key(|own| own.len());
                Side::of_groups(degree, vec![Normalized::new(chain, generators.unwrap_or_default(), cx)?])
            }
        })
    }

    /// The goal on a family of sets that it permutes. The action on those is faithful.
    fn on_sets(&self, sets: &Sets, cx: &mut Context) -> Result<Option<Self>> {
        let perms = self.perms(cx)?;
        let Some(mut own) = cx.each(perms, |perm| Ok(sets.induce(perm)))?.into_iter().collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        Ok(match self {
            Self::Pattern(pattern) => pattern.on_sets(sets).map(Self::Pattern),
            Self::Elements(_) => Some(Self::Elements(own)),
            Self::Cyclic(_) => own.pop().map(Self::Cyclic),
            Self::Group(body) => Some(Self::Group(Body::generated(sets.len(), own, body.order().clone()))),
        })
    }

    /// Elements of the group that keep it, and whether they generate the goal's own group.
    fn known(&self, group: &dyn Kind, cx: &mut Context) -> Result<(Vec<Perm>, bool)> {
        let (perms, mut known) = (self.perms(cx)?, Vec::new());
        for perm in perms {
            if group.contains(perm, cx)? && (!matches!(self, Self::Elements(_)) || self.is_kept_by(perm, cx)?) {
                known.push(perm.clone());
            }
        }
        let all = known.len() == perms.len();
        Ok((known, all))
    }
}

fn body(found: Found, degree: usize) -> Body {
    if found.order.is_one() { Body::trivial(degree) } else { Body::generated(degree, found.generators, found.order) }
}

/// Runs a question with the group as the engine takes it.
fn with_source<T>(group: &Body, cx: &mut Context, ask: impl FnOnce(&Source, &mut Context) -> Result<T>) -> Result<T> {
    let (kind, degree) = (group.kind(cx)?, group.degree());
    let draw = |cx: &mut Context| Ok(kind.random(&mut cx.split(), cx)?.tabulated(degree).images().to_vec());
    ask(&Source { degree, order: group.order(), draw: &draw, chain: kind.short_chain(cx)? }, cx)
}

/// Tells two sides the blocks of a group, which the solutions map to the same blocks, or to their images under `by`.
fn add_blocks(group: &Body, sides: &mut [Side], by: Option<&Perm>, cx: &mut Context) -> Result<()> {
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

/// Runs a question about one or two goals in the engine. For a giant it is about the symmetric group.
fn with_problem<T>(
    group: &Body,
    goals: &[&Goal],
    cx: &mut Context,
    ask: impl FnOnce(&Problem, &mut Context) -> Result<T>,
) -> Result<T> {
    let (degree, giant) = (group.degree(), group.kind(cx)?.giant());
    let mut sides = goals.iter().map(|goal| goal.side(degree, cx)).collect::<Result<Vec<_>>>()?;
    let is_fixed = |point: u32| giant.is_some_and(|giant| !giant::moves(giant, point));
    let fixed: Vec<u32> =
        sides.iter().flat_map(|side| side.window().points()).filter(|&point| is_fixed(point)).collect();
    match giant {
        Some(_) => {
            sides.iter_mut().for_each(|side| side.tint(|point| if is_fixed(point) { u64::from(point) + 1 } else { 0 }))
        }
        None => add_blocks(group, &mut sides, None, cx)?,
    }
    let test = |candidate: &Candidate, _: &mut Context| {
        Ok(fixed.iter().all(|&point| candidate.image(point) == point)
            && match (goals[0], goals[goals.len() - 1]) {
                (Goal::Pattern(from), Goal::Pattern(to)) => from.goes_to(to, |point| candidate.image(point)),
                _ => true,
            })
    };
    let sides = [&sides[0], &sides[sides.len() - 1]];
    match giant {
        Some(_) => ask(&Problem { test: &test, ..Problem::new(Within::Symmetric(degree), sides) }, cx),
        None => with_source(group, cx, |source, cx| {
            ask(&Problem { test: &test, ..Problem::new(Within::Group(source), sides) }, cx)
        }),
    }
}

/// The stabilizer in the symmetric group on the points that the giant moves.
fn in_symmetric(group: &Body, giant: &Giant, goal: &Goal, cx: &mut Context) -> Result<Found> {
    let trivial = Found { generators: Vec::new(), order: Factored::of(1) };
    let direct = match goal {
        Goal::Pattern(pattern) if pattern.is_coloring() => {
            Some(giant::times_symmetric(trivial, giant::classes(giant, pattern).into_values()))
        }
        Goal::Elements(perms) => giant::centralizer(giant, perms, group.degree(), cx)?,
        _ => None,
    };
    if let Some(found) = direct {
        return Ok(found);
    }
    let (known, all) = goal.known(group.kind(cx)?, cx)?;
    with_problem(group, &[goal], cx, |problem, cx| {
        let unnamed = giant.support().iter().copied().filter(|&point| problem.left.window().place(point).is_none());
        Ok(giant::times_symmetric(backtrack::stabilizer(problem, &known, all, cx)?, [unnamed.collect()]))
    })
}

/// Patterns that name as few points as they can, which changes no solution.
fn lean<const N: usize>(goals: [&Goal; N], degree: usize) -> [Goal; N] {
    let color = if let Goal::Pattern(first) = goals[0] { first.commonest_color(degree) } else { 0 };
    goals.map(|goal| match goal {
        Goal::Pattern(pattern) => Goal::Pattern(pattern.without_color(color, degree)),
        other => other.clone(),
    })
}

/// The elements of the group that keep the goal.
pub(crate) fn stabilizer(group: &Body, goal: &Goal, cx: &mut Context) -> Result<Body> {
    let (kind, degree) = (group.kind(cx)?, group.degree());
    let [goal] = &lean([goal], degree);
    if group
        .generators(cx)?
        .iter()
        .try_fold(true, |all, perm| Ok::<_, crate::Error>(all && goal.is_kept_by(perm, cx)?))?
    {
        return Ok(group.clone());
    }
    if let Some(giant) = kind.giant() {
        return Ok(body(giant::part_in(giant, in_symmetric(group, giant, goal, cx)?, cx)?, degree));
    }
    if let Some(smaller) = kind.smaller_action()
        && let Some(own) = goal.on_sets(smaller.sets(), cx)?
    {
        return Ok(smaller.lifted(stabilizer(smaller.inner(), &own, cx)?));
    }
    if let Some(found) = bounded::stabilizer(group, goal, cx)? {
        return Ok(found);
    }
    let (known, all) = goal.known(kind, cx)?;
    with_problem(group, &[goal], cx, |problem, cx| Ok(body(backtrack::stabilizer(problem, &known, all, cx)?, degree)))
}

/// An element of the group that maps one goal to another of its sort.
pub(crate) fn transporter(group: &Body, goals: [&Goal; 2], cx: &mut Context) -> Result<Option<Perm>> {
    let (kind, degree) = (group.kind(cx)?, group.degree());
    let [from, to] = &lean(goals, degree);
    if let Some(smaller) = kind.smaller_action()
        && let Some((from, to)) = from.on_sets(smaller.sets(), cx)?.zip(to.on_sets(smaller.sets(), cx)?)
    {
        let found = transporter(smaller.inner(), [&from, &to], cx)?;
        return found.map(|own| smaller.sets().lift(&[own], cx)?.pop().ok_or_else(broken)).transpose();
    }
    if let Some(found) = bounded::transporter(group, [from, to], cx)? {
        return Ok(found);
    }
    let all = |cx: &mut Context| match kind.giant() {
        Some(giant) => Ok(in_symmetric(group, giant, to, cx)?.generators),
        None => Ok(stabilizer(group, to, cx)?.generators(cx)?.to_vec()),
    };
    let direct = kind.giant().and_then(|giant| match (from, to) {
        (Goal::Pattern(from), Goal::Pattern(to)) if from.is_coloring() && to.is_coloring() => {
            let found = giant::matching([from, to].map(|own| giant::classes(giant, own)), degree);
            Some(found.filter(|found| from.goes_to(to, |point| found.image(point))))
        }
        (Goal::Elements(from), Goal::Elements(to)) if from.len() == 1 => {
            let found = giant::matching([giant::cycles(giant, &from[0])?, giant::cycles(giant, &to[0])?], degree);
            Some(found.filter(|found| from[0].conjugate(found) == to[0]))
        }
        _ => None,
    });
    let found = match direct {
        Some(found) => found,
        None => {
            let known = to.known(kind, cx)?.0;
            with_problem(group, &[from, to], cx, |problem, cx| backtrack::transporter(problem, &known, &all, cx))?
        }
    };
    match kind.giant() {
        Some(giant) => giant::member_in(giant, found, || all(cx)),
        None => Ok(found),
    }
}

fn holds(group: &Body, other: &Body, cx: &mut Context) -> Result<bool> {
    let kind = group.kind(cx)?;
    let fits = other.order().divides(group.order());
    other.generators(cx)?.iter().try_fold(fits, |all, perm| Ok(all && kind.contains(perm, cx)?))
}

/// For each point, how often an element of one group and the nearest of the other send it to different places.
///
/// A base that starts where the groups disagree the most shows wrong images the soonest.
fn conflicts(first: &Body, second: &Body, cx: &mut Context) -> Result<Vec<u32>> {
    let Some(chain) = second.kind(cx)?.short_chain(cx)? else { return Ok(Vec::new()) };
    let mut counts = vec![0; first.degree()];
    for _ in 0..CONFLICT_SAMPLES {
        let own = first.kind(cx)?.random(&mut cx.split(), cx)?;
        let Some(word) = chain.match_on_base(&own) else { continue };
        let nearest = chain.product(&word, cx)?;
        (0..).zip(&mut counts).for_each(|(point, count)| *count += u32::from(own.image(point) != nearest.image(point)));
    }
    Ok(counts)
}

/// Runs a question about the meet of a group with a right coset of another in the engine.
fn with_both<T>(
    [first, second]: [&Body; 2],
    offset: Option<&Perm>,
    cx: &mut Context,
    ask: impl FnOnce(&Problem, &mut Context) -> Result<T>,
) -> Result<T> {
    let mut sides = [(); 2].map(|()| Side::blank(Window::All(first.degree())));
    add_blocks(first, &mut sides, None, cx)?;
    add_blocks(second, &mut sides, offset, cx)?;
    sides[0].prefer(conflicts(first, second, cx)?);
    with_source(first, cx, |first, cx| {
        with_source(second, cx, |second, cx| {
            ask(&Problem::new(Within::Both(first, second, offset), [&sides[0], &sides[1]]), cx)
        })
    })
}

/// The points that a giant fixes.
fn outside(giant: &Giant, degree: usize) -> impl Iterator<Item = u32> {
    (0..degree as u32).filter(|&point| !giant::moves(giant, point))
}

pub(crate) fn intersection(first: &Body, second: &Body, cx: &mut Context) -> Result<Body> {
    let [small, large] = if first.order().log2() <= second.order().log2() { [first, second] } else { [second, first] };
    if holds(large, small, cx)? {
        return Ok(small.clone());
    }
    for (one, other) in [(small, large), (large, small)] {
        if let Some(giant) = other.kind(cx)?.giant() {
            let inside = one.kind(cx)?.stabilizer(&outside(giant, one.degree()).collect::<Vec<_>>(), cx)?;
            let found = Found { generators: inside.generators(cx)?.to_vec(), order: inside.order().clone() };
            return Ok(body(giant::part_in(giant, found, cx)?, one.degree()));
        }
    }
    if let Some(found) = bounded::intersection(small, large, cx)? {
        return Ok(found);
    }
    let mut known = Vec::new();
    for (one, other) in [(small, large), (large, small)] {
        for perm in one.generators(cx)? {
            known.extend(other.kind(cx)?.contains(perm, cx)?.then(|| perm.clone()));
        }
    }
    with_both([small, large], None, cx, |problem, cx| {
        Ok(body(backtrack::stabilizer(problem, &known, false, cx)?, small.degree()))
    })
}

/// An element of `G ∩ H·offset`.
pub(crate) fn coset_element(first: &Body, second: &Body, offset: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
    let (degree, back) = (first.degree(), offset.inverse());
    let [own, other] = [first.kind(cx)?.giant(), second.kind(cx)?.giant()];
    if other.is_none() && (own.is_some() || first.order().log2() > second.order().log2()) {
        return Ok(coset_element(second, first, &back, cx)?.map(|found| &found * offset));
    }
    if let Some(giant) = other {
        let pairs: Vec<_> = outside(giant, degree).map(|point| (point, offset.image(point))).collect();
        let (found, inside) = first.kind(cx)?.extension(&pairs, cx)?;
        if pairs.iter().any(|&(point, image)| found.image(point) != image) {
            return Ok(None);
        }
        // The solutions times the inverse of the offset are a right coset of the stabilizer.
        let inverse =
            giant::member_in(giant, Some((&found * &back).inverse()), || Ok(inside.generators(cx)?.to_vec()))?;
        return Ok(inverse.map(|inverse| &inverse.inverse() * offset));
    }
    if let Some(found) = bounded::coset_element(first, second, offset, cx)? {
        return Ok(found);
    }
    let all = |cx: &mut Context| {
        let conjugates = second.generators(cx)?.iter().map(|perm| perm.conjugate(offset)).collect();
        Ok(intersection(first, &Body::generated(degree, conjugates, second.order().clone()), cx)?
            .generators(cx)?
            .to_vec())
    };
    with_both([first, second], Some(offset), cx, |problem, cx| backtrack::transporter(problem, &[], &all, cx))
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
