//! Negative controls: towers that are spoiled on purpose must fail both tests.

mod building;
mod proofs;

use statrs::distribution::{Binomial, DiscreteCDF};

use crate::chain::prove::rounds::Plan;
use crate::chain::prove::sample;
use crate::chain::prove::spot_checks::{Probes, Spot};
use crate::chain::sift::flaws::Flaw;
use crate::chain::sift::residues::Witness;
use crate::chain::store::tower::Level;
use crate::chain::store::tree::Search;
use crate::chain::{Alphabet, Chain, Draft, Letter, Tower, Tree, Word};
use crate::context::{Budget, Context};
use crate::recognize::Witnesses;
use crate::{Group, Options, Perm};

const GROUPS: [&str; 9] = [
    "M24",
    "S9",
    "PSL(2,251)",
    "AGL(3,3)",
    "Wreath(C2,C16)",
    "Dihedral(360)",
    "Direct(PSL(2,31),C2)",
    "Product(Wreath(S3,S3),GL(2,5))",
    "Direct(A7,Dihedral(120))",
];

fn chain_of(name: &str, cx: &mut Context) -> Chain {
    let group = Group::named(name).unwrap();
    let draft = Draft::of(group.degree(), group.generators().unwrap(), cx).unwrap();
    draft.prove(&mut Budget::new(0.0), &Witnesses::default(), cx).unwrap()
}

/// The tower of the first `levels` levels without some labels, with closed orbits. The generators stay.
fn spoiled(chain: &Chain, levels: usize, removed: &[Letter], cx: &mut Context) -> Tower {
    let mut tower = Tower { base: chain.base()[..levels].to_vec(), levels: Vec::new(), ..Tower::clone(chain) };
    let mut labels: Vec<Letter> = Vec::new();
    for level in (0..levels).rev() {
        labels.extend(chain.tree(level).labels().filter(|label| !removed.contains(label)));
        labels.extend(chain.generators_at(0).iter().filter(|_| level == 0));
        let Search::Shallow(tree) = Tree::search(chain, chain.base()[level], &labels, usize::MAX, cx).unwrap() else {
            panic!("no depth was ruled out");
        };
        tower.levels.insert(0, Level::new(tree, labels.clone()));
    }
    tower
}

/// A tower with no products. Each level has a base point, and so many of the first generators as its labels.
pub(in crate::chain) fn tower_of(generators: &[Perm], levels: &[(u32, usize)], cx: &mut Context) -> Tower {
    let mut tower = Tower::new(generators[0].degree());
    tower.generators = tower.alphabet.add_generators(generators, 0, cx).unwrap();
    for &(point, count) in levels {
        let labels = tower.generators[..count].to_vec();
        let Search::Shallow(tree) = Tree::search(&tower, point, &labels, usize::MAX, cx).unwrap() else {
            panic!("no depth was ruled out");
        };
        tower.base.push(point);
        tower.levels.push(Level::new(tree, labels));
    }
    tower
}

/// Towers without the last base point, without one strong generator, and with only one for some level.
fn all_incomplete_towers(chain: &Chain, cx: &mut Context) -> Vec<Tower> {
    let levels = chain.base().len();
    let mut towers = vec![spoiled(chain, levels.saturating_sub(1), &[], cx)];
    for tree in chain.trees().skip(1) {
        let labels: Vec<Letter> = tree.labels().collect();
        towers.extend([&labels[..1], &labels[1..], &labels[..]].map(|removed| spoiled(chain, levels, removed, cx)));
    }
    towers.retain(|tower| tower.size() != *chain.order());
    towers
}

/// The same, where there must be several.
fn incomplete_towers(chain: &Chain, cx: &mut Context) -> Vec<Tower> {
    let towers = all_incomplete_towers(chain, cx);
    assert!(towers.len() >= 2);
    towers
}

#[test]
fn one_round_of_the_random_test_catches_a_spoiled_chain_at_the_proved_rate() {
    let rounds = 120 * std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let least = Binomial::new(sample::PRODUCT_RATE, rounds).unwrap();
    let mut cx = Context::seeded(1);
    for name in GROUPS {
        let chain = chain_of(name, &mut cx);
        let points: Vec<u32> = (0..chain.degree() as u32).collect();
        assert!(sample::run(&chain, &points, 50, 50, &mut cx).unwrap().is_none(), "{name}");
        for tower in incomplete_towers(&chain, &mut cx) {
            let caught = (0..rounds).filter(|_| sample::run(&tower, &points, 1, 1, &mut cx).unwrap().is_some()).count();
            assert!(least.cdf(caught as u64) > 1e-4, "{name} at size {}: {caught} of {rounds}", tower.size());
        }
    }
}

