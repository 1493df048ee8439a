//! Sylow subgroups in layers, which ask here for those of their almost simple groups.

use super::{Descent, Purpose, Towers, Way};
use crate::chain::{Chain, Draft, Word, broken};
use crate::context::{Budget, Context};
use crate::layers::{AlmostSimple, LayerDescent, Layers, LocalSylow};
use crate::normal::{Pairs, intersection};
use crate::perm::Element;
use crate::recognize::Witnesses;
use crate::structure::{Node, composition_factors};
use crate::subgroup::{Realized, Subgroup};
use crate::{Factored, Perm, Result};

/// Generators of a Sylow subgroup, and the way to it.
pub(crate) fn in_layers(
    layers: &Layers,
    prime: u64,
    purpose: Purpose,
    cx: &mut Context,
) -> Result<(Vec<Element>, Box<dyn Way>)> {
    let choose = |group: &AlmostSimple, cx: &mut Context| -> Result<Box<dyn LocalSylow>> {
        Ok(match group.is_giant {
            true => Box::new(Towers {
                degree: group.degree,
                prime,
                alternating: !group.further.iter().any(Element::is_odd),
            }),
            false => Box::new(InChain::new(group, prime, purpose, cx)?),
        })
    };
    let descent = LayerDescent::new(layers, prime, &choose, cx)?;
    Ok((descent.series().to_vec(), Box::new(descent)))
}

impl Way for LayerDescent {
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm> {
        Ok(Self::conjugator(self, &Element::all_of(generators), cx)?.perm(self.degree()))
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        Self::normalizer_index(self, cx)
    }
}

fn perms(elements: &[Element], degree: usize) -> Vec<Perm> {
    elements.iter().map(|element| element.perm(degree)).collect()
}

impl LocalSylow for Towers {
    fn series(&self, _: &mut Context) -> Result<Vec<Element>> {
        Ok(Self::series(Self { alternating: true, ..*self }))
    }

    fn rest(&self, element: &Element, _: &mut Context) -> Result<Element> {
        Ok(if element.is_odd() { Element::from_moves(vec![(0, 1), (1, 0)]).then(element) } else { element.clone() })
    }

    fn conjugator(&self, generators: &[Element], cx: &mut Context) -> Result<Element> {
        Way::conjugator(self, &perms(generators, self.degree), cx).map(|perm| Element::of(&perm))
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        Way::normalizer_index(self, cx)
    }
}

struct InChain {
    group: Chain,
    descent: Descent,
    /// The socle, and the means to split off its part of an element; `None` where it is the whole group.
    socle: Option<(Subgroup, Pairs)>,
}

impl InChain {
    fn new(own: &AlmostSimple, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<Self> {
        let (inner, mut generators) = (perms(&own.socle, own.degree), perms(&own.socle, own.degree));
        let mut group = Draft::of(own.degree, &generators, cx)?.finish(&own.socle_order, cx)?;
        for perm in own.further.iter().map(|element| element.perm(own.degree)) {
            if group.factor(&perm, cx)?.is_none() {
                generators.push(perm);
                group =
                    Draft::of(own.degree, &generators, cx)?.prove(&mut Budget::new(0.0), &Witnesses::default(), cx)?;
            }
        }
        let (descent, mut socle) = (Descent::of(&group, prime, purpose, true, cx)?, None);
        if generators.len() > inner.len() {
            let words = cx.each(&inner, |perm| group.match_on_base(perm).ok_or_else(broken))?;
            let simple = Subgroup { generators: words, order: own.socle_order.clone() };
            socle = Some((simple.clone(), Pairs::new(&group, descent.sylow(), &simple, cx)?));
        }
        Ok(Self { group, descent, socle })
    }

    fn element(&self, word: &Word, cx: &Context) -> Result<Element> {
        self.group.product(word, cx).map(|perm| Element::of(&perm))
    }
}

impl LocalSylow for InChain {
    fn series(&self, cx: &mut Context) -> Result<Vec<Element>> {
        let part = match &self.socle {
            Some((simple, _)) => intersection(&self.group, self.descent.sylow(), simple, cx)?,
            None => self.descent.sylow().clone(),
        };
        let own = Realized::new(&self.group, &part, cx)?;
        let factors = composition_factors(&mut Node::new(own.chain()), cx)?;
        cx.each(factors.iter().flat_map(|factor| &factor.generators), |word| self.element(&own.lift(word)?, cx))
    }

    fn rest(&self, element: &Element, cx: &mut Context) -> Result<Element> {
        let Some((_, pairs)) = &self.socle else { return Ok(element.clone()) };
        let word = self.group.match_on_base(&element.perm(self.group.degree())).ok_or_else(broken)?;
        self.element(&pairs.left_factor(&word)?.ok_or_else(broken)?.inverse().then(&word), cx)
    }

    fn conjugator(&self, generators: &[Element], cx: &mut Context) -> Result<Element> {
        Way::conjugator(&self.descent, &perms(generators, self.group.degree()), cx).map(|perm| Element::of(&perm))
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.descent.normalizer_index(cx)
    }
}
