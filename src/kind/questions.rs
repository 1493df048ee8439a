//! What a kind is asked, and the forms of its answers.

use std::sync::Arc;

use super::Body;
use crate::context::Context;
use crate::quotient::Question;
use crate::recognize::Giant;
use crate::{Error, Factored, Perm, Result};

/// A characteristic subgroup. That of a direct product is the product of those of the factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Normal {
    Radical,
    PCore(u64),
    Fitting,
    Center,
    Hypercenter,
    Socle,
    Derived,
    /// The least one whose quotient is a product of groups of this prime order, or of any prime orders.
    PowerResidual(Option<u64>),
    SemisimpleResidual,
}

/// The subgroup that a question about a quotient asks for where nothing is factored out.
pub(crate) fn in_the_group_itself(question: &Question<Perm>) -> Option<Normal> {
    match question {
        Question::Radical => Some(Normal::Radical),
        Question::PCore(prime) => Some(Normal::PCore(*prime)),
        Question::Fitting => Some(Normal::Fitting),
        Question::Center => Some(Normal::Center),
        Question::Centralizer(_) => None,
    }
}

/// A series of characteristic subgroups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Series {
    Derived,
    LowerCentral,
    UpperCentral,
    Fitting,
}

/// How a group is held, as far as that gives a question a direct answer.
pub(crate) enum Form<'a> {
    Giant(&'a Giant),
    /// Direct factors on disjoint sets of points. The i-th point of each stands for the i-th of its ascending set.
    Product(Vec<(&'a [u32], &'a Body)>),
    Other,
}

/// Generators of a term, and their images in a primitive action of the simple factor at its top.
pub(crate) type TopAction = Arc<dyn Fn(&mut Context) -> Result<(Vec<Perm>, Vec<Perm>)> + Send + Sync>;

/// The quotient of a term of a series by the next: a power of a simple group.
#[derive(Clone)]
pub(crate) struct Factor {
    pub term: Body,
    pub order: Factored,
    pub name: String,
    /// Only a composition factor has one.
    pub action: Option<TopAction>,
}

impl Factor {
    /// A chief factor: a power of the simple group with the given name and order.
    pub fn chief(term: Body, order: Factored, name: &str, simple: &Factored) -> Self {
        Self { term, name: power_name(&order, name, simple), order, action: None }
    }
}

/// The name of a group of this order that is a power of the simple group with the given name and order.
pub(super) fn power_name(order: &Factored, name: &str, simple: &Factored) -> String {
    match (order.log2() / simple.log2()).round() as u32 {
        1 => name.to_owned(),
        count => format!("{name}^{count}"),
    }
}

/// The main questions at once.
pub(crate) struct Analysis {
    pub radical: Body,
    pub fitting: Body,
    pub center: Body,
    /// A prime that is left out has a trivial core.
    pub p_cores: Vec<(u64, Body)>,
    pub composition: Vec<Factor>,
    /// The names of the chief factors from the top. One in brackets is the order of several that are not told apart.
    pub chief: Vec<String>,
}

/// Finds the order of the group of bare generators on some points. The answer to the call then rests on that order.
pub(crate) type Fresh<'a> = &'a dyn Fn(usize, &[Perm], &mut Context) -> Result<Body>;

/// A homomorphism onto a permutation group.
pub(crate) trait Map: Send + Sync {
    fn image(&self) -> Body;

    fn kernel(&self, cx: &mut Context) -> Result<Body>;

    /// `None` where the source lacks the element.
    fn apply(&self, element: &Perm, cx: &mut Context) -> Result<Option<Perm>>;

    /// `None` where the image lacks the element.
    fn lift(&self, image: &Perm, cx: &mut Context) -> Result<Option<Perm>>;

    /// The full preimage of a subgroup of the image.
    fn preimage(&self, subgroup: &Body, cx: &mut Context) -> Result<Body>;
}

/// Two groups G and H inside a third.
pub(crate) trait Pair {
    /// Whether H lies in G.
    fn is_nested(&self) -> bool;

    /// H, with its order.
    fn second(&self, cx: &mut Context) -> Result<Body>;

    /// Fails with [`Error::NotNormal`] unless G normalizes H.
    fn require_normalized(&self, cx: &mut Context) -> Result<()>;

    /// ⟨H^G⟩.
    fn closure(&self, cx: &mut Context) -> Result<Body>;

    /// \[G, H\].
    fn commutator(&self, cx: &mut Context) -> Result<Body>;

    /// C_G(H). Fails as `require_normalized` does.
    fn centralizer(&self, cx: &mut Context) -> Result<Body>;

    /// G ∩ H; `None` unless one group normalizes the other or is subnormal in their join.
    fn intersection(&self, cx: &mut Context) -> Result<Option<Body>>;

    /// The element as `g·h`, where it is such a product. Fails unless one group normalizes the other.
    fn factor(&self, element: &Perm, cx: &mut Context) -> Result<Option<(Perm, Perm)>>;

    /// The successive normal closures of H ≤ G from G down, where they end in H.
    fn subnormal_series(&self, cx: &mut Context) -> Result<Option<Vec<Body>>>;

    /// The preimage of a normal subgroup of G/H, for H ≤ G. Fails as `require_normalized` does.
    fn modulo(&self, question: &Question<Perm>, cx: &mut Context) -> Result<Body>;

    /// The action of G on the right cosets of H ≤ G.
    fn cosets(&self, cx: &mut Context) -> Result<Arc<dyn Map>>;
}

pub(super) fn neither_normalizes() -> Error {
    Error::InvalidArgument("neither group normalizes the other".into())
}

/// Fails with [`Error::NotNormal`] unless the conjugators normalize the group.
pub(super) fn require_normalized(group: &Body, conjugators: &[Perm], cx: &mut Context) -> Result<()> {
    for element in group.generators(cx)? {
        for conjugator in conjugators {
            cx.poll()?;
            let conjugate = element.conjugate(conjugator);
            if conjugate != *element && !group.kind(cx)?.contains(&conjugate, cx)? {
                return Err(Error::NotNormal { element: element.clone(), conjugator: conjugator.clone() });
            }
        }
    }
    Ok(())
}

/// Whether a test of normality has passed.
pub(crate) fn passed(test: Result<()>) -> Result<bool> {
    match test {
        Err(Error::NotNormal { .. }) => Ok(false),
        other => other.map(|()| true),
    }
}
