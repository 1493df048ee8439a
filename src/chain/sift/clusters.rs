//! Comparing words with the identity on many small orbits, which are renumbered so that they fit the first cache.

use crate::Result;
use crate::chain::sift::letter_pairs::Paired;
use crate::chain::sift::residues::{Moved, find_first, first_difference};
use crate::chain::store::alphabet::Recipe;
use crate::chain::{Alphabet, Letter, Word};
use crate::context::Context;
use crate::perm::kernel;
use crate::perm::threads::{self, Slots};

/// The most points in a cluster.
pub(in crate::chain) const CLUSTER: usize = 1 << 11;

/// Multiplying so many letters within a cluster is quicker than reading their product from its scattered points.
const SHORT_RECIPE: usize = 16;

type Table = Box<[u16; CLUSTER]>;

/// Unions of small orbits, and each point's place in its own.
#[derive(Default)]
pub(in crate::chain) struct Clusters {
    clusters: Vec<Vec<u32>>,
    places: Vec<u32>,
}

impl Clusters {
    /// Gathers those of the orbits that have 2 to `CLUSTER` points.
    pub fn new<'a>(orbits: impl Iterator<Item = &'a [u32]>, degree: usize) -> Self {
        let mut clusters = vec![Vec::new()];
        for orbit in orbits.filter(|orbit| (2..=CLUSTER).contains(&orbit.len())) {
            match clusters.last_mut() {
                Some(last) if last.len() + orbit.len() <= CLUSTER => last.extend_from_slice(orbit),
                _ => clusters.push(orbit.to_vec()),
            }
        }
        let places = Slots::new(degree, 0);
        threads::collect(&clusters, degree, |cluster| places.number(cluster, 0));
        Self { clusters, places: places.into_table() }
    }

    pub fn is_empty(&self) -> bool {
        self.clusters.is_empty()
    }

    pub fn find_moved(&self, alphabet: &Alphabet, words: &[Word], cx: &mut Context) -> Result<Moved> {
        if self.is_empty() {
            return Ok(None);
        }
        let letters = 2 * alphabet.recipes().len();
        // A word is the identity if its front is the inverse of its last letter, and that comparison needs no look-up.
        let fronts: Vec<&[Letter]> = words.iter().map(|word| &word[..word.len().saturating_sub(1)]).collect();
        let paired = Paired::new(&fronts, letters);
        let mut used = vec![false; letters / 2];
        words.iter().flat_map(|word| word.iter()).for_each(|&letter| used[letter as usize / 2] = true);
        let passes = paired.pairs.len() + paired.words.iter().map(Vec::len).sum::<usize>();
        let lookups = passes * self.clusters.iter().map(Vec::len).sum::<usize>();
        find_first(
            &self.clusters,
            lookups,
            |cluster, cx| self.moved_in(cluster, (alphabet, &used), (words, &paired), cx),
            cx,
        )
    }

    fn moved_in(
        &self,
        cluster: &[u32],
        (alphabet, used): (&Alphabet, &[bool]),
        (words, paired): (&[Word], &Paired),
        cx: &Context,
    ) -> Result<Moved> {
        let identity: Vec<u16> = (0..cluster.len() as u16).collect();
        let mut tables: Vec<Option<Table>> = Vec::new();
        for ((&used, recipe), label) in used.iter().zip(alphabet.recipes()).zip((0..).step_by(2)) {
            let read = || self.renumbered(cluster, alphabet.table(label));
            let forward = used.then(|| from_recipe(recipe, &tables, cluster.len()).unwrap_or_else(read));
            let inverse = forward.as_ref().map(|forward| inverted(&forward[..cluster.len()]));
            tables.extend([forward, inverse]);
        }
        for pair in &paired.pairs {
            let mut product = tables[pair[0] as usize].clone();
            if let (Some(product), Some(second)) = (&mut product, &tables[pair[1] as usize]) {
                kernel::map_narrow(&mut product[..cluster.len()], &[second]);
            }
            tables.push(product);
        }
        let (mut steps, mut images) = (Vec::<&[u16; CLUSTER]>::new(), identity.clone());
        for (index, (word, front)) in words.iter().zip(&paired.words).enumerate() {
            cx.poll()?;
            let Some(back) = word.last().and_then(|&last| tables[last as usize ^ 1].as_deref()) else { continue };
            steps.clear();
            steps.extend(front.iter().filter_map(|&letter| tables[letter as usize].as_deref()));
            images.copy_from_slice(steps.first().map_or(&identity, |first| &first[..cluster.len()]));
            kernel::map_narrow(&mut images, steps.get(1..).unwrap_or_default());
            if let Some(place) = first_difference(&back[..cluster.len()], &images) {
                return Ok(Some((index, cluster[place])));
            }
        }
        Ok(None)
    }

    /// The permutation of the places in a cluster.
    fn renumbered(&self, cluster: &[u32], table: &[u32]) -> Table {
        let (mut forward, images) = (Box::new([0; CLUSTER]), kernel::mapped(cluster, table));
        forward.iter_mut().zip(images).for_each(|(place, image)| *place = self.places[image as usize] as u16);
        forward
    }
}

/// A label as the product of its recipe, where that is short and all of its letters have tables.
fn from_recipe(recipe: &Recipe, tables: &[Option<Table>], len: usize) -> Option<Table> {
    let Recipe::Product(word) = recipe else { return None };
    (word.len() <= SHORT_RECIPE).then_some(())?;
    let steps = word.iter().map(|&letter| tables[letter as usize].as_deref()).collect::<Option<Vec<_>>>()?;
    let (first, rest) = steps.split_first()?;
    let mut product = Box::new(**first);
    kernel::map_narrow(&mut product[..len], rest);
    Some(product)
}

fn inverted(table: &[u16]) -> Table {
    let mut inverse = Box::new([0; CLUSTER]);
    table.iter().zip(0..).for_each(|(&image, place)| inverse[usize::from(image) % CLUSTER] = place);
    inverse
}
