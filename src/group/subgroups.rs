//! Subgroups that are defined by a set, a predicate or commutation, and short generating sets.

use super::{Group, Origin};
use crate::action::Classes;
use crate::kind::{Body, Keeping};
use crate::{Error, Factored, Perm, Result};

impl Group {
    /// The same group on a short generating set: at most log₂|G| elements. Nearly linear.
    ///
    /// Where the base is short, they are seldom more than two above the least number. Where it is long, a direct
    /// product gets generators for each factor, and a group that needs more than a dozen may get one for each
    /// composition factor.
    pub fn with_few_generators(&self) -> Result<Self> {
        let (site, _) = self.start("choosing generators")?;
        let group = self.derive(site.body, &site.claims);
        group.generators()?;
        Ok(group)
    }

    /// The largest normal subgroup that maps a set of points to itself. Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a point beyond the degree.
    pub fn set_stabilizer_core(&self, points: &[u32]) -> Result<Self> {
        self.check_points(points.iter().copied())?;
        let (site, mut cx) = self.start("finding the core of a set stabilizer")?;
        let _lease = cx.reserve(self.degree())?;
        let mut inside = vec![false; self.degree()];
        points.iter().for_each(|&point| inside[point as usize] = true);
        let kind = site.body.kind(&mut cx)?;
        let core = match Keeping::of(kind, self.generators()?, Classes::in_two(&inside), &mut cx)? {
            Keeping::Trivial => Body::trivial(self.degree()),
            Keeping::Whole => site.body.clone(),
            Keeping::Kernel(classes) => kind.on_classes(classes, &mut cx)?.kernel(&mut cx)?,
        };
        Ok(self.derive(core, &site.claims))
    }

    /// The permutations of the points `0..degree` that commute with the whole group (Luks–Seress, Lemmas 3.1 to 3.3).
    ///
    /// Nearly linear, but for many inequivalent orbits on which all elements have equal cycle types. It is a
    /// product of wreath products with symmetric groups, and knows its order. Any other question about it builds it
    /// first, as a group with a long base where there are many equivalent orbits or fixed points.
    ///
    /// ```
    /// let centralizer = smallbase::Group::parse("(1,2,3)(4,5,6)")?.centralizer_in_symmetric_group()?;
    /// assert_eq!(centralizer.order()?, 18u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn centralizer_in_symmetric_group(&self) -> Result<Self> {
        self.find("finding the centralizer in the symmetric group", |kind, cx| {
            let (generators, order) = kind.symmetric_centralizer(cx)?;
            Ok(Body::generated(self.degree(), generators, order))
        })
    }

    /// The subgroup of the elements that satisfy a predicate, given that its index is at most `most_index`.
    /// O(index²·|S|) calls of the predicate, each with one pass.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where the index is larger, or the predicate is seen to define no subgroup. That
    /// it defines one is otherwise taken on trust.
    ///
    /// ```
    /// let even = smallbase::Group::named("S6")?.subgroup_by_predicate(2, |perm| perm.sign() == 1)?;
    /// assert_eq!(even.order()?, 360u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn subgroup_by_predicate(&self, most_index: usize, mut is_member: impl FnMut(&Perm) -> bool) -> Result<Self> {
        let (site, mut cx) = self.start("listing cosets")?;
        let no_subgroup =
            || Error::InvalidArgument(format!("the predicate defines no subgroup of index at most {most_index}"));
        let identity = Perm::identity().with_degree(self.degree());
        if most_index == 0 || !is_member(&identity) {
            return Err(no_subgroup());
        }
        // Each coset has a representative and its inverse.
        let mut cosets = vec![(identity.clone(), identity)];
        let (mut members, mut leases) = (Vec::new(), Vec::new());
        let mut done = 0;
        while let Some(representative) = cosets.get(done).map(|coset| coset.0.clone()) {
            for generator in site.body.few_generators(&mut cx)? {
                cx.poll()?;
                leases.push(cx.reserve(8 * self.degree())?);
                let perm = &representative * generator;
                match cosets.iter().map(|coset| &perm * &coset.1).find(&mut is_member) {
                    Some(member) => members.extend((!member.is_identity()).then_some(member)),
                    None if cosets.len() < most_index => cosets.push((perm.clone(), perm.inverse())),
                    None => return Err(no_subgroup()),
                }
            }
            done += 1;
        }
        let members = self.sibling(self.degree(), Origin::given(members));
        let (subgroup, claims) = self.ask_about_subgroup(&members, "listing cosets", |pair, cx| pair.second(cx))?;
        if subgroup.order() * &Factored::of(cosets.len() as u64) != *site.body.order() {
            return Err(no_subgroup());
        }
        Ok(self.derive(subgroup, &claims.and(&site.claims)))
    }
}
