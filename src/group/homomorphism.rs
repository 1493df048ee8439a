//! Homomorphisms from actions, with kernel, image and preimages.

use std::sync::Arc;

use super::certainty::{Claims, Resting};
use super::questions::Grounds;
use super::{Group, Origin, check_prime};
use crate::action::Classes;
use crate::context::Context;
use crate::kind::{Body, Map};
use crate::perm::Element;
use crate::structure::Class;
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
pub struct Homomorphism(Arc<Inner>);

struct Inner {
    source: Group,
    map: Resting<Arc<dyn Map>>,
    image: Resting<Body>,
}

impl Homomorphism {
    pub(super) fn new(source: &Group, map: Arc<dyn Map>, claims: &Claims) -> Self {
        let image = Resting::new(map.image(), claims.clone());
        Self(Arc::new(Inner { source: source.clone(), map: Resting::new(map, claims.clone()), image }))
    }

    /// Begins a call: the map, once it is as sure as the source demands.
    fn start(&self, phase: &'static str) -> Result<(&dyn Map, Context)> {
        let mut cx = self.source().context(phase);
        let map = self.0.map.open(self.source().allowed_error(), &mut cx)?;
        cx.restart(phase);
        Ok((&**map, cx))
    }

    /// The group on which it is defined. O(1).
    pub fn source(&self) -> &Group {
        &self.0.source
    }

    /// The group of all images. O(1).
    pub fn image(&self) -> Group {
        self.source().sibling(self.0.image.degree(), Origin::Computed(self.0.image.clone()))
    }

    /// The elements whose image is the identity. No pass over the points.
    pub fn kernel(&self) -> Result<Group> {
        let (map, mut cx) = self.start("finding a kernel")?;
        Ok(self.source().derive(map.kernel(&mut cx)?, self.0.map.claims()))
    }

    /// The image of an element. One sift.
    ///
    /// # Errors
    /// [`Error::NotMember`] where the source lacks it.
    pub fn apply(&self, element: &Perm) -> Result<Perm> {
        let (map, mut cx) = self.start("mapping an element")?;
        map.apply(element, &mut cx)?.ok_or_else(|| Error::NotMember { element: element.clone() })
    }

    /// One element with the given image. Two sifts.
    ///
    /// # Errors
    /// [`Error::NotMember`] where there is none.
    pub fn lift(&self, image: &Perm) -> Result<Perm> {
        let (map, mut cx) = self.start("lifting an element")?;
        map.lift(image, &mut cx)?.ok_or_else(|| Error::NotMember { element: image.clone() })
    }

    /// All elements whose image lies in a subgroup of the image. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotMember`] for a generator outside the image.
    pub fn preimage(&self, subgroup: &Group) -> Result<Group> {
        let (map, _) = self.start("finding a preimage")?;
        let (body, claims) = self
            .image()
            .ask_about_subgroup(subgroup, "finding a preimage", |pair, cx| map.preimage(&pair.second(cx)?, cx))?;
        Ok(self.source().derive(body, &claims))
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
        let (map, claims) = self.ask("finding the kernel of an action", |kind, cx| {
            if !self.generators()?.iter().all(|perm| classes.is_preserved_by(perm.tabulated(self.degree()).images())) {
                return Err(invalid("the group does not permute the sets"));
            }
            kind.on_classes(classes, cx)
        })?;
        Ok(Homomorphism::new(self, map, &claims))
    }

    /// The action on the right cosets of a subgroup, of which point 0 is the subgroup itself.
    /// O(index · m · log^c |G|), where m is the length of the subgroup's longest orbit through the base.
    ///
    /// # Errors
    /// [`Error::NotMember`] where it is no subgroup; [`Error::TooLarge`] for an index above the largest degree.
    pub fn action_on_cosets(&self, subgroup: &Self) -> Result<Homomorphism> {
        let (map, claims) = self.ask_about_subgroup(subgroup, "listing cosets", |pair, cx| pair.cosets(cx))?;
        Ok(Homomorphism::new(self, map, &claims))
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
        let phase = "finding an action with abelian kernel";
        let ((), claims) = self.ask_about_subgroup(abelian, phase, |pair, cx| pair.require_normalized(cx))?;
        let generators = abelian.generators()?;
        let (map, more) = self.ask(phase, |kind, cx| {
            let elements = Element::all_of(generators);
            for (element, left) in elements.iter().zip(generators) {
                cx.poll()?;
                if let Some(other) = elements.iter().position(|other| !element.commutes_with(other)) {
                    return Err(Error::NotAbelian { left: left.clone(), right: generators[other].clone() });
                }
            }
            kind.abelian_kernel(generators, cx)
        })?;
        Ok(Homomorphism::new(self, map, &claims.and(&more)))
    }

    /// The homomorphism that maps the i-th of [`generators`](Self::generators) to the i-th image. Nearly linear in
    /// both degrees.
    ///
    /// # Errors
    /// [`Error::NotHomomorphism`] where there is none; [`Error::InvalidArgument`] where the counts differ.
    pub fn homomorphism(&self, images: &[Perm]) -> Result<Homomorphism> {
        let (site, mut cx) = self.start("checking a homomorphism")?;
        let generators = self.generators()?;
        if images.len() != generators.len() {
            return Err(Error::InvalidArgument(format!("expected {} images, got {}", generators.len(), images.len())));
        }
        let degree = images.iter().map(Perm::degree).max().unwrap_or(0);
        let images: Vec<Perm> = images.iter().map(|image| image.with_degree(degree)).collect();
        let grounds = Grounds::new(self, site.claims);
        let fresh = |degree, generators: &[Perm], cx: &mut Context| grounds.fresh(degree, generators, cx);
        let map = site.body.kind(&mut cx)?.map_by(generators, &images, Some(&fresh), &mut cx)?;
        Ok(Homomorphism::new(self, map, &grounds.into_claims()))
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
        let (map, claims) = self.ask("finding a quotient", |kind, cx| kind.quotient(class, cx))?;
        Ok(Homomorphism::new(self, map, &claims))
    }
}
