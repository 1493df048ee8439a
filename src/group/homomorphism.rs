//! Homomorphisms from actions, with kernel, image and preimages.

use std::sync::Arc;

use super::joint::Joint;
use super::{Group, View, check_prime};
use crate::action::{Classes, Cosets, Graph, Hom, Straightening};
use crate::chain::broken;
use crate::structure::{Class, Quotient};
use crate::subgroup::Span;
use crate::{Error, Perm, Result};

/// A homomorphism from a group onto a permutation group. Cloning is O(1).
///
/// It is as certain as its [`kernel`](Self::kernel) says.
///
/// ```
/// use smallbase::Group;
///
/// let square = Group::parse("(1,2,3,4), (1,3)")?;
/// let on_diagonals = square.action_on_blocks(&[[0, 2], [1, 3]])?;
/// assert_eq!(on_diagonals.kernel()?.order()?, 4u32.into());
/// assert_eq!(on_diagonals.apply(&"(1,2,3,4)".parse()?)?.to_string(), "(1,2)");
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Clone)]
pub struct Homomorphism(Arc<(Hom, View)>);

impl Homomorphism {
    /// `hom` starts from the view's own chain.
    pub(super) fn new(hom: Hom, view: View) -> Self {
        Self(Arc::new((hom, view)))
    }

    /// The group on which it is defined. O(1).
    pub fn source(&self) -> &Group {
        &self.0.1.group
    }

    /// The group of all images. O(1).
    pub fn image(&self) -> Group {
        self.0.1.chain_group(self.0.0.image())
    }

    /// The elements whose image is the identity. No pass over the points.
    pub fn kernel(&self) -> Result<Group> {
        self.0.1.own_group(self.0.0.kernel().subgroup().clone())
    }

    /// The image of an element. One sift.
    ///
    /// # Errors
    /// [`Error::NotMember`] where the source lacks it.
    pub fn apply(&self, element: &Perm) -> Result<Perm> {
        self.0.0.apply(&self.0.1.own_word(element)?)
    }

    /// One element with the given image. Two sifts.
    ///
    /// # Errors
    /// [`Error::NotMember`] where there is none.
    pub fn lift(&self, image: &Perm) -> Result<Perm> {
        let (hom, view) = &*self.0;
        let word = hom.image().factor(image).ok_or_else(|| Error::NotMember { element: image.clone() })?;
        view.own_perm(hom.lift_all(&[word])?.first().ok_or_else(broken)?)
    }

    /// All elements whose image lies in a subgroup of the image. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotMember`] for a generator outside the image.
    pub fn preimage(&self, subgroup: &Group) -> Result<Group> {
        let (hom, mut view) = (&self.0.0, self.0.1.clone());
        let image = self.image();
        let (site, mut cx) = image.start("finding a preimage")?;
        let joint = Joint::nested(&site, &image, subgroup, &mut cx)?;
        view.claims = joint.view.claims.clone();
        view.own_group(hom.preimage(joint.second_subgroup(&mut cx)?)?)
    }
}

impl std::fmt::Debug for Homomorphism {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Homomorphism").field("source", self.source()).field("image", &self.image()).finish()
    }
}

impl Group {
    /// The action on a union of orbits. The i-th of the given points becomes point `i`. Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the points are distinct and the group preserves their set.
    pub fn action_on_points(&self, points: &[u32]) -> Result<Homomorphism> {
        self.action_on_blocks(&points.chunks(1).collect::<Vec<_>>())
    }

    /// The action on disjoint sets of points that the group permutes. The i-th set becomes point `i`. Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where a set is empty, two overlap, or the group does not permute them.
    pub fn action_on_blocks<B: AsRef<[u32]>>(&self, blocks: &[B]) -> Result<Homomorphism> {
        self.check_points(blocks.iter().flat_map(|block| block.as_ref()).copied())?;
        let invalid = |cause: &str| Error::InvalidArgument(format!("no action: {cause}"));
        let classes =
            Classes::of(self.degree(), blocks).ok_or_else(|| invalid("the sets must be disjoint and not empty"))?;
        let (view, mut cx) = self.start_on_points("finding the kernel of an action")?;
        if !view.chain().generator_tables(0).iter().all(|table| classes.is_preserved_by(table)) {
            return Err(invalid("the group does not permute the sets"));
        }
        Ok(Homomorphism::new(Hom::of(view.chain(), classes, &mut cx)?, view))
    }

