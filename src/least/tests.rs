//! Against listing the orbit or the double coset. In these tests every search but the shortest takes the long way.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::SliceRandom;

use crate::kind::tests::{CHAIN, LAYERS, for_all, groups, held};
use crate::tests::cycles::parsed;
use crate::{Group, Perm};

type Images<'a> = &'a dyn Fn(&[u32]) -> Vec<Vec<u32>>;

/// The least of the lists that some maps reach from the first, unless they are too many.
fn least_reached(first: Vec<u32>, maps: &[Images]) -> Option<Vec<u32>> {
    let (mut seen, mut open) = (BTreeSet::from([first.clone()]), vec![first]);
    while let Some(list) = open.pop().filter(|_| seen.len() < 20_000) {
        open.extend(maps.iter().flat_map(|map| map(&list)).filter(|next| seen.insert(next.clone())));
    }
    seen.first().cloned().filter(|_| seen.len() < 20_000)
}

fn image(set: &[u32], perm: &Perm) -> Vec<u32> {
    set.iter().map(|&point| perm.image(point)).collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn the_least_image_is_that_of_the_orbit_in_every_kind() {
    for_all(150, |seed, rng| {
        let (degree, generators) = groups::random(20, rng)?;
        let share = rng.random::<f64>();
        let set: Vec<u32> = (0..degree as u32).filter(|_| rng.random_bool(share)).collect();
        let listed = least_reached(set.clone(), &[&|set| generators.iter().map(|perm| image(set, perm)).collect()]);
        let mut least = listed;
        for long_base in [CHAIN, LAYERS] {
            let group = held(degree, &generators, long_base, seed);
            let group = group.clone().with_options(group.options().clone().memory_limit(1 << 28));
            for set in [set.clone(), image(&set, &groups::word(&generators, rng))] {
                let (found, element) = group.search_least_image(&set)?;
                assert!(group.contains(&element)? && image(&set, &element) == found);
                assert_eq!(&found, least.get_or_insert_with(|| found.clone()), "{set:?}");
            }
        }
        Ok(())
    });
}

#[test]
fn the_least_element_is_that_of_the_double_coset_in_every_kind() {
    for_all(150, |seed, rng| {
        let (degree, left) = groups::random(9, rng)?;
        let (other, right) = if seed % 3 == 0 { (degree, left.clone()) } else { groups::random(9, rng)? };
        let mut middle: Vec<u32> = (0..degree.max(other) as u32).collect();
        let shuffled = rng.random_range(0..=middle.len());
        middle[..shuffled].shuffle(rng);
        let before = |list: &[u32]| {
            left.iter().map(|g| (0..list.len() as u32).map(|point| list[g.image(point) as usize]).collect()).collect()
        };
        let after = |list: &[u32]| right.iter().map(|h| list.iter().map(|&point| h.image(point)).collect()).collect();
        let mut least = least_reached(middle.clone(), &[&before, &after]).map(Perm::new);
        let middle = Perm::new(middle);
        for long_base in [CHAIN, LAYERS] {
            let (g, h) = (held(degree, &left, long_base, seed), held(other, &right, long_base, seed));
            for middle in [middle.clone(), &(&groups::word(&left, rng) * &middle) * &groups::word(&right, rng)] {
                let found = g.search_least_in_double_coset(&middle, &h)?;
                assert_eq!(&found, least.get_or_insert_with(|| found.clone()), "{middle}");
            }
        }
        Ok(())
    });
}

#[test]
fn a_giant_needs_no_search() -> crate::Result<()> {
    let (alternating, swap) = (Group::named("A40")?, Perm::from_cycles(&[[0, 1]])?);
    for left_out in [vec![], vec![0], vec![7], vec![3, 4], (1..40).collect()] {
        let set: Vec<u32> = (0..40).filter(|point| !left_out.contains(point)).collect();
        let (found, element) = alternating.search_least_image(&set)?;
        assert!(found.into_iter().eq(0..set.len() as u32) && element.sign() == 1, "without {left_out:?}");
    }
    let least = |other: &str| alternating.search_least_in_double_coset(&swap, &parsed(other));
    assert_eq!([least("(1,2,3)")?.to_string(), least("(1,2,3,4)")?.to_string()], ["(39,40)", "()"]);
    assert_eq!(alternating.statistics().search_nodes, 0);
    assert_eq!(least("(1,2,3,4)(41,42)")?.to_string(), "(41,42)");
    Ok(())
}
