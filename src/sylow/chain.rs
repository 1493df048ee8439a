//! A Sylow subgroup of the group of a chain, by orbits and blocks.
//!
//! It lies in the stabilizer of a point of an orbit whose length is prime to p, and in the preimage of a Sylow subgroup
//! of any image. That leaves primitive groups, and groups that are a p-group on their least blocks. The first have
//! methods of their own, and the others go to the layers.

use super::simple::ByCentralizer;
use super::{Towers, Way, in_layers};
use crate::action::{Action, Hom, Straightening, base_orbits, find_blocks, find_smaller_blocks};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::layers::Layers;
use crate::perm::Element;
use crate::recognize::Sets;
use crate::structure::{Class, Node, core, translations};
use crate::subgroup::{Points, Realized, Subgroup};
use crate::{Factored, Perm, Result};

/// The p-elements that are multiplied to guess whether the Sylow subgroup is normal.
const NORMAL_TRIES: usize = 10;

/// What a Sylow subgroup is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// For itself, so that any shortcut will do. Its way must not be used.
    Subgroup,
    Way,
}

enum Step {
    /// To the preimage of the Sylow subgroup of an image.
    Image(Hom, Descent),
    /// On in the subgroup that has been reached, with a chain of its own.
    Inside(Realized, Descent),
    /// On in the stabilizer of the first base point.
    Point(Descent),
    /// To the end, as permutations of the first basic orbit.
    OnOrbit(Points, Box<dyn Way>),
    Centralizer(Box<ByCentralizer>),
    /// The Sylow subgroup is normal.
    Normal,
    Shortcut,
}

/// A Sylow subgroup, and the steps to it. All words are those of the group's chain.
pub(crate) struct Descent {
    group: Chain,
    prime: u64,
    purpose: Purpose,
    /// While the steps are gathered, the subgroup that they have reached.
    sylow: Subgroup,
    steps: Vec<Step>,
}

/// The word of a chain for a permutation of the orbit that holds its base.
fn word_on(group: &Chain, orbit: &Points, image: impl Fn(u32) -> u32) -> Result<Word> {
    let global = |&point: &u32| Some(orbit.list()[image(orbit.number(point)?) as usize]);
    let mut images = group.base().iter().map(global).collect::<Option<Vec<_>>>().ok_or_else(broken)?;
    group.word_with_images(&mut images).ok_or_else(broken)
}

