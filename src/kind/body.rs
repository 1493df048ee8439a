//! A group of known order, in whichever kind, with what is remembered about it.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use super::bridged::Bridged;
use super::chained::Chained;
use super::{Fresh, Kind, build};
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::{Factored, Perm, Result};

/// Remembers a value. Unlike `get_or_init`, it holds no lock while the value is computed.
pub(super) fn remember<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

type Recipe = Box<dyn Fn(&mut Context) -> Result<Body> + Send + Sync>;

/// A group whose degree and order are known, and whose kind may be built only when it is needed. Cloning is O(1).
///
/// Invariant: the degree never changes, and all that is remembered sits beside it. So nothing that was learnt on one
/// set of points is ever used on another: the same group on other points is another body.
#[derive(Clone)]
pub(crate) struct Body(Arc<Inner>);

struct Inner {
    degree: usize,
    order: Factored,
    kind: OnceLock<Arc<dyn Kind>>,
    recipe: Option<Recipe>,
    /// Generators that came with the group, which may be many.
    given: Option<Vec<Perm>>,
    few: OnceLock<Vec<Perm>>,
}

impl Inner {
    fn new(degree: usize, order: Factored) -> Self {
        Self { degree, order, kind: OnceLock::new(), recipe: None, given: None, few: OnceLock::new() }
    }
}

impl Body {
    pub(super) fn new(kind: impl Kind) -> Self {
        let inner = Inner::new(kind.degree(), kind.order());
        Self(Arc::new(Inner { kind: OnceLock::from(Arc::new(kind) as Arc<dyn Kind>), ..inner }))
    }

    pub fn trivial(degree: usize) -> Self {
        Self::new(Chained::whole(&Chain::trivial(degree)))
    }

    /// The direct product of groups, each of whose points stand for those of its ascending set. The sets are disjoint.
    pub fn product(degree: usize, factors: Vec<(Vec<u32>, Self)>) -> Self {
        super::product::Product::body(degree, factors)
    }