/// The tower where one label of a level is wrong on two points, and is a further generator.
fn twisted(chain: &Chain, level: usize, cx: &mut Context) -> Tower {
    let label = chain.tree(level).letters()[0];
    let free: Vec<u32> = (0..chain.degree() as u32).filter(|point| !chain.base().contains(point)).collect();
    let swap = Perm::from_cycles(&[[free[cx.below(100)], free[100 + cx.below(100)]]]).unwrap();
    let perm = |letter| if letter == label { chain.perm(letter) * &swap } else { chain.perm(letter).clone() };
    let perms: Vec<Perm> = (0..2 * chain.recipes().len() as Letter).step_by(2).map(perm).collect();
    let mut tower = Tower { alphabet: Alphabet::new(chain.degree()), ..Tower::clone(chain) };
    tower.alphabet.add_generators(&perms, 0, cx).unwrap();
    let generators = [chain.generators_at(0), &[label]].concat();
    Tower { generators, ..spoiled(&Chain::proved(tower), chain.base().len(), &[], cx) }
}

/// Whether the test in rounds finds a flaw, which must be a true one.
fn fails_rounds(tower: &Tower, plan: Plan, cx: &mut Context) -> bool {
    let (points, probes): (Vec<u32>, _) = ((0..tower.degree() as u32).collect(), Probes::of(tower, cx).unwrap());
    let flaw = plan.test(tower, &points, &probes, cx).unwrap();
    flaw.inspect(|flaw| {
        assert!(tower.factor(&tower.evaluate(&flaw.word), &Context::seeded(0)) == Ok(None), "a member was blamed")
    })
    .is_some()
}

#[test]
fn one_round_with_its_spot_checks_catches_a_spoiled_chain_at_the_proved_rate() {
    let rounds = 30 * std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let mut cx = Context::seeded(5);
    for (name, trials) in GROUPS.into_iter().zip([1, 2].into_iter().cycle()) {
        let (chain, plan) = (chain_of(name, &mut cx), Plan { rounds: 1, trials });
        let least = Binomial::new(1.0 - 0.5f64.powi(trials as i32), rounds).unwrap();
        assert!(!fails_rounds(&chain, Plan { rounds: 8, trials }, &mut cx), "{name}");
        for tower in incomplete_towers(&chain, &mut cx).iter().filter(|tower| !tower.base().is_empty()) {
            let caught = (0..rounds).filter(|_| fails_rounds(tower, plan, &mut cx)).count();
            assert!(least.cdf(caught as u64) > 1e-4, "{name} at size {}: {caught} of {rounds}", tower.size());
        }
    }
}

#[test]
fn the_trials_catch_a_label_that_is_wrong_on_two_points_where_spot_checks_miss_it() {
    let mut cx = Context::seeded(6);
    let group = Group::named("PGL(2,20011)").unwrap();
    let draft = Draft::of(group.degree(), group.generators().unwrap(), &mut cx).unwrap();
    let chain = draft.finish(&group.factored_order().unwrap(), &mut cx).unwrap();
    let points: Vec<u32> = (0..chain.degree() as u32).collect();
    for (level, trials) in [(0, 1), (1, 4), (2, 1)] {
        let (tower, plan) = (twisted(&chain, level, &mut cx), Plan { rounds: 1, trials });
        let spotted = (0..40).filter(|_| Spot::check(&tower, &Probes::All, 1, 0, &mut cx).unwrap().is_some()).count();
        let flaws: Vec<_> = (0..40).filter_map(|_| plan.run_trials(&tower, &points, &mut cx).unwrap()).collect();
        assert!(spotted < 5 && flaws.len() >= 20, "level {level}: {spotted} and {} of 40", flaws.len());
        assert!(flaws.iter().all(|flaw| tower.factor(&tower.evaluate(&flaw.word), &Context::seeded(0)) == Ok(None)));
    }
}

