//! Subgroups that are defined by a set, a predicate or commutation, and short generating sets.

use super::{Group, Site};
use crate::action::{Classes, Hom};
use crate::chain::{Word, broken};
use crate::normal::centralizer_in_symmetric_group;
use crate::subgroup::Span;
use crate::{Error, Factored, Perm, Result};

/// While a partition is not invariant, a uniform element refines it with chance at least 1/2.
const MOST_REFINEMENTS: usize = 2_000;

impl Group {
    /// The same group on a short generating set: at most log₂|G| elements, and seldom more than two above the least
    /// number. Nearly linear.
    pub fn with_few_generators(&self) -> Result<Self> {
        let (site, _) = self.start("choosing generators")?;
        let group = self.derive_on(self.degree(), Site::clone(&site));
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
        let mut inside = vec![false; self.degree()];
        points.iter().for_each(|&point| inside[point as usize] = true);
        if let Some(giant) = site.as_natural_giant() {
            let cuts = giant.support().windows(2).any(|pair| inside[pair[0] as usize] != inside[pair[1] as usize]);
            return Ok(if cuts { site.trivial(self) } else { self.clone() });
        }
        // The core keeps each class of the coarsest invariant partition that has the set as a union of classes.
        let view = site.points_view(self, &mut cx)?;
        let (chain, mut classes) = (view.chain(), Classes::in_two(&inside));
        for _ in 0..MOST_REFINEMENTS {
            if chain.generator_tables(0).iter().all(|table| classes.is_preserved_by(table)) {
                return view.own_group(Hom::of(chain, classes, &mut cx)?.kernel().subgroup().clone());
            }
            cx.poll()?;
            classes = classes.refined(chain.evaluate(&chain.random(&mut cx)).images());
        }
        Err(broken())
    }

    /// The permutations of the points `0..degree` that commute with the whole group (Luks–Seress, Lemmas 3.1 to 3.3).
    ///
    /// Nearly linear, but for many inequivalent orbits on which all elements have equal cycle types. The result
    /// knows its order; other questions about it take its chain, whose base may be long.
    ///
    /// ```
    /// let centralizer = smallbase::Group::parse("(1,2,3)(4,5,6)")?.centralizer_in_symmetric_group()?;
    /// assert_eq!(centralizer.order()?, 18u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn centralizer_in_symmetric_group(&self) -> Result<Self> {
        let (site, mut cx) = self.start("finding the centralizer in the symmetric group")?;
        if let Some(giant) = site.as_natural_giant() {
            let all = crate::recognize::Giant::new((0..self.degree() as u32).collect(), false);
            let symmetric = self.derive_on(self.degree(), Site::giant(all, self.degree()).resting_on(&site.claims));
            return symmetric.pointwise_stabilizer(giant.support());
        }
        let view = site.points_view(self, &mut cx)?;
        let (generators, order) = centralizer_in_symmetric_group(view.chain(), &mut cx)?;
        Ok(self.derive_on(self.degree(), Site::generated(self.degree(), generators, order).resting_on(&site.claims)))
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
        let (view, mut cx) = self.start_on_points("listing cosets")?;
        let chain = view.chain();
        let no_subgroup =
            || Error::InvalidArgument(format!("the predicate defines no subgroup of index at most {most_index}"));
        let identity = chain.evaluate(&[]);
        if most_index == 0 || !is_member(&identity) {
            return Err(no_subgroup());
        }
        // Each coset has a representative as a word, and its inverse multiplied out.
        let mut cosets = vec![(Word::default(), identity, cx.reserve(4 * self.degree())?)];
        let mut members = Vec::new();
        let mut done = 0;
        while let Some(representative) = cosets.get(done).map(|coset| coset.0.clone()) {
            for generator in chain.generator_words(0) {
                cx.poll()?;
                let word = chain.reduce(&representative.clone().then(&generator))?;
                let perm = chain.evaluate(&word);
                match cosets.iter().find(|coset| is_member(&(&perm * &coset.1))) {
                    Some(coset) => members.push(chain.reduce(&word.over(&coset.0))?),
                    None if cosets.len() < most_index => {
                        cosets.push((word, perm.inverse(), cx.reserve(4 * self.degree())?))
                    }
                    None => return Err(no_subgroup()),
                }
            }
            done += 1;
        }
        let subgroup = Span::generated(chain, &members, &mut cx)?.prove(&mut cx)?;
        if &subgroup.order * &Factored::of(cosets.len() as u64) != *chain.order() {
            return Err(no_subgroup());
        }
        view.own_group(subgroup)
    }
}
