//! The normal subgroups of a group with a chain, as words.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Lattice, Linear, Section, Shape, Space, simple_factors};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::linear::{Echelon, Packing};
use crate::normal::{self, Layer};
use crate::structure::{self, Class, Kind, Node};
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Factored, Result};

/// Uniform elements of a kernel that are added at once.
const DRAWN: usize = 2;

/// A subgroup that gets its chain when a step needs one.
#[derive(Clone)]
pub(crate) struct Lazy(Rc<(Subgroup, OnceCell<Realized>)>);

impl From<Subgroup> for Lazy {
    fn from(subgroup: Subgroup) -> Self {
        Self(Rc::new((subgroup, OnceCell::new())))
    }
}

impl From<Realized> for Lazy {
    fn from(realized: Realized) -> Self {
        Self(Rc::new((realized.subgroup().clone(), realized.into())))
    }
}

impl Lazy {
    pub fn subgroup(&self) -> &Subgroup {
        &self.0.0
    }

    /// The chain, where it is at hand.
    pub fn built(&self) -> Option<&Realized> {
        self.0.1.get()
    }

    /// The same subgroup without its chain, whose memory a long series could not afford.
    fn bare(&self) -> Self {
        self.subgroup().clone().into()
    }
}

fn remember<T>(cell: &OnceCell<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    cell.get().map_or_else(|| compute().map(|value| cell.get_or_init(|| value)), Ok)
}

pub(crate) struct Words {
    whole: Realized,
    radical: OnceCell<Lazy>,
    /// Those of the nonabelian chief factors.
    centralizers: OnceCell<Vec<Lazy>>,
}

impl Words {
    pub fn new(group: &Chain) -> Self {
        Self { whole: Realized::whole(group), radical: OnceCell::new(), centralizers: OnceCell::new() }
    }

    pub fn chain(&self) -> &Chain {
        self.whole.chain()
    }

    pub fn realized<'a>(&self, group: &'a Lazy, cx: &mut Context) -> Result<&'a Realized> {
        remember(&group.0.1, || Realized::new(self.chain(), group.subgroup(), cx))
    }

    fn holds(&self, group: &Lazy, other: &Lazy, cx: &mut Context) -> Result<bool> {
        let (order, other) = (&group.subgroup().order, other.subgroup());
        if other.is_trivial() || !other.order.divides(order) {
            return Ok(other.is_trivial());
        }
        let group = self.realized(group, cx)?;
        cx.all(&other.generators, |word| group.contains(word))
    }

    fn meet(&self, group: &Lazy, other: Lazy, cx: &mut Context) -> Result<Lazy> {
        if group.subgroup().order == *self.whole.order() || self.holds(group, &other, cx)? {
            return Ok(other);
        }
        Ok(normal::intersection(self.chain(), group.subgroup(), other.subgroup(), cx)?.into())
    }

    /// The sections of an abelian quotient, each with the p-th powers of its top at its bottom.
    fn abelian_series(&self, top: &Lazy, bottom: &Lazy, cx: &mut Context) -> Result<Vec<Section<Self>>> {
        let (mut sections, mut top) = (Vec::new(), top.bare());
        let mut generators = top.subgroup().generators.clone();
        let index = |top: &Lazy| top.subgroup().order.checked_div(&bottom.subgroup().order).ok_or_else(broken);
        while let Some(&(prime, exponent)) = index(&top)?.factors().last() {
            let (order, step) = (&top.subgroup().order, Factored::of(prime));
            generators = cx.each(&generators, |word| self.power(word, &step, cx))?;
            let bound = order.checked_div(&step).ok_or_else(broken)?;
            let next: Lazy = match exponent {
                1 => Subgroup { generators: [&generators[..], &bottom.subgroup().generators].concat(), order: bound }
                    .into(),
                _ => self.closure(bottom, &generators, &bound, cx)?.bare(),
            };
            let top = std::mem::replace(&mut top, next.clone());
            sections.push(Section { top, bottom: next, shape: Shape::Abelian(prime) });
        }
        Ok(sections)
    }

    /// The sections of a perfect quotient, from the closures of the terms of a composition series. That of a simple
    /// factor is a chief factor, and that of a run of cyclic ones is solvable.
    fn perfect_series(&self, top: &Lazy, bottom: &Lazy, cx: &mut Context) -> Result<Vec<Section<Self>>> {
        let own = self.realized(top, cx)?;
        let factors = structure::composition_factors(&mut Node::new(own.chain()), cx)?;
        let is_cyclic = |factor: &structure::Factor| matches!(factor.kind, Kind::Cyclic(_));
        let (mut sections, mut below) = (Vec::new(), bottom.clone());
        for run in factors.chunk_by(|a, b| is_cyclic(a) && is_cyclic(b)).rev() {
            let words: Vec<Word> = run.iter().flat_map(|factor| factor.generators.clone()).collect();
            let lower = self.realized(&below, cx)?;
            let seeds = cx.filter(own.lift_all(&words, cx)?, |word| !lower.contains(word))?;
            let Some(first) = seeds.first().cloned() else { continue };
            let next = match &below.subgroup().order * &run[0].order == *own.order() && run.len() == 1 {
                true => top.clone(),
                false => self.closure(&below, &seeds, own.order(), cx)?,
            };
            if is_cyclic(&run[0]) {
                sections.splice(..0, self.series(&next, &below, cx)?);
            } else {
                let shape = Shape::Simple(vec![[&[first], &next.subgroup().generators[..]].concat()]);
                sections.insert(0, Section { top: next.bare(), bottom: below.bare(), shape });
            }
            below = next;
        }
        Ok(sections)
    }
}

