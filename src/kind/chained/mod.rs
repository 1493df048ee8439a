//! The plain kind for a small base: words in a stabilizer chain.

mod map;
mod pair;
mod quotient;
mod stage;

use std::sync::{Arc, OnceLock};

use map::ChainMap;
use pair::Joint;
use stage::Stage;

use super::body::remember;
use super::questions::power_name;
use super::{Analysis, Body, Factor, Fresh, Kind, Map, Normal, Operand, Pair, Series, SylowMeet, TopAction};
use crate::action::{Classes, Graph, Hom, Straightening};
use crate::chain::{Chain, Draft, Word, broken};
use crate::context::Context;
use crate::perm::Steps;
use crate::recognize::Structure;
use crate::structure::{self, Class, Cores, Node, Quotient};
use crate::subgroup::{Points, Realized, Span, Subgroup};
use crate::sylow::{Descent, Purpose, Way};
use crate::{Error, Factored, Method, Perm, Result, normal};

/// A subgroup of the group of a chain.
///
/// *Own* words are those of the subgroup's chain, and *ambient* words those of the chain that it lives in.
pub(super) struct Chained {
    ambient: Chain,
    subgroup: Subgroup,
    /// What the test of a given group's chain found out about its first basic orbit.
    structure: Option<Structure>,
    realized: OnceLock<Realized>,
    on_points: OnceLock<Realized>,
    stage: OnceLock<Stage>,
    /// The simple factors of each nonabelian minimal normal subgroup, in the words of the stage.
    minimal: OnceLock<Vec<Vec<Subgroup>>>,
}

/// The group of some ambient words.
fn inside(ambient: &Chain, subgroup: Subgroup) -> Body {
    Body::new(Chained::new(ambient, subgroup))
}

/// The group of an ambient subgroup whose chain is at hand.
fn realized_body(realized: Realized) -> Body {
    let kind = Chained::new(realized.ambient(), realized.subgroup().clone());
    Body::new(Chained { realized: realized.into(), ..kind })
}

/// The group of some own words.
fn own_body(group: &Realized, subgroup: Subgroup, cx: &Context) -> Result<Body> {
    Ok(inside(group.ambient(), group.lift_subgroup(subgroup, cx)?))
}

/// The own word of a member.
fn own_word(group: &Realized, perm: &Perm, cx: &Context) -> Result<Option<Word>> {
    Ok(group.ambient().factor(perm, cx)?.and_then(|word| group.lower(&word)))
}

fn own_words(group: &Realized, perms: &[Perm], cx: &Context) -> Result<Vec<Word>> {
    perms.iter().map(|perm| own_word(group, perm, cx)?.ok_or_else(broken)).collect()
}

/// The words of a chain for some permutations, where it holds them all.
fn words_of(chain: &Chain, perms: &[Perm], cx: &mut Context) -> Result<Option<Vec<Word>>> {
    cx.check_room(perms.len() * 2 * size_of::<Word>())?;
    perms
        .iter()
        .map(|perm| cx.poll().and_then(|()| chain.factor(perm, cx)).transpose())
        .collect::<Option<_>>()
        .transpose()
}

/// A group as a subgroup of the group of a chain, where it is one.
fn subgroup_in(chain: &Chain, body: &Body, cx: &mut Context) -> Result<Option<Subgroup>> {
    if let Some(own) = body.as_kind::<Chained>().filter(|own| own.ambient.is(chain)) {
        return Ok(Some(own.subgroup.clone()));
    }
    let words = words_of(chain, body.generators(cx)?, cx)?;
    Ok(words.map(|generators| Subgroup { generators, order: body.order().clone() }))
}

/// The words that enlarge the group of those before them. Each at least doubles it.
fn each_outside_the_earlier(ambient: &Chain, words: Vec<Word>, cx: &mut Context) -> Result<Vec<Word>> {
    let mut kept = Vec::new();
    for word in words {
        if !Span::generated(ambient, &kept, cx)?.finish(cx)?.contains(&word) {
            kept.push(word);
        }
    }
    Ok(kept)
}

fn evaluate_all(chain: &Chain, words: &[Word], cx: &mut Context) -> Result<Vec<Perm>> {
    let _lease = cx.reserve(4 * chain.degree() * words.len())?;
    cx.each(words, |word| chain.product(word, cx))
}

