//! The centralizers of the nonabelian chief factors of a group with a chain.
//!
//! Where the radical is trivial, each such factor is a minimal normal subgroup or shows in the action on the simple
//! factors of the socle, whose kernel is solvable over the socle.

use crate::Result;
use crate::action::Hom;
use crate::chain::Chain;
use crate::context::Context;
use crate::normal::centralizer;
use crate::structure::{Class, Node, Quotient, SimpleFactors, nonabelian_minimal_normal};
use crate::subgroup::{Realized, Subgroup};

/// One for each factor of a chief series.
pub(super) fn centralizers(group: &Chain, cx: &mut Context) -> Result<Vec<Subgroup>> {
    let hom = Quotient::identity(group).without(&[Class::Solvable], cx)?;
    if hom.is_identity() {
        return with_trivial_radical(group, cx);
    }
    let hom = hom.into_hom(cx)?;
    with_trivial_radical(hom.image(), cx)?.into_iter().map(|found| hom.preimage(found, cx)).collect()
}

fn with_trivial_radical(group: &Chain, cx: &mut Context) -> Result<Vec<Subgroup>> {
    if group.order().is_one() {
        return Ok(Vec::new());
    }
    let (minimal, mut found) = (nonabelian_minimal_normal(&mut Node::new(group), cx)?, Vec::new());
    for factors in &minimal {
        let product = factors.iter().cloned().fold(Subgroup::default(), Subgroup::times);
        found.push(match minimal.len() {
            1 => Subgroup::default(),
            _ => centralizer(&Realized::new(group, &product, cx)?, cx)?,
        });
    }
    if minimal.iter().any(|factors| factors.len() > 1) {
        let hom = Hom::of(group, SimpleFactors(minimal.concat()), cx)?;
        for above in centralizers(hom.image(), cx)? {
            found.push(hom.preimage(above, cx)?);
        }
    }
    Ok(found)
}
