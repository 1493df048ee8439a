//! Commutator subgroups, the series that they form, and the abelian quotients.

use crate::chain::broken;
use crate::context::Context;
use crate::layers::Layers;
use crate::layers::frame::Look;
use crate::linear::Echelon;
use crate::perm::{Element, Shaker};
use crate::{Factored, Result};

/// Commutators of random elements that go before those of generators. They often have the whole closure.
const RANDOM_FIRST: usize = 3;

impl Layers {
    /// The normal closure under `generators` of the commutators of two lists, and elements whose closure it is. It
    /// lies in this group.
    pub fn commutators(
        &self,
        generators: &[Element],
        [left, right]: [&[Element]; 2],
        cx: &mut Context,
    ) -> Result<(Self, Vec<Element>)> {
        let (lefts, rights) =
            (Shaker::of_random(left, cx).take(RANDOM_FIRST, cx)?, Shaker::of_random(right, cx).take(RANDOM_FIRST, cx)?);
        let pairs = lefts.iter().zip(&rights).chain(left.iter().flat_map(|a| right.iter().map(move |b| (a, b))));
        self.closure(generators, pairs.map(|(a, b)| a.commutator(b)), cx)
    }

    /// Labels that generate this group together with those of some layers inside it, and how many of them, from the
    /// end, lie in its last section and so commute.
    fn labels_beyond(&self, inner: &Self, cx: &mut Context) -> Result<(Vec<Element>, usize)> {
        let (mut beyond, mut commuting) = (Vec::new(), 0);
        for (index, (own, other)) in self.sections.iter().zip(&inner.sections).enumerate() {
            let (mut covered, before) = (other.span().map(|span| span.echelon().clone()), beyond.len());
            for label in own.generators() {
                cx.poll()?;
                if covered.as_ref().map_or(other.length(), Echelon::dimension) == own.length() {
                    break;
                }
                let is_new = match &mut covered {
                    Some(covered) => covered.insert(self.layer(index).vector(Look::Element(label))?),
                    None => true,
                };
                beyond.extend(is_new.then(|| label.clone()));
            }
            if own.length() > 0 {
                commuting = covered.map_or(0, |_| beyond.len() - before);
            }
        }
        Ok((beyond, commuting))
    }

    /// The derived subgroup of this group with the further seeds, and elements whose closure it is. This group is the
    /// normal closure of `seeds` under the conjugators, and `generators` generate it where they are given.
    ///
    /// Commutators of random elements give most of it. Modulo that, few labels generate the group.
    fn derived_under(
        &self,
        conjugators: &[Element],
        (seeds, generators): (&[Element], Option<&[Element]>),
        further: &[Element],
        cx: &mut Context,
    ) -> Result<(Self, Vec<Element>)> {
        let random = (0..RANDOM_FIRST).map(|_| Ok(self.random(cx)?.commutator(&self.random(cx)?)));
        let first = [random.collect::<Result<Vec<_>>>()?, further.to_vec()].concat();
        let second = |inner: &Self, cx: &mut Context| {
            let (beyond, commuting) = self.labels_beyond(inner, cx)?;
            let shorter = |list: &[Element]| if list.len() < beyond.len() { list.to_vec() } else { beyond.clone() };
            let (mut left, mut right) = (shorter(seeds), shorter(generators.unwrap_or(&beyond)));
            if (beyond.len() - commuting) * beyond.len() < left.len() * right.len() {
                (left, right) = (beyond[..beyond.len() - commuting].to_vec(), beyond);
            }
            let (width, is_symmetric) = (right.len(), right.starts_with(&left));
            let pairs =
                (0..left.len()).flat_map(move |i| (if is_symmetric { i + 1 } else { 0 }..width).map(move |j| (i, j)));
            Ok(pairs.map(move |(i, j)| left[i].commutator(&right[j])))
        };
        self.closure_in_two_steps(conjugators, first, second, cx)
    }

    /// The derived subgroup with the powers of the generators.
    pub fn derived(&self, generators: &[Element], exponent: Option<&Factored>, cx: &mut Context) -> Result<Self> {
        let powers: Vec<Element> = exponent.iter().flat_map(|e| generators.iter().map(|g| g.pow(e))).collect();
        Ok(self.derived_under(generators, (generators, Some(generators)), &powers, cx)?.0)
    }

    /// The distinct terms of the derived series or the lower central series.
    pub fn descending_series(&self, generators: &[Element], derived: bool, cx: &mut Context) -> Result<Vec<Self>> {
        let (mut terms, mut last, mut seeds) = (Vec::new(), self.clone(), generators.to_vec());
        loop {
            // A normal subgroup is abelian, or central, if the elements whose closure it is commute with enough.
            let (next, its_seeds) = match derived || terms.is_empty() {
                true => last.derived_under(generators, (&seeds, terms.is_empty().then_some(generators)), &[], cx)?,
                false => last.commutators(generators, [&seeds, generators], cx)?,
            };
            let ended = next.lengths() == last.lengths();
            terms.push(std::mem::replace(&mut last, next));
            seeds = its_seeds;
            if ended {
                return Ok(terms);
            }
        }
    }

    /// The least normal subgroup whose quotient is a product of groups of order `prime`, or of any prime orders.
    pub fn power_residual(&self, generators: &[Element], prime: Option<u64>, cx: &mut Context) -> Result<Self> {
        let primes = self.abelian_primes().into_iter().filter(|&other| prime.is_none_or(|prime| prime == other));
        let exponent = Factored::from_factors(primes.map(|prime| (prime, 1)));
        if exponent.is_one() { Ok(self.clone()) } else { self.derived(generators, Some(&exponent), cx) }
    }

    /// The prime powers, in ascending order, whose cyclic groups have the product G/G′.
    pub fn abelian_invariants(&self, generators: &[Element], cx: &mut Context) -> Result<Vec<u64>> {
        let index = |exponent: Option<&Factored>, cx: &mut Context| {
            self.order().checked_div(&self.derived(generators, exponent, cx)?.order()).ok_or_else(broken)
        };
        let whole = index(None, cx)?;
        let (mut invariants, mut covered) = (Vec::new(), Factored::default());
        // The exponent of p in the index of the p^j-th powers grows by the number of invariants of at least p^j.
        for j in 1..u64::BITS {
            let rest = whole.checked_div(&covered).ok_or_else(broken)?;
            if rest.is_one() {
                break;
            }
            let next = index(Some(&Factored::from_factors(whole.primes().map(|prime| (prime, j)))), cx)?;
            for &(prime, count) in next.checked_div(&covered).ok_or_else(broken)?.factors() {
                match j {
                    1 => invariants.extend((0..count).map(|_| prime)),
                    _ => (invariants.iter_mut().filter(|own| **own == prime.pow(j - 1)).take(count as usize))
                        .for_each(|own| *own *= prime),
                }
            }
            covered = next;
        }
        invariants.sort_unstable();
        Ok(invariants)
    }
}
