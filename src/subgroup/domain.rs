//! The points on which a subgroup's own chain acts.

use std::borrow::Cow;
use std::sync::Arc;

use crate::chain::{Alphabet, Chain, Images, Letter, Tower, Word, broken};
use crate::context::Context;
use crate::perm::{kernel, threads};
use crate::{Perm, Result};

/// Up to this degree, numbering a subset of the points costs more than it saves.
const SMALL_DEGREE: usize = 64;

/// A subgroup acts on all points once its orbits through the base hold more than one in this many.
const DENSE_SHARE: usize = 3;

/// The points that a search visits between two polls of the limits.
const POLL_POINTS: usize = 1 << 12;

/// The points on which a word is tried before it is taken to preserve a set. Tests meet the case that it does not.
const SAMPLE: usize = if cfg!(test) { 1 } else { 32 };

const ABSENT: u32 = u32::MAX;

/// The images of some points under the word with an index.
type Carry<'a> = &'a dyn Fn(usize, &[u32], &mut Context) -> Result<Vec<u32>>;

fn carried(alphabet: &Alphabet, word: &Word, points: &[u32], cx: &mut Context) -> Result<Vec<u32>> {
    cx.count_lookups(word.len() * points.len());
    alphabet.carried(word, points, cx)
}

/// Some points of a larger domain, numbered from 0 in the order of insertion.
#[derive(Clone)]
pub(crate) struct Points {
    list: Vec<u32>,
    /// The number of each point, and `ABSENT` for the others.
    numbers: Vec<u32>,
}

impl Points {
    /// The given points, which are distinct.
    pub fn new(degree: usize, points: &[u32]) -> Self {
        Self { list: threads::copy(points), numbers: threads::positions(degree, points, ABSENT) }
    }

    /// The union of the orbits of some points.
    pub fn orbit(degree: usize, seeds: &[u32], tables: &[&[u32]], cx: &Context) -> Result<Self> {
        let mut orbit = Self::new(degree, &[]);
        seeds.iter().for_each(|&point| _ = orbit.insert(point));
        let mut done = 0;
        while let Some(&point) = orbit.list.get(done) {
            if done % POLL_POINTS == 0 {
                cx.poll()?;
            }
            tables.iter().for_each(|table| _ = orbit.insert(table[point as usize]));
            done += 1;
        }
        Ok(orbit)
    }

    /// Adds the images under the words, of which the first `closed` preserve the points so far. Gives up with `false`
    /// once there are more than `most`.
    pub fn close_under(
        &mut self,
        alphabet: &Alphabet,
        words: &[Word],
        closed: usize,
        most: usize,
        cx: &mut Context,
    ) -> Result<bool> {
        let done = (0..words.len()).map(|index| if index < closed { self.list.len() } else { 0 }).collect();
        let carry: Carry = &|index, points, cx| carried(alphabet, &words[index], points, cx);
        self.close_by(done, most, carry, &mut |_, _| {}, cx)
    }

    /// `done` has for each word the number of points that it need not map. `record` gets the numbers of the images of the
    /// others, in order.
    fn close_by(
        &mut self,
        mut done: Vec<usize>,
        most: usize,
        carry: Carry,
        record: &mut dyn FnMut(usize, &[u32]),
        cx: &mut Context,
    ) -> Result<bool> {
        while done.iter().any(|&done| done < self.list.len()) {
            let end = self.list.len();
            for (index, done) in done.iter_mut().enumerate().filter(|(_, done)| **done < end) {
                let mut images = carry(index, &self.list[std::mem::replace(done, end)..end], cx)?;
                for image in &mut images {
                    self.insert(*image);
                    *image = self.numbers[*image as usize];
                }
                if self.list.len() > most {
                    return Ok(false);
                }
                record(index, &images);
            }
        }
        Ok(true)
    }

    /// Adds a point, and says whether it is new.
    pub fn insert(&mut self, point: u32) -> bool {
        let new = self.numbers[point as usize] == ABSENT;
        if new {
            self.numbers[point as usize] = self.list.len() as u32;
            self.list.push(point);
        }
        new
    }

    pub fn list(&self) -> &[u32] {
        &self.list
    }

    /// The list, and the number of each point of the larger domain.
    pub fn tables(&self) -> (&[u32], &[u32]) {
        (&self.list, &self.numbers)
    }

    pub fn number(&self, point: u32) -> Option<u32> {
        Some(self.numbers[point as usize]).filter(|&number| number != ABSENT)
    }

    /// Replaces each point by its number, where all have one.
    pub fn renumber(&self, points: &mut [u32]) -> Option<()> {
        kernel::map_through(points, &[&self.numbers]);
        (!points.contains(&ABSENT)).then_some(())
    }

    /// The permutation that a word induces on these points, where it preserves them.
    pub fn restrict(&self, alphabet: &Alphabet, word: &[Letter], cx: &Context) -> Result<Perm> {
        let mut images = alphabet.carried(word, &self.list, cx)?;
        self.renumber(&mut images).ok_or_else(broken)?;
        Ok(Perm::new(images))
    }
}

/// A set of points that holds the ambient base, so that a subgroup which preserves it acts faithfully on it.
#[derive(Clone)]
pub(crate) struct Embedding {
    ambient: Chain,
    /// `None` for all points.
    points: Option<Arc<Points>>,
    /// The ambient base in the local numbering.
    base: Vec<u32>,
    /// Ambient words that need not be multiplied out, with their tables.
    known: Vec<(Word, Perm)>,
}

