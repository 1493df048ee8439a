//! Choosing a new base point within its orbit, so that later words are short. Only the time depends on it.

use std::sync::Arc;

use crate::chain::store::reached::Reached;
use crate::chain::{Alphabet, Draft, Letter, Tree};
use crate::perm::{Lookup, fixed_points};

/// Two balls of this many times √n points nearly always meet, where they lie in one orbit and grow fast.
const BALL: usize = 3;

/// The places that are tried for each purpose.
const TRIES: usize = 2;

impl Draft {
    /// Moves the last base point, which has no tree yet, to a better point of its orbit under the labels.
    ///
    /// The second goes next to the first, since the path between them occurs in every relator of the first level. A
    /// later one goes to a fixed point of a label, which then serves the next level too.
    pub(super) fn move_last_base_point(&mut self, labels: &[Letter]) {
        let level = self.base.len() - 1;
        let candidates: Vec<u32> = match level {
            // At a fixed point of a given generator, the short loops often generate little.
            0 => return,
            1 => self.tree(0).orbit().iter().skip(1).take(TRIES).copied().collect(),
            _ => labels.iter().rev().flat_map(|&label| self.rare_fixed_points(label, labels)).collect(),
        };
        let old = self.base[level];
        let around = Reached::of(&ball(self, old, labels), self.degree());
        let shares_orbit = |&point: &u32| ball(self, point, labels).into_iter().any(|near| around.contains(near));
        if let Some(new) = candidates.into_iter().find(shares_orbit) {
            self.probes.push(old);
            self.probes.retain(|&probe| probe != new);
            self.tower.base[level] = new;
            self.tower.levels[level].tree = Arc::new(Tree::trivial(new));
        }
    }

    /// The first points that this label fixes and another moves. There are none where it fixes many such points, since
    /// it would then add little to a tree.
    fn rare_fixed_points(&self, label: Letter, labels: &[Letter]) -> Vec<u32> {
        let is_moved = |&point: &u32| labels.iter().any(|&other| self.lookup(other).image(point) != point);
        let most = self.degree().isqrt();
        let fixed: &mut dyn Iterator<Item = u32> = match self.lookup(label) {
            Lookup::Table(table) => &mut fixed_points(table),
            Lookup::Folded(folded) => &mut folded.fixed_points(),
        };
        let mut points: Vec<u32> = fixed.filter(is_moved).take(most).collect();
        points.truncate(if points.len() < most { TRIES } else { 0 });
        points
    }
}

/// The points nearest to the centre.
fn ball(alphabet: &Alphabet, center: u32, labels: &[Letter]) -> Vec<u32> {
    let (mut points, mut done) = (vec![center], 0);
    let mut seen = Reached::of(&points, alphabet.degree());
    while done < points.len() && points.len() < BALL * alphabet.degree().isqrt() {
        for &label in labels {
            let image = alphabet.lookup(label).image(points[done]);
            points.extend(seen.insert(image).then_some(image));
        }
        done += 1;
    }
    points
}
