//! The element of a group that maps one base to given points, at a cost by the orbits of that base, not by the degree.

use std::collections::HashMap;

use crate::Result;
use crate::chain::{Chain, Word, broken};
use crate::context::Context;

/// An incomplete set of levels grows at each uniform element with a fair chance.
const MOST_IDLE: usize = 400;

#[derive(Default)]
struct Level {
    orbit: Vec<u32>,
    /// For each point but the root, the label that brought it in.
    arrivals: HashMap<u32, usize>,
    labels: Vec<Word>,
}

/// Basic orbits along other points than a chain's own base, with words of that chain as labels.
pub(super) struct Local(Vec<Level>);

impl Local {
    /// `None` shows that the points are no base with the orbit lengths of `model`, a chain of the same order.
    pub fn new(group: &Chain, base: &[u32], model: &Chain, cx: &mut Context) -> Result<Option<Self>> {
        let mut local = Self(base.iter().map(|&root| Level { orbit: vec![root], ..Level::default() }).collect());
        let wanted: Vec<usize> = model.trees().map(|tree| tree.orbit().len()).collect();
        let mut idle = 0;
        while local.0.iter().zip(&wanted).any(|(level, &length)| level.orbit.len() < length) {
            let mut word = Some(group.random(cx));
            idle += 1;
            for (level, &length) in local.0.iter_mut().zip(&wanted) {
                let Some(label) = word.take() else { break };
                if level.orbit.len() < length && level.sweep(group, &label, cx)? {
                    idle = 0;
                }
                word = level.back(group, label).map(|word| group.reduce(&word)).transpose()?;
                if level.orbit.len() > length || word.is_none() && level.orbit.len() == length {
                    return Ok(None);
                }
            }
            if word.is_some_and(|word| !word.is_empty()) {
                return Ok(None);
            }
            if idle > MOST_IDLE {
                return Err(broken());
            }
        }
        Ok(Some(local))
    }

    pub fn base_is(&self, points: &[u32]) -> bool {
        self.0.iter().map(|level| &level.orbit[0]).eq(points)
    }

    /// The element that maps the base to these points, if there is one.
    pub fn element(&self, group: &Chain, images: &[u32]) -> Result<Option<Word>> {
        let mut inverse = Word::default();
        for (level, &image) in self.0.iter().zip(images) {
            let Some(longer) = level.climb(group, group.image(&inverse, image), inverse) else { return Ok(None) };
            inverse = group.reduce(&longer)?;
        }
        Ok(Some(inverse.inverse()))
    }
}

impl Level {
    /// Adds the images of all points so far, and says whether one is new.
    fn sweep(&mut self, group: &Chain, label: &Word, cx: &mut Context) -> Result<bool> {
        let before = self.orbit.len();
        cx.count_lookups(before * label.len());
        for image in group.carried(label, &self.orbit, cx)? {
            if image != self.orbit[0] && !self.arrivals.contains_key(&image) {
                self.arrivals.insert(image, self.labels.len());
                self.orbit.push(image);
            }
        }
        self.labels.extend((self.orbit.len() > before).then(|| label.inverse()));
        Ok(self.orbit.len() > before)
    }

    /// The word, followed by a path from the point to the root.
    fn climb(&self, group: &Chain, mut point: u32, mut word: Word) -> Option<Word> {
        while point != self.orbit[0] {
            let label = &self.labels[*self.arrivals.get(&point)?];
            (point, word) = (group.image(label, point), word.then(label));
        }
        Some(word)
    }

    fn back(&self, group: &Chain, word: Word) -> Option<Word> {
        self.climb(group, group.image(&word, self.orbit[0]), word)
    }
}
