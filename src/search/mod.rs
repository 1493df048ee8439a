//! Searches on a group of any kind: each is put to a direct method where there is one, and else to the engine.

mod bounded;
mod giant;
mod pattern;
mod route;
#[cfg(test)]
mod tests;

pub(crate) use pattern::Pattern;
pub(crate) use route::{Goal, by_predicate, coset_element, intersection, stabilizer, transporter};
