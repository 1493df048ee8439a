//! Comparing many words with the identity on a witness, in the order that suits the caches.

use std::borrow::Cow;

use crate::Result;
use crate::chain::sift::clusters::{CLUSTER, Clusters};
use crate::chain::sift::formula::Covered;
use crate::chain::{Alphabet, Letter, Tower, Word};
use crate::context::{Context, POLL_LOOKUPS};
use crate::perm::{kernel, threads};

/// Tables of fewer points stay in the caches in any order.
pub(super) const LARGE_DEGREE: usize = 1 << 14;

/// The most words that go through the tables together.
const MOST_TOGETHER: usize = 96;

/// On fewer points, choosing the next letter costs more than going together saves.
const LEAST_TOGETHER: usize = 32;

/// The index of a word, and a point that it moves.
pub(in crate::chain) type Moved = Option<(usize, u32)>;

/// A base of a group, laid out for the comparison.
pub(in crate::chain) struct Witness<'a> {
    points: Cow<'a, [u32]>,
    clusters: Clusters,
    covered: Option<&'a Covered>,
}

impl<'a> Witness<'a> {
    pub fn plain(points: &'a [u32]) -> Self {
        Self::with_formula(points, None)
    }

    pub fn with_formula(points: &'a [u32], covered: Option<&'a Covered>) -> Self {
        Self { points: points.into(), clusters: Clusters::default(), covered }
    }

    /// Gathers the small orbits of the tower's group in clusters, where they hold much of the witness.
    pub fn clustered(tower: &Tower, points: &'a [u32], cx: &mut Context) -> Result<Self> {
        let outside = points.iter().filter(|&&point| !tower.tree(0).contains(point)).count();
        if tower.degree() < LARGE_DEGREE || 8 * outside < tower.degree() {
            return Ok(Self::plain(points));
        }
        let orbits = tower.orbits(cx)?;
        let mut is_met = vec![false; orbits.len()];
        points.iter().for_each(|&point| is_met[orbits.class_of(point)] = true);
        let met = orbits.classes().zip(is_met).filter_map(|(orbit, is_met)| is_met.then_some(orbit));
        let points = threads::select(points, |point| orbits.class(orbits.class_of(point)).len() > CLUSTER);
        Ok(Self { points: points.into(), clusters: Clusters::new(met, tower.degree()), covered: None })
    }

    /// Its points, where they are so few that a word on them alone would wait for each of its loads.
    pub fn few_points(&self) -> Option<&[u32]> {
        (self.points.len() < LEAST_TOGETHER && self.clusters.is_empty()).then_some(&self.points)
    }

    /// A word that is not the identity, if there is one. The choice does not depend on the number of threads.
    pub fn find_moved(&self, alphabet: &Alphabet, words: &[Word], cx: &mut Context) -> Result<Moved> {
        if let Some(covered) = self.covered.filter(|_| 2 * self.points.len() > alphabet.degree()) {
            return self.moved_by_formula(alphabet, covered, words, cx);
        }
        let letters: usize = words.iter().map(|word| word.len()).sum();
        let (degree, width) = (alphabet.degree(), self.points.len());
        // A sparse witness meets each line of a table once, unless the words go through the table together.
        let sparse = degree >= LARGE_DEGREE && 8 * width < degree && width >= LEAST_TOGETHER;
        let most = if sparse { (2 * degree / width.max(1)).min(MOST_TOGETHER) } else { 1 };
        let together = words.len().div_ceil(words.len().div_ceil(most).max(1)).max(1);
        let batches: Vec<_> = words.chunks(together).zip((0..).step_by(together)).collect();
        let moved = if degree >= kernel::SHARED_DEGREE || batches.len() == 1 {
            self.moved_batch_by_batch(alphabet, &batches, cx)?
        } else {
            let on_points = |&(words, first): &(&[Word], usize), cx: &Context| {
                Ok(moved_together(alphabet, words, &self.points, cx)?.map(|(word, point)| (first + word, point)))
            };
            find_first(&batches, letters * width, on_points, cx)?
        };
        if moved.is_some() { Ok(moved) } else { self.clusters.find_moved(alphabet, words, cx) }
    }

