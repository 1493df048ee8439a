//! Cores of subgroups, and centralizers and cores in a quotient G/K, with no action of that quotient.
//!
//! Everything is written against a [`Lattice`], the normal subgroups of one group, which chains (`words`) and layers
//! provide. One walk up a normal series finds a normal subgroup that is known only by tests (`hidden`). It gives the
//! core of a subgroup (`core`), and the kernel on an abelian section, from which a centralizer is a matter of linear
//! equations (`centralizer`). `docs/quotients.md` has the proofs.

mod centralizer;
mod core;
mod hidden;
mod lattice;
mod matrices;
mod proof;
mod radical;
mod shrink;
mod simple_factors;
mod words;

pub(crate) use self::core::{Container, core, core_of_cyclic_extension, normal_part};
pub(crate) use lattice::{Lattice, Linear, Section, Shape, Space};
use proof::finish;
pub(crate) use proof::proved;
pub(crate) use shrink::in_chain;
pub(crate) use words::{Lazy, Words};

use crate::Result;
use crate::context::Context;

/// A normal subgroup of G/K. The answer is its preimage.
#[derive(Clone)]
pub(crate) enum Question<E> {
    Radical,
    PCore(u64),
    Fitting,
    Center,
    /// The centralizer of the normal subgroup that these elements of G generate modulo K.
    Centralizer(Vec<E>),
}

impl<E> Question<E> {
    /// The same question, with its elements in another form.
    pub fn with<F>(&self, convert: impl FnOnce(&[E]) -> Result<Vec<F>>) -> Result<Question<F>> {
        Ok(match self {
            Self::Radical => Question::Radical,
            Self::PCore(prime) => Question::PCore(*prime),
            Self::Fitting => Question::Fitting,
            Self::Center => Question::Center,
            Self::Centralizer(elements) => Question::Centralizer(convert(elements)?),
        })
    }
}

/// The answer for a normal subgroup K of the lattice's group.
pub(crate) fn answer<L: Lattice>(
    lattice: &L,
    normal: &L::Subgroup,
    question: &Question<L::Element>,
    cx: &mut Context,
) -> Result<L::Subgroup> {
    let whole = lattice.whole();
    match question {
        Question::Radical => lattice.simple_centralizer(&whole, &whole, normal, cx),
        Question::PCore(prime) => radical::p_cores(lattice, normal, Some(*prime), cx),
        Question::Fitting => radical::p_cores(lattice, normal, None, cx),
        Question::Center => centralizer::centralize(lattice, whole.clone(), lattice.conjugators(), &whole, normal, cx),
        Question::Centralizer(elements) => {
            let top = lattice.closure(normal, elements, &lattice.order(&whole), cx)?;
            centralizer::centralize(lattice, whole, elements, &top, normal, cx)
        }
    }
}
