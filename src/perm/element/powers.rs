//! Many powers of one element. Walking its cycles waits for each load, so that is done only once.

use super::{Element, Form};
use crate::Factored;
use crate::perm::each_cycle;

/// An element with its cycles written out.
pub(crate) struct Cycles {
    element: Element,
    /// The cycles of the table that the element holds, one after another.
    places: Vec<u32>,
    lengths: Vec<u32>,
}

impl Cycles {
    pub fn of(element: &Element) -> Self {
        let (mut places, mut lengths) = (Vec::with_capacity(element.support()), Vec::new());
        each_cycle(element.form.own_table(), |cycle| {
            places.extend_from_slice(cycle);
            lengths.push(cycle.len() as u32);
        });
        Self { element: element.clone(), places, lengths }
    }

    /// The exponent is positive.
    pub fn power(&self, exponent: u32) -> Element {
        let Element { form, trace } = &self.element;
        let (mut table, mut rest) = (form.own_table().to_vec(), &self.places[..]);
        let mut moves_all = true;
        for &length in &self.lengths {
            let (cycle, shift);
            ((cycle, rest), shift) = (rest.split_at(length as usize), (exponent % length) as usize);
            moves_all &= shift != 0;
            let (front, back) = cycle.split_at(cycle.len() - shift);
            front.iter().zip(&cycle[shift..]).for_each(|(&point, &image)| table[point as usize] = image);
            back.iter().zip(cycle).for_each(|(&point, &image)| table[point as usize] = image);
        }
        let power = match &**form {
            Form::Dense(_, moved) if moves_all => Form::Dense(table, *moved),
            _ => form.with_own_table(table),
        };
        Element::new(
            power,
            if trace.is_recorded() { trace.power(&Factored::of(exponent.into())) } else { trace.clone() },
        )
    }
}
