//! A record of how elements were made, from which straight-line programs are read.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::Factored;

/// Products of earlier values, each an index and whether it is inverted. The generators are the first values.
pub(crate) type Steps = Vec<Vec<(usize, bool)>>;

struct Book {
    generators: usize,
    steps: Mutex<Steps>,
}

impl Book {
    fn steps(&self) -> MutexGuard<'_, Steps> {
        self.steps.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One value of a program. The default stands for the identity, and for any element where nothing is recorded.
#[derive(Clone, Default)]
pub(crate) struct Trace(Option<(Arc<Book>, usize)>);

impl Trace {
    /// The generators of a new program.
    pub fn generators(count: usize) -> impl Iterator<Item = Self> {
        let book = Arc::new(Book { generators: count, steps: Mutex::default() });
        (0..count).map(move |index| Self(Some((Arc::clone(&book), index))))
    }

    pub fn is_recorded(&self) -> bool {
        self.0.is_some()
    }

    /// The product of values of one program, each of which may be inverted.
    pub fn product<'a>(factors: impl IntoIterator<Item = (&'a Self, bool)>) -> Self {
        let (mut book, mut step) = (None, Vec::new());
        for (factor, inverted) in factors {
            if let Some((own, index)) = &factor.0 {
                book = Some(own);
                step.push((*index, inverted));
            }
        }
        Self(book.map(|book| {
            let mut steps = book.steps();
            steps.push(step);
            (Arc::clone(book), book.generators + steps.len() - 1)
        }))
    }

    pub fn power(&self, exponent: &Factored) -> Self {
        if !self.is_recorded() {
            return Self::default();
        }
        let bits = exponent.value();
        (0..bits.bits() - 1).rev().fold(self.clone(), |power, bit| {
            Self::product([&power, &power].into_iter().chain(bits.bit(bit).then_some(self)).map(|trace| (trace, false)))
        })
    }

    /// The steps that this value needs, of which it is the last.
    pub fn program(&self) -> Steps {
        let Some((book, index)) = &self.0 else { return vec![Vec::new()] };
        needed_steps(book.generators, &book.steps(), vec![(*index, false)])
    }
}

/// The steps that a last one needs, renumbered, and then that one.
pub(crate) fn needed_steps(generators: usize, steps: &Steps, last: Vec<(usize, bool)>) -> Steps {
    let mut needed = vec![false; generators + steps.len()];
    last.iter().for_each(|factor| needed[factor.0] = true);
    for (index, step) in steps.iter().enumerate().rev() {
        if needed[generators + index] {
            step.iter().for_each(|factor| needed[factor.0] = true);
        }
    }
    let (mut numbers, mut kept): (Vec<usize>, Steps) = ((0..generators).collect(), Vec::new());
    for (step, needed) in steps.iter().zip(&needed[generators..]).chain([(&last, &true)]) {
        numbers.push(generators + kept.len());
        if *needed {
            kept.push(step.iter().map(|&(index, inverted)| (numbers[index], inverted)).collect());
        }
    }
    kept
}
