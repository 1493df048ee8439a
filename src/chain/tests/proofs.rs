//! Each route of the deterministic test proves complete chains, and no others.

use std::sync::Arc;

use super::{GROUPS, all_incomplete_towers, chain_of, incomplete_towers, spoiled, tower_of, twisted};
use crate::chain::prove::presentation::Presentation;
use crate::chain::prove::prover::{Prover, Verdict};
use crate::chain::prove::verify::{Checks, LevelCheck};
use crate::chain::prove::{constituents, solvable};
use crate::chain::sift::formula::Covered;
use crate::chain::{Chain, Draft, Reductions, Tower, Word};
use crate::context::{Budget, Context};
use crate::recognize::Witnesses;
use crate::{Group, Options, Perm};

fn fails_verification(tower: &Tower, witness: &[u32], cx: &mut Context) -> bool {
    (0..tower.base().len()).rev().any(|level| {
        let mut check = LevelCheck::new(tower, level, cx).unwrap();
        check.anchor_large_orbits(witness.len(), cx).unwrap();
        check.run(witness, cx).unwrap().is_some()
    })
}

#[test]
fn verification_catches_every_spoiled_chain_and_no_complete_one() {
    let mut cx = Context::seeded(2);
    for name in GROUPS {
        let chain = chain_of(name, &mut cx);
        for witness in [(0..chain.degree() as u32).collect(), chain.base().to_vec()] {
            assert!(!fails_verification(&chain, &witness, &mut cx), "{name}");
            for tower in incomplete_towers(&chain, &mut cx) {
                assert!(fails_verification(&tower, &witness, &mut cx), "{name} at size {}", tower.size());
            }
        }
    }
}

#[test]
fn a_presentation_holds_in_every_complete_chain_and_in_no_spoiled_one() {
    let mut cx = Context::seeded(22);
    for name in GROUPS.into_iter().chain(["Flips(Alt(5),100)", "Flips(Sym(3),3000)"]) {
        let chain = chain_of(name, &mut cx);
        let points: Vec<u32> = (0..chain.degree() as u32).collect();
        let mut towers = incomplete_towers(&chain, &mut cx);
        towers.extend((chain.degree() > 250).then(|| twisted(&chain, 1, &mut cx)));
        let mut holds = |tower: &Tower| {
            let presentation = Presentation::within(tower, f64::INFINITY, &mut cx).unwrap().unwrap();
            presentation.test(tower, &points, &mut cx).unwrap().is_none()
        };
        assert!(holds(&chain) && !towers.iter().any(holds), "{name}");
    }
}

#[test]
fn a_level_with_a_trivial_stabilizer_passes_only_where_the_group_is_regular() {
    let mut cx = Context::seeded(14);
    for name in ["Regular(S4)", "Regular(SL(2,5))", "C97", "Dihedral(97)", "AGL(1,13)", "Direct(Regular(A4),C5)"] {
        let named = chain_of(name, &mut cx);
        let own: Vec<Perm> = named.generator_words(0).iter().map(|word| named.evaluate(word)).collect();
        // A twist on two further points shows on one point of the witness alone, if at all.
        for twisted in 0..=own.len() {
            let beside = |(index, perm): (usize, &Perm)| {
                Perm::side_by_side(&[perm.clone(), Perm::rotation(2, usize::from(index == twisted))]).unwrap()
            };
            let generators: Vec<Perm> = own.iter().enumerate().map(beside).collect();
            let (degree, order) = (named.degree() + 2, Group::new(generators.clone()).factored_order().unwrap());
            let mut draft = Draft::within(degree, &(0..degree as u32).collect::<Vec<_>>());
            draft.add_base_point(0);
            draft.add_generators(&generators, &mut cx).unwrap();
            let tower = spoiled(&draft.finish(&order, &mut cx).unwrap(), 1, &[], &mut cx);
            let witness: Vec<u32> = (0..degree as u32 - 1).collect();
            assert_eq!(fails_verification(&tower, &witness, &mut cx), tower.size() != order, "{name}, {twisted}");
        }
    }
}

