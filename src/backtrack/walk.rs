//! The right side of a search: the images of the base, one level after another, depth first.

use std::collections::HashSet;
use std::rc::Rc;

use super::accept::{Judge, forward};
use super::coloring::{Coloring, Facts, Trace};
use super::local::Local;
use super::plan::{Choice, Plan, Step};
use super::symmetries::Symmetries;
use super::{Candidate, Problem, Within};
use crate::chain::{Images, Letter, Word};
use crate::context::Context;
use crate::perm::kernel;
use crate::{Perm, Result};

/// The look-ups that a node is taken to cost besides its words and colours.
const NODE_WORK: u64 = 64;

/// The look-ups that the engine gets before a method with a better worst case takes over.
const FIRST_WORK: u64 = 1 << 27;

/// The points of a spread that go through the words together, so that their loads overlap.
const SPREAD_POINTS: usize = 16;

/// How the search below a node has ended.
pub(super) enum Outcome {
    Solved(Perm),
    Exhausted,
    OutOfWork,
}

/// The lengths of the lists of a walk at some depth.
#[derive(Clone, Copy, Default)]
struct Mark {
    words: [usize; 2],
    images: usize,
    links: usize,
}

/// A node with the candidates for the next base point, of which the first `tried` have been entered.
struct Frame {
    coloring: Rc<Coloring>,
    candidates: Vec<u32>,
    tried: usize,
    /// Symmetries that fix the images so far, once they have been worth their cost.
    symmetries: Option<Symmetries>,
    is_pruned: bool,
    work_before: u64,
}

