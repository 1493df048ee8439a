//! Finding the strips of a simple layer.
//!
//! On cells of one strip an element has one order, and on cells of different strips the orders are independent. So a
//! power of a random element is trivial on about half of the strips, and halving ends at a single one. Cells that are
//! taken for linked although they are not come apart later, when an element shows it.

use std::sync::Arc;

use crate::context::Context;
use crate::layers::frame::{Layer, Look};
use crate::layers::residue::Residue;
use crate::layers::sections::Section;
use crate::layers::strip::Strip;
use crate::perm::{Element, Shaker, each_cycle, kernel};
use crate::{Factored, Result};

/// The dense elements of the layer by which all others are conjugated.
const CONJUGATORS: usize = 8;

/// Elements with equal orders on all cells before those count as linked. In A5 one in three has.
const SPLIT_TRIES: usize = 10;

/// The cells whose prime powers are tried for halving.
const SPLIT_CELLS: usize = 4;

/// Rounds of powering that rid a strip of what its elements do to other points.
const CLEANINGS: usize = 3;

/// The elements that should be transitive, or generate the simple group.
const FEW: usize = 3;

/// Sets of generators that are tried for one strip.
const STRIP_TRIES: usize = 8;

/// Elements of the normal closure of a seed. Each step can double the support.
pub(super) struct Walk {
    seed: Element,
    current: Element,
}

impl Walk {
    pub fn new(seed: &Element) -> Self {
        Self { seed: seed.clone(), current: seed.clone() }
    }

    pub fn step(&mut self, by: &Element, seed_by: &Element) -> Element {
        self.current = self.current.then(&self.current.conjugate(by)).then(&self.seed.conjugate(seed_by));
        self.current.clone()
    }
}

/// Adds the strips on which the normal closure of an element acts. It is trivial on the leads of those that are known.
pub(super) fn find_strips(
    layer: &Layer,
    strips: &mut Vec<Arc<Strip>>,
    element: &Element,
    shaker: &mut Shaker,
    degree: usize,
    cx: &mut Context,
) -> Result<()> {
    let widest = layer.nodes.iter().map(|node| node.children()).max().unwrap_or(1);
    let (mut walk, mut conjugators) = (Walk::new(element), Vec::new());
    for step in (0..2 * (widest.ilog2() as usize + CONJUGATORS)).rev() {
        let next = walk.step(&shaker.next(cx)?, &shaker.next(cx)?);
        cx.count_lookups(6 * next.size());
        conjugators.extend((step % 2 == 0 && step < 2 * CONJUGATORS).then_some(next));
    }
    let mut search = Search { layer, strips, conjugators: &conjugators, degree };
    for element in conjugators[..2].iter().chain([element]) {
        let cleared = search.cleared(element, 0, cx)?;
        search.split(cleared.clone(), layer.support(Look::Element(&cleared), 0..layer.cells())?, cx)?;
    }
    Ok(())
}

struct Search<'a> {
    layer: &'a Layer,
    strips: &'a mut Vec<Arc<Strip>>,
    conjugators: &'a [Element],
    degree: usize,
}

/// A Schreier tree on the lead: for each point the inverse generator that leads toward the root.
struct Orbit {
    root: usize,
    inverses: Vec<(Element, Vec<u32>)>,
    steps: Vec<u8>,
}

