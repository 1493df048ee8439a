//! The natural action behind an action on subsets or on tuples.
//!
//! Babai, Luks and Seress ("Permutation groups in NC", procedure NATURAL_ACTION) recover the letters as sets of
//! points: the subsets that hold a letter, or the tuples with a given entry in one place. `letters` guesses one
//! such set, and here the guess is checked on every point. The blocks of two crossing systems serve as well.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::letters::guess_letters;
use super::set_keys::{hashed, key, weights};
use super::signatures::{OUTSIDE, signatures};
use crate::action::{Action, Blocks, is_plainly_primitive};
use crate::arith::{Keyed, scramble};
use crate::chain::{Chain, Tower, Word, broken};
use crate::context::{Context, Lease, POLL_LOOKUPS};
use crate::perm::{Renumbering, kernel, threads};
use crate::{Perm, Result};

/// A family of sets of points of the first basic orbit.
///
/// Invariant: the generators permute the sets, each point of the orbit lies in `rank` of them, and no two points
/// lie in the same ones. So the action on the sets is as faithful as that on the orbit.
pub(crate) struct Sets {
    rank: usize,
    /// The `rank` sets of each point, in ascending order; `OUTSIDE` for the points of other orbits.
    signatures: Vec<u32>,
    /// Set after set, a few of its points that lie together in no other.
    marks: Vec<u32>,
    /// Where the marks of each set start, and where the last ones end.
    starts: Vec<u32>,
    /// Weights of the sets under which no two choices of `rank` have one key.
    weights: Vec<u64>,
    /// The point of each hashed key. It is kept from the first lift on, where memory is ample.
    directory: OnceLock<(Keyed<u32>, Lease)>,
}

/// The bytes of the marks and the weight of a set, roughly.
const SET_BYTES: usize = 64;

/// The bytes of a directory for each point, roughly.
const DIRECTORY_BYTES: usize = 32;

/// The points that one task checks.
const RUN: usize = 1 << 10;

/// The images of a set are told apart by about this many of their points.
const FINGERPRINT: usize = 64;

impl Sets {
    /// Below this degree the given action is small enough.
    pub const LEAST_DEGREE: usize = 100;

    /// A family of at most half as many sets as points, where the guess works. The tower may be incomplete.
    pub fn find(tower: &Tower, cx: &mut Context) -> Result<Option<Self>> {
        let degree = tower.tree(0).orbit().len();
        if degree < Self::LEAST_DEGREE || tower.base().len() < 2 || is_plainly_primitive(tower) {
            return Ok(None);
        }
        for (letter, rank) in guess_letters(tower, cx)? {
            cx.poll()?;
            let _lease = cx.reserve((8 * rank + 8) * tower.degree())?;
            if let Some(sets) = Self::from_set(tower, letter, rank, cx) {
                return Ok(Some(sets));
            }
        }
        // A limit ends a guess like a miss.
        cx.poll().map(|()| None)
    }

    fn from_set(tower: &Tower, first: Vec<u32>, rank: usize, cx: &mut Context) -> Option<Self> {
        let degree = tower.tree(0).orbit().len();
        let count = (rank * degree).checked_div(first.len()).filter(|count| count * first.len() == rank * degree)?;
        let members = (2 * count <= degree).then(|| images_of_set(tower, first, count, cx))??;
        let sets = Self::from_members(tower, members.iter().map(Vec::as_slice).collect(), rank, cx)?;
        drop(members);
        let (tables, keys) = (tower.generator_tables(0), sets.keys());
        cx.count_lookups(degree * (rank + 2) * tables.len());
        tables.iter().all(|table| cx.poll().is_ok() && sets.induce_on_orbit(table, &keys).is_some()).then_some(sets)
    }

