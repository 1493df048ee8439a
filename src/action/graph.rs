//! Actions that are given by the images of generators.

use super::Action;
use crate::chain::{Chain, Draft, Images, Word, broken};
use crate::context::Context;
use crate::{Error, Perm, Result};

/// The group of the pairs (element, image), acting on the points of both.
pub(crate) struct Graph {
    pairs: Chain,
    /// The degree of the first factor.
    shift: usize,
}

impl Graph {
    /// The action that maps the `generators` of the group to the `images`, which all have one degree.
    ///
    /// `image_base` is a base of the group of the images. Without one, the caller knows that the action exists.
    pub fn new(
        group: &Chain,
        generators: &[Word],
        images: &[Perm],
        image_base: Option<&[u32]>,
        cx: &mut Context,
    ) -> Result<Self> {
        let shift = group.degree();
        let shifted = image_base.unwrap_or_default().iter().map(|&point| point + shift as u32);
        let base: Vec<u32> = group.base().iter().copied().chain(shifted).collect();
        let mut pairs = Draft::within(shift + images.first().map_or(0, Perm::degree), &base);
        // With the group's base in front, any further level is an element that pairs the identity with another.
        group.base().iter().for_each(|&point| pairs.add_base_point(point));
        for (word, image) in generators.iter().zip(images) {
            pairs.add_generator(&Perm::side_by_side(&[group.product(word, cx)?, image.clone()])?, cx)?;
        }
        if image_base.is_some() {
            pairs.grow_until(|tower| tower.base().len() > group.base().len(), cx)?;
            if pairs.base().len() == group.base().len() {
                pairs.verify(&base, cx)?;
            }
            if pairs.base().len() > group.base().len() {
                return Err(Error::NotHomomorphism);
            }
        }
        Ok(Self { pairs: pairs.finish(group.order(), cx)?, shift })
    }
}

impl Action for Graph {
    fn degree(&self) -> usize {
        self.pairs.degree() - self.shift
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        let mut on_base: Images = ambient.base_images(word);
        let pair = self.pairs.word_with_images(&mut on_base).ok_or_else(broken)?;
        let mut images: Vec<u32> = (self.shift as u32..self.pairs.degree() as u32).collect();
        self.pairs.carry(&pair, &mut images, cx)?;
        Ok(Perm::new(images.into_iter().map(|image| image - self.shift as u32).collect()))
    }
}
