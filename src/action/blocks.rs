//! Block systems, and the action on the classes of an invariant partition.

use std::ops::Range;

use rayon::prelude::*;

use super::Action;
use crate::chain::{Alphabet, Chain, Tower, Tree, Word};
use crate::context::Context;
use crate::perm::threads::{self, Slots};
use crate::perm::{Renumbering, kernel};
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
    /// The images of a nonempty set under the tower's group, where it is a block. O(n) for each generator.
    pub fn from_block(tower: &Tower, block: &[u32], cx: &mut Context) -> Result<Option<Self>> {
        let (degree, size) = (tower.degree(), block.len());
        let Some((points, positions)) = spread(tower, block, cx)? else { return Ok(None) };
        let class_of = threads::tabulate(degree, |point| match positions[point] {
            UNPLACED => UNPLACED,
            position => position / size as u32,
        });
        // Where two of the sets meet, fewer points have a position than are listed.
        let disjoint = threads::count_filled(&positions, UNPLACED) == points.len();
        let classes = Classes { class_of, firsts: points.iter().step_by(size).copied().collect() };
        let tables = tower.generator_tables(0);
        cx.count_lookups(points.len() * (2 + tables.len()));
        let preserved = disjoint && cx.all(tables, |table| classes.is_preserved_by(table))?;
        Ok(preserved.then_some(Self { size, points, positions, classes }))
    }

    /// All points, with block after block in front.
    pub fn points_in_order(&self) -> Vec<u32> {
        let others = threads::select_below(self.positions.len(), |point| self.positions[point as usize] == UNPLACED);
        [&self.points[..], &others].concat()
    }

    /// The same system, where the points are numbered as `points_in_order` lists them.
    pub fn in_order(mut self) -> Self {
        let (size, placed) = (self.size as u32, self.points.len() as u32);
        let fill = |table: &mut [u32], divisor: u32| {
            threads::update(table, 1, &|first, run| {
                for (entry, point) in run.iter_mut().zip(first as u32..) {
                    *entry = if point < placed { point / divisor } else { UNPLACED };
                }
            });
        };
        fill(&mut self.points, 1);
        fill(&mut self.positions, 1);
        fill(&mut self.classes.class_of, size);
        self.classes.firsts = (0..placed).step_by(self.size).collect();
        self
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
        let mut images = threads::copy(&self.points);
        kernel::map_through(&mut images, &[table, &self.positions]);
        let (length, shared) = (threads::RUN.next_multiple_of(self.size), threads::worth(images.len() / 2));
        threads::by_parts(&mut images, length, shared, &|_, blocks| {
            for block in blocks.chunks_exact_mut(self.size) {
                let start = block[0] - block[0] % self.size as u32;
                block.iter_mut().for_each(|position| *position -= start);
            }
        });
        images
    }
}

