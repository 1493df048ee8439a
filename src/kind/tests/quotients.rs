//! Cores and normal subgroups of quotients, against lists of elements, and in layers against chains.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rustc_hash::FxHashSet;

use super::groups::{random, word};
use super::{CHAIN, LAYERS, Random, afresh, for_all, held};
use crate::tests::cycles::parsed;
use crate::{Error, Group, Perm, Result};

pub type Elements = FxHashSet<Perm>;

/// All that steps by the generators reach from the first.
fn reached(first: Perm, generators: &[Perm], step: fn(&Perm, &Perm) -> Perm) -> Elements {
    let (mut found, mut pending) = (Elements::from_iter([first.clone()]), vec![first]);
    while let Some(element) = pending.pop() {
        pending.extend(generators.iter().map(|g| step(&element, g)).filter(|next| found.insert(next.clone())));
    }
    found
}

pub fn list(generators: &[Perm]) -> Elements {
    reached(Perm::identity(), generators, |a, b| a * b)
}

/// A random group with at most so many elements.
pub fn small(most: u32, rng: &mut Random) -> Result<(usize, Vec<Perm>)> {
    let (degree, generators) = random(20, rng)?;
    let order = held(degree, &generators, CHAIN, 0).order()?;
    if order <= most.into() && order > 3u32.into() { Ok((degree, generators)) } else { small(most, rng) }
}

/// A power of a random element.
fn element(generators: &[Perm], rng: &mut Random) -> Perm {
    let (one, other) = (word(generators, rng), word(generators, rng));
    if rng.random_bool(0.3) { one.commutator(&other) } else { one }.pow(*[1, 1, 2, 3, 4, 6, 12].choose(rng).unwrap())
}

/// Generators of a normal subgroup.
fn normal(group: &Group, rng: &mut Random) -> Result<Vec<Perm>> {
    let found = match rng.random_range(0..4) {
        0 => group.center()?,
        1 => group.chief_series()?.choose(rng).map_or(group.clone(), |factor| factor.term().clone()),
        _ => group.normal_closure(&Group::new([element(group.generators()?, rng)]))?,
    };
    Ok(found.generators()?.to_vec())
}

/// Generators of a group that is often no subgroup, and often has a core.
pub fn container(group: &Group, rng: &mut Random) -> Result<Vec<Perm>> {
    let (own, degree) = (group.generators()?, group.degree() as u32);
    let mut generators = if rng.random_bool(0.7) { normal(group, rng)? } else { Vec::new() };
    let mut points: Vec<u32> = (0..degree + 1).collect();
    points.shuffle(rng);
    let stray = Perm::from_cycles(&[&points[..rng.random_range(2..4).min(points.len())]])?;
    match rng.random_range(0..6) {
        0 => generators.push(element(own, rng)),
        1 | 2 => generators.extend([element(own, rng), element(own, rng)]),
        3 => generators.extend_from_slice(group.pointwise_stabilizer(&[rng.random_range(0..degree)])?.generators()?),
        4 => generators = own.iter().map(|g| g.conjugate(&stray)).collect(),
        _ => generators.extend([element(own, rng), stray]),
    }
    // Products of neighbours hide which generators lie in the core.
    for place in (1..generators.len()).filter(|_| degree % 2 == 0) {
        generators[place] = &generators[place] * &generators[place - 1];
    }
    if generators.len() > 1 && degree % 2 == 0 {
        generators[0] = &generators[0] * &generators[generators.len() - 1];
    }
    Ok(generators)
}

fn is(found: &Group, expected: &Elements, what: &str) -> Result<()> {
    assert_eq!(found.order()?, expected.len().into(), "{what}");
    assert!(list(found.generators()?) == *expected, "{what}");
    Ok(())
}

