//! The recursion, with its groups computed once.
//!
//! A window is a list of tasks. One that fixes a node splits the coset, and the rest of the window is tried on each
//! part. A smaller window is solved once: its solutions are one coset of the group that the next task starts from.

use super::nodes::{Forest, Node};
use super::tower::{Orbit, Tower};
use crate::Result;
use crate::context::Context;
use crate::perm::Element;

pub(super) enum Task<W> {
    Fix(Node),
    /// The group keeps its nodes by then.
    Window(W),
}

/// A condition on permutations. Its solutions for a window, within a coset of a group that keeps the window and
/// solves the earlier ones, are none or one coset of that group's own solutions.
pub(super) trait Problem {
    type Window: Copy;
    /// What a window asks before its tasks.
    type Check;

    fn forest(&self) -> &Forest;

    /// The length of the tables.
    fn width(&self) -> usize;

    fn tasks(&self, window: Self::Window) -> Vec<Task<Self::Window>>;

    /// Cuts the group down to the elements that pass the window's check, and says whether that leaves tasks.
    fn restrict(&self, window: Self::Window, group: &mut Tower, cx: &mut Context) -> Result<(Self::Check, bool)>;

    /// Replaces the table by a member of its coset that passes, and says whether there is one.
    fn adjust(&self, check: &Self::Check, table: &mut Vec<u32>, cx: &mut Context) -> Result<bool>;
}

enum Step<C> {
    /// The orbit of a node under the group at this step.
    Split(Orbit),
    Solve(Plan<C>),
}

/// The way to a solution of one window in any coset of one group.
pub(super) struct Plan<C> {
    check: C,
    steps: Vec<Step<C>>,
}

impl<C> Plan<C> {
    /// The plan, and the solutions in the group itself.
    pub fn new<P: Problem<Check = C>>(
        problem: &P,
        window: P::Window,
        mut group: Tower,
        cx: &mut Context,
    ) -> Result<(Self, Tower)> {
        cx.poll()?;
        let forest = problem.forest();
        let action = |node: Node| {
            move |start, by: &Element| forest.image(node.around(start, node.size), |point| by.image(point)).start
        };
        let (check, is_open) = problem.restrict(window, &mut group, cx)?;
        let (mut plan, mut split) = (Self { check, steps: Vec::new() }, Vec::new());
        for task in if is_open { problem.tasks(window) } else { Vec::new() } {
            match task {
                Task::Fix(node) => {
                    let orbit = group.stabilize(node.start, &action(node), cx)?;
                    if orbit.len() > 1 {
                        split.push((plan.steps.len(), node));
                        plan.steps.push(Step::Split(orbit));
                    }
                }
                Task::Window(inner) => {
                    let own;
                    (own, group) = Self::new(problem, inner, group, cx)?;
                    plan.steps.push(Step::Solve(own));
                }
            }
        }
        // From the last node back, one solution for each of its images extends the solutions that fix it.
        let mut found = Vec::new();
        for (place, node) in split.into_iter().rev() {
            let Step::Split(orbit) = &plan.steps[place] else { continue };
            let mut reached = Orbit::new(node.start);
            for index in 1..orbit.len() {
                if reached.index(orbit.point(index)).is_none() {
                    let mut table: Vec<u32> = (0..problem.width() as u32).collect();
                    orbit.prepend(index, &mut table, cx);
                    if let Some(solution) = plan.solve_from(place + 1, problem, table, cx)? {
                        found.push(Element::from_table(solution));
                        reached.close(&found, &action(node), cx)?;
                    }
                }
            }
            group.push(cx.each(1..reached.len(), |index| Ok(reached.back(index)))?, cx)?;
        }
        Ok((plan, group))
    }

    /// A solution in the coset of the table. The problem may be another one with the same forest.
    pub fn solve(
        &self,
        problem: &impl Problem<Check = C>,
        mut table: Vec<u32>,
        cx: &mut Context,
    ) -> Result<Option<Vec<u32>>> {
        if problem.adjust(&self.check, &mut table, cx)? { self.solve_from(0, problem, table, cx) } else { Ok(None) }
    }

    fn solve_from(
        &self,
        first: usize,
        problem: &impl Problem<Check = C>,
        mut table: Vec<u32>,
        cx: &mut Context,
    ) -> Result<Option<Vec<u32>>> {
        cx.poll()?;
        for (place, step) in self.steps.iter().enumerate().skip(first) {
            let orbit = match step {
                Step::Split(orbit) => orbit,
                Step::Solve(inner) => {
                    let Some(solved) = inner.solve(problem, table, cx)? else { return Ok(None) };
                    table = solved;
                    continue;
                }
            };
            for index in 0..orbit.len() {
                let mut part = if index + 1 < orbit.len() { table.clone() } else { std::mem::take(&mut table) };
                orbit.prepend(index, &mut part, cx);
                if let Some(solution) = self.solve_from(place + 1, problem, part, cx)? {
                    return Ok(Some(solution));
                }
            }
            return Ok(None);
        }
        Ok(Some(table))
    }
}
