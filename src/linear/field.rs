//! Finite fields by tables of logarithms.

use super::PrimeField;
use crate::Result;
use crate::arith::factorize;
use crate::perm::threads;

/// The field `F_p[x]/(f)` of `q = p^k` elements, where the root `x` of `f` is a primitive element. The element
/// `Σ aᵢxⁱ` is the number `Σ aᵢpⁱ`. The tables take `8q` bytes.
#[derive(Clone)]
pub(crate) struct Field {
    p: u32,
    /// The powers of the primitive element with exponents below `q - 1`.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

/// The coefficients of `x^k` in terms of lower powers: the least element that gives `x` the order `q - 1`.
/// A ring of `q` elements with a unit of that order is a field.
fn primitive_relation(field: PrimeField, k: u32) -> Vec<u32> {
    let (p, q) = (field.0, field.0.pow(k));
    let primes = factorize(u64::from(q - 1));
    let is_primitive = |relation: &Vec<u32>| {
        let modulus: Vec<_> = relation.iter().map(|&a| (p - a) % p).chain([1]).collect();
        let is_one = |exponent| field.power_modulo(&[0, 1], exponent, &modulus) == [1];
        is_one(q - 1) && !primes.iter().any(|&(prime, _)| is_one((q - 1) / prime as u32))
    };
    let mut relations = (1..q).map(|number| (0..k).map(|i| number / p.pow(i) % p).collect());
    relations.find(is_primitive).expect("every finite field has a primitive element")
}

impl Field {
    /// The field of `p^k` elements. O(k·p^k), with `poll` told of each step.
    pub fn new(p: u32, k: u32, poll: impl Fn(usize) -> Result<()>) -> Result<Self> {
        let (field, q) = (PrimeField(p), p.pow(k) as usize);
        let relation = primitive_relation(field, k);
        let mut digits: Vec<_> = (0..k).map(|i| u32::from(i == 0)).collect();
        let mut powers = Vec::with_capacity(q - 1);
        for exponent in 0..q - 1 {
            poll(exponent)?;
            powers.push(digits.iter().rev().fold(0, |number, &digit| number * p + digit));
            if let [residue] = &mut digits[..] {
                *residue = field.times(*residue, relation[0]);
            } else {
                digits.rotate_right(1);
                let overflow = std::mem::take(&mut digits[0]);
                field.add_multiple(&mut digits, overflow, &relation);
            }
        }
        let logarithms = threads::positions(q, &powers, 0);
        Ok(Self { p, powers, logarithms })
    }

    pub fn size(&self) -> u32 {
        self.logarithms.len() as u32
    }

    pub fn prime(&self) -> u32 {
        self.p
    }

    /// The exponents 1, p, p², … of the automorphisms.
    pub fn twists(&self) -> impl Iterator<Item = u32> {
        (0..self.size().ilog(self.p)).map(|exponent| self.p.pow(exponent))
    }

    /// The exponent that takes the primitive element to a nonzero one.
    pub fn logarithm(&self, a: u32) -> u32 {
        self.logarithms[a as usize]
    }

    /// The primitive element to an exponent below `2(q - 1)`.
    pub fn power(&self, exponent: u32) -> u32 {
        self.powers[exponent.min(exponent.wrapping_sub(self.size() - 1)) as usize]
    }

    pub fn primitive_element(&self) -> u32 {
        self.power(1)
    }

    pub fn times(&self, a: u32, b: u32) -> u32 {
        if a <= 1 || b <= 1 { a * b } else { self.power(self.logarithms[a as usize] + self.logarithms[b as usize]) }
    }

    /// The quotient by a nonzero `b`.
    pub fn over(&self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 1 {
            return a;
        }
        self.power(self.logarithms[a as usize] + self.size() - 1 - self.logarithms[b as usize])
    }

    /// `a` to a positive exponent.
    pub fn raised(&self, a: u32, exponent: u64) -> u32 {
        let logarithm = u64::from(self.logarithms[a as usize]) * exponent % u64::from(self.size() - 1);
        if a == 0 { 0 } else { self.powers[logarithm as usize] }
    }

    pub fn minus(&self, a: u32, b: u32) -> u32 {
        self.plus(a, self.negative(b))
    }

    pub fn negative(&self, a: u32) -> u32 {
        if self.p == self.size() && a != 0 { self.p - a } else { self.times(a, self.p - 1) }
    }

    pub fn plus(&self, a: u32, b: u32) -> u32 {
        if self.p == 2 || a == 0 || b == 0 {
            a ^ b
        } else if self.p == self.size() {
            (a + b).min((a + b).wrapping_sub(self.p))
        } else {
            // a + b = (a/b + 1)·b, and adding 1 changes the last digit alone.
            let next = self.over(a, b) + 1;
            self.times(if next.is_multiple_of(self.p) { next - self.p } else { next }, b)
        }
    }
}
