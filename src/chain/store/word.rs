//! Words: products of stored permutations that are not multiplied out.

use std::ops::Deref;

use rand::Rng;
use smallvec::SmallVec;

use crate::context::Context;

/// A stored permutation or its inverse: label `i` is the letter `2i`, and its inverse is `2i + 1`.
pub(crate) type Letter = u32;

/// A freely reduced product of letters, read from left to right.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(SmallVec<[Letter; 28]>);

impl Word {
    pub fn of(letter: Letter) -> Self {
        Self(SmallVec::from_slice(&[letter]))
    }

    /// The memory that it takes in a growing list, which may be half empty.
    pub fn bytes(&self) -> usize {
        2 * size_of::<Self>() + if self.0.spilled() { size_of::<Letter>() * self.0.capacity() } else { 0 }
    }

    pub fn push(&mut self, letter: Letter) {
        if self.0.last() == Some(&(letter ^ 1)) {
            self.0.pop();
        } else {
            self.0.push(letter);
        }
    }

    /// `self · other`.
    pub fn then(mut self, other: &[Letter]) -> Self {
        other.iter().for_each(|&letter| self.push(letter));
        self
    }

    /// `self · other⁻¹`.
    pub fn over(mut self, other: &[Letter]) -> Self {
        other.iter().rev().for_each(|&letter| self.push(letter ^ 1));
        self
    }

    pub fn inverse(&self) -> Self {
        Self(self.0.iter().rev().map(|letter| letter ^ 1).collect())
    }

    /// `by⁻¹ · self · by`.
    pub fn conjugate(&self, by: &Self) -> Self {
        by.inverse().then(self).then(by)
    }

    /// `self⁻¹ · other⁻¹ · self · other`.
    pub fn commutator(&self, other: &Self) -> Self {
        self.inverse().over(other).then(self).then(other)
    }

    /// The product, in order, of a uniform subset of the factors. It lies outside any given proper subgroup of
    /// the group that they generate with chance at least 1/2.
    pub fn subproduct<'a>(factors: impl IntoIterator<Item = &'a [Letter]>, cx: &mut Context) -> Self {
        factors.into_iter().filter(|_| cx.random()).fold(Self::default(), Self::then)
    }
}

impl Deref for Word {
    type Target = [Letter];

    fn deref(&self) -> &[Letter] {
        &self.0
    }
}
