//! The solvable radical and the p-cores, as centralizers of sections.
//!
//! The radical is the centralizer of the simple sections. In the centralizer of all sections but those of the prime p,
//! every chief factor of another prime is central. So that group has a normal Sylow p-subgroup, which is the p-core.

use super::letters::Letters;
use crate::Result;
use crate::context::Context;
use crate::layers::Layers;
use crate::perm::Element;
use crate::structure::Class;

impl Layers {
    /// The primes of the abelian sections, in ascending order.
    pub(super) fn abelian_primes(&self) -> Vec<u64> {
        let spans = self.sections.iter().filter_map(|section| section.span()).filter(|span| !span.labels().is_empty());
        let mut primes: Vec<u64> = spans.map(|span| span.prime().into()).collect();
        primes.sort_unstable();
        primes.dedup();
        primes
    }

    pub fn core(&self, class: Class, cx: &mut Context) -> Result<Self> {
        let primes = self.abelian_primes();
        match class {
            Class::Solvable if !primes.is_empty() => {
                Letters::of(self, |prime| prime.is_none(), cx)?.kernel_in(self, cx)
            }
            Class::PrimePower(prime) if primes.contains(&prime) => {
                Letters::of(self, |other| other != Some(prime), cx)?.kernel_in(self, cx)?.normal_sylow(prime, cx)
            }
            _ => Ok(self.trivial()),
        }
    }

    /// The Sylow subgroup of a solvable group in which it is normal. It holds the p-part of every label.
    fn normal_sylow(&self, prime: u64, cx: &mut Context) -> Result<Self> {
        if self.abelian_primes() == [prime] {
            return Ok(self.clone());
        }
        let mut sylow = self.trivial();
        for index in (0..self.sections.len()).filter(|&index| self.layer(index).prime() == Some(prime)) {
            let parts = self.sections[index].generators().map(|label| cx.poll().map(|()| label.prime_part(prime)));
            sylow.sections[index] = self.span_of(index, &parts.collect::<Result<Vec<Element>>>()?, cx)?;
        }
        Ok(sylow)
    }

    /// The core for each prime of an abelian section.
    pub fn p_cores(&self, cx: &mut Context) -> Result<Vec<(u64, Self)>> {
        let primes = self.abelian_primes();
        if primes.len() <= 2 {
            return primes.into_iter().map(|prime| Ok((prime, self.core(Class::PrimePower(prime), cx)?))).collect();
        }
        // Each section serves all other primes, so it pays to find its letters once and to drop it if it is central.
        let letters = Letters::of(self, |_| true, cx)?.moved_by(self, cx)?;
        let core = |prime| Ok((prime, letters.without(prime).kernel_in(self, cx)?.normal_sylow(prime, cx)?));
        primes.into_iter().map(core).collect()
    }

    /// The product of normal subgroups in this frame, no two of which have a nontrivial section in the same layer.
    pub fn product_of<'a>(&self, parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut product = self.trivial();
        for part in parts {
            let sections = product.sections.iter_mut().zip(&part.sections);
            sections.filter(|pair| pair.1.length() > 0).for_each(|(own, other)| own.clone_from(other));
        }
        product
    }

    pub fn fitting(&self, cx: &mut Context) -> Result<Self> {
        let cores = self.core(Class::Solvable, cx)?.p_cores(cx)?;
        Ok(self.product_of(cores.iter().map(|core| &core.1)))
    }
}
