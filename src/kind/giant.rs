//! A symmetric or alternating group in its natural action, whose normal structure is known.

use std::collections::HashSet;
use std::sync::Arc;

use super::body::Plain;
use super::cores::orbit_numbers;
use super::questions::{passed, require_normalized};
use super::{Analysis, Body, Factor, Form, Kind, Map, Normal, Operand, Pair, Series, SylowMeet, TopAction};
use crate::chain::broken;
use crate::context::Context;
use crate::quotient::Question;
use crate::recognize::Giant;
use crate::sylow::{Purpose, SideBySide, Towers, Way};
use crate::{Factored, Perm, Result};

/// A giant among `degree` points.
#[derive(Clone)]
pub(super) struct Natural {
    giant: Giant,
    degree: usize,
    plain: Plain,
}

impl Natural {
    /// The symmetric or alternating group on any number of points.
    pub fn body(giant: Giant, degree: usize) -> Body {
        match giant.support().len() {
            Giant::LEAST_DEGREE.. => Body::new(Self { giant, degree, plain: Plain::default() }),
            _ if giant.order().is_one() => Body::trivial(degree),
            _ => Body::generated(degree, giant.generators(), giant.order().clone()),
        }
    }

    fn whole(&self) -> Body {
        Body::new(self.clone())
    }

    fn alternating(&self) -> Body {
        Self::body(self.giant.socle(), self.degree)
    }

    fn trivial(&self) -> Body {
        Body::trivial(self.degree)
    }

    /// The action of a symmetric group by its sign, and of an alternating one on its support.
    fn top_action(giant: Giant) -> TopAction {
        Arc::new(move |_| {
            let generators = giant.generators();
            let images = match giant.is_alternating() {
                true => Giant::new((0..giant.support().len() as u32).collect(), true).generators(),
                false => generators.iter().map(|perm| Perm::rotation(2, usize::from(perm.sign() < 0))).collect(),
            };
            Ok((generators, images))
        })
    }
}

impl Kind for Natural {
    fn degree(&self) -> usize {
        self.degree
    }

    fn order(&self) -> Factored {
        self.giant.order().clone()
    }

    fn few_generators(&self, _: &mut Context) -> Result<Vec<Perm>> {
        Ok(self.giant.generators())
    }

    fn contains(&self, perm: &Perm, _: &mut Context) -> Result<bool> {
        Ok(self.giant.contains(perm))
    }

    fn random(&self, source: &mut dyn rand::RngCore, cx: &mut Context) -> Result<Perm> {
        cx.reseed(source);
        Ok(self.giant.random(cx))
    }

    fn is_abelian(&self, _: &mut Context) -> Result<bool> {
        Ok(false)
    }

    fn normal(&self, which: Normal, _: &mut Context) -> Result<Body> {
        Ok(match which {
            Normal::Radical | Normal::PCore(_) | Normal::Fitting | Normal::Center | Normal::Hypercenter => {
                self.trivial()
            }
            Normal::SemisimpleResidual if self.giant.is_alternating() => self.trivial(),
            Normal::PowerResidual(Some(prime)) if prime != 2 => self.whole(),
            Normal::Socle | Normal::Derived | Normal::PowerResidual(_) | Normal::SemisimpleResidual => {
                self.alternating()
            }
        })
    }

    fn series(&self, which: Series, cx: &mut Context) -> Result<Vec<Body>> {
        Ok(match which {
            Series::Derived | Series::LowerCentral => self.chief(cx)?.into_iter().map(|factor| factor.term).collect(),
            Series::UpperCentral | Series::Fitting => vec![self.trivial()],
        })
    }

    fn composition(&self, _: &mut Context) -> Result<Vec<Factor>> {
        let factor = |term, order, name, giant| Factor { term, order, name, action: Some(Self::top_action(giant)) };
        let socle = self.giant.socle();
        let simple = factor(self.alternating(), socle.order().clone(), format!("A{}", socle.support().len()), socle);
        let top = factor(self.whole(), Factored::of(2), "C2".into(), self.giant.clone());
        Ok(if self.giant.is_alternating() { vec![simple] } else { vec![top, simple] })
    }

    fn chief(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        self.composition(cx)
    }

    fn socle_factors(&self, _: &mut Context) -> Result<Vec<Vec<Body>>> {
        Ok(vec![vec![self.alternating()]])
    }

    fn abelian_invariants(&self, _: &mut Context) -> Result<Vec<u64>> {
        Ok(if self.giant.is_alternating() { Vec::new() } else { vec![2] })
    }

    fn analysis(&self, cx: &mut Context) -> Result<Analysis> {
        let [radical, fitting, center] = [(); 3].map(|()| self.trivial());
        let composition = self.composition(cx)?;
        let chief = composition.iter().map(|factor| factor.name.clone()).collect();
        Ok(Analysis { radical, fitting, center, p_cores: Vec::new(), composition, chief })
    }

