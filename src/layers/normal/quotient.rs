//! Quotients by cores as permutation groups of the same degree (Luks–Seress, Theorem 4.1), and the Fitting series.

use crate::Result;
use crate::chain::broken;
use crate::context::Context;
use crate::layers::Layers;
use crate::perm::{Element, kernel};
use crate::structure::Class;

/// The action by conjugation on the constituents of an abelian normal subgroup. A point stands for the member of its
/// constituent that takes the root of its orbit to it. The kernel is abelian, holds the subgroup, and has its primes.
pub(crate) struct Straightening {
    generators: Vec<Element>,
    roots: Vec<u32>,
    /// Each point that is no root, after the point from which a generator leads to it.
    edges: Vec<(u32, u32, usize)>,
}

impl Straightening {
    pub fn new(degree: usize, generators: Vec<Element>, cx: &mut Context) -> Result<Self> {
        let (mut roots, mut edges) = (vec![u32::MAX; degree], Vec::new());
        for root in 0..degree as u32 {
            let (mut next, mut done) = ((roots[root as usize] == u32::MAX).then_some(root), edges.len());
            while let Some(point) = next {
                cx.poll()?;
                roots[point as usize] = root;
                for (index, generator) in generators.iter().enumerate() {
                    let image = generator.image(point);
                    if std::mem::replace(&mut roots[image as usize], root) == u32::MAX {
                        edges.push((image, point, index));
                    }
                }
                next = edges.get(done).map(|edge| edge.0);
                done += 1;
            }
        }
        Ok(Self { generators, roots, edges })
    }

    pub fn image(&self, element: &Element) -> Vec<u32> {
        let table = element.table(self.roots.len());
        let (inverse, mut images) = (kernel::invert(&table), kernel::mapped(&table, &self.roots));
        for &(point, parent, index) in &self.edges {
            let before = inverse[images[parent as usize] as usize];
            images[point as usize] = table[self.generators[index].image(before) as usize];
        }
        images
    }
}

/// Such actions, each of the image of the one before.
pub(crate) struct Quotient {
    steps: Vec<Straightening>,
    /// `None` once the image is trivial.
    top: Option<Layers>,
    degree: usize,
}

impl Quotient {
    pub fn identity(group: &Layers) -> Self {
        Self { steps: Vec::new(), top: Some(group.clone()), degree: group.degree() }
    }

    /// Goes on until the image has no normal subgroup in any of the classes. Each kernel is in one of them.
    pub fn without(mut self, classes: &[Class], cx: &mut Context) -> Result<Self> {
        let mut cleared = 0;
        for &class in classes.iter().cycle() {
            let Some(top) = self.top.take_if(|_| cleared < classes.len()) else { break };
            let core = top.core(class, cx)?;
            let Some(last) = core.sections.iter().rfind(|section| section.length() > 0) else {
                (self.top, cleared) = (Some(top), cleared + 1);
                continue;
            };
            cleared = 0;
            if core.lengths() != top.lengths() {
                let step = Straightening::new(self.degree, last.generators().cloned().collect(), cx)?;
                self.top = Some(top.along(self.degree, &|element, _| Ok(step.image(element)), cx)?.image(cx)?);
                self.steps.push(step);
            }
        }
        Ok(self)
    }

    pub fn image(&self, element: &Element) -> Vec<u32> {
        let start = if self.top.is_some() { element.clone() } else { Element::identity() };
        self.steps.iter().fold(start, |element, step| Element::from_table(step.image(&element))).table(self.degree)
    }
}

impl Layers {
    /// `1 = F_0 < F_1 < …` up to the radical, where `F_(i+1)/F_i` is the Fitting subgroup of `G/F_i`.
    ///
    /// The Fitting subgroup of a solvable group is the intersection of the subgroups `O_{p',p}` for its primes p.
    pub fn fitting_series(&self, cx: &mut Context) -> Result<Vec<Self>> {
        let radical = self.core(Class::Solvable, cx)?;
        let fitting = radical.fitting(cx)?;
        let mut series = vec![self.trivial()];
        if fitting.lengths() == radical.lengths() {
            series.extend((!fitting.is_trivial()).then_some(fitting));
            return Ok(series);
        }
        let mut quotients = Vec::new();
        for prime in fitting.abelian_primes() {
            let others = radical.abelian_primes().into_iter().filter(|&other| other != prime).map(Class::PrimePower);
            let quotient = Quotient::identity(&radical).without(&others.collect::<Vec<_>>(), cx)?;
            quotients.push(quotient.without(&[Class::PrimePower(prime)], cx)?);
        }
        let side_by_side = |element: &Element, _: &mut Context| {
            let parts = quotients.iter().zip((0..).step_by(self.degree()));
            Ok(parts.flat_map(|(own, shift)| own.image(element).into_iter().map(move |image| image + shift)).collect())
        };
        let lifted = radical.along(quotients.len() * self.degree(), &side_by_side, cx)?;
        if lifted.kernel().lengths() != fitting.lengths() {
            return Err(broken());
        }
        for term in lifted.image(cx)?.fitting_series(cx)? {
            let draw = |cx: &mut Context| {
                let over = lifted.lift(&term.random(cx)?, cx)?.ok_or_else(broken)?;
                Ok(Some(over.then(&fitting.random(cx)?)))
            };
            let start = |_: &[Element], _: &mut Context| Ok((self.trivial(), radical.lengths()));
            series.push(Self::from_source(&(&fitting.order() * &term.order()), start, draw, cx)?.ok_or_else(broken)?);
        }
        Ok(series)
    }
}
