//! Where a group lives once its order is known, and the translation between its permutations and words.

use std::sync::{Arc, OnceLock};

use rand::RngCore;

use super::Group;
use super::certainty::Claims;
use crate::chain::{Chain, Draft, Word, broken};
use crate::context::Context;
use crate::recognize::{Giant, Sets, Structure};
use crate::structure::Node;
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Error, Factored, Perm, Result};

/// A group whose order is right if its claims are.
#[derive(Clone)]
pub(super) struct Site {
    pub order: Factored,
    pub claims: Claims,
    /// Where there are sets, the body acts on them instead of on the group's points.
    sets: Option<Arc<Sets>>,
    body: Body,
    /// What the test of a given group's chain found out about its first basic orbit.
    structure: Option<Structure>,
    realized: OnceLock<Realized>,
    on_points: OnceLock<Chain>,
}

#[derive(Clone)]
enum Body {
    /// Words in a chain.
    Inside(Chain, Vec<Word>),
    /// A giant, among this many points.
    Giant(Giant, usize),
    /// Generators on this many points, with no chain yet.
    Generated(Vec<Perm>, usize),
}

/// Remembers a value. Unlike `get_or_init`, it holds no lock while the value is computed.
fn remember<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

fn from_sets(sets: Option<&Arc<Sets>>, perms: Vec<Perm>) -> Result<Vec<Perm>> {
    match sets {
        Some(sets) => sets.lift(&perms),
        None => Ok(perms),
    }
}

