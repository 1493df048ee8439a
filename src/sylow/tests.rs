//! Sylow subgroups in every kind of group. An order and membership prove each answer, but for the normalizer.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::kind::tests::{CHAIN, LAYERS, Random, for_all, groups, held};
use crate::tests::cycles::parsed;
use crate::{BigUint, Error, Group, Options, Perm, Result};

/// Primitive groups of each type, imprimitive actions of almost simple groups, and giants.
const NAMED: [&str; 16] = [
    "M12",
    "M24",
    "PSL(2,17)",
    "PGL(2,25)",
    "PSL(3,4)",
    "AGL(4,2)",
    "AGL(2,7)",
    "Subsets(S9,3)",
    "Subsets(S16,2)",
    "Tuples(S6,2)",
    "ProductWreath(PSL(2,5),S3)",
    "Regular(S5)",
    "Wreath(A6,Dihedral(4))",
    "S37",
    "A36",
    "Direct(A33,Wreath(C3,S9))",
];

fn group_and_prime(most: usize, seed: u64, rng: &mut Random) -> Result<(Group, u64)> {
    let (degree, generators) = match rng.random_bool(0.3) {
        true => {
            Group::named(NAMED.choose(rng).unwrap()).and_then(|own| Ok((own.degree(), own.generators()?.to_vec())))?
        }
        false => groups::random(most, rng)?,
    };
    let group = held(degree, &generators, *[CHAIN, LAYERS, 4].choose(rng).unwrap(), seed);
    let primes: Vec<u64> = group.factored_order()?.primes().chain([2, 2, 3, 5]).collect();
    Ok((group, *primes.choose(rng).unwrap()))
}

fn assert_sylow(sylow: &Group, group: &Group, prime: u64) -> Result<()> {
    let order = group.factored_order()?.part(prime);
    assert_eq!((sylow.factored_order()?, sylow.degree()), (order.clone(), group.degree()));
    assert_eq!(Group::new(sylow.generators()?.to_vec()).factored_order()?, order);
    assert!(sylow.is_subgroup_of(group)?);
    Ok(())
}

fn conjugate(group: &Group, by: &Perm) -> Result<Group> {
    Ok(Group::new(group.generators()?.iter().map(|own| own.conjugate(by))))
}

/// PGL(2,7) exchanges the points and the lines on which its socle acts.
#[test]
fn a_simple_factor_may_act_in_two_ways() -> Result<()> {
    let twice = Group::named("PGL(2,7)")?;
    let both = twice.action_on_cosets(&twice.derived_subgroup()?.search_normalizer(&four_group(&twice)?)?)?.image();
    assert_eq!(both.degree(), 14);
    for long_base in [CHAIN, LAYERS] {
        let group = held(14, both.generators()?, long_base, 0);
        let sylow = group.sylow_subgroup(2)?;
        assert_sylow(&sylow, &group, 2)?;
        assert_eq!(group.sylow_normalizer(&sylow)?.order()?, group.search_normalizer(&sylow)?.order()?);
    }
    Ok(())
}

/// The tests allow one guess at each stage.
#[test]
fn a_search_takes_over_where_guessed_centralizers_do_not_lead_on() -> Result<()> {
    let mut searches = 0;
    for seed in 0..12 {
        let group = Group::named_with("M12", Options::new().seed(seed))?;
        let sylow = group.sylow_subgroup(2)?;
        searches += usize::from(group.statistics().search_nodes > 0);
        assert_sylow(&sylow, &group, 2)?;
    }
    assert!((1..12).contains(&searches), "{searches}");
    Ok(())
}

fn four_group(group: &Group) -> Result<Group> {
    let sylow = group.derived_subgroup()?.sylow_subgroup(2)?;
    let center = sylow.center()?.generators()?.iter().find(|own| !own.is_identity()).unwrap().clone();
    let other = sylow.elements()?.find(|own| own.order() == 2u32.into() && *own != center).unwrap();
    Ok(Group::new([center, other]))
}

#[test]
fn sylow_subgroups_hold_and_conjugate_p_subgroups() {
    for_all(300, |seed, rng| {
        let (group, prime) = group_and_prime(60, seed, rng)?;
        let sylow = group.sylow_subgroup(prime)?;
        assert_sylow(&sylow, &group, prime)?;
        let part =
            Group::new((0..rng.random_range(0..3)).map(|_| sylow.random_element(rng)).collect::<Result<Vec<_>>>()?);
        let by = group.random_element(rng)?;
        let (part, whole) = (conjugate(&part, &by)?, conjugate(&sylow, &by)?);
        let around = group.sylow_subgroup_containing(prime, &part)?;
        assert_sylow(&around, &group, prime)?;
        assert!(part.is_subgroup_of(&around)?);
        let found = group.sylow_conjugator(prime, &whole, &sylow)?;
        assert!(group.contains(&found)? && conjugate(&whole, &found)?.equals(&sylow)?);
        Ok(())
    });
}

#[test]
fn normalizers_agree_with_the_list_or_the_search() {
    for_all(200, |seed, rng| {
        let (group, prime) = group_and_prime(24, seed, rng)?;
        let normal = if rng.random() {
            group.clone()
        } else {
            group.normal_closure(&Group::new([group.random_element(rng)?]))?
        };
        let sylow = normal.sylow_subgroup(prime)?;
        let normalizes = |by: &Perm| {
            sylow.generators()?.iter().try_fold(true, |all, own| Ok(all && sylow.contains(&own.conjugate(by))?))
        };
        let order: BigUint = match group.order()? < 5000u32.into() {
            true => group.elements()?.map(|own| normalizes(&own).map(usize::from)).sum::<Result<usize>>()?.into(),
            false => group.search_normalizer(&sylow)?.order()?,
        };
        let found = group.sylow_normalizer(&sylow)?;
        assert_eq!((found.order()?, Group::new(found.generators()?.to_vec()).order()?), (order.clone(), order));
        for own in found.generators()? {
            assert!(group.contains(own)? && normalizes(own)?);
        }
        Ok(())
    });
}

#[test]
fn wrong_arguments_are_refused() -> Result<()> {
    let (group, swap) = (Group::named("S5")?, parsed("(1,2)"));
    assert_eq!(group.sylow_subgroup(6).err(), Some(Error::NotPrime(6)));
    assert!(
        group.sylow_subgroup((1 << 61) - 1)?.is_trivial()?
            && Group::named("S50")?.sylow_subgroup((1 << 61) - 1)?.is_trivial()?
    );
    assert!(matches!(group.sylow_subgroup_containing(2, &parsed("(5,6)")), Err(Error::NotMember { .. })));
    assert!(matches!(group.sylow_subgroup_containing(3, &swap), Err(Error::InvalidArgument(_))));
    assert!(matches!(group.sylow_conjugator(2, &swap, &swap), Err(Error::InvalidArgument(_))));
    assert!(matches!(group.sylow_normalizer(&swap), Err(Error::InvalidArgument(_))));
    Ok(())
}

#[test]
fn the_largest_primes_give_the_trivial_group() -> Result<()> {
    let (group, trivial, prime) = (Group::named("Wreath(C3,S40)")?, parsed("()"), u64::MAX - 58);
    assert!(group.sylow_subgroup(prime)?.is_trivial()?);
    assert!(group.sylow_subgroup_containing(prime, &trivial)?.is_trivial()?);
    Ok(())
}
