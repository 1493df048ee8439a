//! The sets of points on which a group falls apart: its orbits, and the supports of its evident direct factors.

use super::Constituent;
use crate::perm::Element;

/// Disjoint classes of the numbers below a bound. The least member of each stands for it.
pub(crate) struct UnionFind(Vec<u32>);

impl UnionFind {
    pub fn new(len: usize) -> Self {
        Self((0..len as u32).collect())
    }

    pub fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    /// Joins two classes, and gives their least members where they were distinct.
    pub fn unite(&mut self, a: u32, b: u32) -> Option<(u32, u32)> {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
        (a != b).then_some((a, b))
    }

    /// The class of each member, numbered in the order of their least members, and the number of classes.
    pub fn numbered(mut self) -> (Vec<u32>, usize) {
        let mut count = 0;
        for member in 0..self.0.len() {
            let parent = self.0[member] as usize;
            self.0[member] = if parent == member { count } else { self.0[parent] };
            count += u32::from(parent == member);
        }
        (self.0, count as usize)
    }
}

/// The classes of more than one point, and for each point its class and its place there.
fn places(classes: UnionFind) -> (Vec<Vec<u32>>, Vec<(u32, u32)>) {
    let (class_of, count) = classes.numbered();
    let mut sizes = vec![0u32; count];
    class_of.iter().for_each(|&class| sizes[class as usize] += 1);
    let (mut sets, mut numbers): (Vec<Vec<u32>>, _) = (Vec::new(), vec![u32::MAX; count]);
    let place = |(point, &class): (u32, &u32)| {
        if sizes[class as usize] > 1 && numbers[class as usize] == u32::MAX {
            numbers[class as usize] = sets.len() as u32;
            sets.push(Vec::with_capacity(sizes[class as usize] as usize));
        }
        let number = numbers[class as usize];
        sets.get_mut(number as usize).map_or((number, 0), |set| {
            set.push(point);
            (number, set.len() as u32 - 1)
        })
    };
    let places = (0..).zip(&class_of).map(place).collect();
    (sets, places)
}

/// Each class of more than one point in ascending order, with the group on it. The generators keep the classes.
fn restrictions(classes: UnionFind, generators: &[Element]) -> Vec<(Vec<u32>, Constituent)> {
    let (mut sets, places) = places(classes);
    if let [only] = &sets[..]
        && only.len() == places.len()
    {
        return vec![(sets.remove(0), Constituent::new(places.len(), generators.to_vec()))];
    }
    let (mut parts, mut moves) = (vec![Vec::new(); sets.len()], vec![Vec::new(); sets.len()]);
    for generator in generators {
        let mut touched = Vec::new();
        for (point, image) in generator.moves() {
            let (set, place) = places[point as usize];
            touched.extend(moves[set as usize].is_empty().then_some(set as usize));
            moves[set as usize].push((place, places[image as usize].1));
        }
        touched.into_iter().for_each(|set| parts[set].push(Element::from_moves(std::mem::take(&mut moves[set]))));
    }
    let constituent = |(set, part): (Vec<u32>, _)| {
        let degree = set.len();
        (set, Constituent::new(degree, part))
    };
    sets.into_iter().zip(parts).map(constituent).collect()
}

fn singletons(generators: &[Element]) -> UnionFind {
    UnionFind::new(generators.iter().map(Element::end).max().unwrap_or(0))
}

/// The orbits of more than one point, each with the group that is induced on it.
pub(crate) fn constituents(generators: &[Element]) -> Vec<(Vec<u32>, Constituent)> {
    let mut classes = singletons(generators);
    generators.iter().flat_map(Element::moves).for_each(|(point, image)| _ = classes.unite(point, image));
    restrictions(classes, generators)
}

/// The least sets such that each generator moves points of only one. The group is the direct product of theirs.
pub(crate) fn components(generators: &[Element]) -> Vec<(Vec<u32>, Constituent)> {
    let mut classes = singletons(generators);
    for generator in generators {
        let mut moved = generator.moves().map(|pair| pair.0);
        if let Some(first) = moved.next() {
            moved.for_each(|point| _ = classes.unite(first, point));
        }
    }
    restrictions(classes, generators)
}