    /// The action on the right cosets of a subgroup, of which point 0 is the subgroup itself.
    /// O(index · m · log^c |G|), where m is the length of the subgroup's longest orbit through the base.
    ///
    /// # Errors
    /// [`Error::NotMember`] where it is no subgroup; [`Error::TooLarge`] for an index above the largest degree.
    pub fn action_on_cosets(&self, subgroup: &Self) -> Result<Homomorphism> {
        let (site, mut cx) = self.start("listing cosets")?;
        let joint = Joint::nested(&site, self, subgroup, &mut cx)?;
        let own =
            Span::generated(joint.view.chain(), &joint.first.lower_all(&joint.second)?, &mut cx)?.finish(&mut cx)?;
        let cosets = Cosets::new(own, &mut cx)?;
        Ok(Homomorphism::new(Hom::of(joint.view.chain(), cosets, &mut cx)?, joint.view))
    }

    /// The action of degree n whose kernel is abelian, holds the abelian normal subgroup, and has the same primes
    /// (Luks–Seress, Theorem 4.1). Each image takes linear time, and the kernel nearly linear time.
    ///
    /// # Errors
    /// [`Error::NotMember`], [`Error::NotNormal`] and [`Error::NotAbelian`], each with its witness.
    ///
    /// ```
    /// let group = smallbase::Group::named("S4")?;
    /// let action = group.abelian_kernel_action(&group.p_core(2)?)?;
    /// assert_eq!((action.image().degree(), action.image().order()?), (4, 6u32.into()));
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn abelian_kernel_action(&self, abelian: &Self) -> Result<Homomorphism> {
        let (site, mut cx) = self.start("finding an action with abelian kernel")?;
        let joint = Joint::nested(&site, self, abelian, &mut cx)?;
        joint.normalized_second(&mut cx)?;
        let mut pairs = joint.second.iter().flat_map(|a| joint.second.iter().map(move |b| [a, b]));
        if let Some(pair) = pairs.find(|[a, b]| !joint.view.ambient().commute(a, b)) {
            let [left, right] = joint.view.ambient_perms(pair)?;
            return Err(Error::NotAbelian { left, right });
        }
        let mut view = site.points_view(self, &mut cx)?;
        view.claims = joint.view.claims;
        let words = abelian.generators()?.iter().map(|perm| view.own_word(perm)).collect::<Result<Vec<_>>>()?;
        let points: Vec<u32> = (0..self.degree() as u32).collect();
        let action = Straightening::conjugating(view.chain(), &words, &points, &mut cx)?;
        Ok(Homomorphism::new(Hom::of(view.chain(), action, &mut cx)?, view))
    }

    /// The homomorphism that maps the i-th of [`generators`](Self::generators) to the i-th image. Nearly linear in
    /// both degrees.
    ///
    /// # Errors
    /// [`Error::NotHomomorphism`] where there is none; [`Error::InvalidArgument`] where the counts differ.
    pub fn homomorphism(&self, images: &[Perm]) -> Result<Homomorphism> {
        let (mut view, mut cx) = self.start_with_chain("checking a homomorphism")?;
        let generators = self.generators()?;
        if images.len() != generators.len() {
            return Err(Error::InvalidArgument(format!("expected {} images, got {}", generators.len(), images.len())));
        }
        let degree = images.iter().map(Perm::degree).max().unwrap_or(0);
        let target = self.beside(degree, images.to_vec());
        let site = target.site_with(&mut cx)?;
        if !site.order.divides(view.chain().order()) {
            return Err(Error::NotHomomorphism);
        }
        view.rest_on(&site.claims, &mut cx)?;
        let words = generators.iter().map(|perm| view.own_word(perm)).collect::<Result<Vec<_>>>()?;
        let images: Vec<Perm> = images.iter().map(|image| image.with_degree(degree)).collect();
        let base = site.points_view(&target, &mut cx)?.chain().base().to_vec();
        let graph = Graph::new(view.chain(), &words, &images, Some(&base), &mut cx)?;
        Ok(Homomorphism::new(Hom::of(view.chain(), graph, &mut cx)?, view))
    }

    /// The map onto G/O_∞(G), as a permutation group of degree at most n. Nearly linear.
    pub fn radical_quotient(&self) -> Result<Homomorphism> {
        self.quotient(Class::Solvable)
    }

    /// The map onto G/O_p(G), as a permutation group of degree at most n. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotPrime`].
    pub fn p_core_quotient(&self, prime: u64) -> Result<Homomorphism> {
        check_prime(prime)?;
        self.quotient(Class::PrimePower(prime))
    }

    fn quotient(&self, class: Class) -> Result<Homomorphism> {
        let (view, mut cx) = self.start_with_chain("finding a quotient")?;
        let hom = Quotient::identity(view.chain()).without(&[class], &mut cx)?.into_hom(&mut cx)?;
        Ok(Homomorphism::new(hom, view))
    }
}