impl Embedding {
    pub fn all_points(ambient: &Chain) -> Self {
        Self { ambient: ambient.clone(), points: None, base: ambient.base().to_vec(), known: Vec::new() }
    }

    /// The base alone, which the trivial group preserves.
    pub fn least(ambient: &Chain) -> Self {
        if ambient.degree() <= SMALL_DEGREE {
            return Self::all_points(ambient);
        }
        let points = Some(Arc::new(Points::new(ambient.degree(), ambient.base())));
        Self { ambient: ambient.clone(), points, base: (0..ambient.base().len() as u32).collect(), known: Vec::new() }
    }

    /// Takes note that the words are these permutations, where they are stored as tables of the ambient degree.
    pub fn know(&mut self, words: &[Word], perms: &[Perm]) {
        let fits = |(_, perm): &(&Word, &Perm)| perm.sparse().is_none() && perm.degree() == self.ambient.degree();
        self.known = words.iter().zip(perms).filter(fits).map(|(word, perm)| (word.clone(), perm.clone())).collect();
    }

    fn known(&self, word: &Word) -> Option<&Perm> {
        self.known.iter().find(|known| known.0 == *word).map(|known| &known.1)
    }

    fn carried(&self, word: &Word, points: &[u32], cx: &mut Context) -> Result<Vec<u32>> {
        let Some(perm) = self.known(word) else { return carried(&self.ambient, word, points, cx) };
        cx.count_lookups(points.len());
        cx.poll().map(|()| kernel::mapped(points, perm.images()))
    }

    pub fn ambient(&self) -> &Chain {
        &self.ambient
    }

    pub fn base(&self) -> &[u32] {
        &self.base
    }

    pub fn degree(&self) -> usize {
        self.points.as_ref().map_or(self.ambient.degree(), |points| points.list.len())
    }

    /// The ambient point with a local number.
    pub fn global(&self, point: u32) -> u32 {
        self.points.as_ref().map_or(point, |points| points.list[point as usize])
    }

    /// The local number of an ambient point, if it has one.
    pub fn local(&self, point: u32) -> Option<u32> {
        self.points.as_ref().map_or(Some(point), |points| points.number(point))
    }

    /// Closes the points under the words, and says whether they changed. Each word has a table with the local images of
    /// the first points, which may be empty. The tables are completed, unless the embedding ends up with all points.
    pub fn close(&mut self, words: &[Word], tables: &mut [Cow<[u32]>], cx: &mut Context) -> Result<bool> {
        let Some(mut points) = self.points.take() else { return Ok(false) };
        let (before, most) = (points.list.len(), self.ambient.degree() / DENSE_SHARE);
        let done = tables.iter().map(|table| table.len()).collect();
        let carry: Carry = &|index, points, cx| self.carried(&words[index], points, cx);
        let mut record = |index: usize, images: &[u32]| tables[index].to_mut().extend_from_slice(images);
        let is_sparse = Arc::make_mut(&mut points).close_by(done, most, carry, &mut record, cx);
        let has_grown = points.list.len() > before;
        self.points = Some(points);
        if !is_sparse? {
            (self.points, self.base) = (None, self.ambient.base().to_vec());
            return Ok(true);
        }
        Ok(has_grown)
    }

    /// Whether the word takes one of a few points out of the set.
    pub fn is_seen_to_leave(&self, word: &Word) -> bool {
        self.points.as_ref().is_some_and(|points| {
            let mut sample: Images = points.list.iter().copied().step_by(points.list.len() / SAMPLE + 1).collect();
            self.ambient.apply_alone(word, &mut sample);
            sample.iter().any(|&point| points.number(point).is_none())
        })
    }

    /// The local permutation of a word under which the points were closed, from the table that this has left.
    pub fn restrict(&self, word: &Word, table: Cow<[u32]>, cx: &mut Context) -> Result<Perm> {
        match (&self.points, self.known(word)) {
            (Some(_), _) => Ok(Perm::new(table.into_owned())),
            (None, Some(perm)) => Ok(perm.clone()),
            (None, None) => {
                drop(table);
                cx.count_lookups(word.len() * self.degree());
                self.ambient.product(word, cx)
            }
        }
    }

    /// Maps local points by an ambient word; `None` where one leaves the set.
    pub fn apply(&self, word: &Word, points: &mut [u32]) -> Option<()> {
        points.iter_mut().for_each(|point| *point = self.global(*point));
        self.ambient.apply_alone(word, points);
        self.points.as_ref().map_or(Some(()), |set| set.renumber(points))
    }

    /// The ambient word for a word of a local tower.
    pub fn lift(&self, tower: &Tower, word: &[Letter]) -> Result<Word> {
        let mut images = Images::from_slice(&self.base);
        tower.apply_alone(word, &mut images);
        self.word_with_images(&mut images)
    }

    /// The ambient word that maps the base to the given local points.
    pub fn word_with_images(&self, images: &mut [u32]) -> Result<Word> {
        images.iter_mut().for_each(|point| *point = self.global(*point));
        self.ambient.word_with_images(images).ok_or_else(broken)
    }

    /// The word of a local tower for an ambient word, where the tower holds that element.
    pub fn lower(&self, tower: &Tower, word: &Word) -> Option<Word> {
        let mut images: Images = tower.base().iter().chain(&self.base).copied().collect();
        self.apply(word, &mut images)?;
        let mut inverse = Word::default();
        tower.sift(0, &mut inverse, &mut images).ok()?;
        (images[tower.base().len()..] == self.base[..]).then(|| inverse.inverse())
    }
}
