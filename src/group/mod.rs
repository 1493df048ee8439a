//! The public face: groups, their subgroups and homomorphisms, and how certain they are.

mod analysis;
mod certainty;
mod characteristic;
mod error_rate;
mod factors;
mod homomorphism;
mod least;
mod minimal;
mod orbits;
mod pair;
mod program;
mod questions;
mod quotients;
mod radical;
mod root;
mod search;
mod series;
mod stabilizer;
mod subgroups;
mod sylow;

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_bigint::BigUint;

pub use analysis::Analysis;
pub use certainty::Certainty;
use certainty::{Claims, Resting};
pub use error_rate::{ErrorRate, Operation};
pub use factors::{ChiefFactor, CompositionFactor};
pub use homomorphism::Homomorphism;
pub use minimal::MinimalNormalFamily;
pub use orbits::{BlockSystem, StructureTree};
pub use program::StraightLineProgram;
pub use search::Object;
pub use stabilizer::{Elements, StabilizerChain};

use crate::context::{Context, Meter};
use crate::kind::Body;
use crate::perm::check_degree;
use crate::{Error, Factored, Options, Perm, Result, Statistics};

/// A permutation group on the points `0..degree`, given by generators or computed from another group.
///
/// A group builds its stabilizer chain, or a cheaper form in its place, at the first question and remembers it. Clones
/// share it and cost O(1), and groups are `Send + Sync`. A subgroup that a call returns inherits it and the options.
///
/// In a call on two groups, one of lower degree fixes the remaining points. The result has the first group's degree,
/// or the second's where that is larger and the second is no subgroup.
///
/// # Complexity
/// *Nearly linear* means expected time O(n·|S|·log^c |G|) for n points and generators S. A *sift* is O(n log |G|).
/// The costs given for each call leave out the first building of the chain, which is nearly linear.
///
/// Where the base is long, log |G| can be near n log n and those bounds say little. Such a group gets no chain:
///
/// - A symmetric or alternating group is recognized, and most calls answer for it in a few passes over the points.
/// - Generators with disjoint supports give a direct product, whose factors cost by the points that they move.
/// - Any other is held in *layers*, which are vector spaces and products of simple groups. A sift then takes between
///   O(n) and O(n²), and most calls take some hundred sifts or a few for each composition factor. The first two forms
///   use layers too for homomorphisms and programs. `docs/long-bases.md` has the cost of each step.
///
/// Only `stabilizer_chain`, `elements` and `action_on_cosets` build a long chain, at O(n log n) for each base point.
///
/// # Errors
/// Every call that returns a [`Result`] can end at a limit ([`Error::is_limit`]), and with
/// [`Error::WrongOrder`] where a false order was stated. Each call names only its further errors.
///
/// ```
/// use smallbase::Group;
///
/// let group = Group::parse("(1,2,3,4), (1,2), (5,6,7,8,9), (5,6,7)")?;
/// let radical = group.solvable_radical()?;
/// assert_eq!(radical.order()?, 24u32.into());
/// assert_eq!(radical.fitting_subgroup()?.order()?, 4u32.into());
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Clone)]
pub struct Group {
    shared: Arc<Shared>,
    options: Options,
}

struct Shared {
    degree: usize,
    origin: Origin,
    stated_order: Option<BigUint>,
    /// Whether the group is primitive, once a search for blocks has ended.
    primitive: OnceLock<bool>,
    /// Whether every further chain must be proved.
    strict: AtomicBool,
    meter: Arc<Meter>,
}

/// What says which group it is.
enum Origin {
    /// Generators. The body is built at the first question, and again if it turns out wrong.
    Given(Vec<Perm>, Mutex<Option<Resting<Body>>>),
    /// A result, which is withdrawn if a claim under it turns out wrong.
    Computed(Resting<Body>),
}

impl Origin {
    fn given(generators: Vec<Perm>) -> Self {
        Self::Given(generators, Mutex::default())
    }
}

impl Shared {
    fn new(degree: usize, origin: Origin, strict: bool, meter: Arc<Meter>) -> Self {
        Self { degree, origin, stated_order: None, primitive: OnceLock::new(), strict: strict.into(), meter }
    }
}

/// A group's body, as sure as the options demand, and the claims that it rests on.
struct Site {
    body: Body,
    claims: Claims,
}

impl Group {
    /// The group of the generators, on as many points as the longest of them has. O(|S|).
    pub fn new(generators: impl IntoIterator<Item = Perm>) -> Self {
        let generators: Vec<Perm> = generators.into_iter().collect();
        Self::given(generators.iter().map(Perm::degree).max().unwrap_or(0), generators, Options::new())
    }

