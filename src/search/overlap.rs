//! Points that stand out where the sets of two groups overlap.
//!
//! Each group permutes some family of sets: its orbits, its blocks, or those on which it is held. An element of both
//! permutes both families, so it keeps the sizes of the overlaps around each point.

use super::Pattern;
use crate::Result;
use crate::action::find_blocks;
use crate::arith::{Keyed, scramble};
use crate::context::Context;
use crate::kind::Body;

/// The most points that are named. Their stabilizer is then a short search.
const MOST_POINTS: usize = 32;

/// The sets that hold each point, `rank` of them, as numbers below `count`.
struct Cover {
    rank: usize,
    count: usize,
    rows: Vec<u32>,
}

impl Cover {
    /// A family that the group permutes, where one is cheap to have.
    fn of(group: &Body, cx: &mut Context) -> Result<Option<Self>> {
        let (kind, degree) = (group.kind(cx)?, group.degree());
        if let Some(smaller) = kind.smaller_action() {
            let sets = smaller.sets();
            cx.check_room(16 * sets.rank() * degree)?;
            // The points that the group fixes share one further set.
            let rows = sets.rows().iter().map(|&set| set.min(sets.len() as u32)).collect();
            return Ok(Some(Self { rank: sets.rank(), count: sets.len() + 1, rows }));
        }
        let Some(chain) = kind.short_chain(cx)?.filter(|chain| !chain.base().is_empty()) else { return Ok(None) };
        let orbits = chain.orbits(cx)?;
        let mut rows: Vec<u32> = (0..degree as u32).map(|point| orbits.class_of(point) as u32).collect();
        let mut count = orbits.len();
        for block in find_blocks(&chain, 2, cx)?.iter().flat_map(|system| system.blocks()) {
            block.iter().for_each(|&point| rows[point as usize] = count as u32);
            count += 1;
        }
        Ok((count > 1).then_some(Self { rank: 1, count, rows }))
    }

    fn row(&self, point: u32) -> &[u32] {
        &self.rows[point as usize * self.rank..][..self.rank]
    }

    fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.count];
        for (row, point) in self.rows.chunks(self.rank).zip(0..) {
            row.iter().for_each(|&set| members[set as usize].push(point));
        }
        members
    }
}

/// For each point, a hash of the sizes of the overlaps of its sets in one family with its sets in the other.
fn colors(first: &Cover, second: &Cover, cx: &mut Context) -> Result<Vec<u64>> {
    let (mut colors, mut sizes) = (vec![0u64; first.rows.len() / first.rank], vec![0u32; second.count]);
    for set in first.members() {
        cx.poll()?;
        cx.count_lookups(3 * second.rank * set.len());
        let others = || set.iter().flat_map(|&point| second.row(point)).map(|&other| other as usize);
        others().for_each(|other| sizes[other] += 1);
        for &point in &set {
            let hashes = second.row(point).iter().map(|&other| scramble(sizes[other as usize].into()));
            colors[point as usize] = hashes.fold(colors[point as usize], u64::wrapping_add);
        }
        others().for_each(|other| sizes[other] = 0);
    }
    Ok(colors)
}

/// A colouring of a few points that every element of both groups keeps, where their sets show one.
pub(super) fn rare_points(first: &Body, second: &Body, cx: &mut Context) -> Result<Option<Pattern>> {
    #[cfg(test)]
    if cx.options().refiners_off % 2 == 1 {
        return Ok(None);
    }
    let Some(own) = Cover::of(first, cx)? else { return Ok(None) };
    let Some(other) = Cover::of(second, cx)? else { return Ok(None) };
    let (colors, mut sizes) = (colors(&own, &other, cx)?, Keyed::<usize>::default());
    colors.iter().for_each(|&color| *sizes.entry(color).or_default() += 1);
    let mut classes: Vec<(usize, u64)> = sizes.into_iter().map(|(color, size)| (size, color)).collect();
    classes.sort_unstable();
    // The last class is kept with the others.
    classes.pop();
    let (mut names, mut named) = (Keyed::default(), 0);
    for ((size, color), name) in classes.into_iter().zip(1u32..) {
        named += size;
        if named > MOST_POINTS {
            break;
        }
        names.insert(color, name);
    }
    let points = (0..).zip(&colors).filter_map(|(point, color)| Some((point, *names.get(color)?)));
    Ok((!names.is_empty()).then(|| Pattern::new(points, &[], &[])))
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::context::Budget;
    use crate::{Group, Perm, kind};

    #[test]
    fn every_common_element_keeps_the_rare_points() -> Result<()> {
        let (mut cx, mut shown) = (Context::seeded(1), [0; 2]);
        for name in ["ProductWreath(AGL(1,11),C2)", "Dihedral(840)", "Wreath(S3,S3)", "GL(2,7)", "Direct(A6,C5)"] {
            let group = Group::named(name)?;
            let (degree, generators) = (group.degree(), group.generators()?);
            let elements: Vec<Perm> = group.elements()?.collect();
            for moved in [2, 2, 2, 2, 3, 3, 5, degree] {
                let mut points: Vec<u32> = (0..degree as u32).collect();
                points.shuffle(&mut cx);
                let by = Perm::from_cycles(&[&points[..moved]])?;
                let conjugates: Vec<Perm> = generators.iter().map(|perm| perm.conjugate(&by)).collect();
                let first = kind::from_generators(degree, generators, &mut Budget::new(0.0), &mut cx)?;
                let second = kind::from_generators(degree, &conjugates, &mut Budget::new(0.0), &mut cx)?;
                let Some(pattern) = rare_points(&first, &second, &mut cx)? else { continue };
                for element in &elements {
                    let is_common = second.kind(&mut cx)?.contains(element, &mut cx)?;
                    assert!(!is_common || pattern.goes_to(&pattern, |point| element.image(point)), "{name} and {by}");
                }
                shown[usize::from(first.kind(&mut cx)?.smaller_action().is_some())] += 1;
            }
        }
        assert!(shown[0] > 0 && shown[1] > 0, "{shown:?} in chains and on sets");
        Ok(())
    }
}