#[test]
fn anchors_take_little_memory_and_miss_no_flaw_where_the_stabilizer_has_many_generators() {
    let mut kilobytes = 0;
    for seed in 11..17 {
        let mut cx = Context::seeded(seed);
        let chain = chain_of("Direct(Subsets(S14,4),Tuples(S6,3))", &mut cx);
        let points: Vec<u32> = (0..chain.degree() as u32).collect();
        // Here every label is a generator of all levels above it.
        let whole = spoiled(&chain, chain.base().len(), &[], &mut cx);
        assert!(whole.generators_at(1).len() > 8 && whole.size() == *chain.order());
        let meter = Arc::default();
        assert!(!fails_verification(&whole, &points, &mut Context::new(&Options::new().seed(1), &meter, 0)));
        kilobytes += meter.statistics(1, Vec::new()).peak_bytes >> 10;
        for tower in if seed == 13 { incomplete_towers(&chain, &mut cx) } else { Vec::new() } {
            assert!(fails_verification(&tower, &points, &mut cx), "at size {}", tower.size());
        }
    }
    // One chain varies too much to tell. Anchors that copy all generators take about 10,000 in all.
    assert!(kilobytes < 8000, "{kilobytes}");
}

/// The chain of a few random elements, proved level by level alone.
fn random_subgroup(chain: &Chain, cx: &mut Context) -> Chain {
    let mut element = || chain.evaluate(&chain.random(cx)).pow(1 + cx.below(4) as i64);
    let mut draft = Draft::of(chain.degree(), &[element(), element(), element()], cx).unwrap();
    draft.settle(cx).unwrap();
    while fails_verification(&draft, chain.base(), cx) {
        draft.widen_probes(cx);
        draft.settle(cx).unwrap();
    }
    Chain::proved(Tower::clone(&draft))
}

#[test]
fn blocks_prove_the_levels_that_the_plain_test_proves_and_no_others() {
    let scale = std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let mut cx = Context::seeded(15);
    // The levels that were split, where they are right and where they are flawed.
    let mut split = [0, 0];
    for name in [
        "Product(Wreath(S3,S3),GL(2,5))",
        "Product(A5,PSL(2,7),S4)",
        "Wreath(Wreath(S3,A4),C3)",
        "Tuples(S7,3)",
        "Regular(Direct(S4,A4))",
        "Direct(Dihedral(360),Product(S4,S5))",
        "Product(Diagonal(A5,A2),C4)",
    ] {
        let whole = chain_of(name, &mut cx);
        let points: Vec<u32> = (0..whole.degree() as u32).collect();
        let mut towers = vec![Tower::clone(&whole)];
        towers.extend((whole.degree() > 210).then(|| twisted(&whole, 0, &mut cx)));
        for _ in 0..5 * scale {
            let chain = random_subgroup(&whole, &mut cx);
            towers.extend(all_incomplete_towers(&chain, &mut cx).into_iter().chain([Tower::clone(&chain)]));
        }
        for tower in towers {
            for level in (0..tower.base().len()).rev() {
                let check = LevelCheck::new(&tower, level, &mut cx).unwrap();
                let is_flawed = check.run(&points, &mut cx).unwrap().is_some();
                let [one, blocks] = [-1.0, 1e6].map(|effort| check.find_blocks(1e6, effort, &mut cx).unwrap());
                let is_proved = check.is_proved_along(&blocks, &points, &mut cx).unwrap();
                assert_eq!(is_proved, !is_flawed, "{name} at level {level} of size {}", tower.size());
                split[usize::from(is_flawed)] += usize::from(blocks.relators != one.relators);
                if is_flawed {
                    break;
                }
            }
        }
    }
    assert!(split[0] > 100 && split[1] > 20, "{split:?}");
}

#[test]
fn a_subgroup_with_blocks_is_proved_with_far_fewer_relators_than_points() {
    let named = Group::named("Product(Tuples(S6,2),Tuples(S7,2),Subsets(S7,2))").unwrap();
    let group = Group::new(named.generators().unwrap().to_vec()).with_options(Options::new().seed(1));
    let index = group.order().unwrap() / group.derived_subgroup().unwrap().order().unwrap();
    assert_eq!(index, 8u32.into());
    assert!((group.statistics().sifts as usize) < group.degree() / 2, "{:?}", group.statistics());
}

