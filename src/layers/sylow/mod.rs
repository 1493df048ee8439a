//! A Sylow subgroup, layer by layer from the top.
//!
//! Before each layer there are elements that give a Sylow subgroup of the quotient above it. A layer of p-power order
//! joins them whole. In any other, each is multiplied by a member of the layer, so that all keep one structure: a point
//! of an affine space (`coprime`), or a Sylow subgroup of each simple factor (`simple`).

mod coprime;
mod simple;

use coprime::Complement;
use simple::Factors;
pub(crate) use simple::{AlmostSimple, Choose, LocalSylow};

use super::sections::Section;
use super::{Layers, Sketch};
use crate::context::{Budget, Context, Lease};
use crate::perm::Element;
use crate::{Factored, Result};

enum Step {
    Coprime(Complement),
    Simple(Factors),
}

/// A Sylow subgroup, and the structures that it keeps.
pub(crate) struct LayerDescent {
    degree: usize,
    series: Vec<Element>,
    steps: Vec<Step>,
    _leases: Vec<Lease>,
}

impl LayerDescent {
    pub fn new(layers: &Layers, prime: u64, choose: Choose, cx: &mut Context) -> Result<Self> {
        let (mut series, mut steps, mut _leases) = (Vec::new(), Vec::new(), Vec::new());
        for (section, layer) in layers.sections.iter().zip(&layers.frame.layers).filter(|pair| pair.0.length() > 0) {
            match section {
                Section::Span(span) if u64::from(span.prime()) == prime => series.extend_from_slice(span.labels()),
                Section::Span(span) => steps.push(Step::Coprime(Complement::new(layer, span, prime, &mut series, cx)?)),
                Section::Strips(strips) => {
                    steps.push(Step::Simple(Factors::new(layer, strips, choose, &mut series, cx)?))
                }
            }
            _leases.push(cx.reserve(series.iter().map(|element: &Element| 4 * element.size()).sum())?);
            // Only a complement keeps the elements that it was made for.
            if !matches!(steps.last(), Some(Step::Coprime(_))) {
                _leases.truncate(steps.len());
            }
        }
        Ok(Self { degree: layers.degree(), series, steps, _leases })
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Generators of which each normalizes the group of the later ones, and has order p modulo it.
    pub fn series(&self) -> &[Element] {
        &self.series
    }

    /// An element that conjugates the generators of a p-subgroup into the Sylow subgroup.
    pub fn conjugator(&self, generators: &[Element], cx: &mut Context) -> Result<Element> {
        let (mut total, mut series) = (Element::identity(), Vec::new());
        if self.steps.iter().any(|step| matches!(step, Step::Coprime(_))) {
            series.extend(
                Sketch::new(self.degree, generators, cx)?.complete(None, &mut Budget::new(0.0), cx)?.labels().cloned(),
            );
        }
        for step in &self.steps {
            let conjugates =
                |elements: &[Element], cx: &Context| cx.each(elements, |element| Ok(element.conjugate(&total)));
            total = total.then(&match step {
                Step::Coprime(complement) => complement.conjugator(&conjugates(&series, cx)?, cx)?,
                Step::Simple(factors) => factors.conjugator(&conjugates(generators, cx)?, cx)?,
            });
        }
        Ok(total)
    }

    /// |N_G(P) : P|.
    pub fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.steps.iter().try_fold(Factored::of(1), |index, step| {
            Ok(&index
                * &match step {
                    Step::Coprime(complement) => complement.centralizer_order(cx)?,
                    Step::Simple(factors) => factors.normalizer_index(cx)?,
                })
        })
    }
}