    /// The group that the recipe builds when it is first needed.
    pub fn deferred(
        degree: usize,
        order: Factored,
        recipe: impl Fn(&mut Context) -> Result<Self> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(Inner { recipe: Some(Box::new(recipe)), ..Inner::new(degree, order) }))
    }

    /// The group of generators whose order is proved.
    pub fn generated(degree: usize, generators: Vec<Perm>, order: Factored) -> Self {
        let is_few = generators.len() as f64 <= order.log2();
        let few = if is_few { generators.clone().into() } else { OnceLock::new() };
        let (given, inner) = (Some(generators.clone()), Inner::new(degree, order.clone()));
        let recipe: Recipe = Box::new(move |cx| build::plain(degree, &generators, &order, cx));
        Self(Arc::new(Inner { recipe: Some(recipe), given, few, ..inner }))
    }

    /// The same group, with generators that are at hand.
    pub(super) fn generated_by(&self, generators: &[Perm], cx: &mut Context) -> Result<Self> {
        let kind = Arc::clone(self.shared_kind(cx)?).into();
        let inner = Inner::new(self.degree(), self.order().clone());
        Ok(Self(Arc::new(Inner { kind, given: Some(generators.to_vec()), ..inner })))
    }

    /// The group as it is held, beyond all bridges.
    pub(super) fn innermost(&self) -> &Self {
        self.as_kind().map_or(self, |bridged: &Bridged| bridged.inner().innermost())
    }

    /// The group of some bare generators, where this group is held in a chain and holds them. Their order is proved on
    /// the base of that chain, so it adds no claim.
    pub fn subgroup(&self, generators: &[Perm], cx: &mut Context) -> Result<Option<Self>> {
        let kind = self.kind(cx)?;
        if self.innermost().as_kind::<Chained>().is_none() {
            return Ok(None);
        }
        match kind.pair(Operand::Given(self.degree(), generators.to_vec(), &|_, _, _| Err(broken())), cx)? {
            Some(pair) if pair.is_nested() => pair.second(cx)?.generated_by(generators, cx).map(Some),
            _ => Ok(None),
        }
    }

    /// The same group on `degree` points, which hold all that it moves.
    pub fn on(&self, degree: usize, cx: &mut Context) -> Result<Self> {
        if degree == self.degree() {
            return Ok(self.clone());
        }
        if let Some(giant) = self.0.kind.get().and_then(|kind| kind.giant()) {
            return Ok(super::giant::Natural::body(giant.clone(), degree));
        }
        Ok(Self::generated(degree, self.generators(cx)?.to_vec(), self.order().clone()))
    }

    pub fn degree(&self) -> usize {
        self.0.degree
    }

    pub fn order(&self) -> &Factored {
        &self.0.order
    }

    pub fn kind(&self, cx: &mut Context) -> Result<&dyn Kind> {
        self.shared_kind(cx).map(|kind| &**kind)
    }

    fn shared_kind(&self, cx: &mut Context) -> Result<&Arc<dyn Kind>> {
        remember(&self.0.kind, || {
            let built = self.0.recipe.as_ref().ok_or_else(broken)?(cx)?;
            let fits = built.degree() == self.degree() && built.order() == self.order();
            if fits { built.shared_kind(cx).cloned() } else { Err(broken()) }
        })
    }

    /// The kind, where it is built already and is this one.
    pub(super) fn as_kind<K: Kind>(&self) -> Option<&K> {
        (&**self.0.kind.get()? as &dyn Any).downcast_ref()
    }

    /// The generators that are cheapest to have.
    pub fn generators(&self, cx: &mut Context) -> Result<&[Perm]> {
        self.0.given.as_deref().map_or_else(|| self.few_generators(cx), Ok)
    }

    /// At most log₂|G| generators, the same at every call.
    pub fn few_generators(&self, cx: &mut Context) -> Result<&[Perm]> {
        remember(&self.0.few, || self.kind(cx)?.few_generators(cx)).map(Vec::as_slice)
    }

    pub fn tree_depths(&self) -> Vec<usize> {
        self.0.kind.get().map_or(Vec::new(), |kind| kind.tree_depths())
    }
}

/// The plain copy of a group of another kind, once it has been needed.
#[derive(Clone, Default)]
pub(super) struct Plain(Arc<OnceLock<Body>>);

impl Plain {
    pub fn of(&self, kind: &dyn Kind, cx: &mut Context) -> Result<&dyn Kind> {
        self.made_by(|cx| build::plain(kind.degree(), &kind.few_generators(cx)?, &kind.order(), cx), cx)
    }

    pub fn made_by(&self, make: impl FnOnce(&mut Context) -> Result<Body>, cx: &mut Context) -> Result<&dyn Kind> {
        remember(&self.0, || make(cx))?.kind(cx)
    }
}

/// The second group of a question.
#[derive(Clone)]
pub(crate) enum Operand<'a> {
    /// Generators on so many points, and the way to their order for a kind that has no cheaper one.
    Given(usize, Vec<Perm>, Fresh<'a>),
    Computed(Body),
}

impl Operand<'_> {
    pub fn generators(&self, cx: &mut Context) -> Result<&[Perm]> {
        match self {
            Self::Given(_, generators, _) => Ok(generators),
            Self::Computed(body) => body.generators(cx),
        }
    }

    pub(super) fn computed(&self) -> Option<&Body> {
        match self {
            Self::Given(..) => None,
            Self::Computed(body) => Some(body),
        }
    }

    /// The group with its order, on its own points.
    pub(super) fn body(&self, cx: &mut Context) -> Result<Body> {
        match self {
            Self::Given(degree, generators, fresh) => fresh(*degree, generators, cx),
            Self::Computed(body) => Ok(body.clone()),
        }
    }

    /// Whether every generator lies in the group.
    pub(super) fn lies_in(&self, group: &dyn Kind, cx: &mut Context) -> Result<bool> {
        for generator in self.generators(cx)? {
            if !group.contains(generator, cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
