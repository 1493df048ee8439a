//! Recognizing what an action is: affine, projective, on a family of sets, or symmetric or alternating.
//!
//! A tower may suggest a structure, but each is checked against the generators, so none rests on a complete chain.
//! Only `conjugates` guesses, for a test that needs no more.

mod affine;
mod conjugates;
mod coordinates;
mod copies;
mod giant;
mod letters;
mod locator;
mod projective;
mod regular_pair;
mod set_keys;
mod sets;
mod signatures;
mod vectors;
mod witness;

pub(crate) use affine::{Translations, may_be_affine};
pub(crate) use giant::{Giant, has_long_cycle};
pub(crate) use sets::Sets;
pub(crate) use witness::{Structure, Witnesses};
