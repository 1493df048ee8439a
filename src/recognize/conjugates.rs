//! A guess at a smaller action of a primitive group with small stabilizers: on the conjugates of an abelian p-subgroup.
//!
//! The prime that divides the fewest element orders is tried first. In a group of Lie type that is the characteristic, and
//! the normalizer is then large. Nothing here is proved; see "Through another action" in `docs/guarantees.md`.

use std::collections::hash_map::Entry;

use crate::arith::{Keyed, scramble};
use crate::chain::{Partition, Tower, Word};
use crate::context::Context;
use crate::{Perm, Result};

/// A rare event is given up after this many tries for each √n. In PSL(2,q) on pairs, its chance is about 1/√(2n).
const PATIENCE: usize = 16;

/// The action must have fewer points than the first basic orbit by this factor.
const SHRINKING: usize = 8;

/// The random points whose orbits tell conjugates apart, beside those of the base.
const MARKS: usize = 4;

/// The points on which a further conjugate may enlarge an orbit. In a subgroup of index 2, half of the orbits are too short.
const LEAVING: usize = 32;

/// The subgroups that are tried for each prime.
const SWEEPS: usize = 6;

/// The count of look-ups at which the whole search ends.
#[derive(Clone, Copy)]
struct Effort(f64);

impl Effort {
    fn left(self, cx: &Context) -> f64 {
        self.0 - cx.lookups() as f64
    }
}

/// The likely action of the generators on some conjugates. The search takes at most about `lookups`.
pub(super) fn on_conjugates(tower: &Tower, lookups: f64, cx: &mut Context) -> Result<Option<Vec<Perm>>> {
    let (tries, effort) = (PATIENCE * tower.tree(0).orbit().len().isqrt(), Effort(cx.lookups() as f64 + lookups));
    let random_points = (0..MARKS).map(|_| *cx.pick(tower.tree(0).orbit()));
    let marks: Vec<u32> = tower.base().iter().copied().chain(random_points).collect();
    for _ in 0..SWEEPS {
        for element in of_prime_orders(tower, tries, effort.left(cx) / 2.0, cx)?.into_iter().rev() {
            if effort.left(cx) <= 0.0 {
                return Ok(None);
            }
            let _lease = cx.reserve(16 * tower.degree())?;
            cx.count_lookups(element.len() * tower.degree());
            let orbits = Partition::all_orbits(tower.degree(), &[tower.product(&element, cx)?.images()], None, cx)?;
            let mut conjugates = Conjugates { tower, orbits, marks: &marks, effort };
            let mut action = conjugates.small_action(cx)?;
            if action.is_none() && conjugates.enlarge(&element, tries, cx)? {
                action = conjugates.small_action(cx)?;
            }
            if action.is_some() {
                return Ok(action);
            }
        }
    }
    Ok(None)
}

/// The look-ups of a normal form on the base.
fn form_lookups(tower: &Tower) -> usize {
    tower.mean_length() as usize * tower.base().len()
}

/// An element for each prime, in the order in which random elements show them within so many look-ups.
fn of_prime_orders(tower: &Tower, tries: usize, lookups: f64, cx: &mut Context) -> Result<Vec<Word>> {
    let (order, effort) = (tower.size(), Effort(cx.lookups() as f64 + lookups));
    let (mut found, mut missing): (_, Vec<u64>) = (Vec::new(), order.primes().collect());
    for _ in 0..tries {
        if missing.is_empty() || effort.left(cx) <= 0.0 {
            break;
        }
        // A power costs two normal forms for each bit of the order, and each is traced and sifted.
        cx.count_lookups(missing.len() * 6 * order.log2() as usize * form_lookups(tower));
        let element = tower.random(cx);
        for prime in std::mem::take(&mut missing) {
            match tower.power_of_order_within(&element, prime, &order, cx)? {
                Some(power) => found.push(power),
                None => missing.push(prime),
            }
        }
    }
    Ok(found)
}

/// The conjugates of a subgroup, told apart by their orbits through some points.
struct Conjugates<'a> {
    tower: &'a Tower,
    orbits: Partition,
    marks: &'a [u32],
    effort: Effort,
}

