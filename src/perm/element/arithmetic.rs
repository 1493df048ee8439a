//! Products, conjugates and powers of elements, at the cost of what they move.

use super::{Element, Form};
use crate::Factored;
use crate::arith::factorize;
use crate::perm::{Trace, each_cycle, kernel};

/// The sorted union of two sorted lists, and the place in it of each entry of each.
fn merge(left: &[u32], right: &[u32]) -> (Vec<u32>, Vec<u32>, Vec<u32>) {
    let mut union = Vec::with_capacity(left.len() + right.len());
    let (mut lefts, mut rights) = (Vec::with_capacity(left.len()), Vec::with_capacity(right.len()));
    while lefts.len() < left.len() || rights.len() < right.len() {
        let a = left.get(lefts.len()).copied().unwrap_or(u32::MAX);
        let b = right.get(rights.len()).copied().unwrap_or(u32::MAX);
        if a <= b {
            lefts.push(union.len() as u32);
        }
        if b <= a {
            rights.push(union.len() as u32);
        }
        union.push(a.min(b));
    }
    (union, lefts, rights)
}

impl Element {
    /// `self · other`.
    pub fn then(&self, other: &Self) -> Self {
        let form = match (&*self.form, &*other.form) {
            (Form::Sparse(points, first), Form::Sparse(others, second)) if points == others => {
                Form::of_places(points.clone(), kernel::mapped(first, second))
            }
            (Form::Sparse(points, first), Form::Sparse(others, second)) => {
                let (union, lefts, rights) = merge(points, others);
                let mut places: Vec<u32> = (0..union.len() as u32).collect();
                rights.iter().zip(second).for_each(|(&own, &place)| places[own as usize] = rights[place as usize]);
                let images: Vec<u32> = first.iter().map(|&place| places[lefts[place as usize] as usize]).collect();
                lefts.iter().zip(images).for_each(|(&own, image)| places[own as usize] = image);
                Form::of_places(union, places)
            }
            (Form::Dense(first, _), Form::Dense(second, _)) if first.len() == second.len() => {
                Form::of_table(kernel::mapped(first, second))
            }
            _ => {
                let mut table = other.table(self.end().max(other.end()));
                self.prepend_to(&mut table, &mut Vec::new());
                Form::of_table(table)
            }
        };
        Self::new(form, Trace::product([(&self.trace, false), (&other.trace, false)]))
    }

    /// Replaces the table `t`, which covers the moved points, by that of `self · t`.
    pub fn prepend_to(&self, table: &mut Vec<u32>, spare: &mut Vec<u32>) {
        spare.clear();
        match &*self.form {
            Form::Dense(own, _) => {
                spare.extend(own.iter().map(|&image| table[image as usize]));
                if own.len() == table.len() {
                    std::mem::swap(table, spare);
                } else {
                    table[..own.len()].copy_from_slice(spare);
                }
            }
            Form::Sparse(points, places) => {
                spare.extend(points.iter().map(|&point| table[point as usize]));
                points.iter().zip(places).for_each(|(&point, &place)| table[point as usize] = spare[place as usize]);
            }
        }
    }

    /// Replaces the table `t`, which covers the moved points, by that of `self⁻¹ · t`.
    pub fn prepend_inverse_to(&self, table: &mut [u32], spare: &mut Vec<u32>) {
        spare.clear();
        match &*self.form {
            Form::Dense(own, _) => {
                spare.extend_from_slice(&table[..own.len()]);
                own.iter().zip(&*spare).for_each(|(&image, &value)| table[image as usize] = value);
            }
            Form::Sparse(points, places) => {
                spare.extend(points.iter().map(|&point| table[point as usize]));
                places.iter().zip(&*spare).for_each(|(&place, &value)| table[points[place as usize] as usize] = value);
            }
        }
    }

    pub fn inverse(&self) -> Self {
        let form = self.form.with_own_table(kernel::invert(self.form.own_table()));
        Self::new(form, Trace::product([(&self.trace, true)]))
    }

    /// `by⁻¹ · self · by`.
    pub fn conjugate(&self, by: &Self) -> Self {
        let form = match &*self.form {
            Form::Sparse(points, places) => {
                Form::of_unsorted(&points.iter().map(|&point| by.image(point)).collect::<Vec<_>>(), places)
            }
            Form::Dense(own, _) => {
                let names = by.table(own.len().max(by.end()));
                let mut table: Vec<u32> = (0..names.len() as u32).collect();
                names.iter().zip(own).for_each(|(&name, &image)| table[name as usize] = names[image as usize]);
                Form::of_table(table)
            }
        };
        Self::new(form, Trace::product([(&by.trace, true), (&self.trace, false), (&by.trace, false)]))
    }