/// Images of a set, one after another, and the position of each point among them. An image is listed where that of
/// the first point is new. `None` where they outgrow the domain, which the images of a block do not.
fn spread(tower: &Tower, set: &[u32], cx: &Context) -> Result<Option<(Vec<u32>, Vec<u32>)>> {
    let (degree, size) = (tower.degree(), set.len());
    // The labels of the first tree make the layers few and wide.
    let labels = tower.trees().take(1).flat_map(Tree::labels);
    let mut letters = tower.generators_at(0).to_vec();
    letters.extend(labels.filter(|label| !tower.generators_at(0).contains(label)));
    let (mut points, mut end) = (threads::filled(degree, 0), size);
    let positions = Slots::new(degree, UNPLACED);
    points[..size].copy_from_slice(set);
    positions.number(set, 0);
    let mut layer = 0..end;
    while !layer.is_empty() {
        for table in letters.iter().map(|&letter| tower.table(letter)) {
            cx.poll()?;
            let is_new = |start: u32| positions.get(table[points[start as usize] as usize]) == UNPLACED;
            let sources = kernel::select(layer.start / size..layer.end / size, |set| (set * size) as u32, is_new);
            let (listed, room) = points.split_at_mut(end);
            let Some(room) = room.get_mut(..sources.len() * size) else { return Ok(None) };
            threads::update(room, 4, &|first, images| {
                let (mut source, mut place, mut rest) = (first / size, first % size, &mut *images);
                while let Some(part) = rest.split_off_mut(..rest.len().min(size - place)).filter(|p| !p.is_empty()) {
                    part.copy_from_slice(&listed[sources[source] as usize + place..][..part.len()]);
                    (source, place) = (source + 1, 0);
                }
                kernel::map(images, table);
                positions.number(images, (end + first) as u32);
            });
            end += sources.len() * size;
        }
        layer = layer.end..end;
    }
    points.truncate(end);
    Ok(Some((points, positions.into_table())))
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

    /// The partition of all points in which those with equal keys lie together.
    pub fn by_keys(keys: impl Iterator<Item = u64>) -> Self {
        let mut keyed: Vec<(u64, u32)> = keys.zip(0..).collect();
        keyed.par_sort_unstable();
        let mut classes = Self { class_of: vec![0; keyed.len()], firsts: Vec::new() };
        for (class, run) in (0..).zip(keyed.chunk_by(|a, b| a.0 == b.0)) {
            classes.firsts.push(run[0].1);
            run.iter().for_each(|&(_, point)| classes.class_of[point as usize] = class);
        }
        classes
    }

    /// The same classes on the new numbers.
    pub fn renumbered(&self, renumbering: &Renumbering) -> Self {
        let firsts = kernel::mapped(&self.firsts, renumbering.numbers());
        Self { class_of: kernel::mapped(renumbering.points(), &self.class_of), firsts }
    }

    /// Whether the permutation maps classes onto classes.
    pub fn is_preserved_by(&self, table: &[u32]) -> bool {
        let mut targets = kernel::mapped(&kernel::mapped(&self.firsts, table), &self.class_of);
        if targets.contains(&UNPLACED) {
            return false;
        }
        // The points of no class stay among themselves.
        targets.push(UNPLACED);
        let (class_of, targets) = (&self.class_of[..], &targets[..]);
        let differs = move |(&own, &image): (&u32, &u32)| {
            class_of[image as usize] ^ targets[(own as usize).min(targets.len() - 1)]
        };
        let follows = move |run: Range<usize>| {
            class_of[run.clone()].iter().zip(&table[run]).map(differs).fold(0, |all, bits| all | bits) == 0
        };
        kernel::warm(class_of, table.len());
        threads::all_runs(table.len(), 2, follows)
    }

    pub fn len(&self) -> usize {
        self.firsts.len()
    }

    pub fn are_together(&self, a: u32, b: u32) -> bool {
        self.class_of[a as usize] == self.class_of[b as usize]
    }

    /// The image of each class under a permutation that permutes them.
    pub fn images(&self, image: impl Fn(u32) -> u32) -> Vec<u32> {
        self.firsts.iter().map(|&first| self.class_of[image(first) as usize]).collect()
    }

    /// Whether a permutation that permutes the classes keeps each.
    pub fn is_fixed_by(&self, table: &[u32]) -> bool {
        self.firsts.iter().zip(0..).all(|(&first, class)| self.class_of[table[first as usize] as usize] == class)
    }

    /// Whether no class holds a moved point but its first. An element that keeps each class then moves none.
    pub fn separates_what_moves(&self, perms: &[Perm]) -> bool {
        let is_moved = |point: u32| perms.iter().any(|perm| perm.image(point) != point);
        let shared = |(point, &class): (u32, &u32)| self.firsts.get(class as usize) != Some(&point) && is_moved(point);
        !(0..).zip(&self.class_of).any(shared)
    }

    /// The permutation of the classes, which the word must permute.
    pub fn induce(&self, alphabet: &Alphabet, word: &Word, cx: &Context) -> Result<Perm> {
        let mut images = alphabet.carried(word, &self.firsts, cx)?;
        kernel::map(&mut images, &self.class_of);
        Ok(Perm::new(images))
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

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        self.induce(ambient, word, cx)
    }
}
