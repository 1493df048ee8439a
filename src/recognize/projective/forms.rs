//! Sources of random linear forms, which are read on some points.

use super::hyperplane::Hyperplane;
use super::pencil::Ratio;
use crate::Result;
use crate::chain::{Tower, Word};
use crate::context::Context;

/// Linear forms, up to one factor at each point.
pub(super) trait Forms {
    /// The place at which they are read for a point, unless that factor vanishes there.
    fn place(&self, point: u32) -> Option<u32>;

    /// How many families of forms there are. Together they span all forms.
    fn families(&self) -> usize;

    /// The values at some places of a random form of one family.
    fn random(&self, family: usize, places: &[u32], cx: &mut Context) -> Result<Option<Vec<u32>>>;
}

/// The images under the group of one form that is known on all points.
pub(super) struct Translates<'a> {
    pub tower: &'a Tower,
    pub form: &'a dyn Fn(u32) -> u32,
}

impl Forms for Translates<'_> {
    fn place(&self, point: u32) -> Option<u32> {
        Some(point)
    }

    fn families(&self) -> usize {
        1
    }

    fn random(&self, _: usize, places: &[u32], cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let word = self.tower.random(cx);
        cx.count_lookups(word.len() * places.len());
        Ok(Some(self.tower.carried(&word, places, cx)?.into_iter().map(self.form).collect()))
    }
}

/// Forms divided by that of a hyperplane H. Those that the stabilizer of H makes of one ratio span all forms in a projective
/// space. In a polar space they lack one, which a neighbour of H gives.
pub(super) struct Quotients<'a> {
    pub hyperplane: &'a Hyperplane<'a>,
    pub ratio: Ratio<'a>,
    /// A random element that takes the points to their places, since a label may stand in a special way to H.
    pub chart: Word,
}

impl Forms for Quotients<'_> {
    fn place(&self, point: u32) -> Option<u32> {
        let Self { hyperplane, ratio, chart } = self;
        let place = hyperplane.tower.image(chart, point);
        (!hyperplane.contains(place) && !hyperplane.contains(hyperplane.tower.image(&ratio.step, place)))
            .then_some(place)
    }

    fn families(&self) -> usize {
        2
    }

    fn random(&self, family: usize, places: &[u32], cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let (Self { hyperplane, ratio, .. }, field) = (self, self.hyperplane.field());
        let Some(mut word) = hyperplane.keeping(cx) else { return Ok(None) };
        // A commutator has no field automorphism.
        if field.prime() < field.size() {
            let Some(commutator) = hyperplane.keeping(cx).map(|other| word.commutator(&other)) else { return Ok(None) };
            word = hyperplane.tower.try_reduce(&commutator).unwrap_or(commutator);
        }
        if family == 0 {
            return ratio.at(&word, places, cx);
        }
        let both =
            ratio.at(&ratio.step.clone().then(&word), places, cx)?.zip(ratio.at(&Word::default(), places, cx)?);
        Ok(both.map(|(own, scales)| own.into_iter().zip(scales).map(|(a, b)| field.times(a, b)).collect()))
    }
}
