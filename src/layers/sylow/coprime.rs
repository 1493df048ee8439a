//! A complement to an abelian section V whose order is prime to p, under a p-group.
//!
//! The choices of one point in each cell form an affine space, on which V acts by translations. The mean of an orbit of
//! the p-group is fixed modulo V, and its stabilizer is a complement.

use std::sync::Arc;

use crate::chain::broken;
use crate::context::Context;
use crate::layers::frame::{Layer, Look, Reader};
use crate::layers::sections::combination;
use crate::layers::span::Span;
use crate::linear::{Echelon, Row};
use crate::perm::Element;
use crate::{Factored, Result};

/// The code of one point in each cell.
type Choice = Vec<u32>;

pub(super) struct Complement {
    layer: Arc<Layer>,
    span: Span,
    prime: u64,
    fixed: Choice,
    /// The series of the complement.
    series: Vec<Element>,
}

impl Complement {
    /// Moves each element of the series into the complement.
    pub fn new(layer: &Arc<Layer>, span: &Span, prime: u64, series: &mut [Element], cx: &mut Context) -> Result<Self> {
        let mut own =
            Self { layer: Arc::clone(layer), span: span.clone(), prime, fixed: Vec::new(), series: Vec::new() };
        own.fixed = own.means(series, vec![vec![0; layer.cells()]], cx)?.remove(0);
        for element in series.iter_mut() {
            cx.poll()?;
            let image = own.image(&mut Reader::new(Look::Element(element)), &own.fixed)?;
            if image != own.fixed {
                *element = element.then(&own.back_from(&image, cx)?);
            }
        }
        Ok(Self { series: series.to_vec(), ..own })
    }

    fn image(&self, reader: &mut Reader, choice: &[u32]) -> Result<Choice> {
        let (mut image, mut first) = (vec![0; choice.len()], 0);
        for (node, space) in self.layer.spaces() {
            let (view, degree) = (reader.view(node)?, node.leaf.degree as u32);
            for (cell, &code) in (0..).zip(&choice[first..first + node.cells]) {
                let child = view.image(cell * degree + space.points[code as usize]);
                *image.get_mut(first + (child / degree) as usize).ok_or_else(broken)? =
                    space.codes[(child % degree) as usize];
            }
            first += node.cells;
        }
        Ok(image)
    }

    /// Adds a multiple of one choice to another.
    fn add(&self, sum: &mut [u32], factor: u32, choice: &[u32]) {
        let spaces = self.layer.spaces().flat_map(|(node, space)| std::iter::repeat_n(space, node.cells));
        sum.iter_mut()
            .zip(choice)
            .zip(spaces)
            .for_each(|((sum, &code), space)| *sum = space.combine(*sum, factor, code));
    }

    /// The means of the orbits under the group of a series, which is taken from the bottom.
    fn means(&self, series: &[Element], mut choices: Vec<Choice>, cx: &mut Context) -> Result<Vec<Choice>> {
        let modulus = u64::from(self.span.prime());
        let share = (1..modulus).find(|share| share * (self.prime % modulus) % modulus == 1).ok_or_else(broken)? as u32;
        for element in series.iter().rev() {
            let table = element.table(self.layer.degree);
            let mut reader = Reader::new(Look::Table(&table));
            for choice in &mut choices {
                let (mut mean, mut image) = (vec![0; choice.len()], choice.clone());
                for power in 0..self.prime {
                    cx.poll()?;
                    cx.count_lookups(4 * choice.len());
                    self.add(&mut mean, share, &image);
                    image = self.image(&mut reader, &image)?;
                    if power == 0 && image == *choice {
                        mean = image;
                        break;
                    }
                }
                *choice = mean;
            }
        }
        Ok(choices)
    }

    /// The vector from the fixed choice to another.
    fn difference(&self, choice: &[u32]) -> Row {
        let mut codes = choice.to_vec();
        self.add(&mut codes, self.span.prime() - 1, &self.fixed);
        let spaces = self.layer.spaces().flat_map(|(node, space)| std::iter::repeat_n(space, node.cells));
        let digits: Vec<u32> = codes.into_iter().zip(spaces).flat_map(|(code, space)| space.digits(code)).collect();
        self.span.echelon().packing().pack(&digits)
    }

    /// The member of V that takes a choice to the fixed one.
    fn back_from(&self, choice: &[u32], cx: &mut Context) -> Result<Element> {
        let coefficients: Vec<u32> = self.span.solve(self.difference(choice)).ok_or_else(broken)?.collect();
        combination(&self.span, &coefficients, cx)
    }

    /// A member of V that conjugates a p-subgroup of the preimage, given by a series, into the complement.
    pub fn conjugator(&self, series: &[Element], cx: &mut Context) -> Result<Element> {
        self.back_from(&self.means(series, vec![self.fixed.clone()], cx)?[0], cx)
    }

    /// The order of the centralizer of the complement in V, onto which taking means projects V.
    pub fn centralizer_order(&self, cx: &mut Context) -> Result<Factored> {
        let _lease = cx.reserve(4 * self.fixed.len() * self.span.labels().len())?;
        let moved =
            cx.each(self.span.labels(), |label| self.image(&mut Reader::new(Look::Element(label)), &self.fixed))?;
        let mut fixed = Echelon::new(self.span.echelon().packing());
        for mean in self.means(&self.series, moved, cx)? {
            cx.poll()?;
            fixed.insert(self.difference(&mean));
        }
        Ok(Factored::of(self.span.prime().into()).pow(fixed.dimension() as u32))
    }
}
