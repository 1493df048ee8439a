//! The test of a doubly transitive level, where a few relators imply the others.
//!
//! A relator that holds, traced from any point, meets the mover three times. Where the mover respects two of those points, it
//! respects the third. `docs/guarantees.md` has the argument under "By deduction". The draws affect only the time.

use super::{Anchor, LevelCheck};
use crate::Result;
use crate::chain::sift::flaws::Flaw;
use crate::chain::{Alphabet, Partition, Word};
use crate::context::Context;

/// The relators that are traced, and the points for each class from which one round traces them.
const RULES: usize = 8;
const STARTS: usize = 8;

/// All rounds together take about so many look-ups of a pass for each class and each letter of a relator.
const TRACED: usize = 16 * RULES * STARTS;

/// About so many relators are tested where the classes are large.
const FIRST_RELATORS: usize = 4;

/// The words that lead from the first place of the mover in a relator to the second, and from there to the third.
type Rule = [Word; 2];

/// The orbits of a stabilizer of two points that the mover is known to respect.
struct Respected<'a> {
    classes: &'a Partition,
    holds: Vec<bool>,
    list: Vec<usize>,
    points: usize,
}

impl<'a> Respected<'a> {
    fn new(classes: &'a Partition) -> Self {
        Self { classes, holds: vec![false; classes.len()], list: Vec::new(), points: 0 }
    }

    fn contains(&self, point: u32) -> bool {
        self.holds[self.classes.class_of(point)]
    }

    fn insert(&mut self, point: u32) {
        let class = self.classes.class_of(point);
        if !std::mem::replace(&mut self.holds[class], true) {
            self.list.push(class);
            self.points += self.classes.class(class).len();
        }
    }

    /// Adds what the rules imply, for as long as a round adds a good share of the known or of the open classes.
    fn spread(&mut self, alphabet: &Alphabet, rules: &[Rule], cx: &mut Context) -> Result<()> {
        while (1..self.holds.len()).contains(&self.list.len()) {
            let before = self.list.len();
            for [first, second] in rules {
                let draw = |_| {
                    let class = *cx.pick(&self.list);
                    *cx.pick(self.classes.class(class))
                };
                let starts: Vec<u32> = (0..self.points.min(STARTS * self.holds.len())).map(draw).collect();
                cx.count_lookups(starts.len() * (first.len() + second.len()));
                let middles = alphabet.carried(first, &starts, cx)?;
                for (end, middle) in alphabet.carried(second, &middles, cx)?.into_iter().zip(middles) {
                    if self.contains(middle) || self.contains(end) {
                        self.insert(middle);
                        self.insert(end);
                    }
                }
            }
            if 2 * (self.list.len() - before) < before.min(self.holds.len() - before) {
                break;
            }
        }
        Ok(())
    }
}

impl LevelCheck<'_> {
    /// The one anchor of a doubly transitive level, and about how many relators its mover costs where a letter takes
    /// `width` look-ups. `None` unless deduction saves most of them.
    pub(super) fn deduction(&self, width: usize, cx: &mut Context) -> Result<Option<(&Anchor, usize)>> {
        let [anchor] = &self.anchors[..] else { return Ok(None) };
        if anchor.translated || self.suborbits.len() != 2 {
            return Ok(None);
        }
        let classes: usize = self.movers(cx)?.iter().map(|mover| mover.1.len()).sum();
        // Among small classes, two known ones seldom meet in a trace.
        let tested = FIRST_RELATORS + classes * classes / (RULES * self.suborbits.points().len());
        let relators = tested + TRACED * classes / width.max(1);
        Ok((2 * relators < classes).then_some((anchor, relators)))
    }

    /// A relator of the anchor's mover that is not in H. H must respect every point.
    pub(super) fn flaw_by_deduction(&self, anchor: &Anchor, witness: &[u32], cx: &mut Context) -> Result<Option<Flaw>> {
        let (mover, classes) = (anchor.path.inverse(), self.tower.suborbits(self.level, self.level + 2, cx)?);
        let (mut respected, mut rules, mut batch) = (Respected::new(&classes), Vec::new(), 1);
        let mut open = classes.firsts().into_iter();
        loop {
            let points: Vec<u32> = open.by_ref().filter(|&point| !respected.contains(point)).take(batch).collect();
            let flaw = self.flaw_by_words(&mover, &points, witness, cx)?;
            if flaw.is_some() || points.is_empty() {
                return Ok(flaw);
            }
            points.iter().for_each(|&point| respected.insert(point));
            rules.extend(points.iter().filter_map(|&point| anchor.rule(point)).take(RULES - rules.len()));
            respected.spread(self.tower, &rules, cx)?;
            batch += batch / 2 + usize::from(rules.len() > 2);
        }
    }
}

