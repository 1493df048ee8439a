//! The centralizer of a group in the symmetric group (Luks–Seress, Lemmas 3.1 to 3.3).
//!
//! It is the product, over the classes of equivalent orbits, of the wreath product of one orbit's semiregular
//! centralizer with the symmetric group on the class. Random elements only narrow the search: each equivalence is
//! checked on the generators, and each point that is ruled out is moved by an element of the stabilizer.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::chain::{Chain, Letter, Partition, Word, broken};
use crate::context::Context;
use crate::subgroup::Points;
use crate::{Factored, Perm, Result};

/// A uniform element of a stabilizer moves a given point, if any does, with chance at least 1/2.
const MOST_FAILURES: usize = 400;

/// Up to this many orbits of one size are compared without sorting them first.
const FEW_ORBITS: usize = 16;

/// The bytes that the search keeps for each orbit.
const ORBIT_BYTES: usize = 96;

/// Generators and order of the centralizer on the points of the chain.
pub(crate) fn centralizer_in_symmetric_group(group: &Chain, cx: &mut Context) -> Result<(Vec<Perm>, Factored)> {
    let degree = group.degree();
    let orbits = group.orbits(cx)?;
    // The lists of each orbit outweigh its points where it is short.
    cx.check_room(ORBIT_BYTES * orbits.len())?;
    let mut search = Search { group, orbits: &orbits, steps: vec![None; degree], images: vec![0; degree] };
    let (mut generators, mut factors, mut leases) = (Vec::new(), Vec::new(), Vec::new());
    for mut alike in buckets(group, &orbits, cx)? {
        while !alike.is_empty() {
            cx.poll()?;
            let Class { copies, own, order } = search.class(&mut alike, cx)?;
            let count = copies.len();
            factors.extend_from_slice(Factored::of(order as u64).pow(count as u32).factors());
            factors.extend_from_slice(Factored::factorial(count as u64).factors());
            let mut maps: Vec<Vec<(&Vec<u32>, &Vec<u32>)>> =
                own.iter().map(|images| vec![(&copies[0], images)]).collect();
            // A transposition and a cycle of the copies.
            for length in [2, count].into_iter().take(count - 1) {
                maps.push((0..length).map(|i| (&copies[i], &copies[(i + 1) % length])).collect());
            }
            for map in maps {
                cx.poll()?;
                leases.push(cx.reserve(4 * degree)?);
                let mut images: Vec<u32> = (0..degree as u32).collect();
                map.iter().flat_map(|(from, to)| from.iter().zip(*to)).for_each(|(&a, &b)| images[a as usize] = b);
                generators.push(Perm::new(images));
            }
        }
    }
    Ok((generators, Factored::from_factors(factors)))
}

/// The orbits, sorted by size and by the cycle types of some random elements. Equivalent ones stay together.
fn buckets(group: &Chain, orbits: &Partition, cx: &mut Context) -> Result<Vec<Vec<usize>>> {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut keys = vec![0u64; orbits.len()];
    let moved = orbits.classes().filter(|orbit| orbit.len() > 1).count();
    for round in 0..if moved > FEW_ORBITS { 2 * moved.ilog2() } else { 0 } {
        for cycle in group.product(&group.random(cx), cx)?.cycles() {
            let key = &mut keys[orbits.class_of(cycle[0])];
            *key = key.wrapping_add(hasher.hash_one((round, cycle.len())));
        }
    }
    let mut numbers = HashMap::new();
    let mut buckets: Vec<Vec<usize>> = Vec::new();
    for (orbit, key) in keys.into_iter().enumerate() {
        cx.poll()?;
        let number = *numbers.entry((key, orbits.class(orbit).len())).or_insert(buckets.len());
        buckets.resize_with(buckets.len().max(number + 1), Vec::new);
        buckets[number].push(orbit);
    }
    Ok(buckets)
}

/// A class of equivalent orbits.
struct Class {
    /// Each orbit, with corresponding points in the same place.
    copies: Vec<Vec<u32>>,
    /// Generators of the centralizer on the first orbit, as the images of its points, and its order.
    own: Vec<Vec<u32>>,
    order: usize,
}

struct Search<'a> {
    group: &'a Chain,
    orbits: &'a Partition,
    /// The letter that leads toward the first point of the orbit.
    steps: Vec<Option<Letter>>,
    /// A buffer with an entry for each point.
    images: Vec<u32>,
}