/// The normal closures of K with each conjugacy class.
fn closures(group: &[Perm], normal: &[Perm]) -> Vec<(Vec<Perm>, Elements)> {
    let (mut seen, mut closures) = (list(normal), Vec::new());
    for element in list(group) {
        if !seen.contains(&element) {
            let class = reached(element, group, Perm::conjugate);
            let closure = few(normal.iter().chain(&class).cloned().collect());
            if closures.iter().all(|known: &(_, Elements)| known.1 != closure.1) {
                closures.push(closure);
            }
            seen.extend(class);
        }
    }
    closures
}

/// Some of the generators that generate the same group, and its elements.
fn few(generators: Vec<Perm>) -> (Vec<Perm>, Elements) {
    let (mut kept, mut elements) = (Vec::new(), list(&[]));
    for generator in generators {
        if !elements.contains(&generator) {
            kept.push(generator);
            elements = list(&kept);
        }
    }
    (kept, elements)
}

fn is_solvable_over(group: &[Perm], normal: &[Perm]) -> bool {
    let all = list(group);
    let commutators = all.iter().flat_map(|a| group.iter().map(move |b| a.commutator(b)));
    let (derived, elements) = few(normal.iter().cloned().chain(commutators).collect());
    all.len() == list(normal).len() || elements.len() < all.len() && is_solvable_over(&derived, normal)
}

fn quotient_against_lists(seed: u64, rng: &mut Random) -> Result<()> {
    let (degree, generators) = small(1_500, rng)?;
    let plain = held(degree, &generators, CHAIN, seed);
    let (k, h) = (normal(&plain, rng)?, normal(&plain, rng)?);
    let (all, below) = (list(&generators), list(&k));
    let centralizing = |of: &[Perm]| -> Elements {
        all.iter().filter(|g| of.iter().all(|x| below.contains(&g.commutator(x)))).cloned().collect()
    };
    let closures = closures(&generators, &k);
    // The closures that pass a test generate the largest normal subgroup that does.
    let largest = |test: &dyn Fn(&[Perm], usize) -> bool| {
        let passed = closures.iter().filter(|(own, elements)| test(own, elements.len() / below.len()));
        few(k.iter().chain(passed.flat_map(|closure| &closure.0)).cloned().collect()).1
    };
    let p_core = |prime: usize| largest(&|_, index| (0..20).any(|exponent| prime.pow(exponent) == index));
    let (radical, cores) = (largest(&|closure, _| is_solvable_over(closure, &k)), [2, 3, 5, 7].map(p_core));
    let fitting = few(cores.iter().flatten().cloned().collect()).1;
    for long_base in [CHAIN, LAYERS] {
        let [group, modulo, of] = [&generators, &k, &h].map(|own| held(degree, own, long_base, seed));
        is(&group.center_modulo(&modulo)?, &centralizing(&generators), "centre")?;
        is(&group.centralizer_modulo(&of, &modulo)?, &centralizing(&h), "centralizer")?;
        is(&group.solvable_radical_modulo(&modulo)?, &radical, "radical")?;
        is(&group.p_core_modulo(2, &modulo)?, &cores[0], "2-core")?;
        is(&group.p_core_modulo(3, &modulo)?, &cores[1], "3-core")?;
        is(&group.fitting_subgroup_modulo(&modulo)?, &fitting, "Fitting subgroup")?;
        // A subgroup normalizes both, and need hold neither.
        let part = [element(&generators, rng), element(&generators, rng)];
        let expected = list(&part).intersection(&centralizing(&h)).cloned().collect();
        is(&held(degree, &part, long_base, seed).centralizer_modulo(&of, &modulo)?, &expected, "from outside")?;
    }
    Ok(())
}

fn core_against_lists(seed: u64, rng: &mut Random) -> Result<()> {
    let (degree, generators) = small(3_000, rng)?;
    let other = Group::new(container(&held(degree, &generators, CHAIN, seed), rng)?);
    let mut core: Elements = list(&generators).into_iter().filter(|g| other.contains(g) == Ok(true)).collect();
    while let Some(leaving) = core.iter().find(|x| generators.iter().any(|g| !core.contains(&x.conjugate(g)))).cloned()
    {
        core.remove(&leaving);
    }
    [CHAIN, LAYERS].into_iter().try_for_each(|long_base| {
        let found = held(degree, &generators, long_base, seed).core(&other)?;
        assert_eq!(found.degree(), degree);
        is(&found, &core, "core")
    })
}

