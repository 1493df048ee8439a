//! The layer E(G), which is the product of the subnormal quasisimple subgroups, and F*(G) = F(G)·E(G).
//!
//! The layer lies in the perfect residual D of the centralizer of F(G). The radical of D is its centre Z, and E(G) is the
//! derived subgroup of the preimage of the socle of D/Z.

use super::{by_factors, centralizer, join, normal};
use crate::Result;
use crate::chain::broken;
use crate::context::Context;
use crate::kind::{Body, Normal, Series};
use crate::structure::Class;

pub(crate) fn layer(group: &Body, cx: &mut Context) -> Result<Body> {
    by_factors(group, &|factor, cx| beside(factor, normal(factor, Normal::Fitting, cx)?, cx), cx)
}

pub(crate) fn generalized_fitting(group: &Body, cx: &mut Context) -> Result<Body> {
    let find = |factor: &Body, cx: &mut Context| {
        let fitting = normal(factor, Normal::Fitting, cx)?;
        let layer = beside(factor, fitting.clone(), cx)?;
        // The two meet in the centre of the layer.
        let shared = if fitting.order().is_one() { fitting.clone() } else { normal(&layer, Normal::Center, cx)? };
        let order = (fitting.order() * layer.order()).checked_div(shared.order()).ok_or_else(broken)?;
        Ok(join(factor.degree(), vec![fitting, layer], order))
    };
    by_factors(group, &find, cx)
}

/// The layer, given the Fitting subgroup.
fn beside(group: &Body, fitting: Body, cx: &mut Context) -> Result<Body> {
    if fitting.order().is_one() {
        return normal(group, Normal::Socle, cx);
    }
    let central = centralizer(group, fitting.clone(), cx)?;
    // A solvable centralizer lies in the Fitting subgroup, and then needs no chain.
    if central.order().factors().len() < 3 {
        return Ok(Body::trivial(group.degree()));
    }
    let perfect = central.kind(cx)?.series(Series::Derived, cx)?.pop().ok_or_else(broken)?;
    let kind = perfect.kind(cx)?;
    if kind.composition(cx)?.iter().filter(|factor| factor.order.factors().len() > 1).count() <= 1 {
        return Ok(perfect);
    }
    if normal(&perfect, Normal::Center, cx)?.order().is_one() {
        return normal(&perfect, Normal::Socle, cx);
    }
    let map = kind.quotient(Class::Solvable, cx)?;
    let socle = normal(&map.image(), Normal::Socle, cx)?;
    if socle.order() == map.image().order() {
        return Ok(perfect);
    }
    normal(&map.preimage(&socle, cx)?, Normal::Derived, cx)
}
