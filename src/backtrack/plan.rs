//! The left side of a search: a base, and for each of its points all that the right side has to repeat.
//!
//! Besides the colours, which cost a pass over the window, there are *entries*: left points whose images are known at a
//! node. They are base points, points that a stabilizer fixes, and the images of entries under links. Checking one
//! costs a few look-ups, and a base point that is an entry has one candidate. So colours are refined only before a
//! choice among many.

use std::collections::HashMap;
use std::rc::Rc;

use super::coloring::{Coloring, Facts, Trace};
use super::ladder::{Ladder, Sketch, Stabilizer};
use super::refiner::Color;
use super::{Problem, Side};
use crate::chain::broken;
use crate::context::Context;
use crate::{Perm, Result};

/// The most entries of each sort that a level adds only to check them.
const CHECKS: usize = 4;

/// The conjugates of a group's generators are worked out where that takes at most so many entries.
const MOST_WANTED: usize = 64;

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
    /// A new entry that the stabilizer in a ladder fixes.
    Fixed { ladder: usize, point: u32 },
    /// A new entry: the image of one under a link.
    Linked { entry: usize, link: usize },
    /// The image of an entry has this colour, and comes from these orbits of the ladders.
    Check { entry: usize, color: Option<Color>, orbits: Vec<u32> },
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
        let mut sketches = problem.sources().into_iter().map(|own| Sketch::new(own, cx)).collect::<Result<Vec<_>>>()?;
        let mut planner = Planner::new(problem, sketches.iter_mut().map(|sketch| sketch as _).collect());
        planner.run(None, cx)?;
        let Planner { levels, stages, mut branching, .. } = planner;
        if sketches.is_empty() {
            return Ok(Self { ladders: Vec::new(), levels, stages });
        }
        drop(stages);
        (1..branching.len()).rev().for_each(|level| branching[level - 1] += branching[level]);
        let mut ladders: Vec<Ladder> = Vec::new();
        for sketch in sketches {
            let first = ladders.first().map(|first| first.chain.base());
            let chain = sketch.finish(first.map_or(&[], |base| &base[levels.len()..]), cx)?;
            ladders.push(Ladder::new(chain, first.map_or(usize::MAX, <[u32]>::len), cx)?);
        }
        let base = ladders[0].chain.base().to_vec();
        let mut planner = Planner::new(problem, ladders.iter_mut().map(|ladder| ladder as _).collect());
        planner.run(Some((&base, &branching)), cx)?;
        let Planner { levels, stages, .. } = planner;
        Ok(Self { ladders, levels, stages })
    }
}

/// A generator of a normalized group whose conjugate is not yet known, with the group's base and its images.
struct Wanted {
    group: usize,
    generator: Perm,
    points: Vec<u32>,
}

struct Planner<'a> {
    side: &'a Side,
    looks_everywhere: bool,
    degree: usize,
    groups: Vec<&'a mut dyn Stabilizer>,
    levels: Vec<Level>,
    stages: Vec<Stage>,
    /// For each level, log₂ of the most candidates.
    branching: Vec<f64>,
    entries: Vec<u32>,
    entry_of: HashMap<u32, usize>,
    /// Entries that the stabilizer still moves.
    open: Vec<usize>,
    links: Vec<Perm>,
    /// Pairs of an entry and a link that have not been followed.
    unfollowed: Vec<(usize, usize)>,
    wanted: Vec<Wanted>,
    /// Whether a point was fixed at an earlier level.
    was_fixed: Vec<bool>,
}

impl<'a> Planner<'a> {
    fn new(problem: &Problem<'a>, groups: Vec<&'a mut dyn Stabilizer>) -> Self {
        let (side, mut wanted) = (problem.left, Vec::new());
        for (group, own) in side.groups.iter().enumerate() {
            let base = own.chain.base();
            for generator in own.generators.iter().filter(|_| base.len() * (own.generators.len() + 1) <= MOST_WANTED) {
                let points = base.iter().copied().chain(base.iter().map(|&point| generator.image(point))).collect();
                wanted.push(Wanted { group, generator: generator.clone(), points });
            }
        }
        let (levels, stages, branching, entries, entry_of, open, unfollowed, was_fixed) = Default::default();
        let (looks_everywhere, degree, links) = (problem.looks_everywhere, problem.degree(), side.links.clone());
        Self {
            side,
            looks_everywhere,
            degree,
            groups,
            levels,
            stages,
            branching,
            entries,
            entry_of,
            open,
            links,
            unfollowed,
            wanted,
            was_fixed,
        }
    }

