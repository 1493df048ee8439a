//! The Meataxe (Holt and Rees, "Testing modules for irreducibility"), with the extension of Ivanyos and Lux,
//! "Treating the exceptional cases of the MeatAxe".
//!
//! Each round takes a random element θ of the algebra and goes through the irreducible factors f of its
//! characteristic polynomial. One that is not repeated decides the question by Norton's test. One that is
//! repeated gives vectors that are likely to lie in a proper submodule.

use rand::Rng;

use super::algebra::Algebra;
use super::matrix::{identity, is_scalar, is_zero, transpose};
use super::polynomial::Factors;
use super::subspace::{Subspace, null_space};
use super::{Matrix, Module, Poll, Vector, map_rows};
use crate::Result;

/// The primary component of θ for an irreducible factor f: the vectors that a power of f(θ) kills.
struct Component<'a> {
    module: &'a Module,
    theta: &'a [Vector],
    factor: &'a [u32],
    /// The characteristic polynomial without the power of f. At θ it maps the module onto the component.
    cofactor: &'a [u32],
}

impl Module {
    /// The layers of a composition series from the bottom up: the first k together are a basis of the k-th
    /// submodule. Expected O(d³) field operations for each generator and layer.
    pub(crate) fn composition_series(&self, rng: &mut impl Rng, poll: Poll) -> Result<Vec<Matrix>> {
        let mut layers = Vec::new();
        // Sections that are still to be split, the lowest last, each with vectors that lift its basis.
        let mut sections = vec![(self.clone(), identity(self.dimension))];
        while let Some((section, lifts)) = sections.pop() {
            if section.generators.iter().all(|generator| is_scalar(generator)) {
                layers.extend(lifts.into_iter().map(|lift| vec![lift]));
            } else if let Some(submodule) = section.proper_submodule(rng, poll)? {
                let upper = submodule.free_columns(section.dimension).into_iter().map(|i| lifts[i].clone());
                sections.push((section.quotient(&submodule, poll)?, upper.collect()));
                let lower = map_rows(submodule.basis(), poll, |row| self.field.apply(row, &lifts))?;
                sections.push((section.restrict(&submodule, poll)?, lower));
            } else {
                layers.push(lifts);
            }
        }
        Ok(layers)
    }

    /// A submodule other than 0 and the whole, or `None` where the module is proved irreducible.
    fn proper_submodule(&self, rng: &mut impl Rng, poll: Poll) -> Result<Option<Subspace>> {
        let mut algebra = Algebra::of(self);
        loop {
            let theta = algebra.random(rng);
            let characteristic = self.field.characteristic_polynomial(&theta, poll)?;
            let mut factors = Factors::of(self.field, characteristic.clone());
            while let Some(factor) = factors.next(rng, poll)? {
                let (cofactor, multiplicity) = self.field.remove_factor(characteristic.clone(), &factor);
                let component = Component { module: self, theta: &theta, factor: &factor, cofactor: &cofactor };
                if multiplicity == 1 {
                    return component.norton_test(rng, poll);
                }
                let vector = component.nonzero_vector(rng, poll)?;
                let mut found = component.balanced_submodule(vector.clone(), rng, poll)?;
                if found.is_none() {
                    found = self.spin_proper(component.commutator(&vector, &algebra.random(rng), poll)?, poll)?;
                }
                if found.is_some() {
                    return Ok(found);
                }
            }
            algebra.grow(rng, poll)?;
        }
    }

    /// The submodule that a vector generates, unless it is 0 or the whole.
    fn spin_proper(&self, vector: Vector, poll: Poll) -> Result<Option<Subspace>> {
        Ok(Some(self.spin([vector], poll)?).filter(|span| (1..self.dimension).contains(&span.dimension())))
    }
}

impl Component<'_> {
    fn project(&self, vector: &[u32], poll: Poll) -> Result<Vector> {
        self.module.field.apply_polynomial(vector, self.cofactor, self.theta, poll)
    }

    fn nonzero_vector(&self, rng: &mut impl Rng, poll: Poll) -> Result<Vector> {
        let Module { field, dimension, .. } = *self.module;
        loop {
            let vector = self.project(&field.random_vector(dimension, rng), poll)?;
            if !is_zero(&vector) {
                return Ok(vector);
            }
        }
    }

    /// Decides irreducibility where f is not repeated. The component is then irreducible under θ, so a
    /// submodule either holds all of it, or meets it in 0 and is annihilated by the component of the dual.
    fn norton_test(&self, rng: &mut impl Rng, poll: Poll) -> Result<Option<Subspace>> {
        if self.cofactor.len() == 1 {
            return Ok(None);
        }
        if let Some(submodule) = self.module.spin_proper(self.nonzero_vector(rng, poll)?, poll)? {
            return Ok(Some(submodule));
        }
        let (field, dual) = (self.module.field, self.module.dual());
        let vector = Component { module: &dual, theta: &transpose(self.theta), ..*self }.nonzero_vector(rng, poll)?;
        let annihilator = |span: Subspace| Subspace::spanned_by(field, null_space(field, transpose(span.basis())));
        Ok(dual.spin_proper(vector, poll)?.map(annihilator))
    }

    /// The nonzero `vector · f(θ)^k`. The last lies in the null space of f(θ).
    fn images(&self, mut vector: Vector, poll: Poll) -> Result<Matrix> {
        let mut images = Vec::new();
        while !is_zero(&vector) {
            let next = self.module.field.apply_polynomial(&vector, self.factor, self.theta, poll)?;
            images.push(std::mem::replace(&mut vector, next));
        }
        Ok(images)
    }

    /// The submodule of the last image of the vector, if that is proper. Earlier images, and then those of further
    /// vectors, enlarge it toward half the module, since splitting off small ones takes O(d⁴) in all.
    fn balanced_submodule(&self, vector: Vector, rng: &mut impl Rng, poll: Poll) -> Result<Option<Subspace>> {
        let (whole, mut span) = (self.module.dimension, Subspace::spanned_by(self.module.field, []));
        // The further vectors together cost about as much as the characteristic polynomial did.
        let (mut seeds, mut further) = (self.images(vector, poll)?, whole / self.cofactor.len());
        while 2 * span.dimension() < whole {
            let Some(seed) = seeds.pop() else {
                if further == 0 {
                    break;
                }
                seeds = self.images(self.nonzero_vector(rng, poll)?, poll)?;
                further = further.saturating_sub(seeds.len());
                continue;
            };
            let before = span.dimension();
            span.insert(seed);
            self.module.close(&mut span, before, poll)?;
            if span.dimension() == whole {
                span.truncate(before);
                break;
            }
        }
        Ok((span.dimension() > 0).then_some(span))
    }

    /// `vector · [θ, ηι]` for a vector of the component, where ι maps onto the component. Where ι belongs to a
    /// primitive idempotent, the algebra is commutative on the component up to its radical, so the result lies
    /// in the radical of the module. This is the step of Ivanyos and Lux.
    fn commutator(&self, vector: &[u32], eta: &[Vector], poll: Poll) -> Result<Vector> {
        let field = self.module.field;
        let mut difference = field.apply(&field.apply(vector, self.theta), eta);
        field.add_multiple(&mut difference, field.negative(1), &field.apply(&field.apply(vector, eta), self.theta));
        self.project(&difference, poll)
    }
}
