//! Polynomials over a prime field: arithmetic, characteristic polynomials and factoring.

use rand::Rng;

use super::matrix::unit_vector;
use super::subspace::PartialMap;
use super::{Poll, PrimeField, Vector};
use crate::Result;

/// The coefficients from the constant one up. Results end in a nonzero one, so that 0 is empty.
type Polynomial = Vec<u32>;

fn trimmed(mut a: Polynomial) -> Polynomial {
    a.truncate(a.iter().rposition(|&coefficient| coefficient != 0).map_or(0, |last| last + 1));
    a
}

impl PrimeField {
    fn monic(self, a: Polynomial) -> Polynomial {
        let mut a = trimmed(a);
        if let Some(&leading) = a.last() {
            self.scale(&mut a, self.inverse(leading));
        }
        a
    }

    fn difference(self, mut a: Polynomial, b: &[u32]) -> Polynomial {
        a.resize(a.len().max(b.len()), 0);
        self.add_multiple(&mut a, self.negative(1), b);
        trimmed(a)
    }

    fn multiply(self, a: &[u32], b: &[u32]) -> Polynomial {
        let mut product = vec![0; a.len() + b.len()];
        a.iter().enumerate().for_each(|(i, &coefficient)| self.add_multiple(&mut product[i..], coefficient, b));
        trimmed(product)
    }

    /// The quotient and the remainder by a monic divisor.
    fn divide(self, mut a: Polynomial, divisor: &[u32]) -> (Polynomial, Polynomial) {
        let degree = divisor.len() - 1;
        for i in (degree..a.len()).rev() {
            let factor = self.negative(a[i]);
            self.add_multiple(&mut a[i - degree..i], factor, divisor);
        }
        let quotient = a.split_off(degree.min(a.len()));
        (quotient, trimmed(a))
    }

    /// `a` without any power of a monic nonconstant `factor`, and the exponent of the power.
    pub(super) fn remove_factor(self, mut a: Polynomial, factor: &[u32]) -> (Polynomial, usize) {
        let mut multiplicity = 0;
        loop {
            let (quotient, remainder) = self.divide(a.clone(), factor);
            if !remainder.is_empty() {
                return (a, multiplicity);
            }
            (a, multiplicity) = (quotient, multiplicity + 1);
        }
    }

    /// The monic greatest common divisor of a monic `a` and any `b`.
    fn gcd(self, mut a: Polynomial, mut b: Polynomial) -> Polynomial {
        while !b.is_empty() {
            let divisor = self.monic(b);
            (b, a) = (self.divide(a, &divisor).1, divisor);
        }
        a
    }

    /// `base^exponent` modulo a monic nonconstant polynomial, for a positive exponent.
    pub(crate) fn power_modulo(self, base: &[u32], exponent: u32, modulus: &[u32]) -> Polynomial {
        let times = |a: &[u32], b: &[u32]| self.divide(self.multiply(a, b), modulus).1;
        (0..exponent.ilog2()).rev().fold(self.divide(base.to_vec(), modulus).1, |power, bit| {
            let square = times(&power, &power);
            if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
        })
    }

    /// `vector · polynomial(matrix)`, by Horner's rule.
    pub(super) fn apply_polynomial(
        self,
        vector: &[u32],
        polynomial: &[u32],
        matrix: &[Vector],
        poll: Poll,
    ) -> Result<Vector> {
        polynomial.iter().rev().try_fold(vec![0; vector.len()], |sum, &coefficient| {
            poll()?;
            let mut sum = self.apply(&sum, matrix);
            self.add_multiple(&mut sum, coefficient, vector);
            Ok(sum)
        })
    }

    /// The characteristic polynomial, as the product of those on a chain of cyclic quotients. O(d³).
    pub(super) fn characteristic_polynomial(self, matrix: &[Vector], poll: Poll) -> Result<Polynomial> {
        let mut product = vec![1];
        // Maps seed · f(matrix) to f, and the span of the earlier seeds to 0.
        let mut krylov = PartialMap::new(self);
        for seed in 0..matrix.len() {
            if krylov.domain.dimension() == matrix.len() {
                break;
            }
            poll()?;
            let mut relation = krylov.extend(unit_vector(matrix.len(), seed), vec![1]);
            while relation.is_none() {
                poll()?;
                let last = krylov.images.len() - 1;
                let shifted = [&[0], &krylov.images[last][..]].concat();
                relation = krylov.extend(self.apply(&krylov.domain.basis()[last], matrix), shifted);
            }
            product = relation.iter().fold(product, |product, factor| self.multiply(&product, factor));
            krylov.images.iter_mut().for_each(Vec::clear);
        }
        Ok(self.monic(product))
    }
}