#[test]
fn steps_prove_every_solvable_chain_and_no_spoiled_one() {
    let scale = std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let mut cx = Context::seeded(8);
    let mut spoiled_towers = 0;
    for name in ["AGammaL(1,256)", "AGL(2,3)", "Wreath(S4,S3)", "Dihedral(360)", "Product(Wreath(S3,C3),GL(2,3))"] {
        let whole = chain_of(name, &mut cx);
        let points: Vec<u32> = (0..whole.degree() as u32).collect();
        for _ in 0..3 * scale {
            let chain = random_subgroup(&whole, &mut cx);
            assert!(solvable::is_likely(&chain, &mut cx).unwrap(), "{name}");
            assert!((0..3).any(|_| solvable::proves(&chain, &points, &mut cx).unwrap()), "{name} at {}", chain.order());
            for tower in [&whole, &chain].map(|chain| all_incomplete_towers(chain, &mut cx)).concat() {
                assert!(!solvable::proves(&tower, &points, &mut cx).unwrap(), "{name} at size {}", tower.size());
                spoiled_towers += 1;
            }
        }
    }
    assert!(spoiled_towers > 50);
    for name in ["M24", "AGL(3,3)", "Direct(PSL(2,31),C2)"] {
        let chain = chain_of(name, &mut cx);
        assert!(!solvable::is_likely(&chain, &mut cx).unwrap(), "{name}");
        assert!(!solvable::proves(&chain, chain.base(), &mut cx).unwrap(), "{name}");
    }
}

#[test]
fn steps_prove_no_chain_with_a_label_that_is_wrong_on_two_points() {
    let mut cx = Context::seeded(9);
    for name in ["AGL(1,4001)", "Dihedral(4001)", "Cyclic(4001)", "AGammaL(1,4096)"] {
        let chain = chain_of(name, &mut cx);
        let points: Vec<u32> = (0..chain.degree() as u32).collect();
        for level in (0..chain.base().len()).cycle().take(12) {
            assert!(!solvable::proves(&twisted(&chain, level, &mut cx), &points, &mut cx).unwrap(), "{name}");
        }
    }
}

#[test]
fn another_action_proves_a_chain_only_where_both_are_right() {
    let mut cx = Context::seeded(10);
    let is_proved = |tower: &Tower, images: &[Perm], cx: &mut Context| {
        let (points, budget): (Vec<u32>, _) = ((0..tower.degree() as u32).collect(), &mut Budget::new(0.0));
        let verdict = Prover::with_base(&points, budget, None).through_guess(tower, &points, images.to_vec(), cx);
        matches!(verdict.unwrap(), Some(Verdict::Complete))
    };
    for name in ["Subsets(PGL(2,31),2)", "Subsets(PSL(2,32),2)", "Diagonal(PSL(2,11),Sym(2))"] {
        let chain = chain_of(name, &mut cx);
        let mut images = Witnesses::default().guess_action(&chain, 1e9, &mut cx).unwrap().expect(name);
        assert!(8 * images[0].degree() <= chain.degree() && is_proved(&chain, &images, &mut cx), "{name}");
        for tower in incomplete_towers(&chain, &mut cx) {
            assert!(!is_proved(&tower, &images, &mut cx), "{name} at size {}", tower.size());
        }
        let tower = twisted(&chain, 0, &mut cx);
        let own = chain.generators_at(0).iter().position(|letter| Some(letter) == tower.generators_at(0).last());
        let repeated = [&images[..], &images[own.unwrap_or(0)..][..1]].concat();
        assert!(!is_proved(&tower, &repeated, &mut cx), "{name}");
        images[0] = &images[0] * &Perm::from_cycles(&[[0, 1]]).unwrap();
        assert!(!is_proved(&chain, &images, &mut cx), "{name}");
    }
}

