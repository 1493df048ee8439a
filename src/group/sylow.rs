//! Sylow subgroups: finding, conjugating and normalizing them.

use super::{Group, check_prime};
use crate::chain::broken;
use crate::context::{Budget, Context};
use crate::kind::{Body, from_generators};
use crate::sylow::{Purpose, Way};
use crate::{Error, Perm, Result};

/// Uniform elements beyond the size of a generating set. They fail to generate a p-group at most one time in 8.
const SPARE_GENERATORS: usize = 4;

/// The times that the number of elements of a normalizer is raised. Each raises it by half.
const MOST_ROUNDS: usize = 60;

fn conjugates(perms: &[Perm], by: &Perm, cx: &Context) -> Result<Vec<Perm>> {
    let _lease = cx.reserve(perms.iter().map(Perm::bytes).sum())?;
    let by = crate::perm::Element::of(by);
    cx.each(perms, |perm| Ok(crate::perm::Element::of(perm).conjugate(&by).perm(by.end().max(perm.degree()))))
}

fn holds(group: &Body, perms: &[Perm], cx: &mut Context) -> Result<bool> {
    perms.iter().try_fold(true, |all, perm| Ok(all && group.kind(cx)?.contains(perm, cx)?))
}

/// A Sylow subgroup with the way to it.
struct Reached(Body, Box<dyn Way>);

impl Reached {
    fn new(group: &Body, prime: u64, cx: &mut Context) -> Result<Self> {
        group.kind(cx)?.sylow(prime, Purpose::Way, cx).map(|(sylow, way)| Self(sylow, way))
    }

    /// An element that conjugates a p-subgroup into this one. It is checked.
    fn conjugator(&self, subgroup: &Body, cx: &mut Context) -> Result<Perm> {
        let generators = subgroup.generators(cx)?;
        let found = self.1.conjugator(generators, cx)?;
        if holds(&self.0, &conjugates(generators, &found, cx)?, cx)? { Ok(found) } else { Err(broken()) }
    }

    /// Generators of the normalizer in a group in which this subgroup's own group is normal, of the given order.
    ///
    /// A uniform element, followed by a conjugator that has seen only random generators, is uniform in the normalizer.
    fn normalizer(&self, group: &Body, order: &crate::Factored, cx: &mut Context) -> Result<Vec<Perm>> {
        let (sylow, few) = (self.0.kind(cx)?, self.0.few_generators(cx)?);
        let mut generators = few.to_vec();
        for _ in 0..MOST_ROUNDS {
            for _ in 0..2 + (generators.len() - few.len()) / 2 {
                let start = group.kind(cx)?.random(&mut cx.split(), cx)?;
                let random = (0..few.len() + SPARE_GENERATORS).map(|_| sylow.random(&mut cx.split(), cx));
                let element =
                    &start * &self.1.conjugator(&conjugates(&random.collect::<Result<Vec<_>>>()?, &start, cx)?, cx)?;
                generators.extend(holds(&self.0, &conjugates(few, &element, cx)?, cx)?.then_some(element));
            }
            // An order that is not proved is still a lower bound.
            if from_generators(group.degree(), &generators, &mut Budget::new(0.5), cx)?.order() == order {
                return Ok(generators);
            }
        }
        Err(broken())
    }
}

impl Group {
    /// A Sylow `prime`-subgroup. It adds no chance of error.
    ///
    /// Polynomial, and nearly linear for a small base, with one exception: a primitive section whose socle is neither
    /// abelian nor a known action of alternating groups, and whose degree the prime divides, needs the centralizer of an
    /// element, which is found by a backtrack search. The prime 2 seldom needs that. The search is mostly small, but can take
    /// minutes in PSL(d, q) of high dimension where the prime divides q − 1.
    ///
    /// # Errors
    /// [`Error::NotPrime`].
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("M24")?.sylow_subgroup(2)?.order()?, 1024u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn sylow_subgroup(&self, prime: u64) -> Result<Self> {
        check_prime(prime)?;
        self.find("finding a Sylow subgroup", |kind, cx| match kind.order().exponent(prime) {
            0 => Ok(Body::trivial(kind.degree())),
            _ => Ok(kind.sylow(prime, Purpose::Subgroup, cx)?.0),
        })
    }

    /// The subgroup with its order, which must be a power of the prime.
    fn p_subgroup(&self, prime: u64, subgroup: &Self) -> Result<Self> {
        check_prime(prime)?;
        let (body, claims) = self.ask_about_subgroup(subgroup, "finding the order of a subgroup", |pair, cx| {
            pair.second(cx)?.on(self.degree(), cx)
        })?;
        match body.order().primes().find(|&other| other != prime) {
            Some(other) => {
                Err(Error::InvalidArgument(format!("expected a {prime}-subgroup, but {other} divides its order")))
            }
            None => Ok(self.derive(body.clone(), &claims)),
        }
    }

