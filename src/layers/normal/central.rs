//! The hypercentre and the upper central series.
//!
//! The sections of the hypercentre have bases along which the group acts by triangular matrices. Each element then has
//! a *depth* modulo a normal subgroup: its first layer and coordinate that the subgroup cannot cancel. The elements
//! of at least some depth form a normal subgroup, over which the commutator with a generator is a homomorphism.

use std::collections::HashMap;

use crate::chain::broken;
use crate::context::Context;
use crate::layers::Layers;
use crate::layers::frame::Look;
use crate::layers::residue::{Residue, undone};
use crate::layers::sections::Section;
use crate::layers::span::Span;
use crate::linear::{Echelon, PrimeField, Row};
use crate::perm::Element;
use crate::structure::Class;
use crate::{Factored, Result};

/// While a prime other than p divides the index of a normal subgroup, a uniform element shows it with a fair chance.
const MOST_TRIES: usize = 10_000;

/// A layer, a coordinate there, and the generator whose commutator has it.
type Depth = (usize, usize, usize);

impl Layers {
    /// Its Sylow p-subgroup is the p-core of the centralizer of all elements of order prime to p.
    pub fn hypercenter(&self, generators: &[Element], cx: &mut Context) -> Result<Self> {
        let (center, mut parts) = (self.center(Some(generators), cx)?, Vec::new());
        for prime in center.abelian_primes() {
            let core = self.core(Class::PrimePower(prime), cx)?;
            let central = core.order() == center.order().part(prime);
            parts.push(if central {
                core
            } else {
                core.centralizer(&self.p_residual(generators, prime, cx)?, None, cx)?
            });
        }
        Ok(self.product_of(&parts))
    }

    /// The least normal subgroup whose quotient is a p-group.
    fn p_residual(&self, generators: &[Element], prime: u64, cx: &mut Context) -> Result<Self> {
        let (coprime, mut seeds) = (self.order().without(prime), Vec::new());
        let without = |element: &Element| element.pow(&element.order().part(prime));
        seeds.extend(self.labels().map(without));
        for _ in 0..MOST_TRIES {
            let (closure, needed) = self.closure(generators, seeds, cx)?;
            if coprime.divides(&closure.order()) {
                return Ok(closure);
            }
            seeds = needed;
            seeds.push(without(&self.random(cx)?));
        }
        Err(broken())
    }

    /// The distinct terms from the trivial group up.
    pub fn upper_central_series(&self, generators: &[Element], cx: &mut Context) -> Result<Vec<Self>> {
        let whole = self.hypercenter(generators, cx)?;
        let flags =
            (0..whole.sections.len()).map(|index| whole.flag(index, generators, cx)).collect::<Result<Vec<_>>>()?;
        let mut series = vec![self.trivial()];
        while let Some(last) = series.last().filter(|last| last.lengths() != whole.lengths()) {
            let next = Step::new(&whole, &flags, last, cx)?.central(generators, cx)?;
            if next.lengths() == last.lengths() {
                return Err(broken());
            }
            series.push(next);
        }
        Ok(series)
    }

    /// A basis of a section in which the generators add to each vector only later ones.
    fn flag(&self, index: usize, generators: &[Element], cx: &mut Context) -> Result<Option<Echelon>> {
        let (layer, Some(span)) = (self.layer(index), self.sections[index].span()) else { return Ok(None) };
        let packing = span.echelon().packing();
        // Commutators are followed until they fall in the span of the basis so far, which grows from its last vector.
        let (mut lower, mut basis) = (Echelon::new(packing), Vec::<Row>::new());
        for label in span.labels() {
            let mut path = vec![(label.clone(), 0)];
            while let Some((element, tried)) = path.last_mut() {
                cx.poll()?;
                let vector = layer.vector(Look::Element(element))?;
                if lower.solve(vector.clone()).is_some() {
                    path.pop();
                } else if let Some(generator) = generators.get(*tried) {
                    *tried += 1;
                    let commutator = element.commutator(generator);
                    path.push((commutator, 0));
                    if path.len() > span.labels().len() + 1 {
                        return Err(broken());
                    }
                } else {
                    lower.insert(vector.clone());
                    basis.push(vector);
                }
            }
        }
        let mut flag = Echelon::new(packing);
        basis.into_iter().rev().for_each(|vector| _ = flag.insert(vector));
        Ok(Some(flag))
    }
}

