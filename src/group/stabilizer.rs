//! Stabilizer chains as users see them, and the elements and subgroups that they give directly.

use std::collections::HashSet;

use super::Group;
use crate::chain::{Chain, Word};
use crate::{Error, Perm, Result};

/// A base with strong generators and a shallow Schreier tree for each base point. Cloning is O(1).
///
/// It is as certain as its group.
///
/// ```
/// let chain = smallbase::Group::named("M11")?.stabilizer_chain(&[10, 9])?;
/// assert_eq!(chain.base()[..2], [10, 9]);
/// assert_eq!(chain.orbits().map(<[u32]>::len).collect::<Vec<_>>(), [11, 10, 9, 8]);
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Clone)]
pub struct StabilizerChain(Chain);

impl StabilizerChain {
    /// Points that only the identity fixes all together. O(1).
    pub fn base(&self) -> &[u32] {
        self.0.base()
    }

    /// Elements of which those that fix the first i base points generate the stabilizer of those points, for each i.
    /// O(log² |G|).
    pub fn strong_generators(&self) -> Vec<Perm> {
        let labels = self.0.trees().flat_map(|tree| tree.labels());
        labels.map(|label| self.0.perm(label).clone()).collect()
    }

    /// For each base point, its orbit under the stabilizer of the earlier ones. O(1) each.
    pub fn orbits(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.0.trees().map(|tree| tree.orbit())
    }

    /// The depth of each Schreier tree, which is at most 2 log₂|G|. O(1) each.
    pub fn tree_depths(&self) -> impl ExactSizeIterator<Item = usize> {
        self.0.trees().map(|tree| tree.depth())
    }

    /// The element that maps the base to `images`, if there is one. One sift (Luks–Seress, Lemma 2.3).
    pub fn element(&self, images: &[u32]) -> Option<Perm> {
        let fits = images.len() == self.base().len() && images.iter().all(|&point| (point as usize) < self.0.degree());
        fits.then(|| self.0.word_with_images(&mut images.to_vec()))?.map(|word| self.0.evaluate(&word))
    }
}

impl std::fmt::Debug for StabilizerChain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("StabilizerChain").field("base", &self.base()).finish_non_exhaustive()
    }
}

/// The elements of a group, each once, starting with the identity. See [`Group::elements`].
#[derive(Clone, Debug)]
pub struct Elements {
    chain: StabilizerChain,
    /// The place in each basic orbit; `None` after the last element.
    places: Option<Vec<usize>>,
}

impl Iterator for Elements {
    type Item = Perm;

    fn next(&mut self) -> Option<Perm> {
        let (chain, places) = (&self.chain.0, self.places.as_mut()?);
        let levels = chain.trees().zip(&*places);
        let inverse =
            levels.fold(Word::default(), |word, (tree, &place)| tree.then_path_from(word, tree.orbit()[place], chain));
        let carried = chain.trees().zip(places).all(|(tree, place)| {
            *place = (*place + 1) % tree.orbit().len();
            *place == 0
        });
        self.places.take_if(|_| carried);
        Some(chain.evaluate(&inverse))
    }
}

impl Group {
    /// A chain whose base starts with the given points, which may be none. Nearly linear, and O(1) with no prefix
    /// where the base is short. A long chain takes O(n log n) time and O(n) memory for each base point.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where a point repeats or is beyond the degree.
    pub fn stabilizer_chain(&self, prefix: &[u32]) -> Result<StabilizerChain> {
        self.check_points(prefix.iter().copied())?;
        if prefix.iter().collect::<HashSet<_>>().len() < prefix.len() {
            return Err(Error::InvalidArgument("the points of a base must be distinct".into()));
        }
        Ok(StabilizerChain(self.ask("changing the base", |kind, cx| kind.chain(prefix, cx))?.0))
    }

    /// A lazy iterator over the elements. Each costs one sift.
    pub fn elements(&self) -> Result<Elements> {
        let chain = self.stabilizer_chain(&[])?;
        Ok(Elements { places: Some(vec![0; chain.base().len()]), chain })
    }

    /// The elements that fix each of the points. Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a point beyond the degree.
    ///
    /// ```
    /// let stabilizer = smallbase::Group::named("M24")?.pointwise_stabilizer(&[0, 1, 2])?;
    /// assert_eq!(stabilizer.composition_series()?[0].name(), "L3(4)");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn pointwise_stabilizer(&self, points: &[u32]) -> Result<Self> {
        self.check_points(points.iter().copied())?;
        self.find("finding a stabilizer", |kind, cx| kind.stabilizer(points, cx))
    }

    /// Extends a partial map to an element. Returns one element `x` that maps the first point of each pair to the
    /// second, and the group K for which `K·x` is the set of all such elements; `None` where there is none.
    /// Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a point beyond the degree.
    pub fn element_mapping(&self, pairs: &[(u32, u32)]) -> Result<Option<(Perm, Self)>> {
        self.check_points(pairs.iter().flat_map(|&(from, to)| [from, to]))?;
        let ((element, stabilizer), claims) =
            self.ask("extending a partial map", |kind, cx| kind.extension(pairs, cx))?;
        let extends = pairs.iter().all(|&(from, to)| element.image(from) == to);
        Ok(extends.then(|| (element, self.derive(stabilizer, &claims))))
    }
}
