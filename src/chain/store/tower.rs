//! A base with one Schreier tree for each of its points, and sifting through them.

use std::ops::Deref;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::chain::broken;
use crate::chain::orbits::remembered::Remembered;
use crate::chain::store::tree::{MAX_LABELS, Search};
use crate::chain::{Alphabet, Letter, Tree, Word};
use crate::context::{Context, POLL_LOOKUPS};
use crate::perm::{Renumbering, kernel, threads};
use crate::{Factored, Perm, Result};

/// The images of a base, on the stack where the base is short.
pub(crate) type Images = SmallVec<[u32; 32]>;

/// One step of a tower.
#[derive(Clone)]
pub(crate) struct Level {
    pub(in crate::chain) tree: Arc<Tree>,
    /// Letters that generate the same group as the labels of this level and of all deeper ones.
    pub(in crate::chain) generators: Vec<Letter>,
    /// The orbits of the level's group on all points, and those of the next level's group on the tree's points.
    pub(in crate::chain) orbits: Remembered,
    pub(in crate::chain) suborbits: Remembered,
}

impl Level {
    pub(in crate::chain) fn new(tree: Tree, generators: Vec<Letter>) -> Self {
        Self { tree: Arc::new(tree), generators, orbits: Remembered::default(), suborbits: Remembered::default() }
    }
}

/// The data of a stabilizer chain, which may be incomplete.
///
/// Invariant: every label lies in the group of `generators` and fixes the base points above its level. So the
/// products of one transversal element from each level are distinct elements of that group.
#[derive(Clone)]
pub(crate) struct Tower {
    pub(in crate::chain) alphabet: Alphabet,
    pub(in crate::chain) generators: Vec<Letter>,
    pub(in crate::chain) base: Vec<u32>,
    pub(in crate::chain) levels: Vec<Level>,
}

impl Deref for Tower {
    type Target = Alphabet;

    fn deref(&self) -> &Alphabet {
        &self.alphabet
    }
}

impl Tower {
    pub(in crate::chain) fn new(degree: usize) -> Self {
        Self { alphabet: Alphabet::new(degree), generators: Vec::new(), base: Vec::new(), levels: Vec::new() }
    }

    pub fn base(&self) -> &[u32] {
        &self.base
    }

    pub fn tree(&self, level: usize) -> &Tree {
        &self.levels[level].tree
    }

    pub fn trees(&self) -> impl DoubleEndedIterator<Item = &Tree> + ExactSizeIterator {
        self.levels.iter().map(|level| &*level.tree)
    }

    /// Generators of the group at a level: at level 0, the given ones.
    pub fn generators_at(&self, level: usize) -> &[Letter] {
        match level {
            0 => &self.generators,
            _ => self.levels.get(level).map_or(&[], |level| &level.generators),
        }
    }

    pub fn generator_words(&self, level: usize) -> Vec<Word> {
        self.generators_at(level).iter().map(|&letter| Word::of(letter)).collect()
    }

    pub fn generator_tables(&self, level: usize) -> Vec<&[u32]> {
        self.generators_at(level).iter().map(|&letter| self.table(letter)).collect()
    }

    /// The levels from `level` on, over the same alphabet.
    pub fn tail(&self, level: usize) -> Self {
        Self {
            alphabet: self.alphabet.clone(),
            generators: self.generators_at(level).to_vec(),
            base: self.base[level..].to_vec(),
            levels: self.levels[level..].to_vec(),
        }
    }

    /// The tree of any point under the generators of a level, unless it is deeper than 2 log₂ n.
    pub fn tree_from(&self, level: usize, root: u32, cx: &mut Context) -> Result<Option<Tree>> {
        let (labels, allowed) = (self.generators_at(level), 2 * self.degree().ilog2() as usize);
        Ok(match Tree::search(self, root, &labels[..labels.len().min(MAX_LABELS)], allowed, cx)? {
            Search::Shallow(tree) => Some(tree),
            Search::TooDeep(_) | Search::LikelyTooDeep(_) => None,
        })
    }