impl Anchor {
    /// The rule of the relator at a point, unless that point or its image is the base point of the level.
    fn rule(&self, point: u32) -> Option<Rule> {
        let (tree, mover) = (self.chain.tree(0), self.path.inverse());
        let image = self.chain.image(&mover, point);
        (tree.contains(point) && tree.contains(image))
            .then(|| [tree.path_to(point, &self.chain), tree.then_path_from(mover, image, &self.chain)])
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use rand::seq::SliceRandom;

    use super::*;
    use crate::chain::tests::tower_of;
    use crate::kind::tests::each_seed;
    use crate::{Group, Perm};

    /// H is a Frobenius group. The mover normalizes its stabilizer, as the first condition demands, and is otherwise random. So it
    /// often respects some classes and not others.
    #[test]
    fn relators_that_hold_imply_none_that_fails() {
        let (mixed, complete) = (Cell::new(0), Cell::new(0));
        each_seed(600, |seed, random| {
            let (prime, root, step) =
                [(5u32, 2u32, 4), (7, 3, 3), (11, 2, 5), (13, 2, 4), (11, 2, 2)][seed as usize % 5];
            let power = |exponent: u32| (0..exponent).fold(1, |power, _| power * root % prime);
            let affine = |a: u32, b: u32| Perm::new((0..prime).map(|x| (a * x + b) % prime).chain([prime]).collect());
            let (mut cx, mut cosets) = (Context::seeded(seed), (0..step).collect::<Vec<_>>());
            cosets.shuffle(random);
            let mut images = vec![prime; prime as usize];
            for (coset, target) in (0..).zip(cosets) {
                let first = target + step * cx.below(prime as usize) as u32;
                for shift in (0..prime - 1).step_by(step as usize) {
                    images[power(coset + shift) as usize] = power(first + prime - 1 - shift);
                }
            }
            let other = Perm::from_images([images, vec![0]].concat())?;
            let generators = vec![affine(power(step), 0), affine(1, 1), other];
            let tower = tower_of(&generators, &[(prime, 3), (0, 2), (1, 1)], &mut cx);
            let (check, all) = (LevelCheck::new(&tower, 0, &mut cx)?, (0..=prime).collect::<Vec<_>>());
            let (anchor, classes) = (&check.anchors[0], tower.suborbits(0, 2, &mut cx)?);
            let (mut holding, mut respected) = (Vec::new(), Respected::new(&classes));
            for &point in &all {
                let flaw = check.flaw_by_words(&anchor.path.inverse(), &[point], &all, &mut cx)?;
                holding.extend(flaw.is_none().then_some(point));
            }
            let rules: Vec<Rule> = holding.iter().filter_map(|&point| anchor.rule(point)).collect();
            holding.iter().for_each(|&point| respected.insert(point));
            (0..8).try_for_each(|_| respected.spread(&tower, &rules, &mut cx))?;
            assert!(all.iter().all(|point| respected.contains(*point) == holding.contains(point)));
            let is_complete = Group::new(generators).factored_order()? == tower.size();
            assert_eq!(check.flaw_by_deduction(anchor, &all, &mut cx)?.is_none(), is_complete);
            mixed.set(mixed.get() + usize::from(!rules.is_empty() && !is_complete));
            complete.set(complete.get() + usize::from(is_complete));
            Ok(())
        });
        assert!(mixed.get() >= 10 && complete.get() >= 10, "{mixed:?}, {complete:?}");
    }
}
