//! Comparing many words with the identity on a witness, in the order that suits the caches.

use rayon::prelude::*;

use super::{Alphabet, Letter, Tower, Word};
use crate::Result;
use crate::context::Context;
use crate::perm::kernel;

/// Tables of fewer points stay in the caches in any order.
const LARGE_DEGREE: usize = 1 << 14;

/// The most points in a cluster of small orbits. Its tables then stay in the first two caches.
const CLUSTER: usize = 1 << 11;

/// The look-ups between two polls of the limits.
const POLL_LOOKUPS: usize = 1 << 25;

/// The index of a word, and a point that it moves.
type Moved = Option<(usize, u32)>;

/// A base of a group, laid out for the comparison.
pub(super) struct Witness {
    points: Vec<u32>,
    /// Unions of small orbits, which are tested on renumbered tables, and each point's place in its cluster.
    clusters: Vec<Vec<u32>>,
    places: Vec<u32>,
}

impl Witness {
    pub fn plain(points: &[u32]) -> Self {
        Self { points: points.to_vec(), clusters: Vec::new(), places: Vec::new() }
    }

    /// Gathers the small orbits of the tower's group in clusters, where they hold much of the witness.
    pub fn clustered(tower: &Tower, points: &[u32], cx: &mut Context) -> Self {
        let mut witness = Self::plain(points);
        let outside = points.iter().filter(|&&point| !tower.tree(0).contains(point)).count();
        if tower.degree() < LARGE_DEGREE || 8 * outside < tower.degree() {
            return witness;
        }
        let orbits = tower.orbits(cx);
        witness.points.retain(|&point| orbits.class(orbits.class_of(point)).len() > CLUSTER);
        witness.places = vec![0; tower.degree()];
        let mut cluster = Vec::new();
        for orbit in orbits.classes().filter(|orbit| (2..=CLUSTER).contains(&orbit.len())) {
            if cluster.len() + orbit.len() > CLUSTER {
                witness.clusters.push(std::mem::take(&mut cluster));
            }
            orbit.iter().zip(cluster.len() as u32..).for_each(|(&point, place)| witness.places[point as usize] = place);
            cluster.extend_from_slice(orbit);
        }
        witness.clusters.push(cluster);
        witness
    }

    /// A word that is not the identity, if there is one. The choice does not depend on the number of threads.
    pub fn find_moved(&self, alphabet: &Alphabet, words: &[Word], cx: &mut Context) -> Result<Moved> {
        let letters: usize = words.iter().map(|word| word.len()).sum();
        let (degree, width) = (alphabet.degree(), self.points.len());
        // A sparse witness meets each line of a table once, unless the words go through the table together.
        let together =
            if degree >= LARGE_DEGREE && 8 * width < degree { (2 * degree / width.max(1)).min(96) } else { 1 };
        let batches: Vec<_> = words.chunks(together).zip((0..).step_by(together)).collect();
        let on_points = |&(words, first): &(&[Word], usize)| {
            moved_together(alphabet, words, &self.points).map(|(word, point)| (first + word, point))
        };
        let moved = find_first(&batches, letters * width, on_points, cx)?;
        if moved.is_some() {
            return Ok(moved);
        }
        let on_cluster = |cluster: &Vec<u32>| self.moved_in_cluster(alphabet, words, cluster);
        find_first(&self.clusters, letters * self.clusters.iter().map(Vec::len).sum::<usize>(), on_cluster, cx)
    }

    fn moved_in_cluster(&self, alphabet: &Alphabet, words: &[Word], cluster: &[u32]) -> Moved {
        let identity: Vec<u16> = (0..cluster.len() as u16).collect();
        let mut tables: Vec<Option<Box<[u16; CLUSTER]>>> = vec![None; 2 * alphabet.recipes().len()];
        for &letter in words.iter().flat_map(|word| word.iter()) {
            if tables[letter as usize].is_none() {
                let mut images = cluster.to_vec();
                [alphabet.table(letter), &self.places].iter().for_each(|step| kernel::map(&mut images, step));
                let (mut table, mut inverse) = (Box::new([0; CLUSTER]), Box::new([0; CLUSTER]));
                for (&place, image) in identity.iter().zip(images) {
                    (table[usize::from(place)], inverse[image as usize]) = (image as u16, place);
                }
                (tables[letter as usize], tables[letter as usize ^ 1]) = (Some(table), Some(inverse));
            }
        }
        words.iter().enumerate().find_map(|(index, word)| {
            let mut images = identity.clone();
            let steps: Vec<_> = word.iter().filter_map(|&letter| tables[letter as usize].as_deref()).collect();
            kernel::map_narrow(&mut images, &steps);
            first_difference(&identity, &images).map(|place| (index, cluster[place]))
        })
    }
}

fn first_difference<T: PartialEq>(points: &[T], images: &[T]) -> Option<usize> {
    (points != images).then(|| points.iter().zip(images).position(|(point, image)| point != image))?
}

/// The first outcome among tasks that take `lookups` in all, with threads and with polls in between.
fn find_first<T: Sync>(
    tasks: &[T],
    lookups: usize,
    run: impl Fn(&T) -> Moved + Sync,
    cx: &mut Context,
) -> Result<Moved> {
    cx.count_lookups(lookups);
    let share = (POLL_LOOKUPS * tasks.len() / lookups.max(1)).max(4) * rayon::current_num_threads();
    for (done, part) in tasks.chunks(share).enumerate() {
        cx.step(done * share, tasks.len())?;
        let moved = match kernel::worth_threads(lookups) {
            true => part.par_iter().with_max_len(1).find_map_first(&run),
            false => part.iter().find_map(&run),
        };
        if moved.is_some() {
            return Ok(moved);
        }
    }
    cx.step(0, 0).map(|()| None)
}

/// Applies the words to the points, always advancing by the letter that most of them need next.
fn moved_together(alphabet: &Alphabet, words: &[Word], points: &[u32]) -> Moved {
    let mut images = points.repeat(words.len());
    let mut rests: Vec<&[Letter]> = words.iter().map(|word| &word[..]).collect();
    let mut next = Vec::new();
    while words.len() > 1 && !points.is_empty() {
        next.clear();
        next.extend(rests.iter().filter_map(|rest| rest.first().copied()));
        next.sort_unstable();
        let Some(run) = next.chunk_by(|a, b| a == b).max_by_key(|run| run.len()) else { break };
        let table = alphabet.table(run[0]);
        kernel::warm(table, run.len() * points.len());
        for (rest, row) in rests.iter_mut().zip(images.chunks_exact_mut(points.len())) {
            if rest.first() == Some(&run[0]) {
                kernel::map(row, table);
                *rest = &rest[1..];
            }
        }
    }
    rests.iter().zip(images.chunks_exact_mut(points.len().max(1))).enumerate().find_map(|(index, (rest, row))| {
        alphabet.apply_alone(rest, row);
        first_difference(points, row).map(|place| (index, points[place]))
    })
}