#[test]
fn spot_checks_probe_an_orbit_of_two_points_beside_a_long_cycle() {
    let mut cx = Context::seeded(7);
    let turn = Perm::from_cycles(&[(0..1001).collect(), vec![1001, 1002]]).unwrap();
    let mut draft = Draft::within(1003, &[0, 1001]);
    draft.add_generator(&turn, &mut cx).unwrap();
    let chain = draft.finish(&crate::Factored::of(2002), &mut cx).unwrap();
    let tower = spoiled(&chain, 1, &[], &mut cx);
    assert!(Spot::check(&tower, &Probes::All, 1, 0, &mut cx).unwrap().is_none());
    assert!(Spot::check(&tower, &Probes::of(&tower, &mut cx).unwrap(), 60, 0, &mut cx).unwrap().is_some());
}

#[test]
fn plans_meet_the_bound_whatever_share_of_the_spot_checks_fails() {
    for (error, trials) in [0.49, 0.25, 1e-3, 2.5e-10, 1e-100].into_iter().flat_map(|e| [1, 2, 3, 4].map(|t| (e, t))) {
        let plan = Plan::with(trials, error);
        let (forms, subproducts) = plan.spots();
        for (eta, zeta) in (0..=200).flat_map(|i| (0..=200).map(move |j| (f64::from(i) / 2e4, f64::from(j) / 2e3))) {
            // The worst round has all of the mean of e on values of x where every trial passes.
            let (trial, blind) = (0.5 + 32.0 * eta + 2.0 * zeta, 16.0 * eta + 4.0 * zeta);
            // A single trial is linear in e, so only its mean counts.
            let round = (trial.powi(plan.trials as i32) + if plan.trials == 1 { blind / 2.0 } else { blind }).min(1.0);
            let spots = (1.0 - eta).powi(forms as i32) * (1.0 - zeta).powi(subproducts as i32);
            assert!(spots * round.powi(plan.rounds as i32) <= error, "{plan:?} at {eta}, {zeta}");
        }
    }
}

#[test]
fn trials_are_shared_only_on_a_wide_witness_and_less_where_the_base_is_long() {
    let mut cx = Context::seeded(1);
    let [short, long] = ["Cyclic(100000)", "Wreath(C2,C16)"].map(|name| chain_of(name, &mut cx));
    let plans =
        [(&short, 100_000), (&short, 40_000), (&long, 32)].map(|(chain, width)| Plan::new(chain, width, 2.5e-10));
    assert_eq!(plans, [4, 1, 1].map(|trials| Plan::with(trials, 2.5e-10)));
}

#[test]
fn trial_counts_meet_the_bound_for_every_distance_from_a_subgroup() {
    for error in [0.49, 0.25, 1e-3, 2.5e-10, 1e-100] {
        let (products, with_generators) = sample::trials(error);
        for delta in (0..=1000).map(|step| f64::from(step) / 6000.0) {
            let generators_pass = if delta < sample::PRODUCT_RATE { 0.5 + delta } else { 1.0 };
            let chance = (1.0 - delta).powi(products as i32) * generators_pass.powi(with_generators as i32);
            assert!(chance <= error, "{error} at {delta}");
        }
    }
    assert_eq!(sample::trials(2.5e-10), (122, 32));
}

#[test]
fn a_base_longer_than_the_first_probes_is_found_by_settling_alone() {
    let group = Group::named("Wreath(S5,C12)").unwrap();
    let mut cx = Context::seeded(3);
    let mut draft = Draft::of(group.degree(), group.generators().unwrap(), &mut cx).unwrap();
    draft.settle(&mut cx).unwrap();
    assert!(draft.base().len() > 24, "{}", draft.size());
}

#[test]
fn las_vegas_stays_right_with_a_badly_biased_random_source() {
    let answers = |group: Group| {
        let analysis = group.analyze().unwrap();
        let (socle, derived) = (group.socle().unwrap(), group.derived_subgroup().unwrap());
        let groups = [&group, &analysis.radical, &analysis.fitting, &analysis.center, &socle, &derived];
        assert!(groups.iter().all(|group| group.certainty().unwrap().is_certain()));
        (groups.map(|group| group.order().unwrap()), analysis.composition_summary())
    };
    for name in GROUPS {
        let named = |options| Group::named(name).unwrap().with_options(options);
        let expected = answers(named(Options::new().seed(0).verify(true)));
        for seed in 0..3 {
            let biased = Options { biased: true, ..Options::new().seed(seed) };
            assert_eq!(answers(named(biased.clone()).with_order(expected.0[0].clone())), expected, "{name}, {seed}");
            assert_eq!(answers(named(biased.verify(true))), expected, "{name}, {seed}");
        }
    }
}