pub(super) struct Walk<'a> {
    problem: &'a Problem<'a>,
    plan: &'a Plan,
    /// For each ladder, the inverse of its coset's element, and then a word that takes the images back to the base.
    inverses: Vec<Option<Perm>>,
    words: Vec<Vec<Letter>>,
    /// The images of the base points, and of all entries.
    chosen: Vec<u32>,
    images: Vec<u32>,
    /// The conjugates that have been worked out, each as a word of a normalized group.
    links: Vec<(usize, Word)>,
    marks: Vec<Mark>,
    locals: Vec<Option<Local>>,
    judge: Judge,
    work: u64,
    /// The work at which another method is offered the problem, until it has been.
    patience: Option<u64>,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem<'a>, plan: &'a Plan, cx: &mut Context) -> Self {
        let mut inverses = vec![None; plan.ladders.len()];
        if let Within::Both(_, _, offset) = problem.within {
            inverses[1] = offset.map(Perm::inverse);
        }
        let patience = Some(if cx.has_test_thresholds() { cx.options().seed % 3 * FIRST_WORK } else { FIRST_WORK });
        let (chosen, images, links, work) = Default::default();
        let (words, marks) = (vec![Vec::new(); inverses.len()], vec![Mark::default()]);
        let (locals, judge) = (problem.right.groups.iter().map(|_| None).collect(), Judge::new(problem.degree(), cx));
        Self { problem, plan, inverses, words, chosen, images, links, marks, locals, judge, work, patience }
    }

    pub fn root(&self) -> Rc<Coloring> {
        Rc::new(Coloring::unrefined(self.problem.right, &self.inverses))
    }

    fn preimage(&self, ladder: usize, point: u32) -> u32 {
        let point = self.inverses[ladder].as_ref().map_or(point, |inverse| inverse.image(point));
        self.plan.ladders[ladder].chain.image(&self.words[ladder], point)
    }

    /// Forgets the images from this depth on.
    pub fn return_to(&mut self, depth: usize) {
        let mark = self.marks[depth];
        self.marks.truncate(depth + 1);
        self.words.iter_mut().zip(mark.words).for_each(|(word, length)| word.truncate(length));
        self.chosen.truncate(depth);
        self.images.truncate(mark.images);
        self.links.truncate(mark.links);
    }

    /// Gives the base point at this depth an image, and says whether all entries then pass their checks.
    pub fn enter(&mut self, depth: usize, image: u32, coloring: &Coloring, cx: &mut Context) -> Result<bool> {
        cx.poll()?;
        cx.count_nodes(1);
        if self.patience.take_if(|most| self.work >= *most).is_some() && (self.problem.gives_way)(cx)? {
            return Err(super::GAVE_WAY);
        }
        self.return_to(depth);
        let (plan, side) = (self.plan, self.problem.right);
        self.work += NODE_WORK + (self.words.first().map_or(0, Vec::len) * (1 + plan.levels[depth].steps.len())) as u64;
        for (index, ladder) in plan.ladders.iter().enumerate() {
            let (tree, mut point) = (ladder.chain.tree(depth), self.preimage(index, image));
            if !tree.contains(point) {
                return Ok(false);
            }
            while let Some(letter) = tree.step(point) {
                self.words[index].push(letter);
                point = ladder.chain.table(letter)[point as usize];
            }
        }
        self.chosen.push(image);
        self.images.push(image);
        for step in &plan.levels[depth].steps {
            match *step {
                Step::Fixed { ladder, point } => {
                    let image = forward(&plan.ladders[ladder].chain, &self.words[ladder], point);
                    self.images.push(match self.problem.within {
                        Within::Both(_, _, Some(offset)) if ladder > 0 => offset.image(image),
                        _ => image,
                    });
                }
                Step::Linked { entry, link } => self.images.push(match link.checked_sub(side.links.len()) {
                    None => side.links[link].image(self.images[entry]),
                    Some(own) => side.groups[self.links[own].0].chain.image(&self.links[own].1, self.images[entry]),
                }),
                Step::Check { entry, color, ref orbits } => {
                    let image = self.images[entry];
                    let orbit =
                        |index: usize| plan.ladders[index].orbits[depth + 1][self.preimage(index, image) as usize];
                    if coloring.color(side, image) != color || !(0..orbits.len()).map(orbit).eq(orbits.iter().copied())
                    {
                        return Ok(false);
                    }
                }
                Step::Spread { ref points, ref counts } => {
                    if !self.spreads(depth, points, counts) {
                        return Ok(false);
                    }
                }
                Step::Conjugate { group, ref base, ref images } => match self.conjugate(group, [base, images], cx)? {
                    Some(word) => self.links.push((group, word)),
                    None => return Ok(false),
                },
            }
        }
        let words = std::array::from_fn(|index| self.words.get(index).map_or(0, Vec::len));
        self.marks.push(Mark { words, images: self.images.len(), links: self.links.len() });
        Ok(true)
    }

    fn spreads(&mut self, depth: usize, points: &[u32], counts: &[(u32, usize)]) -> bool {
        let [first, second] = [0, 1].map(|ladder| &self.plan.ladders[ladder]);
        let (forward, mut met) = (Word::default().over(&self.words[0]), vec![0; counts.len()]);
        points.chunks(SPREAD_POINTS).all(|points| {
            self.work += (points.len() * (self.words[0].len() + self.words[1].len())) as u64;
            let mut images = Images::from_slice(points);
            first.chain.apply_alone(&forward, &mut images);
            self.inverses[1].iter().for_each(|inverse| images.iter_mut().for_each(|own| *own = inverse.image(*own)));
            second.chain.apply_alone(&self.words[1], &mut images);
            kernel::map(&mut images, &second.orbits[depth + 1]);
            images.iter().all(|name| {
                counts.binary_search_by_key(name, |pair| pair.0).is_ok_and(|index| {
                    met[index] += 1;
                    met[index] <= counts[index].1
                })
            })
        })
    }

    fn conjugate(&mut self, group: usize, entries: [&[usize]; 2], cx: &mut Context) -> Result<Option<Word>> {
        let [base, images] = entries.map(|entries| entries.iter().map(|&entry| self.images[entry]).collect::<Vec<_>>());
        let (chain, local) = (&self.problem.right.groups[group].chain, &mut self.locals[group]);
        if !local.as_ref().is_some_and(|local| local.base_is(&base)) {
            let model = &self.problem.left.groups[group].chain;
            self.work += model.trees().map(|tree| NODE_WORK * tree.orbit().len() as u64).sum::<u64>();
            *local = Local::new(chain, &base, model, cx)?;
        }
        local.as_ref().map_or(Ok(None), |local| local.element(chain, &images))
    }

    /// The colours at the present depth, from those of the node above; `None` where they differ from the left ones.
    fn coloring(&mut self, above: &Rc<Coloring>, cx: &mut Context) -> Result<Option<Rc<Coloring>>> {
        let (depth, side) = (self.chosen.len(), self.problem.right);
        let Some(trace) = &self.plan.stages[depth].trace else { return Ok(Some(Rc::clone(above))) };
        self.work += (side.window.len() * 4 * (1 + trace.len() * (1 + side.refiners.len()))) as u64;
        let orbits: Vec<_> = self.plan.ladders.iter().map(|ladder| Rc::clone(&ladder.orbits[depth])).collect();
        let pull_back = |index: usize, first: usize, points: &mut [u32]| {
            self.plan.ladders[index].chain.apply(&self.words[index][first..], points);
            self.words[index].len()
        };
        let evaluate = |(group, word): &(usize, Word)| side.groups[*group].chain.evaluate(word);
        let links = |first: usize| self.links[first..].iter().map(evaluate).collect();
        let facts = Facts { fixed: &self.chosen, orbits: &orbits, pull_back: &pull_back, links: &links };
        Ok(above.refined(side, &facts, Trace::Replay(trace), cx)?.map(Rc::new))
    }

    /// The possible images of the base point at the present depth. One that is the point itself comes first.
    pub fn candidates(&mut self, coloring: &Coloring) -> Vec<u32> {
        let (depth, side) = (self.chosen.len(), self.problem.right);
        let level = &self.plan.levels[depth];
        let orbit = self.plan.ladders.first().map(|ladder| (&ladder.chain, ladder.chain.tree(depth).orbit()));
        let mut points: Vec<u32> = match (level.choice, orbit) {
            (Choice::Forced(entry), _) => vec![self.images[entry]],
            (Choice::Beside { group, entry }, _) => side.groups[group].orbit(self.images[entry]).to_vec(),
            (_, Some((chain, orbit)))
                if level.color.is_none() || orbit.len() * self.words[0].len() < side.window.len() =>
            {
                chain.images(&Word::default().over(&self.words[0]), orbit)
            }
            _ => side.window.points().collect(),
        };
        self.work += points.len() as u64;
        points.retain(|&point| coloring.color(side, point) == level.color);
        if let Some(own) = points.iter().position(|&point| point == level.point) {
            points.swap(0, own);
        }
        points
    }

    /// The permutation of the present node, where it is a solution. At a leaf there is no other.
    fn solution(&mut self, coloring: &Coloring, cx: &mut Context) -> Result<Option<Perm>> {
        let Problem { left, right, .. } = self.problem;
        let own = &self.plan.stages[self.chosen.len()].coloring;
        let candidate = match self.plan.ladders.first() {
            Some(ladder) => {
                let left = &ladder.word[..ladder.lengths[self.chosen.len()]];
                Some(Candidate::with_inverse(&ladder.chain, Word::default().then(&self.words[0]).over(left)))
            }
            None => {
                let base: Vec<u32> = self.plan.levels[..self.chosen.len()].iter().map(|level| level.point).collect();
                Candidate::matching(
                    self.problem.degree(),
                    [(&left.window, &own.colors, &base), (&right.window, &coloring.colors, &self.chosen)],
                )
            }
        };
        let second = self.plan.ladders.get(1).map(|ladder| (&ladder.chain, self.inverses[1].as_ref()));
        let agrees = |own: &Candidate| {
            !self.words.is_empty()
                || self.plan.levels.iter().zip(&self.chosen).all(|(level, &image)| own.image(level.point) == image)
        };
        match candidate.filter(agrees) {
            Some(found) if self.judge.accepts(self.problem, second, &found, cx)? => found.perm(cx).cloned().map(Some),
            _ => Ok(None),
        }
    }

    /// Searches below the present node, whose parent has these colours, for about so many look-ups at most.
    ///
    /// The symmetries keep the right side, and fix the images of the first `start` base points.
    pub fn below(
        &mut self,
        above: &Rc<Coloring>,
        (symmetries, start): (&Symmetries, usize),
        most: u64,
        cx: &mut Context,
    ) -> Result<Outcome> {
        let (top, limit) = (self.chosen.len(), self.work.saturating_add(most));
        let (mut frames, mut above) = (Vec::<Frame>::new(), Rc::clone(above));
        loop {
            if let Some(coloring) = self.coloring(&above, cx)? {
                let depth = self.chosen.len();
                let is_leaf = depth == self.plan.levels.len();
                // Where colours were worth a pass, so is the guess that the rest of the base stays as it is.
                if (is_leaf || self.plan.stages[depth].trace.is_some() && !self.problem.looks_everywhere)
                    && let Some(found) = self.solution(&coloring, cx)?
                {
                    return Ok(Outcome::Solved(found));
                }
                if !is_leaf {
                    let (candidates, work_before) = (self.candidates(&coloring), self.work);
                    cx.check_room(4 * frames.iter().map(|frame| frame.candidates.len()).sum::<usize>())?;
                    frames.push(Frame {
                        coloring,
                        candidates,
                        tried: 0,
                        symmetries: None,
                        is_pruned: false,
                        work_before,
                    });
                }
            }
            loop {
                if self.work > limit {
                    return Ok(Outcome::OutOfWork);
                }
                self.prune(&mut frames, top, (symmetries, start), cx)?;
                let depth = top + frames.len();
                let Some(frame) = frames.last_mut() else { return Ok(Outcome::Exhausted) };
                let Some(&image) = frame.candidates.get(frame.tried) else {
                    frames.pop();
                    continue;
                };
                frame.tried += 1;
                if self.enter(depth - 1, image, &frame.coloring, cx)? {
                    above = Rc::clone(&frame.coloring);
                    break;
                }
            }
        }
    }

    /// Leaves the last frame one candidate of each orbit, once its failures have cost as much as that does.
    fn prune(&self, frames: &mut [Frame], top: usize, known: (&Symmetries, usize), cx: &mut Context) -> Result<()> {
        let degree = self.problem.degree();
        let is_due = |frame: &Frame| !frame.is_pruned && (1..frame.candidates.len()).contains(&frame.tried);
        let Some(last) = frames.last().filter(|frame| is_due(frame) && !known.0.is_empty()) else { return Ok(()) };
        let nearest = (0..frames.len()).rev().find_map(|i| Some((frames[i].symmetries.as_ref()?, top + i)));
        let (symmetries, first) = nearest.unwrap_or(known);
        let depth = top + frames.len() - 1;
        let cost = symmetries.cost(degree) * (1 + depth - first) as u64;
        #[cfg(test)]
        let cost = if cx.options().refiners_off == 0 { cost } else { 0 };
        if self.work - last.work_before < cost {
            return Ok(());
        }
        let mut symmetries = symmetries.clone();
        for level in first..depth {
            symmetries = symmetries.stabilizer(self.chosen[level], cx)?;
            (level + 1).checked_sub(top).into_iter().for_each(|i| frames[i].symmetries = Some(symmetries.clone()));
        }
        let (mut orbits, frame) = (symmetries.orbits(degree, cx)?, &mut frames[depth - top]);
        let mut rest = frame.candidates.split_off(frame.tried);
        let mut seen: HashSet<u32> = frame.candidates.iter().map(|&point| orbits.find(point)).collect();
        rest.retain(|&point| seen.insert(orbits.find(point)));
        frame.candidates.extend(rest);
        frame.is_pruned = true;
        Ok(())
    }
}