    /// `self⁻¹ · other⁻¹ · self · other`.
    pub fn commutator(&self, other: &Self) -> Self {
        if self.commutes_with(other) {
            Self::identity()
        } else if self.size() <= other.size() {
            self.inverse().then(&self.conjugate(other))
        } else {
            other.inverse().conjugate(self).then(other)
        }
    }

    /// It is enough that the two products agree on the points that one of the elements moves.
    pub fn commutes_with(&self, other: &Self) -> bool {
        let (small, large) = if self.size() <= other.size() { (self, other) } else { (other, self) };
        if let (Form::Dense(first, _), Form::Dense(second, _)) = (&*small.form, &*large.form) {
            let past = |point: u32| first.get(point as usize).copied().unwrap_or(point);
            return first.iter().zip(second).all(|(&a, &b)| second[a as usize] == past(b));
        }
        small.moves().all(|(point, image)| large.image(image) == small.image(large.image(point)))
    }

    pub fn order(&self) -> Factored {
        let mut lengths = Vec::new();
        each_cycle(self.form.own_table(), |cycle| lengths.push(cycle.len() as u64));
        lengths.sort_unstable();
        lengths.dedup();
        let mut factors: Vec<_> = lengths.into_iter().flat_map(factorize).collect();
        factors.sort_unstable_by(|a, b| b.cmp(a));
        factors.dedup_by_key(|factor| factor.0);
        Factored::from_factors(factors)
    }

    pub fn pow(&self, exponent: &Factored) -> Self {
        if exponent.is_one() {
            return self.clone();
        }
        let mut table = self.form.own_table().to_vec();
        let mut shifts = std::collections::BTreeMap::new();
        each_cycle(self.form.own_table(), |cycle| {
            let shift = *shifts.entry(cycle.len()).or_insert_with(|| exponent.modulo(cycle.len() as u64) as usize);
            let images = cycle[shift..].iter().chain(cycle);
            cycle.iter().zip(images).for_each(|(&point, &image)| table[point as usize] = image);
        });
        Self::new(self.form.with_own_table(table), self.trace.power(exponent))
    }

    /// A generator of the Sylow `prime`-subgroup of the cyclic group.
    pub fn prime_part(&self, prime: u64) -> Self {
        self.pow(&self.order().without(prime))
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::Perm;
    use crate::context::Context;
    use crate::perm::is_odd;

    #[test]
    fn both_forms_compute_as_tables_do() {
        let cx = &mut Context::seeded(1);
        let mut random = || {
            let mut points: Vec<u32> = (0..1 + cx.below(90) as u32).collect();
            points.shuffle(cx);
            points.truncate(1 << cx.below(7));
            let mut table: Vec<u32> = (0..90).collect();
            let mut images = points.clone();
            images.shuffle(cx);
            points.iter().zip(images).for_each(|(&point, image)| table[point as usize] = image);
            Perm::new(table)
        };
        for _ in 0..2_000 {
            let (a, b) = (random(), random());
            let (x, y) = (Element::of(&a), Element::of(&b));
            let agrees = |found: Element, perm: Perm| assert!(found == Element::of(&perm), "{a} and {b}");
            agrees(x.then(&y), &a * &b);
            agrees(x.then(&x), &a * &a);
            agrees(x.inverse(), a.inverse());
            agrees(x.conjugate(&y), a.conjugate(&b));
            agrees(x.commutator(&y), a.commutator(&b));
            agrees(x.pow(&Factored::of(12)), a.pow(12));
            agrees(crate::perm::Cycles::of(&x).power(7), a.pow(7));
            assert_eq!(x.commutes_with(&y), &a * &b == &b * &a);
            agrees(Element::from_moves(x.moves().collect()), a.clone());
            let mut table = b.images().to_vec();
            x.prepend_inverse_to(&mut table, &mut Vec::new());
            agrees(Element::from_table(table), &a.inverse() * &b);
            assert_eq!((x.order().value(), is_odd(a.images())), (a.order(), a.sign() < 0));
        }
    }
}