impl Search<'_> {
    /// Removes one orbit and those equivalent to it from the list.
    fn class(&mut self, alike: &mut Vec<usize>, cx: &mut Context) -> Result<Class> {
        let home = alike[0];
        let points = self.tree(self.orbits.class(home), cx)?;
        let mut class = Class { copies: vec![points.clone()], own: Vec::new(), order: 1 };
        let mut candidates: Vec<u32> = alike.iter().flat_map(|&orbit| self.orbits.class(orbit)).copied().collect();
        candidates.retain(|&point| point != points[0]);
        let mut matched = HashSet::new();
        let (mut failures, mut misses) = (0, 1);
        while let Some(&target) = candidates.last() {
            cx.poll()?;
            let orbit = self.orbits.class_of(target);
            if matched.contains(&orbit) {
                candidates.pop();
            } else if misses > 0 {
                let word = self.stabilizer_element(points[0], cx);
                let mut images = self.group.carried(&word, &candidates, cx)?.into_iter();
                let before = candidates.len();
                candidates.retain(|&point| images.next() == Some(point));
                (failures, misses) = if candidates.len() < before { (0, misses) } else { (failures + 1, misses - 1) };
                if failures > MOST_FAILURES {
                    return Err(broken());
                }
            } else if let Some(images) = self.equivalence(&points, target, cx)? {
                if orbit == home {
                    class.own.push(images);
                    class.order = self.drop_covered(&points, &class.own, &mut candidates, cx)?;
                } else {
                    class.copies.push(images);
                    matched.insert(orbit);
                }
            } else {
                misses = 2;
            }
        }
        alike.retain(|orbit| *orbit != home && !matched.contains(orbit));
        Ok(class)
    }

    /// The orbit in breadth-first order under all labels, in which no path is longer than a normal form.
    fn tree(&mut self, orbit: &[u32], cx: &Context) -> Result<Vec<u32>> {
        let letters: Vec<Letter> = self.group.trees().flat_map(|tree| tree.letters()).copied().collect();
        let mut points = vec![orbit[0]];
        let mut done = 0;
        while points.len() < orbit.len() && done < points.len() {
            cx.poll()?;
            for &letter in &letters {
                let image = self.group.table(letter)[points[done] as usize];
                if image != orbit[0] && self.steps[image as usize].is_none() {
                    self.steps[image as usize] = Some(letter ^ 1);
                    points.push(image);
                }
            }
            done += 1;
        }
        Ok(points)
    }

    fn stabilizer_element(&self, root: u32, cx: &mut Context) -> Word {
        let mut word = self.group.random(cx);
        let mut point = self.group.image(&word, root);
        while let Some(letter) = self.steps[point as usize] {
            word.push(letter);
            point = self.group.table(letter)[point as usize];
        }
        word
    }

    /// The images of the points under the map that commutes with the group and takes the first to `target`.
    fn equivalence(&mut self, points: &[u32], target: u32, cx: &Context) -> Result<Option<Vec<u32>>> {
        let (group, images) = (self.group, &mut self.images);
        for &point in points {
            let from_parent = |step| group.table(step ^ 1)[images[group.table(step)[point as usize] as usize] as usize];
            images[point as usize] = self.steps[point as usize].map_or(target, from_parent);
        }
        let image = |point: u32| images[point as usize];
        let commutes = |table: &&[u32]| points.iter().all(|&p| image(table[p as usize]) == table[image(p) as usize]);
        Ok(cx.all(group.generator_tables(0), commutes)?.then(|| points.iter().map(|&point| image(point)).collect()))
    }

    /// Drops the candidates in the orbit of the first point under the maps, and returns the length of that orbit.
    fn drop_covered(
        &mut self,
        points: &[u32],
        maps: &[Vec<u32>],
        candidates: &mut Vec<u32>,
        cx: &Context,
    ) -> Result<usize> {
        points.iter().zip(0..).for_each(|(&point, place)| self.images[point as usize] = place);
        let place = |point: u32| self.images[point as usize];
        let tables: Vec<Vec<u32>> = maps.iter().map(|map| map.iter().map(|&point| place(point)).collect()).collect();
        let covered = Points::orbit(points.len(), &[0], &tables.iter().map(Vec::as_slice).collect::<Vec<_>>(), cx)?;
        let home = self.orbits.class_of(points[0]);
        candidates.retain(|&point| self.orbits.class_of(point) != home || covered.number(place(point)).is_none());
        Ok(covered.list().len())
    }
}