    fn form(&self) -> Form<'_> {
        Form::Giant(&self.giant)
    }

    fn sylow(&self, prime: u64, _: Purpose, cx: &mut Context) -> Result<(Body, Box<dyn Way>)> {
        let support = self.giant.support();
        let towers = Towers { degree: support.len(), prime, alternating: self.giant.is_alternating() };
        let own = towers.generators();
        let _lease = cx.reserve(own.iter().map(|own| own.perm_bytes(self.degree)).sum())?;
        let generators = cx.each(&own, |own| Ok(own.renamed(|place| support[place as usize]).perm(self.degree)))?;
        let way = SideBySide::new(self.degree, vec![(support.to_vec(), Box::new(towers))]);
        Ok((Body::generated(self.degree, generators, self.order().part(prime)), Box::new(way)))
    }

    fn giant(&self) -> Option<&Giant> {
        Some(&self.giant)
    }

    fn plain(&self, cx: &mut Context) -> Result<&dyn Kind> {
        self.plain.of(self, cx)
    }

    fn pair<'a>(&'a self, second: Operand<'a>, cx: &mut Context) -> Result<Option<Box<dyn Pair + 'a>>> {
        Ok(second.lies_in(self, cx)?.then(|| Box::new(InGiant { first: self, second }) as _))
    }

    fn core(&self, other: &Operand, _: SylowMeet, cx: &mut Context) -> Result<Body> {
        let (orbits, support) = (orbit_numbers(self.degree, other.generators(cx)?, cx)?, self.giant.support());
        if support.iter().all(|&point| orbits[point as usize] == orbits[support[0] as usize]) {
            let other = other.body(cx)?;
            for normal in [self.whole(), self.alternating()] {
                if Operand::Computed(normal.clone()).lies_in(other.kind(cx)?, cx)? {
                    return Ok(normal);
                }
            }
        }
        Ok(self.trivial())
    }

    fn stabilizer(&self, points: &[u32], _: &mut Context) -> Result<Body> {
        let fixed: HashSet<u32> = points.iter().copied().collect();
        let rest = self.giant.support().iter().copied().filter(|point| !fixed.contains(point)).collect();
        Ok(Self::body(Giant::new(rest, self.giant.is_alternating()), self.degree))
    }

    fn extension(&self, pairs: &[(u32, u32)], cx: &mut Context) -> Result<(Perm, Body)> {
        let points: Vec<u32> = pairs.iter().map(|pair| pair.0).collect();
        Ok((self.giant.extension(pairs), self.stabilizer(&points, cx)?))
    }
}

/// A giant and a subgroup. A nontrivial one is subnormal only if it is the giant or its alternating group.
struct InGiant<'a> {
    first: &'a Natural,
    second: Operand<'a>,
}

impl InGiant<'_> {
    fn is_trivial(&self, cx: &mut Context) -> Result<bool> {
        Ok(self.second.generators(cx)?.iter().all(Perm::is_identity))
    }

    fn plain(&self, cx: &mut Context) -> Result<Box<dyn Pair + '_>> {
        self.first.plain(cx)?.pair(self.second.clone(), cx)?.ok_or_else(broken)
    }
}

impl Pair for InGiant<'_> {
    fn is_nested(&self) -> bool {
        true
    }

    fn second(&self, cx: &mut Context) -> Result<Body> {
        self.second.body(cx)?.on(self.first.degree, cx)
    }

    fn require_normalized(&self, cx: &mut Context) -> Result<()> {
        require_normalized(&self.second.body(cx)?, &self.first.giant.generators(), cx)
    }

    fn closure(&self, cx: &mut Context) -> Result<Body> {
        let odd = self.second.generators(cx)?.iter().any(|perm| perm.sign() < 0);
        if odd { Ok(self.first.whole()) } else { self.commutator(cx) }
    }

    fn commutator(&self, cx: &mut Context) -> Result<Body> {
        Ok(if self.is_trivial(cx)? { self.first.trivial() } else { self.first.alternating() })
    }

    fn centralizer(&self, cx: &mut Context) -> Result<Body> {
        self.require_normalized(cx)?;
        Ok(if self.is_trivial(cx)? { self.first.whole() } else { self.first.trivial() })
    }

    fn intersection(&self, cx: &mut Context) -> Result<Option<Body>> {
        self.second(cx).map(Some)
    }

    fn factor(&self, element: &Perm, cx: &mut Context) -> Result<Option<(Perm, Perm)>> {
        Ok(self.first.contains(element, cx)?.then(|| (element.clone(), Perm::identity())))
    }

    fn subnormal_series(&self, cx: &mut Context) -> Result<Option<Vec<Body>>> {
        let mut series = vec![self.first.whole(), self.closure(cx)?];
        series.dedup_by(|a, b| a.order() == b.order());
        Ok(passed(self.require_normalized(cx))?.then_some(series))
    }

    /// Modulo a nontrivial subgroup there are at most two elements.
    fn modulo(&self, question: &Question<Perm>, cx: &mut Context) -> Result<Body> {
        self.require_normalized(cx)?;
        Ok(match question {
            Question::Centralizer(perms) if perms.iter().all(Perm::is_identity) => self.first.whole(),
            _ if self.is_trivial(cx)? => self.first.trivial(),
            Question::PCore(prime) if *prime != 2 => self.closure(cx)?,
            _ => self.first.whole(),
        })
    }

    fn cosets(&self, cx: &mut Context) -> Result<Arc<dyn Map>> {
        self.plain(cx)?.cosets(cx)
    }
}
