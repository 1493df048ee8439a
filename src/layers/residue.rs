//! An element on its way through the layers.

use super::frame::Look;
use crate::Result;
use crate::context::Context;
use crate::perm::{Element, Trace, is_identity};

/// Factors that go in front of an element one after another, each inverted or not.
pub(super) type Undoing = Vec<(Element, bool)>;

/// The look-ups between two polls of the limits.
const POLL_LOOKUPS: usize = 1 << 22;

/// A table that is multiplied from the left, so that a factor costs as much as it moves.
pub(super) struct Residue {
    table: Vec<u32>,
    spare: Vec<u32>,
    trace: Trace,
}

impl Residue {
    pub fn new(element: &Element, degree: usize) -> Self {
        Self { table: element.table(degree), spare: Vec::new(), trace: element.trace().clone() }
    }

    pub fn look(&self) -> Look<'_> {
        Look::Table(&self.table)
    }

    pub fn apply(&mut self, undoing: &Undoing, cx: &mut Context) -> Result<()> {
        let mut lookups = 0;
        for (factor, inverted) in undoing {
            match inverted {
                true => factor.prepend_inverse_to(&mut self.table, &mut self.spare),
                false => factor.prepend_to(&mut self.table, &mut self.spare),
            }
            lookups += factor.size();
            if lookups > POLL_LOOKUPS {
                cx.count_lookups(std::mem::take(&mut lookups));
                cx.poll()?;
            }
        }
        cx.count_lookups(lookups);
        if undoing.iter().any(|factor| factor.0.trace().is_recorded()) {
            let factors = undoing.iter().rev().map(|(factor, inverted)| (factor.trace(), *inverted));
            self.trace = Trace::product(factors.chain([(&self.trace, false)]));
        }
        Ok(())
    }

    pub fn is_identity(&self) -> bool {
        is_identity(&self.table)
    }

    pub fn into_element(self) -> Element {
        Element::from_table(self.table).traced(self.trace)
    }
}

/// The element with the factors in front.
pub(super) fn undone(element: &Element, undoing: &Undoing, cx: &mut Context) -> Result<Element> {
    if undoing.is_empty() {
        return Ok(element.clone());
    }
    let mut residue =
        Residue::new(element, undoing.iter().map(|factor| factor.0.end()).fold(element.end(), usize::max));
    residue.apply(undoing, cx).map(|()| residue.into_element())
}