/// The action of a term whose first words act as the factor says, and whose others act trivially.
fn top_action(ambient: &Chain, words: Vec<Word>, factor: structure::Kind) -> TopAction {
    let ambient = ambient.clone();
    Arc::new(move |cx| {
        let mut images = match &factor {
            structure::Kind::Cyclic(prime) => vec![Perm::rotation(*prime as usize, 1)],
            structure::Kind::Nonabelian(_, chain) => {
                let orbit = Points::new(chain.degree(), chain.tree(0).orbit());
                chain.generator_words(0).iter().map(|word| orbit.restrict(chain, word, cx)).collect::<Result<_>>()?
            }
        };
        images.resize(words.len(), Perm::identity().with_degree(images[0].degree()));
        Ok((evaluate_all(&ambient, &words, cx)?, images))
    })
}

fn composition(group: &Stage, node: &mut Node, cx: &mut Context) -> Result<Vec<Factor>> {
    let mut below = Subgroup::default();
    let mut series = Vec::new();
    for mut factor in structure::composition_factors(node, cx)?.into_iter().rev() {
        factor.generators = group.lift_all(&factor.generators, cx)?;
        below = factor.over(&below);
        let (term, name) = (inside(group.ambient(), below.clone()), factor.name());
        let action = Some(top_action(group.ambient(), below.generators.clone(), factor.kind));
        series.push(Factor { term, name, order: factor.order, action });
    }
    series.reverse();
    Ok(series)
}

/// A way in a subgroup's own chain.
struct OwnWay(Realized, Descent);

impl Way for OwnWay {
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm> {
        let found = self.1.conjugator(&own_words(&self.0, generators, cx)?, cx)?;
        self.0.ambient().product(&self.0.lift(&found)?, cx)
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.1.normalizer_index(cx)
    }
}

impl Chained {
    fn new(ambient: &Chain, subgroup: Subgroup) -> Self {
        let (realized, on_points, stage, minimal) = Default::default();
        Self { ambient: ambient.clone(), subgroup, structure: None, realized, on_points, stage, minimal }
    }

    pub fn whole(chain: &Chain) -> Self {
        Self::new(chain, Subgroup::whole(chain))
    }

    pub fn showing(self, structure: Option<Structure>) -> Self {
        Self { structure, ..self }
    }

    fn realized(&self, cx: &mut Context) -> Result<&Realized> {
        remember(&self.realized, || Realized::new(&self.ambient, &self.subgroup, cx))
    }

    /// The group with a chain that acts on all its points.
    fn on_points(&self, cx: &mut Context) -> Result<&Realized> {
        remember(&self.on_points, || {
            let own = self.realized(cx)?.chain();
            if own.degree() == self.degree() {
                return Ok(Realized::whole(own));
            }
            let draft = Draft::of(self.degree(), &self.few_generators(cx)?, cx)?;
            Ok(Realized::whole(&draft.finish(&self.subgroup.order, cx)?))
        })
    }

    fn minimal(&self, node: &mut Node, cx: &mut Context) -> Result<Vec<Vec<Subgroup>>> {
        remember(&self.minimal, || structure::nonabelian_minimal_normal(node, cx)).cloned()
    }

    fn stage(&self, cx: &mut Context) -> Result<&Stage> {
        remember(&self.stage, || Stage::of(self.realized(cx)?, cx))
    }

    fn node(&self, group: &Stage) -> Node {
        group.node(self.structure.as_ref())
    }
}

impl Kind for Chained {
    fn degree(&self) -> usize {
        self.ambient.degree()
    }

    fn order(&self) -> Factored {
        self.subgroup.order.clone()
    }

    fn few_generators(&self, cx: &mut Context) -> Result<Vec<Perm>> {
        let mut words = self.subgroup.few_generators(&self.ambient, cx)?;
        if words.len() as f64 > self.subgroup.order.log2() {
            words = each_outside_the_earlier(&self.ambient, words, cx)?;
        }
        evaluate_all(&self.ambient, &words, cx)
    }

    fn contains(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        Ok(own_word(self.realized(cx)?, perm, cx)?.is_some())
    }

    fn random(&self, source: &mut dyn rand::RngCore, cx: &mut Context) -> Result<Perm> {
        let group = self.realized(cx)?;
        cx.reseed(source);
        self.ambient.product(&group.random(cx)?, cx)
    }

    fn is_abelian(&self, cx: &mut Context) -> Result<bool> {
        self.realized(cx)?.chain().is_abelian(cx)
    }