/// The two forms share the algorithms, but take other series and other kernels.
fn layers_against_chains(seed: u64, rng: &mut Random) -> Result<()> {
    let (degree, generators) = random(40, rng)?;
    let [layers, chain] = [LAYERS, CHAIN].map(|long_base| held(degree, &generators, long_base, seed));
    let [modulo, of, other] = [normal(&chain, rng)?, normal(&chain, rng)?, container(&chain, rng)?].map(Group::new);
    let answers = |group: &Group| -> Result<_> {
        let (modulo, prime) = (group.normal_closure(&modulo)?, 2 + seed % 2);
        Ok([
            group.core(&other)?,
            group.center_modulo(&modulo)?,
            group.centralizer_modulo(&of, &modulo)?,
            group.solvable_radical_modulo(&modulo)?,
            group.p_core_modulo(prime, &modulo)?,
            group.fitting_subgroup_modulo(&modulo)?,
        ])
    };
    for (index, (found, expected)) in answers(&layers)?.iter().zip(answers(&chain)?).enumerate() {
        assert_eq!(found.factored_order()?, expected.factored_order()?, "answer {index}");
        assert!(afresh(found)?.equals(&expected)? && expected.is_normal_in(&chain)?, "answer {index}");
    }
    Ok(())
}

#[test]
fn normal_subgroups_of_quotients_are_those_of_the_lists() {
    for_all(60, quotient_against_lists);
}

#[test]
fn cores_are_those_of_the_lists() {
    for_all(60, core_against_lists);
}

#[test]
fn layers_and_chains_agree_on_cores_and_quotients() {
    for_all(60, layers_against_chains);
}

#[test]
fn a_subgroup_that_is_not_normal_is_refused_with_a_witness() -> Result<()> {
    for (name, long_base) in [("S4", CHAIN), ("S4", LAYERS), ("S40", CHAIN)] {
        let named = Group::named(name)?;
        let (group, swap) = (held(named.degree(), named.generators()?, long_base, 0), parsed("(1,2)"));
        let even = group.derived_subgroup()?;
        let calls = [
            group.center_modulo(&swap),
            group.centralizer_modulo(&even, &swap),
            group.solvable_radical_modulo(&swap),
            group.p_core_modulo(2, &swap),
            group.fitting_subgroup_modulo(&swap),
        ];
        for call in calls {
            let Err(Error::NotNormal { element, conjugator }) = call else { panic!("{name}: {call:?}") };
            assert!(swap.contains(&element)? && group.contains(&conjugator)?);
            assert!(!swap.contains(&element.conjugate(&conjugator))?);
        }
        assert_eq!(group.p_core_modulo(4, &even).err(), Some(Error::NotPrime(4)));
        assert!(matches!(even.center_modulo(&swap), Err(Error::NotMember { .. })));
    }
    let (group, four) = (Group::named("S4")?, parsed("(1,2)(3,4), (1,3)(2,4)"));
    assert!(matches!(group.centralizer_modulo(&parsed("(1,2)"), &four), Err(Error::NotNormal { .. })));
    Ok(())
}

#[test]
fn giants_need_no_chain() -> Result<()> {
    let (group, even) = (Group::named("S3000")?, Group::named("A3000")?);
    assert!(group.center_modulo(&even)?.equals(&group)? && group.p_core_modulo(3, &even)?.equals(&even)?);
    assert!(group.core(&even)?.equals(&even)? && even.core(&Group::named("S3001")?)?.equals(&even)?);
    assert!(group.core(&Group::named("S2999")?)?.is_trivial()? && group.core(&Group::named("C3000")?)?.is_trivial()?);
    Ok(())
}
