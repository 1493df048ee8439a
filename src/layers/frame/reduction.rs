//! The action of a primitive group modulo its socle, on all its points or on a few.

use super::{Coordinates, Leaf, Socle};
use crate::action::Action;
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::perm::{is_identity, is_odd, kernel};
use crate::recognize::Sets;
use crate::subgroup::Points;
use crate::{Perm, Result};

/// An action of the primitive group whose kernel is the socle, or is trivial where the leaf has none.
pub(super) enum Reduction {
    Sign,
    /// The linear part on the orbits of the unit vectors, which are listed by their codes.
    Linear(Points),
    Sets(Sets),
    /// The action of each letter of the chain.
    Other(Chain, Vec<Perm>),
}

impl Reduction {
    pub fn of(chain: &Chain, action: &dyn Action, cx: &Context) -> Result<Self> {
        let labels = cx.each(0..chain.recipes().len() as u32, |label| action.image(chain, &Word::of(2 * label), cx))?;
        Ok(Self::Other(chain.clone(), labels.into_iter().flat_map(|label| [label.clone(), label.inverse()]).collect()))
    }

    /// The reduction of a group that is affine in these coordinates.
    pub fn linear(chain: &Chain, space: &Coordinates, cx: &Context) -> Result<Self> {
        let mut codes = Points::new(chain.degree(), &Vec::from_iter(space.units()));
        let (tables, mut done) = (chain.generator_tables(0), 0);
        while let Some(&code) = codes.list().get(done) {
            cx.poll()?;
            tables.iter().for_each(|table| _ = codes.insert(space.linear(table, code)));
            done += 1;
        }
        Ok(Self::Linear(codes))
    }
}

impl Leaf {
    pub(super) fn reduced_degree(&self) -> usize {
        match &self.reduction {
            None => 0,
            Some(Reduction::Sign) => 2,
            Some(Reduction::Linear(codes)) => codes.list().len(),
            Some(Reduction::Sets(sets)) => sets.len(),
            Some(Reduction::Other(_, letters)) => letters[0].degree(),
        }
    }

    /// Appends the children whose images tell those of these points of the reduction.
    pub(super) fn ask(&self, points: &[u32], children: &mut Vec<u32>) {
        match (&self.reduction, &self.socle) {
            (Some(Reduction::Linear(codes)), Some(Socle::Affine(space))) => {
                children.push(space.points[0]);
                children.extend(points.iter().map(|&point| space.points[codes.list()[point as usize] as usize]));
            }
            (Some(Reduction::Other(chain, _)), _) => children.extend_from_slice(chain.base()),
            _ => children.extend(0..self.degree as u32),
        }
    }

    /// Maps points of the reduction by the member that has these images of the children that `ask` gave for them.
    pub(super) fn answer(&self, images: &mut [u32], points: &mut [u32]) -> Result<()> {
        match (&self.reduction, &self.socle) {
            // These two ask for every child, and a sparse element is trivial on most cells.
            (Some(Reduction::Sign | Reduction::Sets(_)), _) if is_identity(images) => {}
            (Some(Reduction::Sign), _) => {
                let odd = u32::from(is_odd(images));
                points.iter_mut().for_each(|point| *point ^= odd);
            }
            (Some(Reduction::Linear(codes)), Some(Socle::Affine(space))) => {
                for (point, &image) in points.iter_mut().zip(&images[1..]) {
                    *point = codes.number(space.difference(image, images[0])).ok_or_else(broken)?;
                }
            }
            (Some(Reduction::Sets(sets)), _) => {
                kernel::map(points, sets.induce_generator(&Perm::new(images.to_vec()))?.images());
            }
            (Some(Reduction::Other(chain, letters)), _) => {
                let word = chain.word_with_images(images).ok_or_else(broken)?;
                word.iter().for_each(|&letter| kernel::map(points, letters[letter as usize].images()));
            }
            _ => return Err(broken()),
        }
        Ok(())
    }

    /// The action of a member on all points of the reduction.
    pub(super) fn reduce(&self, table: &[u32]) -> Result<Vec<u32>> {
        let (mut points, mut children): (Vec<u32>, _) = ((0..self.reduced_degree() as u32).collect(), Vec::new());
        self.ask(&points, &mut children);
        kernel::map(&mut children, table);
        self.answer(&mut children, &mut points).map(|()| points)
    }
}