    /// The blocks of two systems, where each point is told by its two blocks and there is room for that.
    pub fn from_crossing(tower: &Tower, systems: [&Blocks; 2], cx: &mut Context) -> Option<Self> {
        let members: Vec<&[u32]> = systems.into_iter().flat_map(Blocks::blocks).collect();
        cx.check_room(8 * tower.degree() + SET_BYTES * members.len()).ok()?;
        Self::from_members(tower, members, 2, cx)
    }

    /// The family of the given sets, whose sizes add up to `rank` times the length of the orbit. The caller
    /// knows or checks that the generators permute them.
    fn from_members(tower: &Tower, members: Vec<&[u32]>, rank: usize, cx: &mut Context) -> Option<Self> {
        let weights = weights(members.len(), rank)?;
        let signatures = signatures(&members, rank, tower.degree(), cx)?;
        let mut sets =
            Self { rank, signatures, weights, marks: Vec::new(), starts: vec![0], directory: OnceLock::new() };
        let is_short = |point: u32| sets.signature(point)[rank - 1] == OUTSIDE && tower.tree(0).contains(point);
        if !threads::all_runs(tower.degree(), 1, |mut run| !run.any(|point| is_short(point as u32))) {
            return None;
        }
        for points in &members {
            let marks = sets.mark(points, cx)?;
            sets.marks.extend(marks);
            sets.starts.push(sets.marks.len() as u32);
        }
        // Equal signatures form a block system, so it suffices that one point stands alone.
        let alone =
            members[0].iter().filter(|&&point| sets.signature(point) == sets.signature(members[0][0])).count() == 1;
        alone.then_some(sets)
    }

    /// The same sets on the new numbers.
    pub fn renumbered(self, renumbering: &Renumbering) -> Self {
        let signatures = renumbering.points().iter().flat_map(|&point| self.signature(point)).copied().collect();
        let marks = kernel::mapped(&self.marks, renumbering.numbers());
        Self { signatures, marks, directory: OnceLock::new(), ..self }
    }

    /// The number of sets.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of sets that hold a point of the orbit.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Point after point, the sets that hold it. A point of another orbit has numbers beyond the last set.
    pub fn rows(&self) -> &[u32] {
        &self.signatures
    }

    fn signature(&self, point: u32) -> &[u32] {
        &self.signatures[point as usize * self.rank..][..self.rank]
    }

    /// The sets that hold a point of the orbit, in ascending order.
    pub fn holding(&self, point: u32) -> Option<Vec<u32>> {
        self.is_inside(point).then(|| self.signature(point).to_vec())
    }

    /// The number of points, those of other orbits included.
    pub fn all_points(&self) -> usize {
        self.signatures.len() / self.rank
    }

    /// The points that lie in no set.
    pub fn others(&self) -> Vec<u32> {
        threads::select_below(self.all_points(), |point| !self.is_inside(point))
    }

    fn is_inside(&self, point: u32) -> bool {
        self.signature(point)[0] != OUTSIDE
    }

    /// The sets that hold all the points.
    fn shared(&self, points: &[u32]) -> impl Iterator<Item = u32> {
        let in_all = |set: &u32| points[1..].iter().all(|&point| self.signature(point).contains(set));
        self.signature(points[0]).iter().copied().filter(in_all)
    }

    fn mark(&self, members: &[u32], cx: &mut Context) -> Option<SmallVec<[u32; 8]>> {
        let mut marks = SmallVec::new();
        for _ in 0..64 {
            marks.push(*cx.pick(members));
            if self.shared(&marks).count() == 1 {
                return Some(marks);
            }
        }
        None
    }

    /// A base of the group induced on the orbit.
    pub fn base(&self) -> Vec<u32> {
        self.marks.clone()
    }

    /// The images of the sets under a map that is known to permute them, from those of the marks.
    fn set_images(&self, images: &[u32]) -> Option<Perm> {
        let between = |first: usize, end: usize| &images[self.starts[first] as usize..self.starts[end] as usize];
        let runs = threads::by_runs(self.len(), 16, |run| {
            kernel::fetch_rows(&self.signatures, self.rank, between(run.start, run.end));
            run.map(|set| self.shared(between(set, set + 1)).next().unwrap_or(u32::MAX)).collect::<Vec<_>>()
        });
        Perm::from_images(runs.concat()).ok()
    }

