//! An elementary abelian permutation group as a vector space, with no chain.
//!
//! It acts on each orbit as a space of translations. So a coordinate of the image of an orbit's first point is a linear
//! form on the group, and some of these forms are a basis of the dual space.

use crate::chain::broken;
use crate::context::Context;
use crate::linear::{Echelon, Module, Packing, Row};
use crate::perm::Element;
use crate::{Factored, Perm, Result};

const UNSEEN: u32 = u32::MAX;

pub(super) struct Elementary {
    packing: Packing,
    /// The coordinates of each point in its orbit, as digits in base p.
    codes: Vec<u32>,
    /// Independent forms, each as the first point of an orbit and the place value of a digit.
    forms: Vec<(u32, u32)>,
    basis: Vec<Element>,
    /// The values of the forms on the basis.
    values: Echelon,
}

impl Elementary {
    /// The group of the generators, whose order is a power of a prime.
    pub fn new(degree: usize, generators: &[Element], (prime, rank): (u64, u32), cx: &Context) -> Result<Self> {
        let packing = Packing::new(prime as u32);
        let (codes, values) = (vec![UNSEEN; degree], Echelon::new(packing));
        let mut space = Self { packing, codes, forms: Vec::new(), basis: Vec::new(), values };
        let mut dual = Echelon::new(packing);
        for first in 0..degree as u32 {
            if space.forms.len() < rank as usize && space.codes[first as usize] == UNSEEN {
                cx.poll()?;
                for form in space.number_orbit(first, generators).into_iter().map(|place| (first, place)) {
                    let column: Vec<u32> = generators.iter().map(|own| space.digit(form, own.image(first))).collect();
                    space.forms.extend(dual.insert(packing.pack(&column)).then_some(form));
                }
            }
        }
        for generator in generators {
            cx.poll()?;
            if space.values.insert(space.values_of(|point| generator.image(point))) {
                space.basis.push(generator.clone());
            }
        }
        if space.basis.len() == rank as usize { Ok(space) } else { Err(broken()) }
    }

    /// Gives codes to the points of an orbit, and returns the place values of their digits.
    fn number_orbit(&mut self, first: u32, generators: &[Element]) -> Vec<u32> {
        let (mut orbit, mut places) = (vec![first], Vec::new());
        self.codes[first as usize] = 0;
        for generator in generators {
            if self.codes[generator.image(first) as usize] == UNSEEN {
                let place = orbit.len();
                for code in place..place * self.packing.prime() as usize {
                    orbit.push(generator.image(orbit[code - place]));
                    self.codes[orbit[code] as usize] = code as u32;
                }
                places.push(place as u32);
            }
        }
        places
    }

    fn digit(&self, (_, place): (u32, u32), image: u32) -> u32 {
        self.codes[image as usize] / place % self.packing.prime()
    }

    fn values_of(&self, image: impl Fn(u32) -> u32) -> Row {
        self.packing.pack(&self.forms.iter().map(|&form| self.digit(form, image(form.0))).collect::<Vec<_>>())
    }

    /// The space as a module for permutations that normalize the group.
    pub fn module(&self, conjugators: &[Perm], cx: &Context) -> Result<Module> {
        let matrix = |by: &Perm| {
            let inverse = by.inverse();
            cx.each(&self.basis, |element| {
                let values = self.values_of(|point| by.image(element.image(inverse.image(point))));
                let coefficients = self.values.solve(values).ok_or_else(broken)?;
                Ok(self.packing.entries(&coefficients).take(self.basis.len()).collect())
            })
        };
        Ok(Module::new(self.packing.prime(), self.basis.len(), cx.each(conjugators, matrix)?))
    }

    pub fn element(&self, vector: &[u32], cx: &Context) -> Result<Element> {
        combination(&self.basis, vector, cx)
    }
}

/// The product of powers of commuting elements.
pub(super) fn combination<'a>(
    elements: impl IntoIterator<Item = &'a Element>,
    exponents: &[u32],
    cx: &Context,
) -> Result<Element> {
    let mut product = Element::identity();
    for (element, &exponent) in elements.into_iter().zip(exponents).filter(|pair| *pair.1 > 0) {
        cx.poll()?;
        product =
            product.then(&if exponent == 1 { element.clone() } else { element.pow(&Factored::of(exponent.into())) });
    }
    Ok(product)
}