impl Lattice for Words {
    type Element = Word;
    type Subgroup = Lazy;

    fn whole(&self) -> Lazy {
        self.whole.clone().into()
    }

    fn trivial(&self) -> Lazy {
        Subgroup::default().into()
    }

    fn conjugators(&self) -> &[Word] {
        self.whole.generators()
    }

    fn order(&self, group: &Lazy) -> Factored {
        group.subgroup().order.clone()
    }

    fn generators(&self, group: &Lazy) -> Vec<Word> {
        group.subgroup().generators.clone()
    }

    fn random(&self, group: &Lazy, cx: &mut Context) -> Result<Word> {
        self.realized(group, cx)?.random(cx)
    }

    fn conjugate(&self, element: &Word, by: &Word) -> Word {
        element.conjugate(by)
    }

    fn commutator(&self, left: &Word, right: &Word) -> Word {
        left.commutator(right)
    }

    fn power(&self, element: &Word, exponent: &Factored, cx: &Context) -> Result<Word> {
        let mut primes = exponent.factors().iter().flat_map(|&(prime, times)| (0..times).map(move |_| prime));
        primes.try_fold(element.clone(), |word, prime| self.chain().power(&word, prime, cx))
    }

    fn closure(&self, base: &Lazy, seeds: &[Word], bound: &Factored, cx: &mut Context) -> Result<Lazy> {
        let is_known = |word: &Word| base.built().map_or(word.is_empty(), |base| base.contains(word));
        let seeds = cx.filter(cx.each(seeds, |word| self.chain().reduce(word))?, |word| !is_known(word))?;
        if seeds.is_empty() || base.subgroup().order == *bound {
            return Ok(base.clone());
        }
        let mut span = Span::of(self.chain(), base.subgroup(), cx)?;
        normal::close_normally(&mut span, &self.whole, &seeds, bound, cx)?;
        Ok(super::finish(span, cx)?.into())
    }

    fn series(&self, top: &Lazy, bottom: &Lazy, cx: &mut Context) -> Result<Vec<Section<Self>>> {
        let (mut sections, mut top) = (Vec::new(), top.clone());
        while top.subgroup().order != bottom.subgroup().order {
            let Subgroup { generators, order } = top.subgroup();
            let seeds = normal::commutators(&self.whole, generators, generators, cx)?;
            let derived = self.closure(bottom, &seeds, order, cx)?;
            if derived.subgroup().order == *order {
                sections.extend(self.perfect_series(&derived, bottom, cx)?);
                break;
            }
            sections.extend(self.abelian_series(&top, &derived, cx)?);
            top = derived;
        }
        Ok(sections)
    }

