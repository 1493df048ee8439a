//! Quotients by cores as permutation groups of no larger degree, and the Fitting series.

use super::cores::abelian_kernel_action;
use super::{Class, Cores, Node, core};
use crate::action::{Action, Hom};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::normal::last_derived_term;
use crate::subgroup::{Realized, Subgroup};
use crate::{Perm, Result};

/// Actions of Theorem 4.1, each of the image of the one before.
pub(crate) struct Quotient {
    group: Chain,
    steps: Vec<Hom>,
}

impl Quotient {
    pub fn identity(group: &Chain) -> Self {
        Self { group: group.clone(), steps: Vec::new() }
    }

    pub fn is_identity(&self) -> bool {
        self.steps.is_empty()
    }

    fn top(&self) -> &Chain {
        self.steps.last().map_or(&self.group, Hom::image)
    }

    /// All steps as one homomorphism.
    pub fn into_hom(mut self, cx: &mut Context) -> Result<Hom> {
        match self.steps.len() {
            1 => self.steps.pop().ok_or_else(broken),
            _ => Hom::of(&self.group.clone(), self, cx),
        }
    }

    /// Goes on until the image has no normal subgroup in any of the classes. Each kernel is in one of them, so for
    /// one class the steps together have the core as their kernel.
    pub fn without(mut self, classes: &[Class], cx: &mut Context) -> Result<Self> {
        let mut node = Node::new(self.top());
        let mut cleared = 0;
        for &class in classes.iter().cycle() {
            if cleared == classes.len() {
                break;
            }
            let mut found = core(&mut node, class, cx)?;
            cleared = if found.is_trivial() { cleared + 1 } else { 1 };
            while !found.is_trivial() {
                let hom = abelian_kernel_action(self.top(), &last_derived_term(self.top(), found.clone(), cx)?, cx)?;
                let order = found.order.checked_div(hom.kernel().order()).ok_or_else(broken)?;
                let generators = found.generators.iter().map(|word| descend(&hom, word, cx)).collect::<Result<_>>()?;
                found = Subgroup { generators, order };
                node = Node::new(hom.image());
                self.steps.push(hom);
            }
        }
        Ok(self)
    }
}

fn descend(hom: &Hom, word: &Word, cx: &Context) -> Result<Word> {
    hom.image().match_on_base(&hom.apply(word, cx)?).ok_or_else(broken)
}

impl Action for Quotient {
    fn degree(&self) -> usize {
        self.top().degree()
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        let Some((last, earlier)) = self.steps.split_last() else { return ambient.product(word, cx) };
        last.apply(&earlier.iter().try_fold(word.clone(), |word, hom| descend(hom, &word, cx))?, cx)
    }
}

/// `1 = F_0 < F_1 < …` up to the radical, where `F_(i+1)/F_i` is the Fitting subgroup of `G/F_i`.
pub(crate) fn fitting_series(group: &Chain, cx: &mut Context) -> Result<Vec<Subgroup>> {
    let cores = Cores::new(&mut Node::new(group), cx)?;
    let mut series = vec![Subgroup::default()];
    if cores.radical.is_trivial() {
        return Ok(series);
    }
    let fitting = cores.fitting();
    if fitting.order == cores.radical.order {
        series.push(fitting);
        return Ok(series);
    }
    // In a solvable group, the Fitting subgroup is the intersection of the subgroups O_{p',p} for its primes p.
    let radical = Realized::new(group, &cores.radical, cx)?;
    let mut quotients = Vec::new();
    for prime in fitting.order.primes() {
        let others: Vec<Class> =
            radical.order().primes().filter(|&other| other != prime).map(Class::PrimePower).collect();
        let quotient = Quotient::identity(radical.chain()).without(&others, cx)?;
        quotients.push(quotient.without(&[Class::PrimePower(prime)], cx)?);
    }
    let hom = Hom::of(radical.chain(), quotients, cx)?;
    if *hom.kernel().order() != fitting.order {
        return Err(broken());
    }
    for term in fitting_series(hom.image(), cx)? {
        series.push(radical.lift_subgroup(hom.preimage(term, cx)?, cx)?);
    }
    Ok(series)
}