    /// A Sylow `prime`-subgroup that contains the given `prime`-subgroup. It costs a few times
    /// [`sylow_subgroup`](Self::sylow_subgroup), but for the prime 2 it searches as that does for odd primes.
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::NotMember`] where `subgroup` is none; [`Error::InvalidArgument`] where another
    /// prime divides its order.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let swap = Group::parse("(2,7)")?;
    /// assert!(swap.is_subgroup_of(&Group::named("S8")?.sylow_subgroup_containing(2, &swap)?)?);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn sylow_subgroup_containing(&self, prime: u64, subgroup: &Self) -> Result<Self> {
        let (body, claims) =
            self.ask_among(&[&self.p_subgroup(prime, subgroup)?], "finding a Sylow subgroup", |group, own, cx| {
                let reached = Reached::new(group, prime, cx)?;
                let back = reached.conjugator(&own[0], cx)?.inverse();
                Ok(Body::generated(
                    group.degree(),
                    conjugates(reached.0.generators(cx)?, &back, cx)?,
                    reached.0.order().clone(),
                ))
            })?;
        Ok(self.derive(body, &claims))
    }

    /// An element that conjugates the `prime`-subgroup `from` into the Sylow `prime`-subgroup `to`, and so onto it where
    /// both are Sylow subgroups. It costs and searches like [`sylow_subgroup_containing`](Self::sylow_subgroup_containing).
    ///
    /// # Errors
    /// Those of [`sylow_subgroup_containing`](Self::sylow_subgroup_containing) for either subgroup, and
    /// [`Error::InvalidArgument`] where `to` is too small.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let (from, to) = (Group::parse("(1,2,3)")?, Group::parse("(3,4,5)")?);
    /// let element = Group::named("A5")?.sylow_conjugator(3, &from, &to)?;
    /// assert!(to.contains(&from.generators()?[0].conjugate(&element))?);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn sylow_conjugator(&self, prime: u64, from: &Self, to: &Self) -> Result<Perm> {
        let subgroups = [&self.p_subgroup(prime, from)?, &self.p_subgroup(prime, to)?];
        let found = self.ask_among(&subgroups, "conjugating Sylow subgroups", |group, own, cx| {
            require_sylow(&own[1], group, prime, "the group")?;
            let reached = Reached::new(group, prime, cx)?;
            Ok(&reached.conjugator(&own[0], cx)? * &reached.conjugator(&own[1], cx)?.inverse())
        });
        Ok(found?.0)
    }

    /// N_G(P), where P is a Sylow subgroup of this group or of a normal subgroup (Luks, "Permutation groups and
    /// polynomial-time computation", Lemma 8.3). It costs one [`sylow_conjugator`](Self::sylow_conjugator) for each
    /// generator that the normalizer needs, and searches where that does, there also for a normalizer.
    ///
    /// # Errors
    /// [`Error::NotMember`] where `sylow` is no subgroup; [`Error::InvalidArgument`] where it is a Sylow subgroup of no
    /// normal subgroup. [`search_normalizer`](Self::search_normalizer) takes any group.
    ///
    /// ```
    /// let group = smallbase::Group::named("M11")?;
    /// assert_eq!(group.sylow_normalizer(&group.sylow_subgroup(11)?)?.order()?, 55u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn sylow_normalizer(&self, sylow: &Self) -> Result<Self> {
        let orders = sylow.generators()?.iter().map(|perm| crate::perm::Element::of(perm).order());
        let Some(prime) = orders.filter_map(|order| order.primes().next()).next() else { return Ok(self.clone()) };
        let sylow = self.p_subgroup(prime, sylow)?;
        let (body, claims) =
            self.ask_among(&[&sylow, &self.normal_closure(&sylow)?], "finding a normalizer", |group, own, cx| {
                let (sylow, normal) = (&own[0], &own[1]);
                require_sylow(sylow, normal, prime, "its normal closure")?;
                let reached = Reached::new(normal, prime, cx)?;
                let above = group.order().checked_div(normal.order()).ok_or_else(broken)?;
                let order = &(sylow.order() * &reached.1.normalizer_index(cx)?) * &above;
                if order == *group.order() {
                    return Ok(group.clone());
                }
                let (generators, back) =
                    (reached.normalizer(group, &order, cx)?, reached.conjugator(sylow, cx)?.inverse());
                Ok(Body::generated(group.degree(), conjugates(&generators, &back, cx)?, order))
            })?;
        Ok(self.derive(body, &claims))
    }
}

fn require_sylow(subgroup: &Body, group: &Body, prime: u64, name: &str) -> Result<()> {
    let (own, all) = (subgroup.order().exponent(prime), group.order().exponent(prime));
    let cause =
        || format!("expected a Sylow subgroup of {name}, of order {prime}^{all}, but its order is {prime}^{own}");
    if own == all { Ok(()) } else { Err(Error::InvalidArgument(cause())) }
}
