//! Comparing words with the identity on many small orbits, which are renumbered so that they fit the first cache.

use crate::Result;
use crate::chain::sift::letter_pairs::Paired;
use crate::chain::sift::residues::{Moved, find_first, first_difference};
use crate::chain::{Alphabet, Letter, Word};
use crate::context::Context;
use crate::perm::kernel;
use crate::perm::threads::{self, Slots};

/// The most points in a cluster.
pub(in crate::chain) const CLUSTER: usize = 1 << 11;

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

    pub fn find_moved(&self, alphabet: &Alphabet, words: &[Word], cx: &mut Context) -> Result<Moved> {
        if self.clusters.is_empty() {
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
        for (&used, label) in used.iter().zip((0..).step_by(2)) {
            tables.extend(if used { self.renumbered(cluster, alphabet.table(label)).map(Some) } else { [None, None] });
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

    /// The permutation of the places in a cluster, and its inverse.
    fn renumbered(&self, cluster: &[u32], table: &[u32]) -> [Table; 2] {
        let [mut forward, mut inverse] = [(); 2].map(|()| Box::new([0; CLUSTER]));
        for (image, place) in kernel::mapped(&kernel::mapped(cluster, table), &self.places).into_iter().zip(0..) {
            (forward[usize::from(place)], inverse[image as usize]) = (image as u16, place);
        }
        [forward, inverse]
    }
}