impl Conjugates<'_> {
    /// Adds commuting conjugates to the group of the element while random ones enlarge its orbits. Says whether any did.
    fn enlarge(&mut self, element: &Word, tries: usize, cx: &mut Context) -> Result<bool> {
        let (tower, mut generators, mut misses) = (self.tower, vec![element.clone()], 0);
        let points: Vec<u32> = (0..LEAVING).map(|_| *cx.pick(tower.tree(0).orbit())).collect();
        while misses < tries && self.effort.left(cx) > 0.0 {
            cx.poll()?;
            // Most conjugates fail at the first commutator, which has eight normal forms.
            cx.count_lookups(8 * form_lookups(tower));
            misses += 1;
            let other = element.conjugate(&tower.random(cx));
            let leaves = |&point: &u32| self.orbits.class_of(tower.image(&other, point)) != self.orbits.class_of(point);
            if generators.iter().all(|own| tower.fixes_base(&own.commutator(&other))) && points.iter().any(leaves) {
                let other = tower.reduce(&other)?;
                self.orbits = self.orbits.merged_by(tower, &other, cx)?;
                generators.push(other);
                misses = 0;
            }
        }
        Ok(generators.len() > 1)
    }

    fn small_action(&self, cx: &mut Context) -> Result<Option<Vec<Perm>>> {
        let each = (self.tower.generators_at(0).len() * self.marked(&Word::default()).count()) as f64;
        let most = (self.tower.tree(0).orbit().len() / SHRINKING)
            .min((self.effort.left(cx) / (each * self.tower.mean_length())) as usize);
        if self.seem_at_most(most, cx)? { self.action(most, cx) } else { Ok(None) }
    }

    /// The points that `by` maps to the conjugate's orbit through each mark, with the index of that mark.
    fn marked(&self, by: &Word) -> impl Iterator<Item = (u64, u32)> {
        let sources = self.tower.images(&by.inverse(), self.marks).into_iter().zip(0..);
        sources.flat_map(|(source, i)| {
            self.orbits.class(self.orbits.class_of(source)).iter().map(move |&point| (i, point))
        })
    }

    fn key(&self, by: &Word, cx: &mut Context) -> Result<u64> {
        let (indices, mut points): (Vec<u64>, Vec<u32>) = self.marked(by).unzip();
        cx.poll()?;
        cx.count_lookups(by.len() * points.len());
        self.tower.carry(by, &mut points, cx)?;
        Ok(indices
            .into_iter()
            .zip(points)
            .fold(0, |sum, (i, point)| sum.wrapping_add(scramble(i << 32 | u64::from(point)))))
    }

    /// Whether two random conjugates coincide as soon as they would among so many.
    fn seem_at_most(&self, most: usize, cx: &mut Context) -> Result<bool> {
        let mut seen = Keyed::default();
        for _ in 0..3 * most.isqrt() {
            if seen.insert(self.key(&self.tower.random(cx), cx)?, ()).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The action of the generators, where there are several conjugates and at most `most`.
    fn action(&self, most: usize, cx: &mut Context) -> Result<Option<Vec<Perm>>> {
        let (generators, mut numbers) = (self.tower.generator_words(0), Keyed::default());
        let (mut conjugators, mut images) = (vec![Word::default()], vec![Vec::new(); generators.len()]);
        let _lease = cx.reserve(most * (conjugators[0].bytes() + 4 * generators.len() + 32))?;
        numbers.insert(self.key(&conjugators[0], cx)?, 0);
        let mut done = 0;
        while done < conjugators.len() && conjugators.len() <= most {
            for (generator, images) in generators.iter().zip(&mut images) {
                let by = conjugators[done].clone().then(generator);
                images.push(match numbers.entry(self.key(&by, cx)?) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(slot) => {
                        conjugators.push(self.tower.reduce(&by)?);
                        *slot.insert(conjugators.len() as u32 - 1)
                    }
                });
            }
            done += 1;
        }
        let is_complete = done == conjugators.len() && done > 1;
        Ok(is_complete.then(|| images.into_iter().map(|images| Perm::from_images(images).ok()).collect()).flatten())
    }
}