    #[inline]
    fn key(&self, point: usize) -> u64 {
        key_of_row(self.signature(point as u32), &self.weights)
    }

    pub fn keys(&self) -> Vec<u64> {
        threads::tabulate(self.all_points(), |point| self.key(point))
    }

    /// The weight of each set's image.
    fn moved_weights(&self, perm: &Perm) -> Vec<u64> {
        (0..self.len() as u32).map(|set| self.weights[perm.image(set) as usize]).collect()
    }

    /// The permutation of the sets, where the table permutes them. It is checked on every point.
    pub fn induce_on_orbit(&self, table: &[u32], keys: &[u64]) -> Option<Perm> {
        let induced = self.set_images(&kernel::mapped(&self.marks, table))?;
        let moved = self.moved_weights(&induced);
        let follows = |run: std::ops::Range<usize>| {
            let found: Vec<u64> = table[run.clone()].iter().map(|&image| keys[image as usize]).collect();
            let rows = self.signatures[run.start * self.rank..].chunks_exact(self.rank);
            rows.zip(found).fold(0, |bits, (row, found)| bits | found ^ key_of_row(row, &moved)) == 0
        };
        threads::all_runs(table.len(), self.rank + 1, follows).then_some(induced)
    }

    fn induce_by_keys(&self, perm: &Perm, keys: &[u64]) -> Option<Perm> {
        let perm = (perm.moved_degree() <= keys.len()).then(|| perm.tabulated(keys.len()))?;
        let table = perm.images();
        let is_allowed = |point: usize| (keys[point] != 0) | (table[point] as usize == point);
        threads::all_runs(keys.len(), 1, |mut run| run.all(is_allowed)).then(|| self.induce_on_orbit(table, keys))?
    }

    /// The permutation of the sets, where `perm` permutes them and fixes every point of the other orbits.
    pub fn induce(&self, perm: &Perm) -> Option<Perm> {
        self.induce_by_keys(perm, &self.keys())
    }

    /// The same for several permutations.
    pub fn induce_all(&self, perms: &[Perm], cx: &Context) -> Result<Option<Vec<Perm>>> {
        let keys = std::cell::LazyCell::new(|| self.keys());
        perms.iter().map(|perm| cx.poll().map(|()| self.induce_by_keys(perm, &keys))).collect()
    }

    /// The permutation of the sets that a generator of the tower induces.
    pub fn induce_generator(&self, generator: &Perm) -> Result<Perm> {
        self.set_images(&kernel::mapped(&self.marks, generator.tabulated(self.all_points()).images()))
            .ok_or_else(broken)
    }

    fn new_directory(&self, cx: &Context) -> Result<Keyed<u32>> {
        let mut points = Keyed::default();
        points.reserve(self.all_points());
        for point in (0..self.all_points()).filter(|&point| self.is_inside(point as u32)) {
            if points.len().is_multiple_of(RUN) {
                cx.poll()?;
            }
            if points.insert(hashed(self.key(point)), point as u32).is_some() {
                return Err(broken());
            }
        }
        Ok(points)
    }