    /// The same tower with further labels, and for each of the words an equal one of at most one letter.
    pub fn with_products(&self, words: Vec<Word>, cx: &mut Context) -> Result<(Self, Vec<Word>)> {
        let mut extended = self.clone();
        let mut labels = extended
            .alphabet
            .add_products(words.iter().filter(|word| word.len() > 1).cloned().collect(), cx)?
            .into_iter();
        let short = |word: Word| if word.len() > 1 { labels.next().map(Word::of).ok_or_else(broken) } else { Ok(word) };
        Ok((extended, words.into_iter().map(short).collect::<Result<_>>()?))
    }

    /// The same tower on the new numbers. Its words keep their meaning.
    pub(in crate::chain) fn renumbered(self, renumbering: &Renumbering, cx: &mut Context) -> Result<Self> {
        let tables = (renumbering.points(), renumbering.numbers());
        let level = |level: Level| Ok(Level::new(level.tree.renumbered(tables, &|same| same, cx)?, level.generators));
        Ok(Self {
            levels: self.levels.into_iter().map(level).collect::<Result<_>>()?,
            alphabet: self.alphabet.renumbered(renumbering, cx)?,
            generators: self.generators,
            base: kernel::mapped(&self.base, renumbering.numbers()),
        })
    }

    /// The product of the orbit lengths: a lower bound for the order.
    pub fn size(&self) -> Factored {
        Factored::from_factors(self.trees().flat_map(|tree| crate::arith::factorize(tree.orbit().len() as u64)))
    }

    pub fn log2_size(&self) -> f64 {
        self.trees().map(|tree| (tree.orbit().len() as f64).log2()).sum()
    }

    /// The mean length of a normal form.
    pub fn mean_length(&self) -> f64 {
        self.trees().map(Tree::mean_depth).sum()
    }

    /// Sifts from `level` on. `images` holds the images under `word` of the base from that level on, and then of
    /// any further points; both are carried along. Fails with the level at which a base image leaves the orbit.
    pub fn sift(&self, level: usize, word: &mut Word, images: &mut [u32]) -> std::result::Result<(), usize> {
        for (i, tree) in self.trees().skip(level).enumerate() {
            if !tree.contains(images[i]) {
                return Err(level + i);
            }
            while let Some(letter) = tree.step(images[i]) {
                self.lookup(letter).map(&mut images[i..]);
                word.push(letter);
            }
        }
        Ok(())
    }

    /// The product of transversal elements that maps the base to `images`.
    pub fn word_with_images(&self, images: &mut [u32]) -> Option<Word> {
        let mut inverse = Word::default();
        self.sift(0, &mut inverse, images).ok()?;
        Some(inverse.inverse())
    }

    /// The base from `level` on, and then the points of the witness that are no base points.
    pub(in crate::chain) fn tracked(&self, level: usize, witness: &[u32]) -> Vec<u32> {
        let others = witness.iter().filter(|point| !self.base.contains(point));
        self.base[level..].iter().chain(others).copied().collect()
    }

    pub fn base_images(&self, word: &[Letter]) -> Images {
        let mut images = Images::from_slice(&self.base);
        self.apply_alone(word, &mut images);
        images
    }

    /// The product of transversal elements that agrees with the word on the base.
    pub fn try_reduce(&self, word: &[Letter]) -> Option<Word> {
        self.word_with_images(&mut self.base_images(word))
    }

    /// The product of transversal elements that agrees with the permutation on the base.
    pub fn match_on_base(&self, perm: &Perm) -> Option<Word> {
        let mut images: Images = self.base.iter().map(|&point| perm.image(point)).collect();
        images.iter().all(|&image| (image as usize) < self.degree()).then(|| self.word_with_images(&mut images))?
    }

    /// The product of transversal elements that equals the permutation: one sift in full.
    pub fn factor(&self, perm: &Perm, cx: &Context) -> Result<Option<Word>> {
        cx.poll()?;
        let Some(word) = self.match_on_base(perm) else { return Ok(None) };
        let is_quick = word.len() * self.degree() <= POLL_LOOKUPS;
        Ok(if is_quick { self.equals(&word, perm) } else { self.product(&word, cx)? == *perm }.then_some(word))
    }