fn to_sets(sets: Option<&Arc<Sets>>, perm: &Perm) -> Option<Perm> {
    sets.map_or_else(|| Some(perm.clone()), |sets| sets.induce(perm))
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

impl Site {
    fn new(body: Body, order: Factored) -> Self {
        Self {
            order,
            claims: Claims::default(),
            sets: None,
            body,
            structure: None,
            realized: OnceLock::new(),
            on_points: OnceLock::new(),
        }
    }

    pub fn inside(ambient: &Chain, subgroup: Subgroup) -> Self {
        Self::new(Body::Inside(ambient.clone(), subgroup.generators), subgroup.order)
    }

    pub fn giant(giant: Giant, degree: usize) -> Self {
        Self::new(Body::Giant(giant.clone(), degree), giant.order().clone())
    }

    /// The group of generators whose order is proved.
    pub fn generated(degree: usize, generators: Vec<Perm>, order: Factored) -> Self {
        Self::new(Body::Generated(generators, degree), order)
    }

    pub fn on_sets(self, sets: Arc<Sets>) -> Self {
        Self { sets: Some(sets), ..self }
    }

    pub fn showing(self, structure: Option<Structure>) -> Self {
        Self { structure, ..self }
    }

    pub fn resting_on(self, claims: &Claims) -> Self {
        Self { claims: claims.clone(), ..self }
    }

    /// The giant that the group is isomorphic to, where it was recognized.
    pub fn as_giant(&self) -> Option<&Giant> {
        match &self.body {
            Body::Giant(giant, _) => Some(giant),
            _ => None,
        }
    }

    /// The same, where the giant acts on the group's own points.
    pub fn as_natural_giant(&self) -> Option<&Giant> {
        self.as_giant().filter(|_| self.sets.is_none())
    }

    pub fn acts_on_sets(&self) -> bool {
        self.sets.is_some()
    }

    /// Whether the group is a giant that acts on the k-subsets of m letters with 2k ≠ m, which is primitive.
    pub fn is_giant_on_subsets(&self) -> bool {
        self.as_giant().zip(self.sets.as_ref()).is_some_and(|(giant, sets)| 2 * sets.rank() != giant.support().len())
    }

    /// The trivial subgroup.
    pub fn trivial(&self, group: &Group) -> Group {
        let site = Self::inside(&Chain::trivial(group.degree()), Subgroup::default());
        group.derive_on(group.degree(), site.resting_on(&self.claims))
    }

    /// The alternating group of a giant.
    pub fn alternating(&self, group: &Group) -> Group {
        let Body::Giant(giant, degree) = &self.body else { return group.clone() };
        let site = Self { sets: self.sets.clone(), ..Self::giant(giant.socle(), *degree) };
        group.derive_on(group.degree(), site.resting_on(&self.claims))
    }

    /// The group's words in this ambient chain, where it was computed there.
    pub fn words_in(&self, chain: &Chain) -> Option<Subgroup> {
        match &self.body {
            Body::Inside(ambient, words) if ambient.is(chain) => {
                Some(Subgroup { generators: words.clone(), order: self.order.clone() })
            }
            _ => None,
        }
    }

    pub fn tree_depths(&self) -> Vec<usize> {
        let chain = match &self.body {
            Body::Inside(ambient, _) if *ambient.order() == self.order => Some(ambient),
            _ => self.realized.get().map(Realized::chain),
        };
        chain.map_or(Vec::new(), |chain| chain.trees().map(|tree| tree.depth()).collect())
    }

    fn realized(&self, cx: &mut Context) -> Result<&Realized> {
        remember(&self.realized, || {
            let (generators, degree) = match &self.body {
                Body::Inside(ambient, _) => {
                    return Realized::new(ambient, &self.words_in(ambient).ok_or_else(broken)?, cx);
                }
                Body::Giant(giant, degree) => (&giant.generators(), degree),
                Body::Generated(generators, degree) => (generators, degree),
            };
            Ok(Realized::whole(&Draft::of(*degree, generators, cx)?.finish(&self.order, cx)?))
        })
    }

    pub fn generators(&self, cx: &mut Context) -> Result<Vec<Perm>> {
        let is_short = |count: usize| count as f64 <= self.order.log2();
        let perms = match &self.body {
            Body::Giant(giant, _) => giant.generators(),
            Body::Generated(generators, _) if is_short(generators.len()) => generators.clone(),
            _ => {
                let realized = self.realized(cx)?;
                let (ambient, mut words) = (realized.ambient(), realized.few_generators(cx)?);
                if !is_short(words.len()) {
                    words = each_outside_the_earlier(ambient, words, cx)?;
                }
                let _lease = cx.reserve(4 * ambient.degree() * words.len())?;
                words.iter().map(|word| ambient.evaluate(word)).collect()
            }
        };
        from_sets(self.sets.as_ref(), perms)
    }

    pub fn contains(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        let Some(perm) = to_sets(self.sets.as_ref(), perm) else { return Ok(false) };
        if let Some(giant) = self.as_giant() {
            return Ok(giant.contains(&perm));
        }
        let realized = self.realized(cx)?;
        Ok(realized.ambient().factor(&perm).is_some_and(|word| realized.contains(&word)))
    }

    pub fn random(&self, rng: &mut dyn RngCore, cx: &mut Context) -> Result<Perm> {
        let perm = if let Some(giant) = self.as_giant() {
            cx.reseed(rng);
            giant.random(cx)
        } else {
            let realized = self.realized(cx)?;
            cx.reseed(rng);
            realized.ambient().evaluate(&realized.random(cx)?)
        };
        from_sets(self.sets.as_ref(), vec![perm])?.pop().ok_or_else(broken)
    }

    /// The node of the view's own chain.
    pub fn node(&self, view: &View) -> Node {
        Node::new(view.chain()).with(self.structure.clone())
    }

    pub fn view(&self, group: &Group, cx: &mut Context) -> Result<View> {
        let realized = self.realized(cx)?.clone();
        Ok(View { group: group.clone(), realized, sets: self.sets.clone(), claims: self.claims.clone() })
    }

    /// A view whose chain acts on the group's own points.
    pub fn points_view(&self, group: &Group, cx: &mut Context) -> Result<View> {
        let chain = remember(&self.on_points, || {
            if self.sets.is_none() && self.realized(cx)?.chain().degree() == group.degree() {
                return Ok(self.realized(cx)?.chain().clone());
            }
            Draft::of(group.degree(), group.generators()?, cx)?.finish(&self.order, cx)
        })?;
        Ok(View { group: group.clone(), realized: Realized::whole(chain), sets: None, claims: self.claims.clone() })
    }
}

/// A group with a chain, from which results are turned into groups and permutations.
///
/// *Own* words are those of the group's chain, and *ambient* words those of the chain that it lives in.
#[derive(Clone)]
pub(super) struct View {
    pub group: Group,
    pub realized: Realized,
    sets: Option<Arc<Sets>>,
    pub claims: Claims,
}

impl View {
    pub fn chain(&self) -> &Chain {
        self.realized.chain()
    }

    pub fn ambient(&self) -> &Chain {
        self.realized.ambient()
    }

    /// Adds claims, and brings their sum within what the group allows.
    pub fn rest_on(&mut self, claims: &Claims, cx: &mut Context) -> Result<()> {
        self.claims = self.claims.clone().and(claims);
        self.claims.require(self.group.allowed_error(), cx)
    }

    /// The ambient word of a permutation, where the ambient group holds it.
    pub fn ambient_word(&self, perm: &Perm) -> Option<Word> {
        self.ambient().factor(&to_sets(self.sets.as_ref(), perm)?)
    }

    /// The own word of an element.
    pub fn own_word(&self, perm: &Perm) -> Result<Word> {
        let word = self.ambient_word(perm).and_then(|word| self.realized.lower(&word));
        word.ok_or_else(|| Error::NotMember { element: perm.clone() })
    }

    pub fn ambient_perms<const N: usize>(&self, words: [&Word; N]) -> Result<[Perm; N]> {
        let perms = from_sets(self.sets.as_ref(), words.iter().map(|word| self.ambient().evaluate(word)).collect())?;
        perms.try_into().map_err(|_| broken())
    }

    pub fn own_perm(&self, word: &Word) -> Result<Perm> {
        self.ambient_perms([&self.realized.lift(word)?]).map(|[perm]| perm)
    }

    /// The group of some ambient words.
    pub fn ambient_group(&self, subgroup: Subgroup) -> Group {
        let site = Site { sets: self.sets.clone(), ..Site::inside(self.ambient(), subgroup) };
        self.group.derive_on(self.group.degree(), site.resting_on(&self.claims))
    }

    /// The group of an ambient subgroup whose chain is at hand.
    pub fn realized_group(&self, realized: Realized) -> Group {
        let group = self.ambient_group(realized.subgroup().clone());
        group.remembered().map(|site| site.realized.set(realized));
        group
    }

    /// The group of some own words.
    pub fn own_group(&self, subgroup: Subgroup) -> Result<Group> {
        Ok(self.ambient_group(self.realized.lift_subgroup(subgroup)?))
    }

    pub fn own_groups(&self, subgroups: Vec<Subgroup>) -> Result<Vec<Group>> {
        subgroups.into_iter().map(|subgroup| self.own_group(subgroup)).collect()
    }

    /// The group of a chain on points of its own that was computed from this one.
    pub fn chain_group(&self, chain: &Chain) -> Group {
        self.group.derive_on(chain.degree(), Site::inside(chain, Subgroup::whole(chain)).resting_on(&self.claims))
    }
}