impl Descent {
    pub fn new(group: &Chain, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<Self> {
        Self::of(group, prime, purpose, false, cx)
    }

    /// A group that `is_almost_simple` never goes to the layers, which is where it comes from.
    pub(super) fn of(
        group: &Chain,
        prime: u64,
        purpose: Purpose,
        is_almost_simple: bool,
        cx: &mut Context,
    ) -> Result<Self> {
        cx.poll()?;
        let mut descent =
            Self { group: group.clone(), prime, purpose, sylow: Subgroup::whole(group), steps: Vec::new() };
        if !descent.is_done() {
            descent.descend(is_almost_simple, cx)?;
        }
        if descent.is_done() { Ok(descent) } else { Err(broken()) }
    }

    pub fn sylow(&self) -> &Subgroup {
        &self.sylow
    }

    fn is_done(&self) -> bool {
        self.sylow.order == self.group.order().part(self.prime)
    }

    fn end(&mut self, generators: Vec<Word>, step: Step) -> Result<()> {
        self.sylow = Subgroup { generators, order: self.group.order().part(self.prime) };
        self.sylow.generators.retain(|word| !word.is_empty());
        self.keep(step);
        Ok(())
    }

    fn below(&self, group: &Chain, cx: &mut Context) -> Result<Self> {
        Self::new(group, self.prime, self.purpose, cx)
    }

    fn descend(&mut self, is_almost_simple: bool, cx: &mut Context) -> Result<()> {
        let (group, prime) = (self.group.clone(), self.prime);
        if group.order().exponent(prime) == 0 {
            return self.end(Vec::new(), Step::Normal);
        }
        if group.is_abelian(cx)? {
            return self
                .end(cx.each(group.generator_words(0), |word| group.prime_part(&word, prime, cx))?, Step::Normal);
        }
        let degree = group.tree(0).orbit().len();
        if !(degree as u64).is_multiple_of(prime) {
            let inner = self.below(&group.stabilizer(1), cx)?;
            return self.end(inner.sylow.generators.clone(), Step::Point(inner));
        }
        if let Some(generator) = self.cyclic_generator(cx)? {
            return self.end(vec![generator], Step::Shortcut);
        }
        if self.seems_normal(cx)? {
            let found = core(&mut Node::new(&group), Class::PrimePower(prime), cx)?;
            if found.order == group.order().part(prime) {
                return self.end(found.generators, Step::Normal);
            }
        }
        if !group.is_faithful_on_first_orbit() {
            return self.orbit_by_orbit(cx);
        }
        let half = |order: &Factored| Factored::factorial(degree as u64).divides(&(order * &Factored::of(2)));
        if degree <= group.base().len() + 2 && half(group.order()) {
            let towers = Towers { degree, prime, alternating: *group.order() != Factored::factorial(degree as u64) };
            return self.on_orbit(&towers.generators(), Box::new(towers));
        }
        let Some(mut blocks) = find_blocks(&group, degree.isqrt() / 8, cx)? else { return self.of_primitive(cx) };
        loop {
            let first = blocks.blocks().next().unwrap_or_default().to_vec();
            if self.through(Hom::of(&group, blocks.into_classes(), cx)?, cx)? {
                return self.go_inside(cx);
            }
            let Some(smaller) = find_smaller_blocks(&group, &first, cx)? else { break };
            blocks = smaller;
        }
        if is_almost_simple {
            return self.by_centralizer(cx);
        }
        let orbit = Points::new(group.degree(), group.tree(0).orbit());
        let generators = cx.each(group.generator_words(0), |word| orbit.restrict(&group, &word, cx))?;
        let (series, way) = in_layers(
            &Layers::of_order(degree, &Element::all_of(&generators), group.order(), cx)?,
            prime,
            self.purpose,
            cx,
        )?;
        self.on_orbit(&series, way)
    }

    /// An element of the whole order, where a few tries find one.
    fn cyclic_generator(&self, cx: &mut Context) -> Result<Option<Word>> {
        let (group, exponent) = (&self.group, self.group.order().exponent(self.prime));
        if self.purpose == Purpose::Way || exponent > (group.degree() as u64).ilog(self.prime) {
            return Ok(None);
        }
        // A Sylow subgroup of prime order is cyclic, and any other seldom is.
        for _ in 0..if exponent == 1 { 8 + 4 * group.base().len() } else { 3 } {
            let part = group.prime_part(&group.random(cx), self.prime, cx)?;
            if !group.fixes_base(&group.power(&part, self.prime.pow(exponent - 1), cx)?) {
                return Ok(Some(part));
            }
        }
        Ok(None)
    }

    /// Whether the products of some random p-elements are p-elements. Only the time depends on it.
    fn seems_normal(&self, cx: &mut Context) -> Result<bool> {
        let (group, mut product) = (&self.group, Word::default());
        let (exponent, mut nontrivial) = (self.prime.pow((group.degree() as u64).ilog(self.prime)), 0);
        for _ in 0..NORMAL_TRIES {
            let part = group.prime_part(&group.random(cx), self.prime, cx)?;
            nontrivial += usize::from(!part.is_empty());
            product = group.reduce(&product.then(&part))?;
            if !group.fixes_base(&group.power(&product, exponent, cx)?) {
                return Ok(false);
            }
        }
        // All but one in p of the elements of such a group have an order that p divides.
        Ok(4 * nontrivial >= NORMAL_TRIES)
    }

    /// Goes to the preimage of a Sylow subgroup of the image, and says whether that is a proper subgroup.
    fn through(&mut self, hom: Hom, cx: &mut Context) -> Result<bool> {
        let inner = self.below(hom.image(), cx)?;
        let shrinks = inner.sylow.order != *hom.image().order();
        if shrinks {
            self.sylow = hom.preimage(inner.sylow.clone(), cx)?;
            self.keep(Step::Image(hom, inner));
        }
        Ok(shrinks)
    }

    /// A step is kept only for a way. Any other may rest on a guessed centralizer, and would hold chains in vain.
    fn keep(&mut self, step: Step) {
        self.steps.push(if self.purpose == Purpose::Way { step } else { Step::Shortcut });
    }

    fn go_inside(&mut self, cx: &mut Context) -> Result<()> {
        if !self.is_done() {
            let own = Realized::new(&self.group, &self.sylow, cx)?;
            let inner = self.below(own.chain(), cx)?;
            self.sylow = own.lift_subgroup(inner.sylow.clone(), cx)?;
            self.keep(Step::Inside(own, inner));
        }
        Ok(())
    }

    fn orbit_by_orbit(&mut self, cx: &mut Context) -> Result<()> {
        let mut source = Realized::whole(&self.group);
        for orbit in base_orbits(&self.group, cx)? {
            if self.through(Hom::on_orbit(&source, &orbit, cx)?, cx)? {
                if self.is_done() {
                    break;
                }
                source = Realized::new(&self.group, &self.sylow, cx)?;
            }
        }
        Ok(())
    }

    fn on_orbit(&mut self, generators: &[Element], way: Box<dyn Way>) -> Result<()> {
        let orbit = Points::new(self.group.degree(), self.group.tree(0).orbit());
        let words = generators
            .iter()
            .map(|own| word_on(&self.group, &orbit, |point| own.image(point)))
            .collect::<Result<_>>()?;
        self.end(words, Step::OnOrbit(orbit, way))
    }

    /// The degree is divisible by p, so translations form a normal p-subgroup.
    fn of_primitive(&mut self, cx: &mut Context) -> Result<()> {
        let group = self.group.clone();
        match translations(&mut Node::new(&group), cx)? {
            Some(found) if self.purpose == Purpose::Subgroup => {
                let inner = self.below(&group.stabilizer(1), cx)?;
                self.end(found.subgroup().times(inner.sylow).generators, Step::Shortcut)
            }
            Some(found) => {
                self.through_all(Straightening::conjugating(&group, &found.basis, group.tree(0).orbit(), cx)?, cx)
            }
            None => match Sets::find(&group, cx)? {
                Some(sets) => self.through_all(sets, cx),
                None => self.by_centralizer(cx),
            },
        }
    }

    /// Goes through an action whose kernel is a p-group.
    fn through_all(&mut self, action: impl Action + 'static, cx: &mut Context) -> Result<()> {
        self.through(Hom::of(&self.group, action, cx)?, cx).map(drop)
    }

    fn by_centralizer(&mut self, cx: &mut Context) -> Result<()> {
        let found = ByCentralizer::new(&self.group, self.prime, self.purpose, cx)?;
        self.end(found.sylow(cx)?.generators, Step::Centralizer(Box::new(found)))
    }

    /// An element that conjugates the generators of a p-subgroup into the Sylow subgroup.
    pub fn conjugator(&self, generators: &[Word], cx: &mut Context) -> Result<Word> {
        let (group, mut total) = (&self.group, Word::default());
        let conjugates = |by: &Word, cx: &Context| cx.each(generators, |word| group.reduce(&word.conjugate(by)));
        for step in &self.steps {
            let words = conjugates(&total, cx)?;
            let next = match step {
                Step::Image(hom, inner) => {
                    let images =
                        cx.each(&words, |word| hom.image().match_on_base(&hom.apply(word, cx)?).ok_or_else(broken))?;
                    hom.lift_all(&[inner.conjugator(&images, cx)?], cx)?.pop().ok_or_else(broken)?
                }
                Step::Inside(own, inner) => own.lift(&inner.conjugator(&own.lower_all(&words, cx)?, cx)?)?,
                Step::Point(inner) => {
                    let fixed = *self.fixed_points(&words, cx)?.first().ok_or_else(broken)?;
                    let back = group.tree(0).then_path_from(Word::default(), fixed, group);
                    let further = inner.conjugator(&conjugates(&total.clone().then(&back), cx)?, cx)?;
                    back.then(&further)
                }
                Step::OnOrbit(orbit, way) => {
                    let found = way.conjugator(&cx.each(&words, |word| orbit.restrict(group, word, cx))?, cx)?;
                    word_on(group, orbit, |point| found.image(point))?
                }
                Step::Centralizer(own) => own.conjugator(&words, cx)?,
                Step::Normal => Word::default(),
                Step::Shortcut => return Err(broken()),
            };
            total = group.reduce(&total.then(&next))?;
        }
        Ok(total)
    }

    /// The points of the first basic orbit that all the words fix.
    fn fixed_points(&self, words: &[Word], cx: &Context) -> Result<Vec<u32>> {
        words.iter().try_fold(self.group.tree(0).orbit().to_vec(), |points, word| {
            let images = self.group.carried(word, &points, cx)?;
            Ok(points.into_iter().zip(images).filter(|(point, image)| point == image).map(|pair| pair.0).collect())
        })
    }

    /// |N_G(P) : P|. The normalizer covers that in an image, and is transitive on the fixed points of P in an orbit.
    pub fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.steps.iter().try_fold(Factored::of(1), |index, step| {
            let factor = match step {
                Step::Image(_, inner) | Step::Inside(_, inner) => inner.normalizer_index(cx)?,
                Step::Point(inner) => {
                    &inner.normalizer_index(cx)?
                        * &Factored::of(self.fixed_points(&self.sylow.generators, cx)?.len() as u64)
                }
                Step::OnOrbit(_, way) => way.normalizer_index(cx)?,
                Step::Centralizer(own) => own.normalizer_index(cx)?,
                Step::Normal => self.group.order().without(self.prime),
                Step::Shortcut => return Err(broken()),
            };
            Ok(&index * &factor)
        })
    }
}

/// On the points of the chain.
impl Way for Descent {
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm> {
        let words = cx.each(generators, |perm| self.group.match_on_base(perm).ok_or_else(broken))?;
        self.group.product(&Self::conjugator(self, &words, cx)?, cx)
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        Self::normalizer_index(self, cx)
    }
}