impl Search<'_> {
    fn step(&self, walk: &mut Walk, cx: &mut Context) -> Result<Element> {
        cx.poll()?;
        let next = walk.step(cx.pick(self.conjugators), cx.pick(self.conjugators));
        cx.count_lookups(6 * next.size());
        Ok(next)
    }

    /// A walk that has had time to spread over a cell.
    fn walk(&self, seed: &Element, cell: usize, cx: &mut Context) -> Result<Walk> {
        let (mut walk, local) = (Walk::new(seed), self.local(seed, cell)?);
        let moved = (0..).zip(&local).filter(|&(point, &image)| point != image).count();
        (0..2 * (local.len() / moved.max(1)).ilog2() + 1).try_for_each(|_| self.step(&mut walk, cx).map(drop))?;
        Ok(walk)
    }

    fn local(&self, element: &Element, cell: usize) -> Result<Vec<u32>> {
        self.layer.local(Look::Element(element), cell)
    }

    /// The element made trivial on the leads of the strips from `first` on.
    fn cleared(&self, element: &Element, first: usize, cx: &mut Context) -> Result<Element> {
        let mut residue = Residue::new(element, self.degree);
        Section::clear_leads(&self.strips[first..], self.layer, &mut residue, cx)?;
        Ok(residue.into_element())
    }

    /// Finds the strips of the cells, on which and on no others the element acts.
    fn split(&mut self, mut element: Element, mut cells: Vec<usize>, cx: &mut Context) -> Result<()> {
        while let Some(&lead) = cells.first() {
            let (before, mut walk) = (self.strips.len(), self.walk(&element, lead, cx)?);
            let mut parts = (0..if cells.len() > 1 { SPLIT_TRIES } else { 0 })
                .filter_map(|_| self.step(&mut walk, cx).and_then(|next| self.part(&next, &cells, cx)).transpose());
            match parts.next().transpose()? {
                Some((part, fewer)) => self.split(part, fewer, cx)?,
                None => self.add_strip(element.clone(), &cells, cx)?,
            }
            if self.strips.len() == before {
                break;
            }
            element = self.cleared(&element, before, cx)?;
            cells = self.layer.support(Look::Element(&element), cells)?;
        }
        Ok(())
    }

    /// A power that acts on some of the cells but not on all, and those cells.
    fn part(&self, element: &Element, cells: &[usize], cx: &mut Context) -> Result<Option<(Element, Vec<usize>)>> {
        let mut orders = Vec::with_capacity(cells.len());
        let order = |_, _, table: &[u32]| orders.push(Element::from_table(table.to_vec()).order());
        self.layer.each_local(Look::Element(element), cells.iter().copied(), order)?;
        let left = |(prime, exponent)| cells.iter().zip(&orders).filter(move |pair| pair.1.exponent(prime) >= exponent);
        let powers: Vec<(u64, u32)> = (0..SPLIT_CELLS).flat_map(|_| cx.pick(&orders).factors()).copied().collect();
        let proper = powers.into_iter().map(|power| (power, left(power).count())).filter(|pair| pair.1 < cells.len());
        Ok(proper.min_by_key(|pair| (2 * pair.1).abs_diff(cells.len())).map(|((prime, exponent), _)| {
            let power = &element.order().without(prime) * &Factored::from_factors([(prime, exponent - 1)]);
            (element.pow(&power), left((prime, exponent)).map(|pair| *pair.0).collect())
        }))
    }

    /// Adds the strip of linked cells, and makes the earlier strips trivial on its lead.
    fn add_strip(&mut self, mut seed: Element, cells: &[usize], cx: &mut Context) -> Result<()> {
        let lead = cells[0];
        let own: Option<usize> = cells.iter().map(|&cell| self.layer.node_of(cell).cell_size()).sum();
        let mut walk = self.walk(&seed, lead, cx)?;
        for _ in 0..CLEANINGS {
            let next = self.step(&mut walk, cx)?;
            if own.is_some_and(|own| next.support() <= 2 * own) && own < Some(self.degree / 2) {
                break;
            }
            if let Some(prime) = Element::from_table(self.local(&next, lead)?).order().primes().last() {
                seed = next.prime_part(prime);
                walk = self.walk(&seed, lead, cx)?;
            }
        }
        let mut tries = (0..STRIP_TRIES).filter_map(|_| self.strip(&mut walk, lead, cx).transpose());
        let Some(strip) = tries.next().transpose()? else { return Ok(()) };
        self.strips.push(Arc::new(strip));
        let last = self.strips.len() - 1;
        // An earlier strip acts on this lead only if it was taken to be linked with it.
        for index in 0..last {
            let earlier = Arc::clone(&self.strips[index]);
            if earlier.cells.binary_search(&lead).is_ok() {
                let generators = earlier.generators.iter().map(|g| self.cleared(g, last, cx)).collect::<Result<_>>()?;
                self.strips[index] = earlier.with_generators(self.layer, generators, cx)?;
            }
        }
        Ok(())
    }

    fn strip(&self, walk: &mut Walk, lead: usize, cx: &mut Context) -> Result<Option<Strip>> {
        let mut few = |cx: &mut Context| (0..FEW).map(|_| self.step(walk, cx)).collect::<Result<Vec<_>>>();
        if self.layer.simple(lead)?.base.is_some() {
            return Strip::new(self.layer, lead, few(cx)?, None, cx);
        }
        let mut sets = [few(cx)?, few(cx)?, few(cx)?];
        let Some(first) = self.three_cycle(walk, lead, cx)? else { return Ok(None) };
        let local = self.local(&first, lead)?;
        let Some(a) = (0..).zip(&local).find(|&(point, &image)| point != image).map(|pair| pair.0) else {
            return Ok(None);
        };
        let hub = [a, local[a as usize]];
        for (level, &root) in hub.iter().enumerate() {
            let Some(orbit) = self.orbit(&sets[level], lead, root as usize, local.len() - level)? else {
                return Ok(None);
            };
            for element in sets[level + 1..].iter_mut().flatten() {
                let mut point = self.local(element, lead)?[orbit.root] as usize;
                while point != orbit.root {
                    let (inverse, table) = &orbit.inverses[usize::from(orbit.steps[point])];
                    (*element, point) = (element.then(inverse), table[point] as usize);
                }
            }
        }
        let [_, _, fixing] = sets;
        Strip::new(self.layer, lead, [first].into_iter().chain(fixing).collect(), Some(hub), cx)
    }

    /// An element that is a 3-cycle on the lead. About one in 3·m^(1/3) elements of degree m has such a power.
    fn three_cycle(&self, walk: &mut Walk, lead: usize, cx: &mut Context) -> Result<Option<Element>> {
        for _ in 0..12 * (self.layer.node_of(lead).leaf.degree as f64).cbrt() as usize {
            let (next, mut threes) = (self.step(walk, cx)?, 0);
            each_cycle(&self.local(&next, lead)?, |cycle| threes += if cycle.len() % 3 == 0 { cycle.len() } else { 0 });
            if threes == 3 {
                return Ok(Some(next.prime_part(3)));
            }
        }
        Ok(None)
    }

    /// The tree of the generators, where the orbit of the root has `length` points.
    fn orbit(&self, generators: &[Element], lead: usize, root: usize, length: usize) -> Result<Option<Orbit>> {
        let locals = generators.iter().map(|generator| self.local(generator, lead)).collect::<Result<Vec<_>>>()?;
        let (mut steps, mut reached, mut done) = (vec![u8::MAX; locals[0].len()], vec![root], 0);
        while let Some(&point) = reached.get(done) {
            for (step, local) in (0..).zip(&locals) {
                let image = local[point] as usize;
                if image != root && steps[image] == u8::MAX {
                    steps[image] = step;
                    reached.push(image);
                }
            }
            done += 1;
        }
        let inverses = generators.iter().zip(&locals).map(|(g, local)| (g.inverse(), kernel::invert(local))).collect();
        Ok((reached.len() == length).then_some(Orbit { root, inverses, steps }))
    }
}
