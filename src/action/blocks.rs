//! Block systems, and the action on the classes of an invariant partition.

use rayon::prelude::*;

use super::Action;
use crate::chain::{Alphabet, Chain, Word};
use crate::context::Context;
use crate::{Perm, Result};

const UNPLACED: u32 = u32::MAX;

/// A block system of one orbit.
///
/// Invariant: `points` lists block after block, each as the image of the first under one group element.
pub(crate) struct Blocks {
    size: usize,
    points: Vec<u32>,
    positions: Vec<u32>,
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
                let first = positions[table[points[start] as usize] as usize];
                if first == UNPLACED {
                    for i in start..start + size {
                        let image = table[points[i] as usize];
                        if std::mem::replace(&mut positions[image as usize], points.len() as u32) != UNPLACED {
                            return None;
                        }
                        points.push(image);
                    }
                } else {
                    let target = first - first % size as u32;
                    let offset = |&point: &u32| positions[table[point as usize] as usize].wrapping_sub(target);
                    if points[start..start + size].iter().map(offset).max()? >= size as u32 {
                        return None;
                    }
                }
            }
            start += size;
        }
        cx.count_lookups(2 * points.len() * tables.len());
        Some(Self { size, points, positions })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn blocks(&self) -> std::slice::ChunksExact<'_, u32> {
        self.points.chunks_exact(self.size)
    }

    /// The permutation of the blocks.
    pub fn induce(&self, alphabet: &Alphabet, word: &Word) -> Perm {
        let mut images: Vec<u32> = self.blocks().map(|block| block[0]).collect();
        alphabet.apply(word, &mut images);
        images.iter_mut().for_each(|point| *point = self.positions[*point as usize] / self.size as u32);
        Perm::new(images)
    }

    /// Writes how a group element maps the places in a block to the places in its image.
    pub fn local_images(&self, block: &[u32], table: &[u32], images: &mut [u32]) {
        let position = |point: u32| self.positions[table[point as usize] as usize];
        let start = position(block[0]) / self.size as u32 * self.size as u32;
        images.iter_mut().zip(block).for_each(|(image, &point)| *image = position(point) - start);
    }
}

impl Action for Blocks {
    fn degree(&self) -> usize {
        self.blocks().len()
    }

    fn image(&self, ambient: &Chain, word: &Word) -> Result<Perm> {
        Ok(self.induce(ambient, word))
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
        !targets.contains(&UNPLACED)
            && self.class_of.iter().zip(table).all(|(&own, &image)| class(image) == target(own))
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
        Ok(Perm::new(ambient.images(word, &self.firsts).iter().map(|&point| self.class_of[point as usize]).collect()))
    }
}
