//! The left side of a search: a base, and for each of its points all that the right side has to repeat.
//!
//! Refining the colours costs a pass over the window, so it is done only before a choice among many. Every other node
//! has the few checks of its `entries`.

use std::cmp::Reverse;
use std::rc::Rc;

use super::coloring::{Coloring, Facts, Trace};
use super::entries::Entries;
use super::ladder::{Ladder, Stabilizer};
use super::refiner::Color;
use super::sketch::Sketch;
use super::{Problem, cells};
use crate::Result;
use crate::chain::broken;
use crate::context::{Context, Threshold};

/// A base point that needs a new chain is taken only where it has this many times fewer candidates.
const NEW_CHAIN: usize = 4;

/// An orbit of one group is checked against those of the other where the degree is this many times its length.
const SPREAD_SHARE: Threshold = Threshold { usual: 8, in_tests: 1 };

/// Where the candidates for the image of a base point come from.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    /// It is this entry.
    Forced(usize),
    /// It shares an orbit of a normalized group with an entry.
    Beside {
        group: usize,
        entry: usize,
    },
    Free,
}

pub(super) enum Step {
    /// A new entry that the stabilizer in a ladder fixes, as a point of that chain.
    Fixed { ladder: usize, point: u32 },
    /// A new entry: the image of one under a link.
    Linked { entry: usize, link: usize },
    /// The image of an entry has this colour, and comes from these orbits of the ladders.
    Check { entry: usize, color: Option<Color>, orbits: Vec<u32> },
    /// The images of these points of the first ladder's chain come from these orbits of the second, so many from each.
    Spread { points: Vec<u32>, counts: Vec<(u32, usize)> },
    /// A new link: the element of a normalized group that maps the images of some entries to those of others.
    Conjugate { group: usize, base: Vec<usize>, images: Vec<usize> },
}

/// A base point. It is a new entry, and then the steps follow.
pub(super) struct Level {
    pub point: u32,
    pub choice: Choice,
    /// Its colour, where it lies in the window.
    pub color: Option<Color>,
    pub steps: Vec<Step>,
}

/// The node at which some base points are fixed.
pub(super) struct Stage {
    /// `None` where the colours are those of the stage before.
    pub trace: Option<Vec<u64>>,
    pub coloring: Rc<Coloring>,
}

pub(super) struct Plan {
    pub ladders: Vec<Ladder>,
    pub levels: Vec<Level>,
    /// One more than there are levels.
    pub stages: Vec<Stage>,
}

impl Plan {
    pub fn new(problem: &Problem, cx: &mut Context) -> Result<Self> {
        let looks_at_all = matches!(problem.left.window, super::Window::All(len) if len > 0);
        let sketches = problem.sources().into_iter().map(|own| Sketch::new(own, looks_at_all, cx));
        let mut sketches = sketches.collect::<Result<Vec<_>>>()?;
        let groups = sketches.iter_mut().map(|sketch| sketch as _).collect();
        let Draft { levels, stages, branching } = Draft::new(problem, groups, None, cx)?;
        if sketches.is_empty() {
            return Ok(Self { ladders: Vec::new(), levels, stages });
        }
        drop(stages);
        let (mut ladders, mut base) = (Vec::new(), levels.iter().map(|level| level.point).collect::<Vec<_>>());
        for mut sketch in sketches {
            base[levels.len()..].iter().try_for_each(|&point| sketch.fix(point, cx).map(drop))?;
            let (ladder, longer) = sketch.finish(&base, cx)?;
            base = if ladders.is_empty() { longer } else { base };
            ladders.push(ladder);
        }
        let groups = ladders.iter_mut().map(|ladder| ladder as _).collect();
        let Draft { mut levels, stages, .. } = Draft::new(problem, groups, Some((&base, &branching)), cx)?;
        if let [first, second] = &mut ladders[..] {
            add_spreads([first, second], &mut levels, cx)?;
        }
        Ok(Self { ladders, levels, stages })
    }
}

/// Puts a cheap check in front of each free choice of an intersection. Most wrong images fail it at once.
fn add_spreads([first, second]: [&mut Ladder; 2], levels: &mut [Level], cx: &mut Context) -> Result<()> {
    first.rewind();
    second.rewind();
    for depth in 0..levels.len() {
        first.fix(levels[depth].point, cx)?;
        second.fix(levels[depth].point, cx)?;
        if levels.get(depth + 1).is_some_and(|next| matches!(next.choice, Choice::Free)) {
            let (points, names) = (first.short_orbit(first.chain.degree() / SPREAD_SHARE.get(cx)), second.orbits(cx)?);
            let mut met: Vec<u32> =
                points.iter().map(|&point| names[second.pull(first.push(point)) as usize]).collect();
            met.sort_unstable();
            let counts = met.chunk_by(u32::eq).map(|run| (run[0], run.len())).collect();
            levels[depth].steps.push(Step::Spread { points, counts });
        }
    }
    Ok(())
}

/// One way down the left side.
#[derive(Default)]
struct Draft {
    levels: Vec<Level>,
    stages: Vec<Stage>,
    /// For each level, log₂ of the most candidates; `None` where it is forced.
    branching: Vec<Option<f64>>,
}

/// A base, and the branching at the levels that an earlier draft has seen.
type Given<'a> = (&'a [u32], &'a [Option<f64>]);

