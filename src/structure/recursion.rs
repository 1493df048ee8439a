//! The radical and the p-core exactly as in Section 5 of Luks–Seress.

use super::cores::{Class, abelian_kernel_action};
use super::{Kind, Node, composition_factors};
use crate::Result;
use crate::chain::{Chain, Word};
use crate::context::Context;
use crate::normal::{centralizer, last_derived_term, normal_closure};
use crate::subgroup::{Realized, Span, Subgroup};

pub(super) fn core(group: &Chain, class: Class, cx: &mut Context) -> Result<Subgroup> {
    let Some(seeds) = subnormal_member(group, class, cx)? else { return Ok(Subgroup::default()) };
    // Lemma 5.3: the normal closure of a subnormal member of the class is a member.
    let normal = normal_closure(&Realized::whole(group), &seeds, group.order(), cx)?;
    // Theorem 4.1: the kernel is in the class, so the core is the preimage of the core of the image.
    let hom = abelian_kernel_action(group, &last_derived_term(group, normal.subgroup().clone(), cx)?, cx)?;
    hom.preimage(core(hom.image(), class, cx)?, cx)
}

/// Generators of the core of the least term of a composition series whose core is not trivial, if there is one.
fn subnormal_member(group: &Chain, class: Class, cx: &mut Context) -> Result<Option<Vec<Word>>> {
    let mut below = Subgroup::default();
    for factor in composition_factors(&mut Node::new(group), cx)?.into_iter().rev() {
        let term = below.clone().times(Subgroup { generators: factor.generators, order: factor.order });
        // Lemma 5.1: other factors leave the core trivial.
        if matches!(factor.kind, Kind::Cyclic(prime) if class == Class::Solvable || class == Class::PrimePower(prime)) {
            // Lemma 5.2: the core of the term is that of the centralizer of the term below, which is abelian.
            let above = Realized::new(group, &term, cx)?;
            let normal = Span::generated(above.chain(), &above.lower_all(&below.generators, cx)?, cx)?;
            let found = class.core_of_nilpotent(above.chain(), centralizer(&normal, cx)?, cx)?;
            if !found.is_trivial() {
                return above.lift_all(&found.generators, cx).map(Some);
            }
        }
        below = term;
    }
    Ok(None)
}
