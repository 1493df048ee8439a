//! Block systems, and the action on the classes of an invariant partition.

use rayon::prelude::*;

use super::Action;
use crate::chain::{Alphabet, Chain, Word};
use crate::context::Context;
use crate::perm::kernel;
use crate::{Perm, Result};

const UNPLACED: u32 = u32::MAX;

/// A block system of one orbit.
///
/// Invariant: `points` lists block after block, each as the image of the first under one group element.
pub(crate) struct Blocks {
    size: usize,
    points: Vec<u32>,
    positions: Vec<u32>,
    classes: Classes,
}

impl Blocks {
    /// The images of a set under the group of the tables, where it is a block. O(n) for each table.
    pub fn from_block(degree: usize, tables: &[&[u32]], block: &[u32], cx: &mut Context) -> Option<Self> {
        let size = block.len();
        let mut points = block.to_vec();
        let mut positions = vec![UNPLACED; degree];
        points.iter().zip(0..).for_each(|(&point, position)| positions[point as usize] = position);
        let mut start = 0;
        while start < points.len() {
            for table in tables {
                if positions[table[points[start] as usize] as usize] == UNPLACED {
                    let end = points.len();
                    points.extend_from_within(start..start + size);
                    kernel::map(&mut points[end..], table);
                    let place = |fresh, (&point, position): (&u32, u32)| {
                        fresh & (std::mem::replace(&mut positions[point as usize], position) == UNPLACED)
                    };
                    points[end..].iter().zip(end as u32..).fold(true, place).then_some(())?;
                }
            }
            start += size;
        }
        cx.count_lookups(points.len() * (2 + tables.len()));
        let firsts = points.iter().step_by(size).copied().collect();
        let number = |&position: &u32| if position == UNPLACED { UNPLACED } else { position / size as u32 };
        let classes = Classes { class_of: positions.iter().map(number).collect(), firsts };
        let preserved = kernel::collect(tables, degree * tables.len(), |table| classes.is_preserved_by(table));
        preserved.into_iter().all(|preserved| preserved).then_some(Self { size, points, positions, classes })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn blocks(&self) -> std::slice::ChunksExact<'_, u32> {
        self.points.chunks_exact(self.size)
    }

    pub fn classes(&self) -> &Classes {
        &self.classes
    }

    pub fn into_classes(self) -> Classes {
        self.classes
    }

    /// Block after block, how a group element maps the places in it to the places in its image.
    pub fn local_images(&self, table: &[u32]) -> Vec<u32> {
        let mut images = self.points.clone();
        kernel::map_through(&mut images, &[table, &self.positions]);
        for block in images.chunks_exact_mut(self.size) {
            let start = block[0] - block[0] % self.size as u32;
            block.iter_mut().for_each(|position| *position -= start);
        }
        images
    }
}

/// Disjoint numbered sets of points, of any sizes.
pub(crate) struct Classes {
    class_of: Vec<u32>,
    firsts: Vec<u32>,
}

impl Classes {
    /// The given sets, where they are disjoint and none is empty.
    pub fn of<B: AsRef<[u32]>>(degree: usize, sets: &[B]) -> Option<Self> {
        let mut class_of = vec![UNPLACED; degree];
        for (class, set) in (0..).zip(sets) {
            for &point in set.as_ref() {
                (std::mem::replace(&mut class_of[point as usize], class) == UNPLACED).then_some(())?;
            }
        }
        Some(Self { class_of, firsts: sets.iter().map(|set| set.as_ref().first().copied()).collect::<Option<_>>()? })
    }

    /// The partition of all points into a set and its complement.
    pub fn in_two(inside: &[bool]) -> Self {
        Self::by_keys(inside.iter().map(|&inside| inside.into()))
    }

    fn by_keys(keys: impl Iterator<Item = u64>) -> Self {
        let mut keyed: Vec<(u64, u32)> = keys.zip(0..).collect();
        keyed.par_sort_unstable();
        let mut classes = Self { class_of: vec![0; keyed.len()], firsts: Vec::new() };
        for (class, run) in (0..).zip(keyed.chunk_by(|a, b| a.0 == b.0)) {
            classes.firsts.push(run[0].1);
            run.iter().for_each(|&(_, point)| classes.class_of[point as usize] = class);
        }
        classes
    }

    /// Whether the permutation maps classes onto classes.
    pub fn is_preserved_by(&self, table: &[u32]) -> bool {
        let class = |point: u32| self.class_of[point as usize];
        let targets: Vec<u32> = self.firsts.iter().map(|&first| class(table[first as usize])).collect();
        let target = |own: u32| targets.get(own as usize).copied().unwrap_or(UNPLACED);
        let mut classes = table.to_vec();
        kernel::map(&mut classes, &self.class_of);
        !targets.contains(&UNPLACED) && self.class_of.iter().zip(classes).all(|(&own, class)| class == target(own))
    }

    /// The permutation of the classes, which the word must permute.
    pub fn induce(&self, alphabet: &Alphabet, word: &Word) -> Perm {
        let mut images = alphabet.images(word, &self.firsts);
        kernel::map(&mut images, &self.class_of);
        Perm::new(images)
    }

    /// The coarsest partition that refines this partition of all points and its preimage under the permutation.
    pub fn refined(&self, table: &[u32]) -> Self {
        let pair = |(&own, &image): (&u32, &u32)| u64::from(own) << 32 | u64::from(self.class_of[image as usize]);
        Self::by_keys(self.class_of.iter().zip(table).map(pair))
    }
}

/// The group must permute the classes.
impl Action for Classes {
    fn degree(&self) -> usize {
        self.firsts.len()
    }

    fn image(&self, ambient: &Chain, word: &Word) -> Result<Perm> {
        Ok(self.induce(ambient, word))
    }
}
