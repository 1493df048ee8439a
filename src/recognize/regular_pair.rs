//! A base of four points, from two regular groups that commute and that the group permutes.
//!
//! Such are the left and the right multiplications in a diagonal action with two simple factors. See "Witnesses" in
//! `docs/guarantees.md`.

use crate::chain::{Letter, Partition, Tower, Word};
use crate::context::Context;
use crate::perm::{kernel, threads};
use crate::{Factored, Perm, Result};

/// The random elements whose powers are tried.
const TRIES: usize = 64;

/// The guesses that are multiplied out. Two conjugates in a small or an alternating group often generate less.
const GUESSES: usize = 12;

/// Conjugates that are drawn for one that lies in the same factor.
const CONJUGATES: usize = 16;

/// A base of the group induced on the first basic orbit, where it has such a pair. `size` is likely to be its order.
pub(super) fn base_by_regular_pair(tower: &Tower, size: &Factored, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let factor = Factored::of(tower.tree(0).orbit().len() as u64);
    // The order of a simple group has three primes, and few automorphisms are outer.
    let outer =
        size.checked_div(&factor.pow(2)).filter(|outer| outer.log2() < factor.log2() && factor.factors().len() > 2);
    let Some(outer) = outer else { return Ok(None) };
    let primes: Vec<u64> = factor.primes().filter(|&p| p > 2 && outer.primes().all(|other| other != p)).collect();
    let (mut seen, mut guesses, mut is_first, order) = (Vec::new(), 0, true, tower.size());
    for &prime in primes.iter().cycle().take(TRIES) {
        cx.poll()?;
        // This power lies in one factor where the order of the other entry lacks the prime.
        let power = tower.prime_part_within(&tower.random(cx), prime, &order, cx);
        let Some(word) = power.ok().filter(|word| !tower.fixes_base(word)) else { continue };
        // An early element may be one that generates little with any conjugate, such as a 3-cycle.
        if let Some(other) = seen.iter().rfind(|other| seem_to_commute(tower, &word, other)) {
            let short = std::mem::take(&mut is_first);
            if let Some((first, second)) =
                conjugator(tower, [&word, other], short, cx).zip(conjugator(tower, [other, &word], short, cx))
            {
                let (extended, stored) = tower.with_products(vec![word.clone(), other.clone()], cx)?;
                let (x, y) = (&stored[0], &stored[1]);
                if let Some(base) = checked(&extended, [x, &x.conjugate(&first)], [y, &y.conjugate(&second)], cx)? {
                    return Ok(Some(base));
                }
                guesses += 1;
            }
        }
        if guesses == GUESSES {
            break;
        }
        seen.push(word);
    }
    cx.poll().map(|()| None)
}

fn seem_to_commute(tower: &Tower, a: &Word, b: &Word) -> bool {
    let mut points = tower.base().iter().filter(|&&point| tower.tree(0).contains(point));
    points.all(|&point| tower.image(b, tower.image(a, point)) == tower.image(a, tower.image(b, point)))
}

/// A word that takes `word` to a conjugate that seems to commute with `other`, and not with `word`. Each letter costs
/// two passes, so the first try is `short`. The others are uniform.
fn conjugator(tower: &Tower, [word, other]: [&Word; 2], short: bool, cx: &mut Context) -> Option<Word> {
    let draw = |tried: usize| match short {
        true => (0..=tried / 2).fold(Word::default(), |by, _| by.then(&[*cx.pick(tower.tree(0).letters())])),
        false => tower.random(cx),
    };
    let is_partner =
        |conjugate: Word| seem_to_commute(tower, &conjugate, other) && !seem_to_commute(tower, &conjugate, word);
    (0..CONJUGATES).map(draw).find(|by| is_partner(word.conjugate(by)))
}