    fn normal(&self, which: Normal, cx: &mut Context) -> Result<Body> {
        let group = self.stage(cx)?;
        let chain = group.chain();
        let subgroup = match which {
            Normal::Radical => structure::core(&mut self.node(group), Class::Solvable, cx)?,
            Normal::PCore(prime) => structure::core(&mut self.node(group), Class::PrimePower(prime), cx)?,
            Normal::Fitting => Cores::new(&mut self.node(group), cx)?.fitting(),
            Normal::Center => normal::centralizer(&Realized::whole(chain), cx)?,
            Normal::Hypercenter => structure::hypercenter(chain, cx)?,
            Normal::Socle => {
                structure::socle(&mut self.node(group), |node, cx| Ok(self.minimal(node, cx)?.concat()), cx)?
            }
            Normal::Derived => normal::derived(&Realized::whole(chain), cx)?.subgroup().clone(),
            Normal::PowerResidual(prime) => structure::power_residual(chain, prime, cx)?,
            Normal::SemisimpleResidual => {
                let abelian = structure::power_residual(chain, None, cx)?;
                normal::intersection(chain, &abelian, &structure::semisimple_residual(chain, cx)?, cx)?
            }
        };
        group.body(subgroup, cx)
    }

    fn series(&self, which: Series, cx: &mut Context) -> Result<Vec<Body>> {
        let group = self.stage(cx)?;
        let terms = match which {
            Series::Derived => normal::derived_series(&Realized::whole(group.chain()), cx)?,
            Series::LowerCentral => normal::lower_central_series(&Realized::whole(group.chain()), cx)?,
            Series::UpperCentral => structure::upper_central_series(group.chain(), cx)?,
            Series::Fitting => structure::fitting_series(group.chain(), cx)?,
        };
        group.bodies(terms, cx)
    }

    fn composition(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        let group = self.stage(cx)?;
        composition(group, &mut self.node(group), cx)
    }

    fn chief(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        let group = self.stage(cx)?;
        let series = structure::chief_factors(&mut self.node(group), cx)?;
        let public = |structure::ChiefFactor { term, order, simple }| {
            Ok(Factor::chief(group.body(term, cx)?, order, &simple.name(), &simple.order))
        };
        series.into_iter().map(public).collect()
    }

    fn socle_factors(&self, cx: &mut Context) -> Result<Vec<Vec<Body>>> {
        let group = self.stage(cx)?;
        let minimal = self.minimal(&mut self.node(group), cx)?;
        minimal.into_iter().map(|factors| group.bodies(factors, cx)).collect()
    }

    fn abelian_invariants(&self, cx: &mut Context) -> Result<Vec<u64>> {
        structure::abelian_invariants(self.stage(cx)?.chain(), cx)
    }

    fn analysis(&self, cx: &mut Context) -> Result<Analysis> {
        let group = self.stage(cx)?;
        let mut node = self.node(group);
        let cores = Cores::new(&mut node, cx)?;
        let fitting = cores.fitting();
        cx.phase("finding the centre");
        let center = if fitting.is_trivial() && cx.options().method == Method::Auto {
            Subgroup::default()
        } else {
            normal::centralizer(&Realized::whole(group.chain()), cx)?
        };
        cx.phase("finding a composition series");
        let composition = composition(group, &mut node, cx)?;
        cx.phase("finding a chief series");
        // The chief factors of a nilpotent group have prime orders, and can come in any order.
        let chief = if fitting.order == self.subgroup.order {
            composition.iter().map(|factor| factor.name.clone()).collect()
        } else {
            let name = |own: &structure::ChiefFactor| power_name(&own.order, &own.simple.name(), &own.simple.order);
            structure::chief_factors(&mut node, cx)?.iter().map(name).collect()
        };
        let p_cores = cores.p_cores.into_iter().map(|(prime, core)| Ok((prime, group.body(core, cx)?)));
        Ok(Analysis {
            composition,
            chief,
            p_cores: p_cores.collect::<Result<_>>()?,
            radical: group.body(cores.radical, cx)?,
            fitting: group.body(fitting, cx)?,
            center: group.body(center, cx)?,
        })
    }

