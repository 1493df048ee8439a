//! The minimal normal subgroups at the bottom, and the simple quotients at the top.

use std::sync::Arc;

use super::letters::Letters;
use crate::chain::broken;
use crate::context::Context;
use crate::layers::Layers;
use crate::layers::residue::{Residue, undone};
use crate::layers::sections::Section;
use crate::layers::strip::Strip;
use crate::linear::Module;
use crate::perm::Element;
use crate::structure::Class;
use crate::{Factored, Result};

/// Generators and order.
type SimpleFactor = (Vec<Element>, Factored);

impl Layers {
    /// The coordinates of a member of an elementary abelian group in its labels.
    fn exponents(&self, element: &Element, cx: &mut Context) -> Result<Vec<u32>> {
        let (mut residue, mut exponents) = (Residue::new(element, self.degree()), Vec::new());
        let last = self.sections.iter().rposition(|section| section.length() > 0);
        for (index, section) in self.sections.iter().enumerate() {
            let Some(span) = section.span().filter(|_| section.length() > 0) else { continue };
            cx.poll()?;
            let first = exponents.len();
            exponents.extend(span.solve(self.layer(index).vector(residue.look())?).ok_or_else(broken)?);
            if Some(index) != last {
                residue.apply(&span.undoing(exponents[first..].iter().copied()), cx)?;
            }
        }
        Ok(exponents)
    }

    /// A basis of the product of the minimal normal p-subgroups, given the p-core. They lie among its central
    /// elements of order p.
    fn abelian_socle(&self, prime: u64, generators: &[Element], cx: &mut Context) -> Result<Vec<Element>> {
        let (center, power) = (self.center(None, cx)?, Factored::of(prime));
        let elementary = center.clone().solutions(&center, |label| label.pow(&power), cx)?;
        let labels: Vec<&Element> = elementary.labels().collect();
        let generators = cx.filter(generators, |by| !labels.iter().all(|label| label.commutes_with(by)))?;
        let _lease = cx.reserve(Module::bytes(labels.len(), generators.len()))?;
        let mut matrix = |by| labels.iter().map(|label| elementary.exponents(&label.conjugate(by), cx)).collect();
        let module =
            Module::new(prime as u32, labels.len(), generators.into_iter().map(&mut matrix).collect::<Result<_>>()?);
        let element = |vector: Vec<u32>, cx: &mut Context| {
            let mut rest = vector.into_iter();
            let spans = elementary.sections.iter().filter_map(Section::span);
            let undoing = spans.flat_map(|span| span.undoing(rest.by_ref().take(span.labels().len()))).collect();
            undone(&Element::identity(), &undoing, cx)
        };
        let basis = if labels.is_empty() { Vec::new() } else { module.socle(&mut cx.split(), &mut || cx.poll())? };
        basis.into_iter().map(|vector| element(vector, cx)).collect()
    }

    /// The group of one strip and of the sections below it.
    fn with_strip(&self, index: usize, strip: &Arc<Strip>) -> Self {
        let mut group = self.below(index);
        group.sections[index] = Section::Strips(vec![Arc::clone(strip)]);
        group
    }

    /// For each nonabelian minimal normal subgroup, the generators and the order of each simple factor.
    ///
    /// Such a subgroup centralizes the group K below its layer. The strips of that centralizer lie over the centre of
    /// K, and one is a simple subgroup exactly if its derived subgroup has its order.
    pub fn socle_factors(&self, generators: &[Element], cx: &mut Context) -> Result<Vec<Vec<SimpleFactor>>> {
        let mut minimal = Vec::new();
        for index in (0..self.sections.len()).filter(|&index| !self.sections[index].strips().is_empty()) {
            let over = self.below(index).centralizer(&self.below(index + 1), None, cx)?;
            'orbits: for orbit in over.strip_orbits(index, generators, cx)? {
                let mut factors = Vec::new();
                for strip in &orbit {
                    let mut cover = over.with_strip(index, strip);
                    if cover.order() != strip.simple.order {
                        cover = cover.derived(&strip.generators, None, cx)?;
                    }
                    if cover.order() != strip.simple.order {
                        continue 'orbits;
                    }
                    factors.push((cover.labels().cloned().collect(), cover.order()));
                }
                minimal.push(factors);
            }
        }
        Ok(minimal)
    }

    pub fn socle(&self, generators: &[Element], cx: &mut Context) -> Result<Self> {
        let (mut all, mut factors) = (Vec::new(), Vec::new());
        for (prime, core) in self.core(Class::Solvable, cx)?.p_cores(cx)? {
            let basis = core.abelian_socle(prime, generators, cx)?;
            factors.push((prime, basis.len() as u32));
            all.extend(basis);
        }
        for (own, order) in self.socle_factors(generators, cx)?.into_iter().flatten() {
            factors.extend(order.factors());
            all.extend(own);
        }
        self.subnormal(&all, &Factored::from_factors(factors), cx)
    }

    /// The intersection of the maximal normal subgroups. Those with a nonabelian quotient are the centralizers of the
    /// strips that the group keeps, and on which it induces only inner automorphisms.
    pub fn semisimple_residual(&self, generators: &[Element], cx: &mut Context) -> Result<Self> {
        let mut letters = Letters::default();
        for (index, layer) in self.frame.layers.iter().enumerate() {
            let mut inner = Vec::new();
            for orbit in self.strip_orbits(index, generators, cx)?.into_iter().filter(|orbit| orbit.len() == 1) {
                let mut own = Letters::default();
                own.add_strips(layer, &orbit, cx)?;
                let induced = |list: &[Element]| {
                    list.iter().map(|g| own.image(g).map(Element::from_table)).collect::<Result<Vec<_>>>()
                };
                let simple = Self::of_order(own.degree(), &induced(&orbit[0].generators)?, &orbit[0].simple.order, cx)?;
                if simple.contains_all(&induced(generators)?, cx)? {
                    inner.extend(orbit);
                }
            }
            if !inner.is_empty() {
                letters.add_strips(layer, &inner, cx)?;
            }
        }
        letters.kernel_in(&self.power_residual(generators, None, cx)?, cx)
    }
}
