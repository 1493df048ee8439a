//! Least images under direct products. Of two sets of one size, the lesser holds the least point in which they differ.
//! So the least image is the union of the least images under factors on disjoint sets of points.

use super::least_image;
use crate::action::Classes;
use crate::chain::{Chain, broken};
use crate::context::Context;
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

/// The answer from the group on the orbits that meet the set, where it has one of those as a direct factor.
pub(super) fn by_orbits(group: &Body, chain: &Chain, set: &[u32], cx: &mut Context) -> Result<Option<Perm>> {
    let orbits = chain.orbits(cx)?;
    let mut met: Vec<usize> = set.iter().map(|&point| orbits.class_of(point)).collect();
    met.sort_unstable();
    met.dedup();
    met.retain(|&orbit| orbits.class(orbit).len() > 1);
    if met.len() < 2 {
        return Ok(None);
    }
    let _lease = cx.reserve(48 * group.degree())?;
    let mut points: Vec<u32> = met.iter().flat_map(|&orbit| orbits.class(orbit)).copied().collect();
    points.sort_unstable();
    let map = group.kind(cx)?.on_classes(on_points(group.degree(), &points)?, cx)?;
    let (image, mut sets, mut rest) = (map.image(), Vec::new(), Vec::new());
    let generators = image.generators(cx)?;
    'orbits: for orbit in met {
        let own = places(&points, orbits.class(orbit));
        for generator in generators {
            let part = Element::from_moves(own.iter().map(|&place| (place, generator.image(place))).collect());
            if !image.kind(cx)?.contains(&part.perm(points.len()), cx)? {
                rest.extend(own);
                continue 'orbits;
            }
        }
        sets.push(own);
    }
    if sets.is_empty() {
        return Ok(None);
    }
    rest.sort_unstable();
    sets.extend((!rest.is_empty()).then_some(rest));
    let mut factors = Vec::new();
    for own in &sets {
        factors.push(image.kind(cx)?.on_classes(on_points(points.len(), own)?, cx)?.image());
    }
    let factors: Vec<_> = sets.iter().map(Vec::as_slice).zip(&factors).collect();
    let element = in_product(points.len(), &factors, &places(&points, set), cx)?;
    map.lift(&element, cx)?.ok_or_else(broken).map(Some)
}