#[test]
fn each_layout_of_a_witness_finds_the_one_word_that_moves_a_point() {
    const DEGREE: u32 = 18_000;
    let mut cx = Context::seeded(4);
    let turn = Perm::new((0..DEGREE).map(|point| point - point % 6 + (point + 1) % 6).collect());
    let sparse: Vec<u32> = (0..DEGREE).step_by(18).collect();
    for point in [0, 9_000, DEGREE - 18] {
        let swap = Perm::from_cycles(&[[point, point + 3]]).unwrap();
        let mut draft = Draft::of(DEGREE as usize, &[turn.clone(), swap], &mut cx).unwrap();
        draft.settle(&mut cx).unwrap();
        let identity = |i: usize| Word::of(2).then(&vec![(i % 2) as Letter; 6 * (1 + i % 5)]).then(&[2]);
        let mut words: Vec<Word> = (0..100).map(identity).collect();
        let all: Vec<u32> = (0..DEGREE).collect();
        for witness in
            [Witness::plain(&all), Witness::plain(&sparse), Witness::clustered(&draft, &all, &mut cx).unwrap()]
        {
            assert_eq!(witness.find_moved(&draft, &words, &mut cx), Ok(None));
            for index in [0, 37, 99] {
                words[index] = identity(index).then(&[2]);
                assert_eq!(witness.find_moved(&draft, &words, &mut cx), Ok(Some((index, point))));
                words[index] = identity(index);
            }
        }
    }
}

/// Fewer words than a batch are sifted one by one. The base is cut short, so that some flaws show on the witness alone.
#[test]
fn words_side_by_side_show_the_flaw_that_one_of_them_shows_alone() {
    let (mut cx, mut outcomes) = (Context::seeded(5), [0; 3]);
    for name in ["Direct(M12,Cyclic(16500))", "AGL(3,27)"] {
        let (chain, cx) = (chain_of(name, &mut cx), &mut cx);
        let (witness, last) = (Witness::plain(chain.base()), chain.base().len() - 1);
        let removed: Vec<Letter> = chain.tree(last).labels().skip(1).collect();
        for tower in [Tower::clone(&chain), spoiled(&chain, last, &[], cx), spoiled(&chain, last + 1, &removed, cx)] {
            for (level, place) in [(0, 0), (0, 45), (1, 89), (2, 17)] {
                let mut words: Vec<Word> = (0..90).map(|_| tower.random_at(level, cx)).collect();
                words[place] = chain.random_at(level, cx).then(&chain.random_at(level, cx));
                let [together, alone] = [&words[..], &words[place..=place]]
                    .map(|words| Flaw::among(&tower, level, words, &witness, cx).unwrap().map(|f| (f.word, f.moved)));
                outcomes[alone.as_ref().map_or(0, |flaw| 1 + usize::from(flaw.1.is_some()))] += 1;
                assert_eq!(together, alone, "{name}");
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 2), "{outcomes:?}");
}

/// The recipes of a stabilizer's labels have letters that do not keep its orbits.
#[test]
fn labels_that_are_multiplied_within_clusters_move_what_their_tables_move() {
    let mut cx = Context::seeded(8);
    let chain = chain_of("Flips(S4,2100)", &mut cx);
    let all: Vec<u32> = (0..chain.degree() as u32).collect();
    for level in 0..3 {
        let tower = chain.tail(level);
        let witness = Witness::clustered(&tower, &all, &mut cx).unwrap();
        let residue = |cx: &mut Context| {
            let word = tower.random(cx).then(&tower.random(cx));
            word.clone().over(&tower.reduce(&word).unwrap())
        };
        let mut words: Vec<Word> = (0..20).map(|_| residue(&mut cx)).collect();
        assert_eq!(witness.find_moved(&tower, &words, &mut cx), Ok(None));
        words[7] = words[7].clone().then(&tower.tree(0).letters()[..1]);
        let (index, point) = witness.find_moved(&tower, &words, &mut cx).unwrap().unwrap();
        assert!(index == 7 && tower.image(&words[7], point) != point);
    }
}

#[test]
fn a_draft_that_has_seen_a_gap_does_not_settle() {
    let group = Group::named("Dihedral(1000)").unwrap();
    let short = (0..1000).filter(|&seed| {
        let mut cx = Context::seeded(seed);
        let mut draft = Draft::of(1000, group.generators().unwrap(), &mut cx).unwrap();
        draft.settle(&mut cx).unwrap();
        draft.base().len() < 2
    });
    // Ten test words all miss the reflection about once in a hundred times.
    assert!(short.count() < 20);
}