    fn space(&self, top: &Lazy, bottom: &Lazy, prime: u64, cx: &mut Context) -> Result<Space<Word>> {
        let layer = Layer::over(self.chain(), &top.subgroup().generators, bottom.subgroup(), prime, cx)?;
        let (packing, basis) = (Packing::new(prime as u32), layer.basis().to_vec());
        Ok(Space { packing, basis, coordinates: Box::new(move |word, _| layer.coordinates(word)) })
    }

    fn split(&self, group: &Lazy, _: &Section<Self>) -> (Lazy, Vec<Word>) {
        (self.trivial(), self.generators(group))
    }

    /// Generators with independent values give the index, and correct uniform elements into those of the kernel.
    fn kernel(&self, group: &Lazy, packing: Packing, map: Linear<Word>, cx: &mut Context) -> Result<Lazy> {
        let (chain, mut values, mut movers) = (self.chain(), Echelon::new(packing), Vec::new());
        for word in &group.subgroup().generators {
            cx.poll()?;
            movers.extend(values.insert(map(word, cx)?).then_some(word));
        }
        if movers.is_empty() {
            return Ok(group.clone());
        }
        let index = Factored::of(packing.prime().into()).pow(movers.len() as u32);
        let order = group.subgroup().order.checked_div(&index).ok_or_else(broken)?;
        if order.is_one() {
            return Ok(self.trivial());
        }
        let draw = |cx: &mut Context| {
            let word = self.random(group, cx)?;
            let coefficients = values.solve(map(&word, cx)?).ok_or_else(broken)?;
            let correct = |word: Word, (mover, times): (&&Word, u32)| {
                chain.reduce(&word.over(&chain.power(mover, times.into(), cx)?))
            };
            movers.iter().zip(packing.entries(&coefficients)).try_fold(word, correct)
        };
        let mut span = Span::new(chain);
        for _ in 0..200 + 4 * order.log2() as usize {
            let words = (0..DRAWN).map(|_| draw(cx)).collect::<Result<Vec<_>>>()?;
            if span.extend(&words, &order, cx)? {
                return Ok(span.finish(cx)?.into());
            }
        }
        Err(broken())
    }

    fn centralizer(&self, group: &Lazy, normal: &Lazy, cx: &mut Context) -> Result<Lazy> {
        if self.chain().all_commute(&group.subgroup().generators, &normal.subgroup().generators, cx)? {
            return Ok(group.clone());
        }
        let found = normal::centralizer(self.realized(normal, cx)?, cx)?;
        self.meet(group, found.into(), cx)
    }

    fn simple_centralizer(&self, group: &Lazy, top: &Lazy, bottom: &Lazy, cx: &mut Context) -> Result<Lazy> {
        let chain = self.chain();
        let radical =
            remember(&self.radical, || Ok(structure::core(&mut Node::new(chain), Class::Solvable, cx)?.into()))?;
        if radical.subgroup().order == *chain.order() {
            return Ok(group.clone());
        }
        // All the factors are wanted, and the radical is their common centralizer.
        if top.subgroup().order == *chain.order() && self.holds(radical, bottom, cx)? {
            return self.meet(group, radical.clone(), cx);
        }
        let all = |cx: &mut Context| Ok(simple_factors::centralizers(chain, cx)?.into_iter().map(Lazy::from).collect());
        let mut group = group.clone();
        for own in remember(&self.centralizers, || all(cx))? {
            if self.holds(own, bottom, cx)? && !self.holds(own, top, cx)? && !self.holds(own, &group, cx)? {
                group = self.meet(&group, own.clone(), cx)?;
            }
        }
        Ok(group)
    }
}