/// The distinct irreducible factors of a monic polynomial by ascending degree, each found when it is asked for
/// (Cantor and Zassenhaus, "A new algorithm for factoring polynomials over finite fields").
pub(super) struct Factors {
    field: PrimeField,
    /// The part of the polynomial whose factors have degree above `degree`.
    rest: Polynomial,
    degree: usize,
    /// `x^(p^degree)` modulo a multiple of `rest`.
    frobenius: Polynomial,
    /// Products of distinct factors of degree `degree` that are still to come.
    pending: Vec<Polynomial>,
}

impl Factors {
    pub(super) fn of(field: PrimeField, polynomial: Polynomial) -> Self {
        Self { field, rest: polynomial, degree: 0, frobenius: vec![0, 1], pending: Vec::new() }
    }

    pub(super) fn next(&mut self, rng: &mut impl Rng, poll: Poll) -> Result<Option<Polynomial>> {
        loop {
            poll()?;
            match self.pending.pop() {
                Some(product) if product.len() == self.degree + 1 => return Ok(Some(product)),
                Some(product) => self.try_to_split(product, rng),
                None if self.rest.len() == 1 => return Ok(None),
                None if self.rest.len() <= 2 * (self.degree + 1) => {
                    return Ok(Some(std::mem::replace(&mut self.rest, vec![1])));
                }
                None => self.take_next_degree(),
            }
        }
    }

    /// Moves the factors of the next degree k from `rest` to `pending`: they are those that divide `x^(p^k) - x`.
    fn take_next_degree(&mut self) {
        let field = self.field;
        self.degree += 1;
        self.frobenius = field.power_modulo(&self.frobenius, field.0, &self.rest);
        let mut common = field.gcd(self.rest.clone(), field.difference(self.frobenius.clone(), &[0, 1]));
        if common.len() > 1 {
            self.pending.push(common.clone());
        }
        while common.len() > 1 {
            self.rest = field.remove_factor(std::mem::take(&mut self.rest), &common).0;
            common = field.gcd(common, self.rest.clone());
        }
    }

    /// The trace of a random residue is a random element of `F_p` modulo each factor. This separates the factors
    /// where it is a nonzero square from the others.
    fn try_to_split(&mut self, product: Polynomial, rng: &mut impl Rng) {
        let field = self.field;
        let mut conjugate = field.random_vector(product.len() - 1, rng);
        let mut trace = conjugate.clone();
        for _ in 1..self.degree {
            conjugate = field.power_modulo(&conjugate, field.0, &product);
            field.add_multiple(&mut trace, 1, &conjugate);
        }
        let character = field.power_modulo(&trace, field.0 / 2, &product);
        let part = field.gcd(product.clone(), field.difference(character, &[1]));
        let other = field.divide(product, &part).0;
        self.pending.extend([part, other].into_iter().filter(|factor| factor.len() > 1));
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::super::matrix::{identity, is_zero};
    use super::*;

    #[test]
    fn factors_are_irreducible_and_complete() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(2);
        for (p, degree) in [(2u32, 10), (3, 6), (7, 4)] {
            let field = PrimeField(p);
            let monic = |k: u32| (p.pow(k)..2 * p.pow(k)).map(move |n| (0..=k).map(|i| n / p.pow(i) % p).collect());
            for mut rest in monic(degree) {
                let mut factors = Factors::of(field, Polynomial::clone(&rest));
                while let Some(factor) = factors.next(rng, &mut || Ok(())).unwrap() {
                    let mut divisors = (1..=(factor.len() as u32 - 1) / 2).flat_map(monic);
                    assert!(divisors.all(|d| !field.divide(factor.clone(), &d).1.is_empty()), "{factor:?} mod {p}");
                    let multiplicity;
                    (rest, multiplicity) = field.remove_factor(rest, &factor);
                    assert!(multiplicity > 0, "{factor:?} mod {p}");
                }
                assert_eq!(rest, [1]);
            }
        }
    }

    #[test]
    fn a_matrix_is_a_root_of_its_characteristic_polynomial() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(3);
        for (p, size) in [2, 3, u32::MAX - 4].into_iter().flat_map(|p| (0..200).map(move |i| (p, 1 + i % 8))) {
            let field = PrimeField(p);
            let matrix: Vec<_> = (0..size).map(|_| field.random_vector(size, rng)).collect();
            let polynomial = field.characteristic_polynomial(&matrix, &mut || Ok(())).unwrap();
            assert_eq!(polynomial.len(), size + 1);
            let killed =
                |row: &Vector| is_zero(&field.apply_polynomial(row, &polynomial, &matrix, &mut || Ok(())).unwrap());
            assert!(identity(size).iter().all(killed), "{matrix:?} mod {p}");
        }
    }
}