    /// The permutations of the points that induce the given elements of the group on the sets.
    pub fn lift(&self, perms: &[Perm], cx: &Context) -> Result<Vec<Perm>> {
        if perms.is_empty() {
            return Ok(Vec::new());
        }
        let bytes = DIRECTORY_BYTES * self.all_points();
        if self.directory.get().is_none()
            && let Some(lease) = cx.reserve_if_ample(bytes)
        {
            let directory = self.new_directory(cx)?;
            self.directory.get_or_init(|| (directory, lease));
        }
        let passing;
        let points = match self.directory.get() {
            Some((kept, _)) => kept,
            None => {
                passing = (cx.reserve(bytes)?, self.new_directory(cx)?);
                &passing.1
            }
        };
        let _lease = cx.reserve(4 * perms.len() * self.all_points())?;
        let lift = |perm: &Perm| {
            let moved = self.moved_weights(perm);
            let mut images = Vec::with_capacity(self.all_points());
            // With the keys of a run at hand, its look-ups do not wait for each other.
            for run in self.signatures.chunks(RUN * self.rank) {
                cx.poll()?;
                let keys = run.chunks_exact(self.rank).map(|row| (row[0] != OUTSIDE).then(|| hashed(key(row, &moved))));
                for key in keys.collect::<Vec<_>>() {
                    let image = key.map_or(Some(images.len() as u32), |key| points.get(&key).copied());
                    images.push(image.ok_or_else(broken)?);
                }
            }
            Ok(Perm::new(images))
        };
        threads::collect(perms, perms.len() * self.signatures.len(), lift).into_iter().collect()
    }
}

impl Action for Sets {
    fn degree(&self) -> usize {
        self.len()
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        cx.poll()?;
        self.set_images(&ambient.carried(word, &self.marks, cx)?).ok_or_else(broken)
    }
}

/// The key of a point's row under some weights, or 0 outside the orbit. Under the sets' own weights, no other point has that.
#[inline]
fn key_of_row(row: &[u32], weights: &[u64]) -> u64 {
    if row[0] == OUTSIDE { 0 } else { key(row, weights) }
}

/// The images of a set, where exactly `count` are told apart by the points of a random sample that they hold.
fn images_of_set(tower: &Tower, first: Vec<u32>, count: usize, cx: &mut Context) -> Option<Vec<Vec<u32>>> {
    /// A mark for the points of the sample, and one for those that a generator takes there.
    const SAMPLED: u8 = 1;
    const SOURCE: u8 = 2;
    let (orbit, tables) = (tower.tree(0).orbit(), tower.generator_tables(0));
    let sample: Vec<u32> = match first.len() > 2 * FINGERPRINT {
        true => (0..FINGERPRINT * orbit.len() / first.len()).map(|_| *cx.pick(orbit)).collect(),
        false => orbit.to_vec(),
    };
    let mut marks = vec![0; tower.degree()];
    sample.iter().for_each(|&point| marks[point as usize] = SAMPLED);
    for &letter in tower.generators_at(0) {
        cx.poll().ok()?;
        sample.iter().for_each(|&point| marks[tower.table(letter ^ 1)[point as usize] as usize] |= SOURCE);
    }
    let hash = |points: &[u32]| {
        let sampled = points.iter().filter(|&&point| marks[point as usize] & SAMPLED != 0);
        sampled.fold(0u64, |sum, &point| sum.wrapping_add(scramble(u64::from(point) + 1)))
    };
    let mut seen = std::collections::HashSet::from([hash(&first)]);
    let (mut sets, mut done) = (vec![first], 0);
    while done < sets.len() && sets.len() < count {
        cx.poll().ok()?;
        let (layer, size) =
            (&sets[done..sets.len().min(done + POLL_LOOKUPS.div_ceil(sets[0].len() * tables.len()))], sets[0].len());
        let hashes = threads::collect(layer, layer.len() * size, |set| {
            let mut sources = set.clone();
            kernel::keep(&mut sources, |point| marks[point as usize] & SOURCE != 0);
            tables.iter().map(|table| hash(&kernel::mapped(&sources, table))).collect::<Vec<_>>()
        });
        let steps = layer.iter().flat_map(|set| tables.iter().map(move |table| (set, table)));
        let new: Vec<_> =
            steps.zip(hashes.concat()).filter(|step| seen.insert(step.1)).take(count + 1 - sets.len()).collect();
        let images = threads::collect(&new, 2 * new.len() * size, |((set, table), _)| kernel::mapped(set, table));
        done += layer.len();
        sets.extend(images);
    }
    (sets.len() == count).then_some(sets)
}