    /// The group of the generators on `degree` points. O(|S|).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where a generator moves a point beyond the degree; [`Error::TooLarge`].
    pub fn with_degree(degree: usize, generators: impl IntoIterator<Item = Perm>) -> Result<Self> {
        check_degree(degree)?;
        let generators: Vec<Perm> = generators.into_iter().collect();
        match generators.iter().filter(|perm| perm.degree() > degree).map(Perm::moved_degree).max() {
            Some(moved) if moved > degree => {
                Err(Error::InvalidArgument(format!("a generator moves point {moved}, beyond the degree {degree}")))
            }
            _ => Ok(Self::given(degree, generators, Options::new())),
        }
    }

    fn given(degree: usize, generators: Vec<Perm>, options: Options) -> Self {
        Self { shared: Arc::new(Shared::new(degree, Origin::given(generators), false, Arc::default())), options }
    }

    /// Another group under the same options, demands and counters.
    fn sibling(&self, degree: usize, origin: Origin) -> Self {
        let shared = Shared::new(degree, origin, self.is_strict(), Arc::clone(&self.shared.meter));
        Self { shared: Arc::new(shared), options: self.options.clone() }
    }

    /// A group that was computed from this one. Its degree is that of its body.
    fn derive(&self, body: Body, claims: &Claims) -> Self {
        self.sibling(body.degree(), Origin::Computed(Resting::new(body, claims.clone())))
    }

    /// The same group, and the same remembered chain, under other options. O(1).
    ///
    /// Where the chain was tested at a looser error bound than the new one, the next call tests it again.
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// The same group with its order stated, which makes every answer certain (Las Vegas). O(1).
    ///
    /// The order is taken on trust once the chain has reached it and has passed the random test. A false order
    /// gives [`Error::WrongOrder`] at the next call. On a group that was computed from another, the order is only
    /// compared with the one computed, and that computation is proved.
    ///
    /// ```
    /// use smallbase::{Certainty, Group};
    ///
    /// let group = Group::named("M24")?.with_order(244_823_040u32);
    /// assert_eq!(group.solvable_radical()?.certainty()?, Certainty::Certain);
    /// assert!(Group::named("M24")?.with_order(10_200_960u32).order().is_err());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    #[must_use]
    pub fn with_order(self, order: impl Into<BigUint>) -> Self {
        let origin = match &self.shared.origin {
            Origin::Given(generators, _) => Origin::given(generators.clone()),
            Origin::Computed(body) => Origin::Computed(body.clone()),
        };
        let shared = Shared::new(self.degree(), origin, true, Arc::clone(&self.shared.meter));
        Self { shared: Arc::new(Shared { stated_order: Some(order.into()), ..shared }), ..self }
    }

    /// The number of points. O(1).
    pub fn degree(&self) -> usize {
        self.shared.degree
    }

    /// The options in force. O(1).
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The given generators, in O(1). For a computed group, a short generating set, in nearly linear time once.
    pub fn generators(&self) -> Result<&[Perm]> {
        match &self.shared.origin {
            Origin::Given(generators, _) => Ok(generators),
            Origin::Computed(body) => {
                let mut cx = self.context("choosing generators");
                let body = self.open(body, &mut cx)?;
                cx.restart("choosing generators");
                body.few_generators(&mut cx)
            }
        }
    }

    /// The number of elements. The time to multiply its prime powers.
    pub fn order(&self) -> Result<BigUint> {
        Ok(self.factored_order()?.value())
    }

    /// The number of elements as a product of prime powers. O(log |G|).
    pub fn factored_order(&self) -> Result<Factored> {
        Ok(self.start("finding the order")?.0.body.order().clone())
    }

    /// Whether the identity is the only element. O(1).
    pub fn is_trivial(&self) -> Result<bool> {
        Ok(self.factored_order()?.is_one())
    }

