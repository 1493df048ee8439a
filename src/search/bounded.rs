//! The searches that Luks's recursion answers in polynomial time. Each gives `None` where it is not the method.

use super::Goal;
use crate::context::Context;
use crate::kind::Body;
use crate::luks::{self, Pattern};
use crate::{Perm, Result};

/// The goal as coloured arcs, where it is made of points and pairs. A plain arc has the colour 0, and no point has.
fn arcs(goal: &Goal) -> Option<Vec<(u32, u32, u32)>> {
    match goal {
        Goal::Pattern(pattern) if pattern.sets.is_empty() => {
            let points = pattern.colors.iter().map(|&(point, color)| (point, point, color));
            Some(points.chain(pattern.arcs.iter().map(|&(from, to)| (from, to, 0))).collect())
        }
        Goal::Elements(perms) => Some(Pattern::arcs_of(perms).collect()),
        _ => None,
    }
}

pub(super) fn stabilizer(group: &Body, goal: &Goal, cx: &mut Context) -> Result<Option<Body>> {
    match arcs(goal) {
        Some(arcs) if luks::is_suited(group, cx)? => luks::stabilizer(group, &Pattern::new(arcs), cx).map(Some),
        _ => Ok(None),
    }
}

pub(super) fn transporter(group: &Body, [from, to]: [&Goal; 2], cx: &mut Context) -> Result<Option<Option<Perm>>> {
    match arcs(from).zip(arcs(to)) {
        Some((from, to)) if luks::is_suited(group, cx)? => {
            let (from, to) = Pattern::pair(from, to);
            luks::transporter(group, &from, &to, cx).map(Some)
        }
        _ => Ok(None),
    }
}

/// Only the smaller group is tried, since the engine's tree is no larger than that.
pub(super) fn intersection(small: &Body, large: &Body, cx: &mut Context) -> Result<Option<Body>> {
    luks::is_suited(small, cx)?.then(|| luks::intersection(small, large, cx)).transpose()
}

pub(super) fn coset_element(
    small: &Body,
    large: &Body,
    shift: &Perm,
    cx: &mut Context,
) -> Result<Option<Option<Perm>>> {
    luks::is_suited(small, cx)?.then(|| luks::coset_element(small, large, shift, cx)).transpose()
}
