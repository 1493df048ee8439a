//! Composition series and chief series.

use super::{Group, Homomorphism, Site, View};
use crate::action::{Graph, Hom};
use crate::chain::broken;
use crate::structure::{self, Factor, Kind};
use crate::subgroup::{Points, Subgroup};
use crate::{Factored, Perm, Result};

/// A simple quotient of one term of a composition series by the next. Its accessors are O(1).
#[derive(Clone)]
pub struct CompositionFactor {
    term: Group,
    order: Factored,
    name: String,
    /// How the first of the term's words act. `None` in a giant.
    source: Option<Kind>,
}

impl CompositionFactor {
    /// The subgroup that has this factor at its top.
    pub fn term(&self) -> &Group {
        &self.term
    }

    /// The order of the factor.
    pub fn order(&self) -> &Factored {
        &self.order
    }

    /// The ATLAS name, such as `A5`, `L3(4)` or `Co1`, and `C7` for a cyclic group.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the factor is cyclic.
    pub fn is_abelian(&self) -> bool {
        self.order.factors().len() == 1
    }

    /// A primitive action of the term, on no more points than the group has, whose kernel is the next term.
    ///
    /// Nearly linear. A giant needs its chain for this.
    pub fn action(&self) -> Result<Homomorphism> {
        let cycle = |length: u64| Perm::new((1..=length as u32).map(|image| image % length as u32).collect());
        let (site, mut cx) = self.term.start("finding the action of a factor")?;
        let view = site.view(&self.term, &mut cx)?;
        let (words, mut images) = match &self.source {
            Some(kind) => {
                let words = site.words_in(view.ambient()).ok_or_else(broken)?.generators;
                let images = match kind {
                    Kind::Cyclic(prime) => vec![cycle(*prime)],
                    Kind::Nonabelian(_, chain) => {
                        let orbit = Points::new(chain.degree(), chain.tree(0).orbit());
                        chain
                            .generator_words(0)
                            .iter()
                            .map(|word| orbit.restrict(chain, word))
                            .collect::<Result<_>>()?
                    }
                };
                (view.realized.lower_all(&words)?, images)
            }
            None => {
                let (chain, words) = (view.chain(), view.chain().generator_words(0));
                let orbit = Points::new(chain.degree(), chain.tree(0).orbit());
                let sign =
                    |perm: Perm| if self.is_abelian() { cycle(2).pow((1 - i64::from(perm.sign())) / 2) } else { perm };
                let images = words.iter().map(|word| orbit.restrict(chain, word).map(sign)).collect::<Result<_>>()?;
                (words, images)
            }
        };
        images.resize(words.len(), Perm::identity().with_degree(images[0].degree()));
        let graph = Graph::new(view.chain(), &words, &images, None, &mut cx)?;
        Ok(Homomorphism::new(Hom::of(view.chain(), graph, &mut cx)?, view))
    }

    pub(super) fn of_giant(site: &Site, group: &Group) -> Vec<Self> {
        let Some(giant) = site.as_giant() else { return Vec::new() };
        let top = Self { term: group.clone(), order: Factored::of(2), name: "C2".into(), source: None };
        let name = format!("A{}", giant.support().len());
        let simple = Self { term: site.alternating(group), order: giant.socle().order().clone(), name, source: None };
        if giant.is_alternating() { vec![simple] } else { vec![top, simple] }
    }

    pub(super) fn of_chain(view: &View, factors: Vec<Factor>) -> Result<Vec<Self>> {
        let mut below = Subgroup::default();
        let mut series = Vec::new();
        for mut factor in factors.into_iter().rev() {
            factor.generators = view.realized.lift_all(&factor.generators)?;
            below = factor.over(&below);
            let (term, name) = (view.ambient_group(below.clone()), factor.name());
            series.push(Self { term, name, order: factor.order, source: Some(factor.kind) });
        }
        series.reverse();
        Ok(series)
    }
}

impl std::fmt::Debug for CompositionFactor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// A quotient of one term of a chief series by the next: a power of a simple group. Its accessors are O(1).
#[derive(Clone, Debug)]
pub struct ChiefFactor {
    term: Group,
    order: Factored,
    name: String,
}

impl ChiefFactor {
    /// The normal subgroup that has this factor at its top.
    pub fn term(&self) -> &Group {
        &self.term
    }

    /// The order of the factor.
    pub fn order(&self) -> &Factored {
        &self.order
    }

    /// The name of the simple group, with its multiplicity where that exceeds 1: `A5`, `A5^3` or `C2^4`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the factor is elementary abelian.
    pub fn is_abelian(&self) -> bool {
        self.order.factors().len() == 1
    }
}

impl Group {
    /// The factors of a composition series from the top, each with its term. Nearly linear.
    ///
    /// ```
    /// let series = smallbase::Group::named("GL(3,4)")?.composition_series()?;
    /// let mut names: Vec<_> = series.iter().map(|factor| factor.name()).collect();
    /// names.sort();
    /// assert_eq!(names, ["C3", "C3", "L3(4)"]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn composition_series(&self) -> Result<Vec<CompositionFactor>> {
        let (site, mut cx) = self.start("finding a composition series")?;
        if site.as_giant().is_some() {
            return Ok(CompositionFactor::of_giant(&site, self));
        }
        let view = site.view(self, &mut cx)?;
        CompositionFactor::of_chain(&view, structure::composition_factors(&mut site.node(&view), &mut cx)?)
    }

    /// The factors of a chief series from the top, each with its term. Nearly linear.
    ///
    /// ```
    /// let series = smallbase::Group::named("S4")?.chief_series()?;
    /// assert_eq!(series.iter().map(|factor| factor.name()).collect::<Vec<_>>(), ["C2", "C3", "C2^2"]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn chief_series(&self) -> Result<Vec<ChiefFactor>> {
        let (site, mut cx) = self.start("finding a chief series")?;
        if site.as_giant().is_some() {
            let chief =
                |factor: CompositionFactor| ChiefFactor { term: factor.term, order: factor.order, name: factor.name };
            return Ok(CompositionFactor::of_giant(&site, self).into_iter().map(chief).collect());
        }
        let view = site.view(self, &mut cx)?;
        let composition = structure::composition_factors(&mut site.node(&view), &mut cx)?;
        let public = |factor: structure::ChiefFactor| {
            let name = match (factor.order.log2() / factor.simple.order.log2()).round() as u32 {
                1 => factor.simple.name(),
                count => format!("{}^{count}", factor.simple.name()),
            };
            Ok(ChiefFactor { term: view.own_group(factor.term)?, order: factor.order, name })
        };
        structure::chief_series(view.chain(), &composition, &mut cx)?.into_iter().map(public).collect()
    }

    /// Whether there are exactly two normal subgroups. Nearly linear.
    pub fn is_simple(&self) -> Result<bool> {
        let order = self.factored_order()?;
        if order.factors().len() < 2 {
            return Ok(matches!(order.factors(), [(_, 1)]));
        }
        Ok(!crate::simple::with_order(&order).is_empty() && self.composition_series()?.len() == 1)
    }
}
