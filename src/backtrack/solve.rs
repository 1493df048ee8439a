//! The two questions: all solutions of a problem with equal sides, and one solution of any problem.

use std::rc::Rc;

use rand::seq::SliceRandom;

use super::plan::Plan;
use super::symmetries::Symmetries;
use super::walk::{Outcome, Walk};
use super::{Problem, Within};
use crate::chain::broken;
use crate::context::Context;
use crate::forest::UnionFind;
use crate::perm::Element;
use crate::{Factored, Perm, Result};

/// The look-ups for each point and each level after which a transporter first asks for the symmetries of its goal.
const PATIENCE: u64 = 400;

/// Generators, and the proved order of their group.
pub(crate) struct Found {
    pub generators: Vec<Perm>,
    pub order: Factored,
}

/// The solutions so far that fix the base down to some level, with their orbits.
struct Gathered {
    symmetries: Symmetries,
    orbits: UnionFind,
    /// For the least point of an orbit: whether it is ruled out at the present level.
    failed: Vec<bool>,
}

impl Gathered {
    fn add(&mut self, perm: &Perm, cx: &Context) -> Result<()> {
        let element = Element::of(perm);
        for (point, image) in element.moves() {
            if let Some((a, b)) = self.orbits.unite(point, image) {
                self.failed[a.min(b) as usize] |= self.failed[a.max(b) as usize];
            }
        }
        self.symmetries.push(element);
        cx.poll()
    }
}

/// The group of the solutions. `known` are some of them. With `holds_groups` they generate the normalized groups too.
///
/// The levels are taken from the bottom. At each, the solutions that fix the base points above either map the point to
/// a candidate or do not, and one candidate decides for its orbit under those found so far.
pub(crate) fn stabilizer(problem: &Problem, known: &[Perm], holds_groups: bool, cx: &mut Context) -> Result<Found> {
    let (plan, degree) = (Plan::new(problem, cx)?, problem.degree());
    let (mut walk, depth) = (Walk::new(problem, &plan, cx), plan.levels.len());
    for (index, level) in plan.levels.iter().enumerate() {
        if !walk.enter(index, level.point, &plan.stages[index].coloring, cx)? {
            return Err(broken());
        }
    }
    let (mut generators, mut factors, mut leases) = (Vec::new(), Vec::new(), Vec::new());
    let mut gathered =
        Gathered { symmetries: Symmetries::default(), orbits: UnionFind::new(degree), failed: vec![false; degree] };
    // What fixes the whole window is a solution.
    if let Some(ladder) = plan.ladders.first().filter(|ladder| depth < ladder.chain.base().len()) {
        let (tail, back) = (ladder.chain.stabilizer(depth), ladder.chain.product(&ladder.word, cx)?.inverse());
        leases.push(cx.reserve(4 * degree * tail.generators_at(0).len())?);
        generators = cx.each(tail.generators_at(0), |&letter| Ok(tail.perm(letter).conjugate(&back)))?;
        factors.extend_from_slice(tail.order().factors());
    }
    generators.extend_from_slice(known);
    for (index, level) in plan.levels.iter().enumerate().rev() {
        cx.step(depth - 1 - index, depth)?;
        let coloring = Rc::clone(&plan.stages[index].coloring);
        let first_moved = |perm: &&Perm| plan.levels.iter().position(|own| perm.image(own.point) != own.point);
        known.iter().filter(|perm| first_moved(perm) == Some(index)).try_for_each(|perm| gathered.add(perm, cx))?;
        for group in coloring.stabilizers.iter().filter(|_| holds_groups && plan.stages[index].trace.is_some()) {
            let own = group.generators_at(0).iter().map(|&letter| group.perm(letter));
            own.filter(|perm| first_moved(perm).is_some()).try_for_each(|perm| {
                let joins = Element::of(perm).moves().any(|(a, b)| gathered.orbits.find(a) != gathered.orbits.find(b));
                if joins { gathered.add(perm, cx) } else { Ok(()) }
            })?;
        }
        walk.return_to(index);
        let mut candidates = walk.candidates(&coloring);
        // Random images give random generators, of which few are needed.
        candidates.shuffle(cx);
        for &image in &candidates {
            let orbit = gathered.orbits.find(image);
            if orbit == gathered.orbits.find(level.point) || gathered.failed[orbit as usize] {
                continue;
            }
            let outcome = match walk.enter(index, image, &coloring, cx)? {
                true => walk.below(&coloring, (&gathered.symmetries, index), u64::MAX, cx)?,
                false => Outcome::Exhausted,
            };
            if let Outcome::Solved(perm) = outcome {
                leases.push(cx.reserve(3 * perm.bytes())?);
                gathered.add(&perm, cx)?;
                generators.push(perm);
            } else {
                gathered.failed[orbit as usize] = true;
            }
        }
        let own = gathered.orbits.find(level.point);
        let length = candidates.iter().filter(|&&image| gathered.orbits.find(image) == own).count();
        factors.extend(crate::arith::factorize(length as u64));
        gathered.failed.fill(false);
    }
    Ok(Found { generators, order: Factored::from_factors(factors) })
}

/// A solution; `None` proves that there is none.
///
/// `known` keep the right side and lie within the groups. Where the search takes long, `all` is asked for the rest.
pub(crate) fn transporter(
    problem: &Problem,
    known: &[Perm],
    all: &dyn Fn(&mut Context) -> Result<Vec<Perm>>,
    cx: &mut Context,
) -> Result<Option<Perm>> {
    let Problem { left, right, within, .. } = problem;
    let orders = |side: &super::Side| side.groups.iter().map(|group| group.order().clone()).collect::<Vec<_>>();
    if left.window.len() != right.window.len() || orders(left) != orders(right) {
        return Ok(None);
    }
    let plan = Plan::new(problem, cx)?;
    let size = if let Within::Symmetric(_) = within { left.window.len() } else { problem.degree() };
    let mut most = if cx.has_test_thresholds() { 0 } else { PATIENCE * (size * (plan.levels.len() + 1)) as u64 };
    let mut generators = known.to_vec();
    loop {
        let (mut walk, mut symmetries) = (Walk::new(problem, &plan, cx), Symmetries::default());
        generators.iter().for_each(|perm| symmetries.push(Element::of(perm)));
        match walk.below(&walk.root(), (&symmetries, 0), most, cx)? {
            Outcome::Solved(perm) => return Ok(Some(perm)),
            Outcome::Exhausted => return Ok(None),
            Outcome::OutOfWork => (generators, most) = (all(cx)?, u64::MAX),
        }
    }
}
