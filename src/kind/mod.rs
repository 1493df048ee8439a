//! The seam between the public calls and the forms in which a group of known order is held.
//!
//! A [`Kind`] answers every question about one group. Two kinds are *plain*, and have a method of their own for each
//! question: a stabilizer chain (`chained`) and a series of layers (`layered`). The others answer what their form
//! makes easy, and leave the rest to a plain copy of themselves. `build` chooses the kind.
//!
//! Nothing here knows how certain an order is. The layer above keeps track of that.

mod body;
mod bridged;
mod build;
mod builder;
mod chained;
mod cores;
mod giant;
mod layered;
mod locality;
mod product;
mod questions;
#[cfg(test)]
pub(crate) mod tests;

use std::any::Any;
use std::sync::Arc;

pub(crate) use body::{Body, Operand};
pub(crate) use bridged::OnSets;
pub(crate) use build::from_generators;
pub(crate) use cores::{Keeping, SylowMeet};
pub(crate) use questions::{
    Analysis, Factor, Form, Fresh, Map, Normal, Pair, Series, TopAction, in_the_group_itself, passed,
};

use crate::action::Classes;
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::perm::Steps;
use crate::recognize::Giant;
use crate::structure::Class;
use crate::sylow::{Purpose, Way};
use crate::{Factored, Perm, Result};

/// A group on the points `0..degree` whose order is known. Every subgroup that it returns has the same degree.
pub(crate) trait Kind: Any + Send + Sync {
    fn degree(&self) -> usize;

    fn order(&self) -> Factored;

    /// At most log₂|G| generators.
    fn few_generators(&self, cx: &mut Context) -> Result<Vec<Perm>>;

    fn contains(&self, perm: &Perm, cx: &mut Context) -> Result<bool>;

    /// A uniform element. What the kind remembers has no bearing on the bits that it draws from `source`.
    fn random(&self, source: &mut dyn rand::RngCore, cx: &mut Context) -> Result<Perm>;

    fn is_abelian(&self, cx: &mut Context) -> Result<bool>;

    fn normal(&self, which: Normal, cx: &mut Context) -> Result<Body>;

    /// The distinct terms: from the group down in a descending series, and from the trivial group up in the others.
    fn series(&self, which: Series, cx: &mut Context) -> Result<Vec<Body>>;

    /// The factors from the top, each with its action.
    fn composition(&self, cx: &mut Context) -> Result<Vec<Factor>>;

    /// The factors from the top.
    fn chief(&self, cx: &mut Context) -> Result<Vec<Factor>>;

    /// The simple factors of each nonabelian minimal normal subgroup.
    fn socle_factors(&self, cx: &mut Context) -> Result<Vec<Vec<Body>>>;

    /// In ascending order.
    fn abelian_invariants(&self, cx: &mut Context) -> Result<Vec<u64>>;

    fn analysis(&self, cx: &mut Context) -> Result<Analysis>;

    /// What an algorithm that is written for all kinds can use to take a shorter way.
    fn form(&self) -> Form<'_> {
        Form::Other
    }

    /// A Sylow subgroup, and the way to it.
    fn sylow(&self, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<(Body, Box<dyn Way>)>;

    /// A chain on the group's points, where it is held in one.
    fn short_chain(&self, _: &mut Context) -> Result<Option<Chain>> {
        Ok(None)
    }

    /// The group as a symmetric or alternating one, where it is held so.
    fn giant(&self) -> Option<&Giant> {
        None
    }

    /// The faithful action on fewer sets in which the group is held, if it is.
    fn smaller_action(&self) -> Option<OnSets<'_>> {
        None
    }

    /// The same group in a plain kind. A plain kind never needs it, since it replaces every method below.
    fn plain(&self, _: &mut Context) -> Result<&dyn Kind> {
        Err(broken())
    }

    /// This group with a second one. `None` shows that the second is no subgroup.
    fn pair<'a>(&'a self, second: Operand<'a>, cx: &mut Context) -> Result<Option<Box<dyn Pair + 'a>>> {
        self.plain(cx)?.pair(second, cx)
    }

    /// Two groups that together generate this one.
    fn join_of<'a>(&'a self, first: &Body, second: Operand<'a>, cx: &mut Context) -> Result<Box<dyn Pair + 'a>> {
        self.plain(cx)?.join_of(first, second, cx)
    }

    /// The largest normal subgroup inside any other group.
    fn core(&self, other: &Operand, meet: SylowMeet, cx: &mut Context) -> Result<Body> {
        self.plain(cx)?.core(other, meet, cx)
    }

    fn stabilizer(&self, points: &[u32], cx: &mut Context) -> Result<Body> {
        self.plain(cx)?.stabilizer(points, cx)
    }

    /// The stabilizer of the first entries, and an element that maps them to the second ones if any does.
    fn extension(&self, pairs: &[(u32, u32)], cx: &mut Context) -> Result<(Perm, Body)> {
        self.plain(cx)?.extension(pairs, cx)
    }

    /// A chain on the group's points whose base starts with the given distinct points.
    fn chain(&self, prefix: &[u32], cx: &mut Context) -> Result<Chain> {
        self.plain(cx)?.chain(prefix, cx)
    }

    /// The transitivity of a transitive group that is neither symmetric nor alternating.
    fn transitivity(&self, cx: &mut Context) -> Result<usize> {
        self.plain(cx)?.transitivity(cx)
    }

    /// Generators and order of the centralizer in the symmetric group.
    fn symmetric_centralizer(&self, cx: &mut Context) -> Result<(Vec<Perm>, Factored)> {
        crate::forest::symmetric_centralizer(self.degree(), &self.few_generators(cx)?, cx)
    }

    /// A program in some generators of the group; `None` for no member. `own` says that the group was built from them.
    fn program(&self, generators: &[Perm], _own: bool, element: &Perm, cx: &mut Context) -> Result<Option<Steps>> {
        self.plain(cx)?.program(generators, false, element, cx)
    }

    /// The action on sets that the group permutes.
    fn on_classes(&self, classes: Classes, cx: &mut Context) -> Result<Arc<dyn Map>> {
        self.plain(cx)?.on_classes(classes, cx)
    }

    /// The action of Theorem 4.1, for the generators of an abelian normal subgroup.
    fn abelian_kernel(&self, abelian: &[Perm], cx: &mut Context) -> Result<Arc<dyn Map>> {
        self.plain(cx)?.abelian_kernel(abelian, cx)
    }

    /// The map onto the quotient by a core, on no more points than the group has.
    fn quotient(&self, class: Class, cx: &mut Context) -> Result<Arc<dyn Map>> {
        self.plain(cx)?.quotient(class, cx)
    }

    /// The map with these images, all of one degree, of some generators. Without `check` it is known to exist.
    fn map_by(
        &self,
        generators: &[Perm],
        images: &[Perm],
        check: Option<Fresh>,
        cx: &mut Context,
    ) -> Result<Arc<dyn Map>> {
        self.plain(cx)?.map_by(generators, images, check, cx)
    }

    /// The depths of the Schreier trees that are at hand.
    fn tree_depths(&self) -> Vec<usize> {
        Vec::new()
    }
}