/// Three random elements of a direct product often generate one whose factors are tied.
#[test]
fn two_constituents_bound_the_order_and_give_a_base_whatever_the_tower_lacks() {
    let (mut cx, mut outcomes) = (Context::seeded(31), [0; 3]);
    for name in ["Direct(AGL(1,13),S4,Dihedral(6))", "Direct(Product(S3,C4),PGL(2,7),C6)", "Wreath(GL(2,3),S3)"] {
        let whole = chain_of(name, &mut cx);
        let mut chains: Vec<Chain> = (0..8).map(|_| random_subgroup(&whole, &mut cx)).collect();
        chains.extend([whole.stabilizer(1), whole]);
        for chain in chains {
            for tower in all_incomplete_towers(&chain, &mut cx).into_iter().chain([Tower::clone(&chain)]) {
                let found = (!tower.base().is_empty())
                    .then(|| constituents::bound(&tower, usize::MAX, &Witnesses::default(), &mut cx).unwrap());
                let Some(bound) = found.flatten() else { continue };
                assert!(chain.order().divides(&bound.order), "{name}");
                assert!(chain.stabilize(&bound.base, &mut cx, |_, _| ()).unwrap().order().is_one(), "{name}");
                outcomes[if tower.size() != *chain.order() { 2 } else { usize::from(bound.order == tower.size()) }] +=
                    1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 3), "{outcomes:?}");
}

/// Each generator gets a cycle of its own and a random permutation of four points beside it, so that few relations are left.
#[test]
fn the_relators_of_a_chain_generate_the_kernel_of_any_group_over_it() -> crate::Result<()> {
    let mut cx = Context::seeded(32);
    for name in ["M11", "GL(4,2)", "PSL(2,16)", "Subsets(A6,2)", "S4", "Regular(S3)", "Wreath(S3,C3)"].repeat(3) {
        let (named, small) = (chain_of(name, &mut cx), chain_of("S4", &mut cx));
        let mut given: Vec<Perm> = named.generator_words(0).iter().map(|word| named.evaluate(word)).collect();
        given.insert(0, named.evaluate(&named.random(&mut cx)));
        let chain = Draft::of(named.degree(), &given, &mut cx)?.finish(named.order(), &mut cx)?;
        let mut over = Vec::new();
        for (index, own) in given.iter().enumerate() {
            let cycles = (0..given.len()).map(|other| Perm::rotation(12, usize::from(other == index)));
            let parts: Vec<Perm> = cycles.chain([small.evaluate(&small.random(&mut cx)), own.clone()]).collect();
            over.push(Perm::side_by_side(&parts)?);
        }
        let value = |word: &Word, labels: &[Perm]| {
            let factors = word.iter().map(|&letter| labels[letter as usize / 2].pow(1 - 2 * i64::from(letter % 2)));
            factors.fold(Perm::identity(), |product, factor| &product * &factor)
        };
        let (mut labels, mut relators) = (Vec::new(), Vec::new());
        chain.replay(&mut labels, |index| over[index].clone(), |word, labels| Ok(value(word, labels)))?;
        for level in 0..chain.base().len() {
            relators.extend(chain.relators(level, &mut cx)?.iter().map(|word| value(word, &labels)));
        }
        let above = Group::new(chain.generator_words(0).iter().map(|word| value(word, &labels)).collect::<Vec<_>>());
        let kernel = above.normal_closure(&Group::new(relators))?;
        assert_eq!(above.factored_order()?, &kernel.factored_order()? * chain.order(), "{name}");
    }
    Ok(())
}

/// A subgroup of index 2 in a Sylow 2-subgroup often has the same orbits through the base points.
/// Most elements of order 11 lie in neither factor, and their class is too large.
#[test]
fn the_guess_at_another_action_seldom_misses_a_class_that_few_elements_have() {
    let mut cx = Context::seeded(3);
    let chain = chain_of("Diagonal(PSL(2,11),Sym(2))", &mut cx);
    let misses = (0..40).filter(|_| Witnesses::default().guess_action(&chain, 1e9, &mut cx).unwrap().is_none());
    assert!(misses.count() <= 2);
}

#[test]
fn the_guess_at_another_action_takes_the_whole_abelian_subgroup() {
    for seed in 0..24 {
        let mut cx = Context::seeded(seed);
        let chain = chain_of("Subsets(PSL(2,32),2)", &mut cx);
        let images = Witnesses::default().guess_action(&chain, 1e9, &mut cx).unwrap();
        assert_eq!(images.map(|images| images[0].degree()), Some(33), "seed {seed}");
    }
}

#[test]
fn a_primitive_level_acts_on_its_sets_and_a_vain_guess_ends_with_its_effort() {
    let mut cx = Context::seeded(23);
    for (name, letters) in [("Subsets(A16,4)", 16), ("Subsets(S21,3)", 21)] {
        let chain = chain_of(name, &mut cx);
        let images = Witnesses::default().on_sets(&chain, &mut cx).unwrap().expect(name);
        assert_eq!(images[0].degree(), letters);
        let beside = |(&letter, image): (&u32, Perm)| Perm::side_by_side(&[chain.perm(letter).clone(), image]).unwrap();
        let both = Group::new(chain.generators_at(0).iter().zip(images).map(beside).collect::<Vec<_>>());
        assert_eq!(both.factored_order().unwrap(), *chain.order(), "{name}");
        let before = cx.lookups();
        Witnesses::default().guess_action(&chain, 5e6, &mut cx).unwrap();
        assert!(cx.lookups() - before < 7_000_000, "{name}: {}", cx.lookups() - before);
    }
}

#[test]
fn the_search_for_a_witness_builds_no_long_base_behind_a_spoiled_chain() {
    let mut cx = Context::seeded(12);
    for name in ["Direct(PSL(2,251),PSL(2,401))", "Wreath(PSL(2,401),C2)"] {
        let chain = chain_of(name, &mut cx);
        let points: Vec<u32> = (0..chain.degree() as u32).collect();
        for level in 0..chain.base().len() {
            let (tower, meter) = (twisted(&chain, level, &mut cx), Arc::default());
            let mut limited = Context::new(&Options::new().seed(1).memory_limit(1 << 20), &meter, 0);
            let found = Witnesses::default().find_base(&tower, &points, &mut Budget::new(1e-9), &mut limited);
            assert_eq!(found.err(), None, "{name} at level {level}");
        }
    }
}

#[test]
fn proofs_with_small_stabilizers_take_few_passes_and_refute_spoiled_chains() {
    for name in [
        "Product(PSL(2,2003),C2)",
        "Subsets(PGL(2,127),2)",
        "Diagonal(PSL(2,29),Sym(2))",
        "Direct(AGL(1,3001),Jacobi(11))",
    ] {
        let group = Group::named(name).unwrap();
        let fresh = Group::new(group.generators().unwrap().to_vec()).with_options(Options::new().seed(1).verify(true));
        assert_eq!(fresh.order(), group.order(), "{name}");
        assert!(fresh.statistics().passes < 6000.0, "{name}: {:?}", fresh.statistics());
        let (mut cx, reductions) = (Context::seeded(11), Witnesses::default());
        let (chain, points): (_, Vec<u32>) = (chain_of(name, &mut cx), (0..group.degree() as u32).collect());
        for tower in [incomplete_towers(&chain, &mut cx), vec![twisted(&chain, 1, &mut cx)]].concat() {
            let budget = &mut Budget::new(0.0);
            let verdict =
                Prover::with_base(&points, budget, Some(&reductions)).verify(Checks::new(&tower), &points, &mut cx);
            assert!(matches!(verdict, Ok(Verdict::Flawed(_))), "{name} at size {}", tower.size());
        }
    }
}

/// The last group has points outside the affine orbit that its stabilizer moves.
#[test]
fn a_formula_for_the_stabilizer_acts_as_its_words_do() -> crate::Result<()> {
    let (mut cx, mut found) = (Context::seeded(21), 0);
    for name in ["PSL(2,1009)", "PGammaL(2,1024)", "PSL(2,729)", "PGammaL(2,961)", "Direct(PGL(2,4099),S4)"] {
        let chain = chain_of(name, &mut cx).with_base_prefix(&[0, 1], &mut cx)?;
        let (below, points): (_, Vec<u32>) = (chain.tail(1), (0..chain.degree() as u32).collect());
        let base = Witnesses::default().find_base(&below, &points, &mut Budget::new(0.0), &mut cx)?;
        let Some(covered) = base.formula.map(|formula| Covered::new(formula, &below)) else { continue };
        found += 1;
        // The first word finds no room for the formula's table.
        let mut cramped = Context::new(&Options::new().memory_limit(0), &Arc::default(), 0);
        for trial in 0..20 {
            let word = below.random(&mut cx).then(&chain.random(&mut cx)).then(&below.random(&mut cx));
            let mut images = points.clone();
            covered.carry(&chain, &word, &mut images, if trial == 0 { &mut cramped } else { &mut cx })?;
            assert!(images == chain.evaluate(&word).images(), "{name}");
        }
        // The stabilizer is sound, and only the first level's relators show a label that is wrong on two points.
        for (tower, is_sound) in [(Tower::clone(&chain), true), (twisted(&chain, 0, &mut cx), false)] {
            let base = Witnesses::default().find_base(&below, &points, &mut Budget::new(0.0), &mut cx)?;
            let tower = Tower { levels: [&tower.levels[..1], &chain.levels[1..]].concat(), ..tower };
            let check = LevelCheck::new(&tower, 0, &mut cx)?.with_formula(base.formula);
            assert_eq!(check.run(&points, &mut cx)?.is_none(), is_sound, "{name}");
        }
    }
    assert!(found >= 4, "{found}");
    Ok(())
}

#[test]
fn a_suzuki_group_is_proved_with_far_fewer_relators_than_its_field_has_elements() {
    let mut cx = Context::seeded(31);
    let chain = chain_of("Sz(128)", &mut cx);
    let points: Vec<u32> = (0..chain.degree() as u32).collect();
    assert!(sifts(|cx| assert!(LevelCheck::new(&chain, 0, cx).unwrap().run(&points, cx).unwrap().is_none())) < 32);
    let tower = twisted(&chain, 0, &mut cx);
    assert!(LevelCheck::new(&tower, 0, &mut cx).unwrap().run(&points, &mut cx).unwrap().is_some());
}

fn sifts(work: impl FnOnce(&mut Context)) -> u64 {
    let meter = Arc::default();
    work(&mut Context::new(&Options::new().seed(1), &meter, 0));
    meter.statistics(1, Vec::new()).sifts
}

/// The group is S5 × S3 × A4 on triples, and the tower lacks the stabilizer in A4. Only the last generators show that.
#[test]
fn a_level_that_fails_along_blocks_shows_its_flaw_after_few_sifts() {
    let (mut cx, regular) = (Context::seeded(32), Group::named("Regular(S5)").unwrap());
    let on_digit = |perm: &Perm, (unit, count): (u32, u32)| {
        Perm::new(
            (0..1440)
                .map(|point| point - point / unit % count * unit + perm.image(point / unit % count) * unit)
                .collect(),
        )
    };
    let cycle = |points: &[u32], place| on_digit(&Perm::from_cycles(&[points]).unwrap(), place);
    let mut generators = vec![cycle(&[1, 2], (4, 3)), cycle(&[0, 1, 2], (4, 3))];
    generators.extend(regular.generators().unwrap().iter().map(|perm| on_digit(perm, (12, 120))));
    generators.extend([cycle(&[0, 1, 2], (1, 4)), cycle(&[0, 3, 1], (1, 4))]);
    let tower = tower_of(&generators, &[(0, generators.len()), (4, 1)], &mut cx);
    let (witness, check) = ([0, 1, 2, 4], |cx: &mut Context| LevelCheck::new(&tower, 0, cx).unwrap());
    let decided = sifts(|cx| assert!(check(cx).decide(&witness, 4 * witness.len(), cx).unwrap().is_some()));
    let plain = sifts(|cx| assert!(check(cx).run(&witness, cx).unwrap().is_some()));
    assert!(decided < 1000 && plain > 4000, "{decided}, {plain}");
}