    fn moved_by_formula(
        &self,
        alphabet: &Alphabet,
        covered: &Covered,
        words: &[Word],
        cx: &mut Context,
    ) -> Result<Moved> {
        for (index, word) in words.iter().enumerate().filter(|(_, word)| !word.is_empty()) {
            let mut images = threads::copy(&self.points);
            covered.carry(alphabet, word, &mut images, cx)?;
            if let Some(place) = first_difference(&self.points, &images) {
                return Ok(Some((index, self.points[place])));
            }
        }
        Ok(None)
    }

    /// Each thread takes some of the points, so that all read the same table at about the same time.
    fn moved_batch_by_batch(
        &self,
        alphabet: &Alphabet,
        batches: &[(&[Word], usize)],
        cx: &mut Context,
    ) -> Result<Moved> {
        for (done, &(words, first)) in batches.iter().enumerate() {
            cx.step(done, batches.len())?;
            let lookups = self.points.len() * words.iter().map(|word| word.len()).sum::<usize>();
            cx.count_lookups(lookups);
            let count = if threads::worth(lookups) { rayon::current_num_threads() } else { 1 };
            let parts: Vec<&[u32]> = self.points.chunks(self.points.len().div_ceil(count).max(1)).collect();
            let moved = threads::collect(&parts, lookups, |points| moved_together(alphabet, words, points, cx));
            let moved = moved.into_iter().collect::<Result<Vec<_>>>()?;
            if let Some((word, point)) = moved.into_iter().flatten().min_by_key(|moved| moved.0) {
                return Ok(Some((first + word, point)));
            }
        }
        cx.step(0, 0).map(|()| None)
    }
}

pub(in crate::chain) fn first_difference<T: PartialEq>(points: &[T], images: &[T]) -> Option<usize> {
    (points != images).then(|| points.iter().zip(images).position(|(point, image)| point != image))?
}

/// The first outcome among tasks that take `lookups` in all, with threads and with polls in between.
pub(in crate::chain) fn find_first<T: Sync>(
    tasks: &[T],
    lookups: usize,
    run: impl Fn(&T, &Context) -> Result<Moved> + Sync,
    cx: &mut Context,
) -> Result<Moved> {
    cx.count_lookups(lookups);
    let share = (POLL_LOOKUPS * tasks.len() / lookups.max(1)).max(4) * rayon::current_num_threads();
    for (done, part) in tasks.chunks(share).enumerate() {
        cx.step(done * share, tasks.len())?;
        let moved = threads::find_first(part.len(), threads::worth(lookups), &|task| run(&part[task], cx).transpose());
        if moved.is_some() {
            return moved.transpose();
        }
    }
    cx.step(0, 0).map(|()| None)
}

/// Applies the words to the points, always advancing by the letter that most of them need next.
fn moved_together(alphabet: &Alphabet, words: &[Word], points: &[u32], cx: &Context) -> Result<Moved> {
    let mut images = points.repeat(words.len());
    let mut rests: Vec<&[Letter]> = words.iter().map(|word| &word[..]).collect();
    let mut next = Vec::new();
    while words.len() > 1 && !points.is_empty() {
        cx.poll()?;
        next.clear();
        next.extend(rests.iter().filter_map(|rest| rest.first().copied()));
        next.sort_unstable();
        let Some(run) = next.chunk_by(|a, b| a == b).max_by_key(|run| run.len()) else { break };
        let table = alphabet.lookup(run[0]);
        table.warm(run.len() * points.len());
        for (rest, row) in rests.iter_mut().zip(images.chunks_exact_mut(points.len())) {
            if rest.first() == Some(&run[0]) {
                table.map(row);
                *rest = &rest[1..];
            }
        }
    }
    for (index, (rest, row)) in rests.iter().zip(images.chunks_exact_mut(points.len().max(1))).enumerate() {
        for part in rest.chunks(POLL_LOOKUPS.div_ceil(4 * row.len())) {
            cx.poll()?;
            alphabet.apply_alone(part, row);
        }
        if let Some(place) = first_difference(points, row) {
            return Ok(Some((index, points[place])));
        }
    }
    Ok(None)
}