impl Draft {
    /// Chooses a base, or follows a given one. Only then are the groups exact, and are checks written down.
    fn new<'a>(
        problem: &Problem<'a>,
        groups: Vec<&'a mut dyn Stabilizer>,
        given: Option<Given>,
        cx: &mut Context,
    ) -> Result<Self> {
        let (side, is_symmetric) = (problem.left, groups.is_empty());
        let mut coloring = Rc::new(Coloring::unrefined(side, &vec![None; groups.len()]));
        let (mut draft, mut entries) = (Self::default(), Entries::new(side, groups));
        loop {
            cx.poll()?;
            let depth = draft.levels.len();
            let anywhere = 0..if problem.looks_everywhere { problem.degree() as u32 } else { 0 };
            let unsettled = side.window.points().chain(anywhere).find(|&point| entries.moves(point));
            let next = match given {
                _ if unsettled.is_none() => None,
                Some((base, _)) => Some(*base.get(depth).ok_or_else(broken)?),
                None => entries.suggestion(),
            };
            let choice = next.map_or(Choice::Free, |point| entries.choice(point));
            let below = match given {
                Some((_, branching)) if branching.get(depth).is_some_and(Option::is_some) => {
                    branching[depth..].iter().flatten().sum()
                }
                // A first draft refines only to choose.
                None if next.is_some() => f64::NEG_INFINITY,
                _ => f64::INFINITY,
            };
            let pays = matches!(choice, Choice::Free)
                && unsettled.is_some()
                && 4.0 * f64::exp2(below) > side.window.len() as f64;
            let mut trace = (depth == 0 || is_symmetric || pays).then(Vec::new);
            if let Some(trace) = &mut trace {
                coloring = Rc::new(draft.refined(problem, &mut entries, &coloring, trace, cx)?);
            }
            draft.stages.push(Stage { trace, coloring: Rc::clone(&coloring) });
            let point = next.or_else(|| best(problem, &entries, &coloring)).or(unsettled.filter(|_| !is_symmetric));
            let Some(point) = point else { return Ok(draft) };
            let mut length = 1;
            for group in entries.groups.iter_mut().rev() {
                length = group.fix(point, cx)?;
            }
            draft.branching.push((!matches!(choice, Choice::Forced(_))).then(|| (length as f64).log2()));
            let (mut steps, settled) =
                entries.add_base_point(point, given.and_then(|given| given.0.get(depth + 1).copied()));
            if given.is_some() {
                steps = with_checks(problem, &mut entries, (steps, settled), &coloring, cx)?;
            }
            draft.levels.push(Level { point, choice, color: coloring.color(side, point), steps });
        }
    }

    fn refined(
        &self,
        problem: &Problem,
        entries: &mut Entries,
        parent: &Coloring,
        trace: &mut Vec<u64>,
        cx: &mut Context,
    ) -> Result<Coloring> {
        let orbits = entries.groups.iter_mut().map(|group| group.orbits(cx)).collect::<Result<Vec<_>>>()?;
        let fixed: Vec<u32> = self.levels.iter().map(|level| level.point).collect();
        let links = |first: usize| entries.links[problem.left.links.len() + first..].to_vec();
        let pull_back = |ladder: usize, first, points: &mut [u32]| entries.groups[ladder].pull_all(first, points);
        let facts = Facts { fixed: &fixed, orbits: &orbits, pull_back: &pull_back, links: &links };
        parent.refined(problem.left, &facts, Trace::Record(trace), cx)?.ok_or_else(broken)
    }
}

/// The open point of the window with a single candidate, or else that tells the most, and then has the fewest.
fn best(problem: &Problem, entries: &Entries, coloring: &Coloring) -> Option<u32> {
    let (side, sizes) = (problem.left, cells::sizes(&coloring.colors));
    let rank = |place: usize, cost: usize| (cost > 1, Reverse(side.weights.get(place).copied()), cost);
    let mut best = None;
    for (place, size) in sizes.into_iter().map(|size| size as usize).enumerate() {
        let point = side.window.point(place);
        let beats = |cost: usize| best.is_none_or(|(own, _)| rank(place, cost) < own);
        if beats(size) && (!entries.groups.is_empty() || size > 1) && entries.moves(point) {
            let cost = size * if entries.groups.iter().all(|group| group.is_at_hand(point)) { 1 } else { NEW_CHAIN };
            if beats(cost) {
                best = Some((rank(place, cost), point));
            }
        }
    }
    best.map(|(_, point)| point)
}

/// The steps, with a check of each new entry right after it, and of the settled ones in front.
fn with_checks(
    problem: &Problem,
    entries: &mut Entries,
    (steps, settled): (Vec<Step>, Vec<usize>),
    coloring: &Coloring,
    cx: &mut Context,
) -> Result<Vec<Step>> {
    let orbits = entries.groups.iter_mut().map(|group| group.orbits(cx)).collect::<Result<Vec<_>>>()?;
    let check = |entry: usize| {
        let point = entries.points[entry];
        let orbits =
            orbits.iter().zip(&entries.groups).map(|(names, group)| names[group.pull(point) as usize]).collect();
        Step::Check { entry, color: coloring.color(problem.left, point), orbits }
    };
    let adds = |step: &Step| matches!(step, Step::Fixed { .. } | Step::Linked { .. });
    let mut entry = entries.points.len() - steps.iter().filter(|step| adds(step)).count();
    let mut all: Vec<Step> = settled.into_iter().map(check).collect();
    for step in steps {
        let is_new = adds(&step);
        all.push(step);
        all.extend(is_new.then(|| check(entry)));
        entry += usize::from(is_new);
    }
    Ok(all)
}