    /// Whether the image of the point is open. In the symmetric group that is so for all but the entries.
    fn moves(&self, point: u32) -> bool {
        self.groups.first().map_or_else(|| !self.entry_of.contains_key(&point), |group| group.moves(point))
    }

    /// Chooses a base, or follows a given one for which the branching from each level on has been estimated.
    fn run(&mut self, given: Option<(&[u32], &[f64])>, cx: &mut Context) -> Result<()> {
        let mut coloring = Rc::new(Coloring::unrefined(self.side, &vec![None; self.groups.len()]));
        loop {
            cx.poll()?;
            let depth = self.levels.len();
            let anywhere = || (0..self.degree as u32).filter(|_| self.looks_everywhere);
            let unsettled = self.side.window.points().chain(anywhere()).find(|&point| self.moves(point));
            let next = match given {
                _ if unsettled.is_none() => None,
                Some((base, _)) => Some(*base.get(depth).ok_or_else(broken)?),
                None => self.open.last().map(|&entry| self.entries[entry]).or_else(|| self.next_wanted()),
            };
            let choice = next.map_or(Choice::Free, |point| self.choice(point));
            let below = given.and_then(|given| given.1.get(depth)).map_or(f64::INFINITY, |log| log.exp2());
            let pays =
                matches!(choice, Choice::Free) && unsettled.is_some() && 4.0 * below > self.side.window.len() as f64;
            let mut trace = (depth == 0 || self.groups.is_empty() || pays).then(Vec::new);
            if let Some(trace) = &mut trace {
                coloring = Rc::new(self.refined(&coloring, trace, cx)?);
            }
            let point = next.or_else(|| self.best(&coloring)).or(unsettled.filter(|_| !self.groups.is_empty()));
            self.stages.push(Stage { trace, coloring: Rc::clone(&coloring) });
            let Some(point) = point else { return Ok(()) };
            let mut length = 1;
            for group in self.groups.iter_mut().rev() {
                length = group.fix(point, cx)?;
            }
            self.branching.push(if let Choice::Forced(_) = choice { 0.0 } else { (length as f64).log2() });
            self.add_entry(point);
            let mut steps = Vec::new();
            self.conjugate_wanted(&mut steps);
            if !self.groups.is_empty() {
                let checked = self.follow(&mut steps);
                // Only an exact ladder is ever asked.
                if given.is_some() {
                    steps = self.with_checks(steps, checked, &coloring, cx)?;
                }
            }
            self.levels.push(Level { point, choice, color: coloring.color(self.side, point), steps });
        }
    }

    fn refined(&mut self, parent: &Coloring, trace: &mut Vec<u64>, cx: &mut Context) -> Result<Coloring> {
        let orbits = self.groups.iter_mut().map(|group| group.orbits(cx)).collect::<Result<Vec<_>>>()?;
        let fixed: Vec<u32> = self.levels.iter().map(|level| level.point).collect();
        let links = |first: usize| self.links[self.side.links.len() + first..].to_vec();
        let facts = Facts { fixed: &fixed, orbits: &orbits, pull_back: &|_, _, _| 0, links: &links };
        parent.refined(self.side, &facts, Trace::Record(trace), cx)?.ok_or_else(broken)
    }

    fn next_wanted(&self) -> Option<u32> {
        self.wanted.iter().flat_map(|wanted| wanted.points.iter().copied()).find(|&point| self.moves(point))
    }

    fn choice(&self, point: u32) -> Choice {
        if let Some(&entry) = self.entry_of.get(&point) {
            return Choice::Forced(entry);
        }
        let beside = |wanted: &Wanted| {
            let own = &self.side.groups[wanted.group];
            let is_short = 8 * own.orbit(point).len() <= self.degree && !self.groups.is_empty();
            let shares = |&other: &u32| own.orbits.class_of(other) == own.orbits.class_of(point);
            let entry = self.entries.iter().position(shares).filter(|_| is_short && wanted.points.contains(&point))?;
            Some(Choice::Beside { group: wanted.group, entry })
        };
        self.wanted.iter().find_map(beside).unwrap_or(Choice::Free)
    }

    /// The open point of the window with a single candidate, or else that tells the most, and then has the fewest.
    fn best(&self, coloring: &Coloring) -> Option<u32> {
        let open = (0..self.side.window.len()).filter(|&place| self.moves(self.side.window.point(place)));
        let mut places: Vec<(Color, u32)> = open.map(|place| (coloring.colors[place], place as u32)).collect();
        places.sort_unstable();
        let cells = places.chunk_by(|a, b| a.0 == b.0).filter(|cell| cell.len() > 1 || !self.groups.is_empty());
        let weight = |place: u32| std::cmp::Reverse(self.side.weights.get(place as usize).copied());
        let best = cells.min_by_key(|cell| (cell.len() > 1, weight(cell[0].1), cell.len(), cell[0].1))?;
        Some(self.side.window.point(best[0].1 as usize))
    }

