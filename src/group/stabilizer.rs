//! Stabilizer chains as users see them, and the elements and subgroups that they give directly.

use std::collections::HashSet;

use super::{Group, Site};
use crate::chain::{Chain, Word};
use crate::recognize::Giant;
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
        let labels = self.0.trees().flat_map(|tree| tree.letters().iter().step_by(2));
        labels.map(|&label| self.0.perm(label).clone()).collect()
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
    /// A chain whose base starts with the given points, which may be none. Nearly linear, and O(1) with no prefix.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where a point repeats or is beyond the degree.
    pub fn stabilizer_chain(&self, prefix: &[u32]) -> Result<StabilizerChain> {
        self.check_points(prefix.iter().copied())?;
        if prefix.iter().collect::<HashSet<_>>().len() < prefix.len() {
            return Err(Error::InvalidArgument("the points of a base must be distinct".into()));
        }
        let (view, mut cx) = self.start_on_points("changing the base")?;
        let chain = view.chain();
        Ok(StabilizerChain(if chain.base().starts_with(prefix) {
            chain.clone()
        } else {
            chain.with_base_prefix(prefix, &mut cx)?
        }))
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
        let (site, mut cx) = self.start("finding a stabilizer")?;
        if let Some(giant) = site.as_natural_giant() {
            let fixed: HashSet<u32> = points.iter().copied().collect();
            let rest: Vec<u32> = giant.support().iter().copied().filter(|point| !fixed.contains(point)).collect();
            if rest.len() < 2 + usize::from(giant.is_alternating()) {
                return Ok(site.trivial(self));
            }
            let smaller = Giant::new(rest.into(), giant.is_alternating());
            let stabilizer = match smaller.support().len() {
                Giant::LEAST_DEGREE.. => Site::giant(smaller, self.degree()),
                _ => Site::generated(self.degree(), smaller.generators(), smaller.order().clone()),
            };
            return Ok(self.derive_on(self.degree(), stabilizer.resting_on(&site.claims)));
        }
        let view = site.points_view(self, &mut cx)?;
        Ok(view.chain_group(&view.chain().stabilize(points, &mut cx, |_, _| ())?))
    }

    /// Extends a partial map to an element. Returns one element `x` that maps the first point of each pair to the
    /// second, and the group K for which `K·x` is the set of all such elements; `None` where there is none.
    /// Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a point beyond the degree.
    pub fn element_mapping(&self, pairs: &[(u32, u32)]) -> Result<Option<(Perm, Self)>> {
        self.check_points(pairs.iter().flat_map(|&(from, to)| [from, to]))?;
        let (view, mut cx) = self.start_on_points("extending a partial map")?;
        let points: Vec<u32> = pairs.iter().map(|pair| pair.0).collect();
        // Each further factor stands on the left and fixes the points that are already in place.
        let mut inverse = Perm::identity().with_degree(self.degree());
        let stabilizer = view.chain().stabilize(&points, &mut cx, |chain, indices| {
            let targets: Vec<u32> = indices.iter().map(|&i| inverse.image(pairs[i].1)).collect();
            if let Some(word) = chain.word_with_first_images(&targets) {
                inverse = &inverse * &chain.evaluate(&word.inverse());
            }
        })?;
        let extends = pairs.iter().all(|&(from, to)| inverse.image(to) == from);
        Ok(extends.then(|| (inverse.inverse(), view.chain_group(&stabilizer))))
    }
}
