//! The points of an affine primitive group as vectors.

use crate::Perm;

/// The points of a regular elementary abelian group as vectors. A *code* has the coordinates as its digits.
pub(in crate::layers) struct Coordinates {
    pub prime: u32,
    pub dimension: usize,
    pub points: Vec<u32>,
    pub codes: Vec<u32>,
}

impl Coordinates {
    pub(super) fn new(prime: u32, basis: &[Perm]) -> Self {
        let mut points = vec![0];
        for step in basis {
            (0..points.len() * (prime as usize - 1)).for_each(|earlier| points.push(step.image(points[earlier])));
        }
        Self { prime, dimension: basis.len(), codes: crate::perm::kernel::invert(&points), points }
    }

    pub fn digits(&self, code: u32) -> impl Iterator<Item = u32> + use<> {
        let prime = self.prime;
        (0..self.dimension).scan(code, move |rest, _| Some(std::mem::replace(rest, *rest / prime) % prime))
    }

    /// `a + factor·b`.
    pub fn combine(&self, a: u32, factor: u32, b: u32) -> u32 {
        if self.prime == 2 {
            return a ^ (factor * b);
        }
        let digit = |(a, b)| ((u64::from(a) + u64::from(factor) * u64::from(b)) % u64::from(self.prime)) as u32;
        self.digits(a).zip(self.digits(b)).map(digit).zip(self.units()).map(|(digit, weight)| digit * weight).sum()
    }

    pub fn dot(&self, a: u32, b: u32) -> u32 {
        if self.prime == 2 {
            return (a & b).count_ones() % 2;
        }
        let sum: u64 = self.digits(a).zip(self.digits(b)).map(|(a, b)| u64::from(a) * u64::from(b)).sum();
        (sum % u64::from(self.prime)) as u32
    }

    /// The codes of the unit vectors.
    pub fn units(&self) -> impl Iterator<Item = u32> + use<> {
        let prime = self.prime;
        (0..self.dimension as u32).map(move |place| prime.pow(place))
    }

    /// The code of the vector from one point to another.
    pub fn difference(&self, to: u32, from: u32) -> u32 {
        match (self.codes[to as usize], self.codes[from as usize]) {
            (to, from) if self.dimension == 1 => to + if to < from { self.prime } else { 0 } - from,
            (to, from) if self.prime == 2 => to ^ from,
            (to, from) => {
                // Subtracting the codes borrows one from the next digit wherever that of `from` is the larger.
                let (mut rests, mut borrowed, mut weight) = ((to, from), 0, 1);
                while rests.1 > 0 {
                    weight *= self.prime;
                    borrowed += weight * u32::from(rests.0 % self.prime < rests.1 % self.prime);
                    rests = (rests.0 / self.prime, rests.1 / self.prime);
                }
                to + borrowed - from
            }
        }
    }

    /// The image of a vector under the linear part of an affine map of the points.
    pub fn linear(&self, table: &[u32], code: u32) -> u32 {
        self.difference(table[self.points[code as usize] as usize], table[self.points[0] as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_leads_from_one_point_to_the_other() {
        for (prime, dimension) in [(2, 4), (3, 4), (5, 2), (7, 1)] {
            let points: Vec<u32> = (0..u32::pow(prime, dimension)).collect();
            let space = Coordinates { prime, dimension: dimension as usize, codes: points.clone(), points };
            for (&to, &from) in space.points.iter().flat_map(|to| space.points.iter().map(move |from| (to, from))) {
                assert_eq!(space.combine(from, 1, space.difference(to, from)), to);
            }
        }
    }
}