    fn add_entry(&mut self, point: u32) -> usize {
        let entry = self.entries.len();
        self.entries.push(point);
        if *self.entry_of.entry(point).or_insert(entry) == entry {
            self.unfollowed.extend((0..self.links.len()).map(|link| (entry, link)));
            self.open.extend(self.moves(point).then_some(entry));
        }
        entry
    }

    fn add_fixed(&mut self, ladder: usize, point: u32, steps: &mut Vec<Step>) -> usize {
        self.entry_of.get(&point).copied().unwrap_or_else(|| {
            steps.push(Step::Fixed { ladder, point });
            self.add_entry(point)
        })
    }

    /// Makes links of the wanted generators whose points all have known images.
    fn conjugate_wanted(&mut self, steps: &mut Vec<Step>) {
        for wanted in std::mem::take(&mut self.wanted) {
            if wanted.points.iter().any(|point| self.moves(*point) && !self.entry_of.contains_key(point)) {
                self.wanted.push(wanted);
                continue;
            }
            let mut base: Vec<usize> = wanted.points.iter().map(|&point| self.add_fixed(0, point, steps)).collect();
            let images = base.split_off(base.len() / 2);
            steps.push(Step::Conjugate { group: wanted.group, base, images });
            self.unfollowed.extend((0..self.entries.len()).map(|entry| (entry, self.links.len())));
            self.links.push(wanted.generator);
        }
    }

    /// Adds entries until one is open, or a few in vain. Returns the earlier entries that have just become fixed.
    fn follow(&mut self, steps: &mut Vec<Step>) -> Vec<usize> {
        let (open, settled): (Vec<usize>, _) = self.open.iter().partition(|&&entry| self.moves(self.entries[entry]));
        self.open = open;
        self.follow_links(steps);
        if self.open.is_empty() && (self.groups.len() > 1 || !self.links.is_empty()) {
            self.was_fixed.resize(self.degree, false);
            let (mut fresh, mut leading) = (Vec::new(), None);
            for point in 0..self.degree as u32 {
                let Some(ladder) = self.groups.iter().position(|group| !group.moves(point)) else { continue };
                let is_fresh = !std::mem::replace(&mut self.was_fixed[point as usize], true) && fresh.len() < CHECKS;
                let leads =
                    leading.is_none() && (ladder > 0 || self.links.iter().any(|link| self.moves(link.image(point))));
                if (is_fresh || leads) && !self.entry_of.contains_key(&point) {
                    if leads { leading = Some((ladder, point)) } else { fresh.push((ladder, point)) }
                }
            }
            for (ladder, point) in fresh.into_iter().chain(leading) {
                self.add_fixed(ladder, point, steps);
            }
            self.follow_links(steps);
        }
        settled
    }

    fn follow_links(&mut self, steps: &mut Vec<Step>) {
        // A pair that leads to an open point goes first.
        let leads = |&(entry, link): &(usize, usize)| self.moves(self.links[link].image(self.entries[entry]));
        if let Some(place) = self.unfollowed.iter().rposition(leads) {
            let pair = self.unfollowed.remove(place);
            self.unfollowed.push(pair);
        }
        for _ in 0..CHECKS {
            let Some((entry, link)) = self.unfollowed.pop_if(|_| self.open.is_empty()) else { break };
            steps.push(Step::Linked { entry, link });
            self.add_entry(self.links[link].image(self.entries[entry]));
        }
    }

    /// The steps, with a check of each new entry right after it, and of the settled ones in front.
    fn with_checks(
        &mut self,
        steps: Vec<Step>,
        settled: Vec<usize>,
        coloring: &Coloring,
        cx: &mut Context,
    ) -> Result<Vec<Step>> {
        let orbits = self.groups.iter_mut().map(|group| group.orbits(cx)).collect::<Result<Vec<_>>>()?;
        let check = |entry: usize| {
            let point = self.entries[entry];
            let orbits = orbits.iter().map(|names| names[point as usize]).collect();
            Step::Check { entry, color: coloring.color(self.side, point), orbits }
        };
        let adds = |step: &Step| matches!(step, Step::Fixed { .. } | Step::Linked { .. });
        let mut entry = self.entries.len() - steps.iter().filter(|step| adds(step)).count();
        let mut all: Vec<Step> = settled.into_iter().map(check).collect();
        for step in steps {
            let is_new = adds(&step);
            all.push(step);
            all.extend(is_new.then(|| check(entry)));
            entry += usize::from(is_new);
        }
        Ok(all)
    }
}