    /// Whether the permutation is an element. One sift.
    ///
    /// ```
    /// let group = smallbase::Group::named("A5")?;
    /// assert!(group.contains(&"(1,2,3)".parse()?)?);
    /// assert!(!group.contains(&"(1,2)".parse()?)?);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn contains(&self, perm: &Perm) -> Result<bool> {
        let (site, mut cx) = self.start("testing membership")?;
        site.body.kind(&mut cx)?.contains(perm, &mut cx)
    }

    /// A uniformly distributed element. One sift.
    pub fn random_element(&self, rng: &mut impl rand::RngCore) -> Result<Perm> {
        let (site, mut cx) = self.start("drawing an element")?;
        site.body.kind(&mut cx)?.random(rng, &mut cx)
    }

    /// How sure this group's order is, and with it every answer about the group and about how it was obtained. O(1).
    pub fn certainty(&self) -> Result<Certainty> {
        Ok(self.start("finding the order")?.0.claims.certainty())
    }

    /// Proves the chain with no order given. Every further answer about this group, and about the groups that are
    /// then computed from it, is certain. A stated order is checked too.
    ///
    /// A group that was computed earlier from this chain alone becomes certain as well. If the chain turns out
    /// incomplete, it is replaced, and such groups give [`Error::Inconclusive`] from then on.
    ///
    /// Nearly linear where each stabilizer is solvable or affine, or has few suborbits, blocks, or a small class of
    /// abelian p-subgroups to act on. Otherwise it takes up to O(n²·|S|·log |G|); a Suzuki group takes about n^1.5.
    ///
    /// ```
    /// let group = smallbase::Group::named("PSL(2,1009)")?;
    /// group.verify()?;
    /// assert!(group.center()?.certainty()?.is_certain());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn verify(&self) -> Result<()> {
        self.clone().with_options(self.options.clone().verify(true)).start("verifying")?;
        self.shared.strict.store(true, Relaxed);
        Ok(())
    }

    /// The work done so far for this group and all groups computed from it. O(log |G|).
    pub fn statistics(&self) -> Statistics {
        self.shared.meter.statistics(self.degree(), self.remembered().map_or(Vec::new(), |site| site.tree_depths()))
    }

    fn is_strict(&self) -> bool {
        self.options.verify || self.shared.strict.load(Relaxed)
    }

    /// The chance of error that the result of a call may have.
    fn allowed_error(&self) -> f64 {
        if self.is_strict() { 0.0 } else { self.options.error_bound }
    }

    fn context(&self, phase: &'static str) -> Context {
        let mut cx = Context::new(&self.options, &self.shared.meter, self.degree());
        cx.phase(phase);
        cx
    }

    fn remembered(&self) -> Option<Resting<Body>> {
        match &self.shared.origin {
            Origin::Given(_, body) => body.lock().unwrap_or_else(PoisonError::into_inner).clone(),
            Origin::Computed(body) => Some(body.clone()),
        }
    }

    fn is_given(&self) -> bool {
        matches!(self.shared.origin, Origin::Given(..))
    }

    /// Begins a call: a context, and a site that is as sure as the options demand.
    fn start(&self, phase: &'static str) -> Result<(Site, Context)> {
        let mut cx = Context::new(&self.options, &self.shared.meter, self.degree());
        let site = self.site_with(&mut cx)?;
        cx.restart(phase);
        Ok((site, cx))
    }

    /// The body of a computed group, once it meets the options and the stated order.
    fn open<'a>(&self, body: &'a Resting<Body>, cx: &mut Context) -> Result<&'a Body> {
        let body = body.open(self.allowed_error(), cx)?;
        root::compare(self.shared.stated_order.as_ref(), body.order()).map(|()| body)
    }

    /// No lock is held during the work, since a thread that waits for its pool may take up another call on this group.
    fn site_with(&self, cx: &mut Context) -> Result<Site> {
        let site = |body: &Body, resting: &Resting<Body>| Site { body: body.clone(), claims: resting.claims().clone() };
        let (generators, slot) = match &self.shared.origin {
            Origin::Computed(resting) => return Ok(site(self.open(resting, cx)?, resting)),
            Origin::Given(generators, slot) => (generators, slot),
        };
        let mut attempt = 0;
        if let Some(resting) = self.remembered() {
            match resting.try_open(self.allowed_error(), cx)? {
                Some(body) => return Ok(site(body, &resting)),
                None => attempt = resting.claims().next_attempt(),
            }
        }
        let resting = root::build(self, generators, attempt, cx)?;
        *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(resting.clone());
        Ok(site(resting.open(self.allowed_error(), cx)?, &resting))
    }

    fn check_points(&self, points: impl IntoIterator<Item = u32>) -> Result<()> {
        match points.into_iter().find(|&point| point as usize >= self.degree()) {
            Some(point) => Err(Error::InvalidArgument(format!(
                "point {} is beyond the degree {}",
                u64::from(point) + 1,
                self.degree()
            ))),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Group {
    /// The degree, and the order where it has been computed.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = self.remembered().map(|site| site.claimed_order());
        f.debug_struct("Group").field("degree", &self.degree()).field("order", &order).finish_non_exhaustive()
    }
}

fn check_prime(prime: u64) -> Result<()> {
    if crate::arith::is_prime(prime) { Ok(()) } else { Err(Error::NotPrime(prime)) }
}
