//! Least images under direct products. Of two sets of one size, the lesser holds the least point in which they differ.
//! So the least image is the union of the least images under factors on disjoint sets of points.

use super::least_image;
use crate::action::Classes;
use crate::chain::broken;
use crate::context::{Context, Lease};
use crate::kind::Body;
use crate::perm::Element;
use crate::{Perm, Result};

/// The places in an ascending list of those points of an ascending set that it holds.
fn places(points: &[u32], set: &[u32]) -> Vec<u32> {
    let held = |place: &u32| set.binary_search(&points[*place as usize]).is_ok();
    (0..points.len() as u32).filter(held).collect()
}

/// Each factor has its points in ascending order.
pub(super) fn in_product(degree: usize, factors: &[(&[u32], &Body)], set: &[u32], cx: &mut Context) -> Result<Perm> {
    let mut moves = Vec::new();
    for (points, factor) in factors {
        cx.poll()?;
        let own = Element::of(&least_image(factor, &places(points, set), cx)?);
        moves.extend(own.moves().map(|(from, to)| (points[from as usize], points[to as usize])));
    }
    Ok(Element::from_moves(moves).perm(degree))
}

fn on_points(degree: usize, points: &[u32]) -> Result<Classes> {
    Classes::of(degree, &points.chunks(1).collect::<Vec<_>>()).ok_or_else(broken)
}

/// The orbits of more than one point that meet a set, each in ascending order. No others have a bearing on its images.
pub(super) struct MetOrbits {
    orbits: Vec<Vec<u32>>,
    degree: usize,
    _lease: Lease,
}

impl MetOrbits {
    pub fn new(group: &Body, set: &[u32], cx: &mut Context) -> Result<Self> {
        let (degree, generators) = (group.degree(), group.generators(cx)?);
        let (_lease, mut orbit_of, mut count) = (cx.reserve(12 * degree)?, vec![None; degree], 0u32);
        for &first in set {
            if orbit_of[first as usize].is_some() {
                continue;
            }
            orbit_of[first as usize] = Some(count);
            let mut layer = vec![first];
            while !layer.is_empty() {
                let mut next = Vec::new();
                for generator in generators {
                    cx.poll()?;
                    let images = layer.iter().map(|&point| generator.image(point));
                    next.extend(images.filter(|&image| orbit_of[image as usize].replace(count).is_none()));
                }
                layer = next;
            }
            count += 1;
        }
        let mut orbits = vec![Vec::new(); count as usize];
        (0..)
            .zip(orbit_of)
            .for_each(|(point, orbit)| orbit.into_iter().for_each(|own| orbits[own as usize].push(point)));
        orbits.retain(|orbit| orbit.len() > 1);
        Ok(Self { orbits, degree, _lease })
    }

    /// Whether they hold so few of the points that the group on them is worth building in any case.
    pub fn are_few(&self) -> bool {
        3 * self.orbits.iter().map(Vec::len).sum::<usize>() <= self.degree
    }

    /// The answer from the group on these orbits, where they are few or one of them is a direct factor of that group.
    pub fn least_image(&self, group: &Body, set: &[u32], cx: &mut Context) -> Result<Option<Perm>> {
        if self.orbits.len() < 2 && !self.are_few() {
            return Ok(None);
        }
        let mut points = self.orbits.concat();
        if points.is_empty() {
            return Ok(Some(Perm::identity().with_degree(self.degree)));
        }
        points.sort_unstable();
        let _lease = cx.reserve(32 * self.degree)?;
        let map = group.kind(cx)?.on_classes(on_points(self.degree, &points)?, cx)?;
        let (image, set) = (map.image(), places(&points, set));
        let sets = self.split(&image, &points, cx)?;
        let element = match sets.len() {
            1 if self.are_few() => least_image(&image, &set, cx)?,
            1 => return Ok(None),
            _ => {
                let restrict =
                    |own: &Vec<u32>| Ok(image.kind(cx)?.on_classes(on_points(points.len(), own)?, cx)?.image());
                let factors = sets.iter().map(restrict).collect::<Result<Vec<_>>>()?;
                in_product(points.len(), &sets.iter().map(Vec::as_slice).zip(&factors).collect::<Vec<_>>(), &set, cx)?
            }
        };
        map.lift(&element, cx)?.ok_or_else(broken).map(Some)
    }

    /// The orbits that are direct factors of the group on all of them, and the union of the others, as places in `points`.
    fn split(&self, image: &Body, points: &[u32], cx: &mut Context) -> Result<Vec<Vec<u32>>> {
        let (generators, mut sets, mut rest) = (image.generators(cx)?, Vec::new(), Vec::new());
        'orbits: for orbit in &self.orbits {
            let own: Vec<u32> =
                orbit.iter().map(|point| points.partition_point(|other| other < point) as u32).collect();
            for generator in generators {
                let part = Element::from_moves(own.iter().map(|&place| (place, generator.image(place))).collect());
                if !image.kind(cx)?.contains(&part.perm(points.len()), cx)? {
                    rest.extend(own);
                    continue 'orbits;
                }
            }
            sets.push(own);
        }
        rest.sort_unstable();
        sets.extend((!rest.is_empty()).then_some(rest));
        Ok(sets)
    }
}
