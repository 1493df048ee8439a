//! Elements that commute with an involution, from dihedral groups and with no search.

use crate::Result;
use crate::chain::{Chain, Word};
use crate::context::Context;

/// So many uniform elements nearly always generate a centralizer.
const UNIFORM: usize = 6;

/// The conjugates that are tried for those. In characteristic 2 few give one.
const MOST_TRIES: usize = 100;

/// Elements of the centralizer of an involution t. They are likely to generate it.
///
/// For a random g, both t and tᵍ invert c = t·tᵍ. If c has odd order, its square root s conjugates t to tᵍ, so g·s⁻¹
/// commutes with t, and is uniform among such elements. Otherwise the involution among the powers of c does.
pub(super) fn commuting(group: &Chain, involution: &Word, cx: &mut Context) -> Result<Vec<Word>> {
    let half = (group.order().without(2).value() + 1u32) >> 1u32;
    let (mut uniform, mut others) = (Vec::new(), Vec::new());
    for _ in 0..MOST_TRIES {
        let by = group.random(cx);
        let (product, mut root) = (group.reduce(&involution.commutator(&by))?, Word::default());
        for bit in (0..half.bits()).rev() {
            cx.poll()?;
            root = group.reduce(&root.clone().then(&root).then(if half.bit(bit) { &product } else { &[] }))?;
        }
        let even_part = group.reduce(&root.clone().then(&root).over(&product))?;
        if even_part.is_empty() {
            uniform.push(group.reduce(&by.over(&root))?);
        } else if others.len() < UNIFORM {
            others.push(group.last_power(even_part, 2, cx)?);
        }
        if uniform.len() == UNIFORM {
            break;
        }
    }
    uniform.extend(others);
    Ok(uniform)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::Draft;
    use crate::kind::tests::each_seed;
    use crate::subgroup::Span;
    use crate::{Group, Options};

    #[test]
    fn the_elements_commute_with_the_involution_and_mostly_generate_its_centralizer() {
        let (all, whole) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
        each_seed(20, |seed, _| {
            let name = ["PSL(4,3)", "PGL(2,25)", "M12", "PSL(3,4)", "PSp(4,5)"][seed as usize % 5];
            let (group, cx) = (Group::named_with(name, Options::new().seed(seed))?, &mut Context::seeded(seed));
            let chain = Draft::of(group.degree(), group.generators()?, cx)?.finish(&group.factored_order()?, cx)?;
            let Some(involution) = chain.power_of_order(&chain.random(cx), 2, cx)? else { return Ok(()) };
            let words = commuting(&chain, &involution, cx)?;
            assert!(words.iter().all(|word| chain.commute(word, &involution)), "{name}");
            let exact = group.search_centralizer(&Group::new([chain.evaluate(&involution)]))?.factored_order()?;
            all.set(all.get() + 1);
            whole.set(whole.get() + usize::from(Span::generated(&chain, &words, cx)?.prove(cx)?.order == exact));
            Ok(())
        });
        assert!(all.get() >= 8 && 5 * whole.get() >= 4 * all.get(), "{whole:?} of {all:?}");
    }
}
