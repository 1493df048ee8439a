//! A primitive group as a socle that is a vector space or a simple group, under a smaller action of the rest.
//!
//! Every fact here is proved: a giant by Jordan's theorem, and any other group on a verified chain.

use std::sync::Arc;

use super::Coordinates;
use super::conjugates::Conjugates;
use super::reduction::Reduction;
use crate::action::Cosets;
use crate::arith::is_prime;
use crate::chain::{Chain, Draft, broken};
use crate::context::{Budget, Context};
use crate::forest::Constituent;
use crate::perm::{Element, Shaker, each_cycle, is_odd};
use crate::recognize::{Sets, Witnesses};
use crate::structure::{self, Kind, Node};
use crate::subgroup::{Realized, Subgroup};
use crate::{Factored, Perm, Result};

/// The random elements that may show a giant. More than half of those of a large one do.
const JORDAN_TRIES: usize = 24;

/// The lengths of the base at which a smaller action is sought.
const NATURAL_ACTION_LEVELS: [usize; 3] = [3, 7, 15];

/// A nonabelian simple group that is transitive and not regular.
pub(in crate::layers) struct Simple {
    pub name: String,
    pub order: Factored,
    /// A base; `None` for the alternating group.
    pub base: Option<Vec<u32>>,
}

pub(in crate::layers) enum Socle {
    Affine(Coordinates),
    Simple(Arc<Simple>),
}

enum Members {
    /// Whatever the reduction accepts.
    All,
    Even,
    Chain(Chain),
}

pub(in crate::layers) struct Leaf {
    pub degree: usize,
    pub socle: Option<Socle>,
    pub(super) reduction: Option<Reduction>,
    members: Members,
}

/// Whether a power of the element is a cycle of prime length that leaves out three points. By Jordan's theorem a
/// primitive group with such an element is a giant.
fn has_jordan_cycle(element: &Element, degree: usize) -> bool {
    let mut lengths = Vec::new();
    each_cycle(&element.table(degree), |cycle| lengths.push(cycle.len()));
    let alone = |prime: usize| lengths.iter().filter(|&&length| length.is_multiple_of(prime)).count() == 1;
    lengths.iter().any(|&length| length + 3 <= degree && is_prime(length as u64) && alone(length))
}

impl Leaf {
    pub(super) fn of(group: &Constituent, cx: &mut Context) -> Result<Self> {
        let degree = group.degree;
        if degree == 2 {
            let socle = Some(Socle::Affine(Coordinates::new(2, &[Perm::rotation(2, 1)])));
            return Ok(Self { degree, socle, reduction: None, members: Members::All });
        }
        let mut generators = group.generators.clone();
        if degree >= 8 {
            let mut shaker = Shaker::new(&generators, cx)?;
            for _ in 0..JORDAN_TRIES {
                if has_jordan_cycle(&shaker.next(cx)?, degree) {
                    return Ok(Self::giant(group));
                }
            }
            generators.splice(..0, shaker.take(2, cx)?);
        }
        let mut draft = Draft::of(degree, &generators.iter().map(|g| g.perm(degree)).collect::<Vec<_>>(), cx)?;
        for levels in NATURAL_ACTION_LEVELS {
            if draft.grow_until(|tower| tower.base().len() >= levels, cx)?
                && draft.tree(0).orbit().len() == degree
                && let Some(sets) = Sets::find(&draft, cx)?
            {
                return Ok(Self { degree, socle: None, reduction: Some(Reduction::Sets(sets)), members: Members::All });
            }
        }
        let chain = draft.prove(&mut Budget::new(0.0), &Witnesses::default(), cx)?;
        let half = |order: &Factored| Factored::factorial(degree as u64).divides(&(order * &Factored::of(2)));
        if degree >= 5 && half(chain.order()) { Ok(Self::giant(group)) } else { Self::of_chain(chain, cx) }
    }

    fn giant(group: &Constituent) -> Self {
        let degree = group.degree;
        let odd = group.generators.iter().any(Element::is_odd);
        let order = Factored::factorial(degree as u64).checked_div(&Factored::of(2)).unwrap_or_default();
        let socle = Some(Socle::Simple(Arc::new(Simple { name: format!("A{degree}"), order, base: None })));
        let members = if odd { Members::All } else { Members::Even };
        Self { degree, socle, reduction: odd.then_some(Reduction::Sign), members }
    }

    fn of_chain(chain: Chain, cx: &mut Context) -> Result<Self> {
        let degree = chain.degree();
        let leaf = |socle, reduction| Ok(Self { degree, socle, reduction, members: Members::Chain(chain.clone()) });
        if let [(prime, 1)] = chain.order().factors() {
            let step = chain.evaluate(&chain.tree(0).path_to(chain.tree(0).orbit()[1], &chain));
            return leaf(Some(Socle::Affine(Coordinates::new(*prime as u32, &[step]))), None);
        }
        let mut node = Node::new(&chain);
        if let Some(found) = structure::translations(&mut node, cx)? {
            let basis: Vec<Perm> = found.basis.iter().map(|word| chain.evaluate(word)).collect();
            let space = Coordinates::new(found.prime as u32, &basis);
            let reduction = Reduction::linear(&chain, &space, cx)?;
            return leaf(Some(Socle::Affine(space)), Some(reduction));
        }
        let factors = structure::composition_factors(&mut node, cx)?;
        let (last, upper) = factors.split_last().ok_or_else(broken)?;
        if upper.iter().any(|factor| matches!(factor.kind, Kind::Nonabelian(..))) {
            return leaf(None, Some(Reduction::of(&chain, &Conjugates::in_socle(&chain, cx)?, cx)?));
        }
        let simple = Simple { name: last.name(), order: last.order.clone(), base: Some(chain.base().to_vec()) };
        let mut reduction = None;
        if !upper.is_empty() {
            let cosets = Cosets::new(Realized::new(&chain, &last.over(&Subgroup::default()), cx)?, cx)?;
            reduction = Some(Reduction::of(&chain, &cosets, cx)?);
        }
        leaf(Some(Socle::Simple(Arc::new(simple))), reduction)
    }

    /// A base of a simple socle that is not the alternating group.
    pub fn base(&self) -> Option<&[u32]> {
        if let Some(Socle::Simple(simple)) = &self.socle { simple.base.as_deref() } else { None }
    }

    /// Whether a permutation of the points is a member, as far as the reduction does not go on to tell.
    pub(super) fn admits(&self, table: &[u32]) -> bool {
        match (&self.members, &self.reduction) {
            (Members::All, Some(Reduction::Sets(sets))) => sets.induce(&Perm::new(table.to_vec())).is_some(),
            (Members::All, _) => true,
            (Members::Even, _) => !is_odd(table),
            (Members::Chain(chain), _) => {
                chain.match_on_base(&Perm::new(table.to_vec())).is_some_and(|word| chain.has_images(&word, table))
            }
        }
    }
}