/// The hypercentre modulo one term of the series.
struct Step<'a> {
    whole: &'a Layers,
    flags: &'a [Option<Echelon>],
    /// The sections of the term, in the coordinates of the flags.
    below: Vec<Option<Span>>,
}

impl<'a> Step<'a> {
    fn new(whole: &'a Layers, flags: &'a [Option<Echelon>], term: &Layers, cx: &mut Context) -> Result<Self> {
        let mut step = Self { whole, flags, below: Vec::new() };
        for (index, section) in term.sections.iter().enumerate() {
            let mut span = section.span().map(|span| Span::new(span.echelon().packing()));
            if let Some(span) = &mut span {
                for label in section.generators() {
                    cx.poll()?;
                    span.insert(label, step.coordinates(index, Look::Element(label))?, cx)?;
                }
            }
            step.below.push(span);
        }
        Ok(step)
    }

    fn coordinates(&self, index: usize, look: Look) -> Result<Row> {
        let flag = self.flags[index].as_ref().ok_or_else(broken)?;
        flag.solve(self.whole.layer(index).vector(look)?).ok_or_else(broken)
    }

    /// The layer, coordinate and entry at which an element of the hypercentre leaves the term.
    fn depth(&self, element: &Element, cx: &mut Context) -> Result<Option<(usize, usize, u32)>> {
        let mut residue = Residue::new(element, self.whole.degree());
        for (index, span) in self.below.iter().enumerate() {
            let Some(span) = span.as_ref().filter(|_| self.whole.sections[index].length() > 0) else { continue };
            cx.poll()?;
            let (mut vector, packing) = (self.coordinates(index, residue.look())?, span.echelon().packing());
            let coefficients = span.echelon().reduce(&mut vector);
            if let Some((position, entry)) = packing.leading(&vector) {
                return Ok(Some((index, position, entry)));
            }
            residue.apply(&span.undoing(packing.entries(&coefficients)), cx)?;
        }
        Ok(None)
    }

    /// The least depth of a commutator with a generator, and the entry there.
    fn lead(&self, element: &Element, generators: &[Element], cx: &mut Context) -> Result<Option<(Depth, u32)>> {
        let mut leads = Vec::new();
        for (number, generator) in generators.iter().enumerate().filter(|pair| !element.commutes_with(pair.1)) {
            let depth = self.depth(&element.commutator(generator), cx)?;
            leads.extend(depth.map(|(index, position, entry)| ((index, position, number), entry)));
        }
        Ok(leads.into_iter().min())
    }

    /// The elements whose commutators with the generators lie in the term.
    ///
    /// From the bottom up, an element whose lead is new is dropped, and any other is corrected by
    /// the dropped one with that lead until it has none.
    fn central(&self, generators: &[Element], cx: &mut Context) -> Result<Layers> {
        let (mut dropped, mut next) = (HashMap::<Depth, (Element, u32)>::new(), self.whole.trivial());
        for (index, section) in self.whole.sections.iter().enumerate().rev() {
            let (Section::Span(span), Some(below)) = (section, &self.below[index]) else { continue };
            let (mut kept, mut covered) = (below.labels().to_vec(), below.echelon().clone());
            for label in span.labels() {
                if !covered.insert(self.coordinates(index, Look::Element(label))?) {
                    continue;
                }
                let mut element = label.clone();
                loop {
                    let Some((depth, entry)) = self.lead(&element, generators, cx)? else { break kept.push(element) };
                    let Some((other, its_entry)) = dropped.get(&depth) else {
                        dropped.insert(depth, (element, entry));
                        break;
                    };
                    let field = PrimeField(self.whole.layer(depth.0).prime().ok_or_else(broken)? as u32);
                    let times = field.times(entry, field.inverse(*its_entry));
                    element = undone(&element, &vec![(other.pow(&Factored::of(times.into())), true)], cx)?;
                }
            }
            next.sections[index] = self.whole.span_of(index, &kept, cx)?;
        }
        Ok(next)
    }
}