    fn sylow(&self, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<(Body, Box<dyn Way>)> {
        let group = self.realized(cx)?;
        let descent = Descent::new(group.chain(), prime, purpose, cx)?;
        Ok((own_body(group, descent.sylow().clone(), cx)?, Box::new(OwnWay(group.clone(), descent))))
    }

    fn pair<'a>(&'a self, second: Operand<'a>, cx: &mut Context) -> Result<Option<Box<dyn Pair + 'a>>> {
        let joint = Joint::new(self.realized(cx)?.clone(), &second, false, cx)?;
        Ok(joint.map(|joint| Box::new(joint.of_kind(self)) as _))
    }

    fn join_of<'a>(&'a self, first: &Body, second: Operand<'a>, cx: &mut Context) -> Result<Box<dyn Pair + 'a>> {
        let first = Realized::new(&self.ambient, &subgroup_in(&self.ambient, first, cx)?.ok_or_else(broken)?, cx)?;
        let generate = self.subgroup.order == *self.ambient.order();
        Ok(Box::new(Joint::new(first, &second, generate, cx)?.ok_or_else(broken)?))
    }

    fn core(&self, other: &Operand, meet: SylowMeet, cx: &mut Context) -> Result<Body> {
        self.core_of(other, meet, cx)
    }

    fn stabilizer(&self, points: &[u32], cx: &mut Context) -> Result<Body> {
        Ok(Body::new(Self::whole(&self.on_points(cx)?.chain().stabilize(points, cx, |_, _| ())?)))
    }

    fn extension(&self, pairs: &[(u32, u32)], cx: &mut Context) -> Result<(Perm, Body)> {
        let points: Vec<u32> = pairs.iter().map(|pair| pair.0).collect();
        // Each further factor stands on the left and fixes the points that are already in place.
        let mut inverse = Perm::identity().with_degree(self.degree());
        let stabilizer = self.on_points(cx)?.chain().stabilize(&points, cx, |chain, indices| {
            let targets: Vec<u32> = indices.iter().map(|&i| inverse.image(pairs[i].1)).collect();
            if let Some(word) = chain.word_with_first_images(&targets) {
                inverse = &inverse * &chain.evaluate(&word.inverse());
            }
        })?;
        Ok((inverse.inverse(), Body::new(Self::whole(&stabilizer))))
    }

    fn chain(&self, prefix: &[u32], cx: &mut Context) -> Result<Chain> {
        let chain = self.on_points(cx)?.chain();
        if chain.base().starts_with(prefix) { Ok(chain.clone()) } else { chain.with_base_prefix(prefix, cx) }
    }

    fn short_chain(&self, cx: &mut Context) -> Result<Option<Chain>> {
        self.chain(&[], cx).map(Some)
    }

    fn transitivity(&self, cx: &mut Context) -> Result<usize> {
        Ok(self.on_points(cx)?.chain().transitivity())
    }

    fn symmetric_centralizer(&self, cx: &mut Context) -> Result<(Vec<Perm>, Factored)> {
        normal::centralizer_in_symmetric_group(self.on_points(cx)?.chain(), cx)
    }

    fn program(&self, generators: &[Perm], own: bool, element: &Perm, cx: &mut Context) -> Result<Option<Steps>> {
        let chain = match own {
            true => self.ambient.clone(),
            false => Draft::of(self.degree(), generators, cx)?.finish(&self.subgroup.order, cx)?,
        };
        Ok(chain.factor(element, cx)?.map(|word| chain.program(generators.len(), &word)))
    }

    fn on_classes(&self, classes: Classes, cx: &mut Context) -> Result<Arc<dyn Map>> {
        let group = self.on_points(cx)?;
        Ok(ChainMap::new(group, Hom::of(group.chain(), classes, cx)?))
    }

    fn abelian_kernel(&self, abelian: &[Perm], cx: &mut Context) -> Result<Arc<dyn Map>> {
        let group = self.on_points(cx)?;
        let points: Vec<u32> = (0..self.degree() as u32).collect();
        let action = Straightening::conjugating(group.chain(), &own_words(group, abelian, cx)?, &points, cx)?;
        Ok(ChainMap::new(group, Hom::of(group.chain(), action, cx)?))
    }

    fn quotient(&self, class: Class, cx: &mut Context) -> Result<Arc<dyn Map>> {
        let group = self.realized(cx)?;
        Ok(ChainMap::new(group, Quotient::identity(group.chain()).without(&[class], cx)?.into_hom(cx)?))
    }

    fn map_by(
        &self,
        generators: &[Perm],
        images: &[Perm],
        check: Option<Fresh>,
        cx: &mut Context,
    ) -> Result<Arc<dyn Map>> {
        let group = self.realized(cx)?;
        let mut base = None;
        if let Some(fresh) = check {
            let target = fresh(images.first().map_or(0, Perm::degree), images, cx)?;
            if !target.order().divides(group.order()) {
                return Err(Error::NotHomomorphism);
            }
            base = Some(target.kind(cx)?.chain(&[], cx)?.base().to_vec());
        }
        let graph = Graph::new(group.chain(), &own_words(group, generators, cx)?, images, base.as_deref(), cx)?;
        Ok(ChainMap::new(group, Hom::of(group.chain(), graph, cx)?))
    }

    fn tree_depths(&self) -> Vec<usize> {
        let whole = (*self.ambient.order() == self.subgroup.order).then_some(&self.ambient);
        let chain = whole.or_else(|| self.realized.get().map(Realized::chain));
        chain.map_or(Vec::new(), |chain| chain.trees().map(|tree| tree.depth()).collect())
    }
}