/// The base, where the words generate two groups as required. Each condition is checked on every point of the orbit.
fn checked(tower: &Tower, left: [&Word; 2], right: [&Word; 2], cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let (degree, tree) = (tower.degree(), tower.tree(0));
    let _lease = cx.reserve(16 * degree)?;
    let mut sides = Vec::new();
    for words in [left, right] {
        cx.count_lookups(degree * (words[0].len() + words[1].len()));
        let perms = cx.each(words, |word| tower.product(word, cx))?;
        let tables: Vec<&[u32]> = perms.iter().map(Perm::images).collect();
        if Partition::within((tree, degree), &tables, None, cx)?.len() > 1 {
            return Ok(None);
        }
        sides.push(perms);
    }
    let commute = |a: &Perm, b: &Perm| {
        threads::all_runs(degree, 2, |run| {
            let [ab, ba] = [(a, b), (b, a)].map(|(a, b)| kernel::mapped(&a.images()[run.clone()], b.images()));
            ab == ba || run.zip(ab.iter().zip(ba)).all(|(point, (&ab, ba))| ab == ba || !tree.contains(point as u32))
        })
    };
    let centralize = |perms: &[Perm], side: &[Perm]| cx.all(perms, |a| side.iter().all(|b| commute(a, b)));
    let conjugate = |perm: &Perm, by: Letter| {
        Perm::new(kernel::product(degree, &[tower.table(by ^ 1), perm.images(), tower.table(by)]))
    };
    if !centralize(&sides[0], &sides[1])? {
        return Ok(None);
    }
    for &letter in tower.generators_at(0) {
        let conjugates = cx.each(&sides[0], |perm| Ok(conjugate(perm, letter)))?;
        if !centralize(&conjugates, &sides[1])? && !centralize(&conjugates, &sides[0])? {
            return Ok(None);
        }
    }
    cx.count_lookups(degree * (8 + 12 * tower.generators_at(0).len()));
    let ([x, y], root) = ([&sides[0][0], &sides[0][1]], tree.root());
    let base = vec![root, x.image(root), y.image(root), y.image(x.image(root))];
    Ok((base[3] != x.image(base[2])).then_some(base))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Group;
    use crate::chain::Draft;
    use crate::kind::tests::each_seed;

    fn settled(group: &Group, cx: &mut Context) -> Result<Draft> {
        let mut draft = Draft::of(group.degree(), group.generators()?, cx)?;
        draft.reach(&group.factored_order()?, cx).map(|()| draft)
    }

    #[test]
    fn only_the_identity_fixes_the_points_that_are_found() {
        let found = std::cell::Cell::new(0);
        each_seed(6, |seed, _| {
            let mut cx = Context::seeded(seed);
            for name in
                ["Diagonal(A5,S2)", "Diagonal(PSL(2,7),A2)", "Diagonal(PSL(2,11),S2)", "Product(S6,S10)", "PGL(2,59)"]
            {
                let group = Group::named(name)?;
                let draft = settled(&group, &mut cx)?;
                if let Some(base) = base_by_regular_pair(&draft, &draft.size(), &mut cx)? {
                    assert!(group.pointwise_stabilizer(&base)?.factored_order()?.is_one(), "{name}");
                    found.set(found.get() + 1);
                }
            }
            Ok(())
        });
        assert!(found.get() >= 12, "{found:?}");
    }

    /// The labels of the first tree then lie in one factor, and commute with the other.
    #[test]
    fn the_pair_is_found_where_one_factor_is_given_first() {
        each_seed(24, |seed, _| {
            let (mut cx, left) = (Context::seeded(seed), Group::named("Regular(PSL(2,11))")?);
            let mut draft = Draft::of(left.degree(), left.generators()?, &mut cx)?;
            draft.reach(&left.factored_order()?, &mut cx)?;
            draft.add_generators(left.centralizer_in_symmetric_group()?.generators()?, &mut cx)?;
            draft.reach(&left.factored_order()?.pow(2), &mut cx)?;
            assert!(base_by_regular_pair(&draft, &draft.size(), &mut cx)?.is_some());
            Ok(())
        });
    }

    #[test]
    fn each_condition_is_checked_on_every_point() {
        each_seed(10, |seed, random| {
            let (mut cx, left) = (Context::seeded(seed), Group::named("Regular(A5)")?);
            let mut perms = Vec::new();
            for side in [&left, &left.centralizer_in_symmetric_group()?] {
                perms.extend(loop {
                    let pair = vec![side.random_element(random)?, side.random_element(random)?];
                    if Group::with_degree(60, pair.clone())?.order()? == side.order()? {
                        break pair;
                    }
                });
            }
            perms.push(&perms[0] * &perms[3]);
            let point = cx.below(59) as u32;
            let mut passes = |perms: &[Perm], [a, b, c, d]: [Letter; 4]| -> Result<bool> {
                let mut draft = Draft::of(60, perms, &mut cx)?;
                draft.grow_until(|tower| tower.log2_size() > 5.9 && tower.tree(0).orbit().len() == 60, &mut cx)?;
                let [a, b, c, d] = [a, b, c, d].map(|index| Word::of(2 * index));
                Ok(checked(&draft, [&a, &b], [&c, &d], &mut cx)?.is_some())
            };
            assert!(passes(&perms, [0, 1, 2, 3])? && passes(&perms, [2, 3, 0, 1])?);
            assert!(!passes(&perms, [0, 1, 2, 2])? && !passes(&perms, [0, 1, 0, 1])?);
            for index in 0..perms.len() {
                let mut spoiled = perms.clone();
                spoiled[index] = &perms[index] * &Perm::from_cycles(&[[point, 59]])?;
                assert!(!passes(&spoiled, [0, 1, 2, 3])?, "generator {index}");
            }
            Ok(())
        });
    }
}