    /// A uniform product of transversal elements from `level` on.
    pub fn random_at(&self, level: usize, cx: &mut Context) -> Word {
        let climb = |word, tree: &Tree| tree.then_path_from(word, *cx.pick(tree.orbit()), self);
        self.trees().skip(level).fold(Word::default(), climb).inverse()
    }

    pub fn random(&self, cx: &mut Context) -> Word {
        self.random_at(0, cx)
    }

    /// Fails unless so many subproducts of the generators, each with its residue, fit into the memory.
    pub fn check_room_for_subproducts(&self, count: usize, cx: &Context) -> Result<()> {
        cx.check_room(2 * size_of::<Letter>() * self.generators.len() * count)
    }

    /// The orbit of a level in ascending order.
    pub fn sorted_orbit(&self, level: usize) -> Vec<u32> {
        let tree = self.tree(level);
        if tree.orbit().len() == self.degree() {
            return threads::ascending(self.degree());
        }
        threads::select_below(self.degree(), |point| tree.contains(point))
    }

    /// Whether the first basic orbit holds the whole base, so that a complete tower's group is faithful on it.
    pub fn is_faithful_on_first_orbit(&self) -> bool {
        self.base().iter().all(|&point| self.tree(0).contains(point))
    }

    /// Whether the second basic orbit is the rest of the first.
    pub fn is_doubly_transitive(&self) -> bool {
        let [first, second, ..] = &self.levels[..] else { return false };
        first.tree.contains(second.tree.root()) && second.tree.orbit().len() + 1 == first.tree.orbit().len()
    }

    pub fn fixes_base(&self, word: &[Letter]) -> bool {
        self.base_images(word)[..] == self.base[..]
    }

    /// The normal form of a word. This and the powers fail as [`broken`] where the tower lacks an element.
    pub fn reduce(&self, word: &[Letter]) -> Result<Word> {
        self.try_reduce(word).ok_or_else(broken)
    }

    /// `word^exponent` by squaring, reduced on the base at each step, so that it costs no pass.
    pub fn power(&self, word: &Word, exponent: u64, cx: &Context) -> Result<Word> {
        let Some(top) = exponent.checked_ilog2() else { return Ok(Word::default()) };
        let (mut power, mut images) = (word.clone(), self.base_images(word));
        for bit in (0..top).rev() {
            cx.poll()?;
            self.apply_alone(&power, &mut images);
            if exponent >> bit & 1 == 1 {
                self.apply_alone(word, &mut images);
            }
            power = self.word_with_images(&mut images.clone()).ok_or_else(broken)?;
        }
        Ok(power)
    }

    /// The power of `word` that generates the Sylow `prime`-subgroup of the cyclic group of `word`, whose order
    /// divides `multiple`.
    pub fn prime_part_within(&self, word: &Word, prime: u64, multiple: &Factored, cx: &Context) -> Result<Word> {
        let mut power = word.clone();
        for &(other, exponent) in multiple.factors().iter().filter(|factor| factor.0 != prime) {
            // A prime power that divides the order of a permutation divides the length of one of its cycles.
            let most = exponent.min((self.degree() as u64).ilog(other));
            if !power.is_empty() {
                power = self.power(&power, other.pow(most), cx)?;
            }
        }
        Ok(power)
    }

    /// A power of `word`, whose order divides `multiple`, that has order `prime`, if there is one.
    pub fn power_of_order_within(
        &self,
        word: &Word,
        prime: u64,
        multiple: &Factored,
        cx: &Context,
    ) -> Result<Option<Word>> {
        let part = self.prime_part_within(word, prime, multiple, cx)?;
        if self.fixes_base(&part) { Ok(None) } else { self.last_power(part, prime, cx).map(Some) }
    }

    /// The last of `word`, `word^prime`, `word^(prime²)`, … that moves the base.
    pub fn last_power(&self, mut word: Word, prime: u64, cx: &Context) -> Result<Word> {
        for _ in 0..=u32::BITS {
            let next = self.power(&word, prime, cx)?;
            if next.is_empty() {
                return Ok(word);
            }
            word = next;
        }
        Err(broken())
    }
}
