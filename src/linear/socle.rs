//! The socle: the sum of the images of all homomorphisms from the composition factors.
//!
//! A homomorphism from an irreducible module is known by the image of one vector, the seed. Spinning the seed
//! carries a space of candidate images along, and each relation among the spun vectors cuts that space down.

use std::ops::Range;

use rand::Rng;

use super::algebra::Algebra;
use super::matrix::{diagonal_block, identity, is_zero};
use super::polynomial::Factors;
use super::subspace::{PartialMap, Subspace, null_space};
use super::{Matrix, Module, Poll, Vector};
use crate::Result;

/// The number of products behind the element that narrows the candidates. It affects only the time.
const PRODUCTS: usize = 4;

/// An irreducible module with a nonzero vector that `polynomial(θ)` kills, for an element θ of the algebra.
struct Irreducible {
    module: Module,
    seed: Vector,
    polynomial: Vec<u32>,
}

impl Module {
    /// A basis of the sum of the minimal submodules. Beyond a composition series, typically O(d³) field
    /// operations for each generator and isomorphism type of factor.
    pub(crate) fn socle(&self, rng: &mut impl Rng, poll: Poll) -> Result<Matrix> {
        let layers = self.composition_series(rng, poll)?;
        if layers.len() == 1 || self.generators.is_empty() {
            return Ok(identity(self.dimension));
        }
        let flag = Subspace::spanned_by(self.field, layers.iter().flatten().cloned());
        let blocks = layers.iter().scan(0, |end, layer| {
            *end += layer.len();
            Some(*end - layer.len()..*end)
        });
        let socle = self.restrict(&flag, poll)?.triangular_socle(blocks, rng, poll)?;
        Ok(self.field.product(socle.basis(), flag.basis()))
    }

    /// The socle, where the generators are block triangular with irreducible diagonal blocks.
    fn triangular_socle(
        &self,
        blocks: impl Iterator<Item = Range<usize>>,
        rng: &mut impl Rng,
        poll: Poll,
    ) -> Result<Subspace> {
        let mut algebra = Algebra::of(self);
        (0..PRODUCTS).try_for_each(|_| algebra.grow(rng, poll))?;
        let theta = algebra.random(rng);
        let mut types: Vec<Irreducible> = Vec::new();
        let mut images = Vec::new();
        'blocks: for block in blocks {
            let (factor, theta_on_factor) = (self.section(&block), diagonal_block(&theta, &block));
            for known in types.iter().filter(|known| known.module.dimension == factor.dimension) {
                if !known.seed_images(&factor, &theta_on_factor, poll)?.is_empty() {
                    continue 'blocks;
                }
            }
            let factor = Irreducible::new(factor, &theta_on_factor, rng, poll)?;
            images.extend(factor.seed_images(self, &theta, poll)?);
            types.push(factor);
        }
        self.spin(images, poll)
    }

    /// A basis of the null space of `polynomial(θ)`.
    fn killed_by(&self, polynomial: &[u32], theta: &[Vector], poll: Poll) -> Result<Matrix> {
        let row = |unit: &Vector| self.field.apply_polynomial(unit, polynomial, theta, poll);
        Ok(null_space(self.field, identity(self.dimension).iter().map(row).collect::<Result<_>>()?))
    }
}

impl Irreducible {
    fn new(module: Module, theta: &[Vector], rng: &mut impl Rng, poll: Poll) -> Result<Self> {
        let mut factors = Factors::of(module.field, module.field.characteristic_polynomial(theta, poll)?);
        let polynomial = factors.next(rng, poll)?.expect("the dimension is positive");
        let seed = module.killed_by(&polynomial, theta, poll)?.swap_remove(0);
        Ok(Self { module, seed, polynomial })
    }

    /// A basis of the images of the seed under the homomorphisms to `target`, on which θ acts as `theta`.
    fn seed_images(&self, target: &Module, theta: &[Vector], poll: Poll) -> Result<Matrix> {
        let field = target.field;
        let candidates = target.killed_by(&self.polynomial, theta, poll)?;
        let rows = |joined: &[u32]| joined.chunks(target.dimension).map(<[u32]>::to_vec).collect::<Matrix>();
        // Maps a vector to its images under all the candidates, joined end to end.
        let mut map = PartialMap::new(field);
        map.extend(self.seed.clone(), candidates.concat());
        for i in 0..self.module.dimension {
            for (on_source, on_target) in self.module.generators.iter().zip(&target.generators) {
                poll()?;
                let vector = field.apply(&map.domain.basis()[i], on_source);
                let images = field.product(&rows(&map.images[i]), on_target).concat();
                let Some(defects) = map.extend(vector, images).filter(|defects| !is_zero(defects)) else { continue };
                let survivors = null_space(field, rows(&defects));
                if survivors.is_empty() {
                    return Ok(Vec::new());
                }
                map.images.iter_mut().for_each(|joined| *joined = field.product(&survivors, &rows(joined)).concat());
            }
        }
        Ok(rows(&map.images[0]))
    }
}
