//! Elementary abelian sections as vector spaces.

use super::{close_normally, commutators};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Factored, Result};

/// An elementary abelian quotient `M/K`, with a basis and coordinates.
pub(crate) struct Layer {
    prime: u64,
    below: Subgroup,
    top: Span,
    basis: Vec<Word>,
    /// The coordinates of each label in the chain of M.
    labels: Vec<Vec<u32>>,
}

impl Layer {
    /// K is a normal subgroup of M, and the quotient has exponent `prime` and is abelian.
    pub fn new(top: &Realized, below: &Subgroup, prime: u64, cx: &mut Context) -> Result<Self> {
        Self::over(top.ambient(), top.generators(), below, prime, cx)
    }

    /// Like `new`, where the words generate M modulo K.
    pub fn over(ambient: &Chain, words: &[Word], below: &Subgroup, prime: u64, cx: &mut Context) -> Result<Self> {
        let mut span = Span::of(ambient, below, cx)?;
        let lower = span.generators().len();
        for word in words {
            cx.poll()?;
            if !span.contains(word) {
                let order = &span.size() * &Factored::of(prime);
                span.extend_to(std::slice::from_ref(word), &order, cx)?;
            }
        }
        Self::of_span(span, lower, below, prime, cx)
    }

    /// The same for a complete span of M whose first `lower` generators generate K, and whose others are a basis.
    pub fn of_span(span: Span, lower: usize, below: &Subgroup, prime: u64, cx: &Context) -> Result<Self> {
        let basis = span.generators()[lower..].to_vec();
        let unit = |index: usize| (lower..lower + basis.len()).map(|i| u32::from(i == index)).collect();
        let mut labels = Vec::new();
        span.tower()
            .replay(&mut labels, unit, |word, labels| cx.poll().map(|()| sum(word, labels, basis.len(), prime)))?;
        Ok(Self { prime, below: below.clone(), top: span, basis, labels })
    }

    pub fn basis(&self) -> &[Word] {
        &self.basis
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The coordinates of an element of M.
    pub fn coordinates(&self, word: &Word) -> Result<Vec<u32>> {
        let local = self.top.embedding().lower(self.top.tower(), word).ok_or_else(broken)?;
        Ok(sum(&local, &self.labels, self.dimension(), self.prime))
    }

    /// The matrices by which elements that normalize M and K act.
    pub fn matrices(&self, conjugators: &[Word], cx: &Context) -> Result<Vec<Vec<Vec<u32>>>> {
        let matrix = |by| cx.each(&self.basis, |word| self.coordinates(&word.conjugate(by)));
        conjugators.iter().map(matrix).collect()
    }

    /// The preimage in M of the span of independent vectors.
    pub fn subgroup(&self, vectors: &[Vec<u32>], cx: &Context) -> Result<Subgroup> {
        let ambient = self.top.ambient();
        let element = |vector: &Vec<u32>| {
            let times = |word: Word, (factor, &exponent): (&Word, &u32)| {
                cx.poll()?;
                ambient.reduce(&word.then(&ambient.power(factor, exponent.into(), cx)?))
            };
            self.basis.iter().zip(vector).filter(|pair| *pair.1 > 0).try_fold(Word::default(), times)
        };
        let generators = vectors.iter().map(element).collect::<Result<_>>()?;
        Ok(self.below.clone().times(Subgroup { generators, order: Factored::of(self.prime).pow(vectors.len() as u32) }))
    }
}

/// The coordinates of a word, from those of the labels.
fn sum(word: &Word, labels: &[Vec<u32>], dimension: usize, prime: u64) -> Vec<u32> {
    let mut total = vec![0u64; dimension];
    for &letter in word.iter() {
        let entries = labels[letter as usize / 2].iter().map(|&entry| u64::from(entry));
        total
            .iter_mut()
            .zip(entries)
            .for_each(|(sum, entry)| *sum += if letter % 2 == 0 { entry } else { prime - entry });
    }
    total.into_iter().map(|sum| (sum % prime) as u32).collect()
}

/// `K·[M, A]·M^prime`, for normal subgroups `K ≤ M ≤ A` of `group`, where `acting` generates A.
pub(crate) fn power_commutator_subgroup(
    group: &Realized,
    top: &Realized,
    below: &Subgroup,
    acting: &[Word],
    prime: u64,
    cx: &mut Context,
) -> Result<Realized> {
    let ambient = group.ambient();
    let mut seeds = commutators(group, top.generators(), acting, cx)?;
    for word in top.generators() {
        seeds.push(ambient.power(word, prime, cx)?);
    }
    let mut span = Span::of(ambient, below, cx)?;
    close_normally(&mut span, group, &seeds, top.order(), cx)?;
    let next = span.finish(cx)?;
    // Callers pass a nontrivial p-group M/K on which A acts as a p-group, so the result is smaller.
    if next.order() == top.order() { Err(broken()) } else { Ok(next) }
}
