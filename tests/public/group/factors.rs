//! Composition series, chief series and minimal normal subgroups.

use smallbase::{CompositionFactor, Group};

use super::homomorphisms::check_map;
use super::support::model::Set;
use super::support::scene::{Known, Scene, check_groups};
use super::support::{Outcome, Random, primes_of, sorted};

/// The simple groups that are small enough to list are known by their orders.
fn simple_name(order: usize) -> String {
    #[rustfmt::skip]
    const NAMES: [(usize, &str); 16] = [
        (60, "A5"), (168, "L2(7)"), (360, "A6"), (504, "L2(8)"), (660, "L2(11)"), (1092, "L2(13)"), (2448, "L2(17)"),
        (2520, "A7"), (3420, "L2(19)"), (4080, "L2(16)"), (5616, "L3(3)"), (6048, "U3(3)"), (6072, "L2(23)"),
        (7800, "L2(25)"), (7920, "M11"), (9828, "L2(27)"),
    ];
    NAMES.iter().find(|entry| entry.0 == order).map_or_else(|| format!("C{order}"), |entry| entry.1.into())
}

/// The terms of a series that starts with the group, and the trivial group after them.
fn terms<'a>(scene: &Scene, g: &Known, groups: impl Iterator<Item = &'a Group>) -> Outcome<Vec<Set>> {
    let mut terms = groups.map(|term| scene.set_of("a term", term)).collect::<Outcome<Vec<_>>>()?;
    terms.push(scene.model.trivial());
    assert_eq!(terms[0], g.set);
    Ok(terms)
}

pub fn check_composition(scene: &Scene, g: &Known, series: &[CompositionFactor], rng: &mut Random) -> Outcome {
    let m = &scene.model;
    for (factor, pair) in series.iter().zip(terms(scene, g, series.iter().map(CompositionFactor::term))?.windows(2)) {
        let (term, next, order) = (&pair[0], &pair[1], pair[0].order() / pair[1].order());
        assert!(m.is_normal(term, next), "{factor:?} in {series:?}");
        assert_eq!(m.class_closures(term, next), pair[..1], "{factor:?} is simple");
        assert_eq!((factor.order().value(), factor.name()), (order.into(), &*simple_name(order)));
        assert_eq!(factor.is_abelian(), primes_of(order) == [order]);
        let action = factor.action()?;
        let image = check_map(scene, &action, term, next, rng)?;
        assert!(image.model.degree <= g.group.degree(), "{factor:?} acts on {} points", image.model.degree);
        assert!(image.model.is_primitive(&image.root.set, image.model.degree), "{factor:?} acts primitively");
    }
    Ok(())
}

pub fn check_chief(scene: &Scene, g: &Known) -> Outcome {
    let (m, series) = (&scene.model, g.group.chief_series()?);
    for (factor, pair) in series.iter().zip(terms(scene, g, series.iter().map(|factor| factor.term()))?.windows(2)) {
        let (term, next, order) = (&pair[0], &pair[1], pair[0].order() / pair[1].order());
        assert!(m.is_normal(&g.set, next) && term.holds(next), "{factor:?}");
        assert!(m.minimal_normal(&g.set, next).contains(term), "{factor:?} is minimal");
        let simple = m.minimal_normal(term, next)[0].order() / next.order();
        let name = match order.ilog(simple) {
            1 => simple_name(simple),
            count => format!("{}^{count}", simple_name(simple)),
        };
        assert_eq!((factor.order().value(), factor.name()), (order.into(), &*name));
        assert_eq!(factor.is_abelian(), primes_of(simple) == [simple]);
    }
    Ok(())
}

#[test]
fn composition_factors_are_simple_and_act_primitively() {
    check_groups(80, |scene, g, rng| check_composition(scene, g, &g.group.composition_series()?, rng));
}

#[test]
fn the_analysis_has_a_composition_series_and_its_summary() {
    check_groups(40, |scene, g, rng| {
        let analysis = g.group.analyze()?;
        check_composition(scene, g, &analysis.composition, rng)?;
        let key = |factor: &CompositionFactor| (factor.is_abelian(), std::cmp::Reverse(factor.order().value()));
        let keys = sorted(analysis.composition.iter().map(|factor| (key(factor), factor.name())));
        let power =
            |run: &[(_, &str)]| if run.len() == 1 { run[0].1.into() } else { format!("{}^{}", run[0].1, run.len()) };
        let summary = keys.chunk_by(|a, b| a == b).map(power).collect::<Vec<String>>().join(", ");
        assert_eq!(analysis.composition_summary(), if keys.is_empty() { "1" } else { &summary });
        Ok(())
    });
}

#[test]
fn chief_factors_are_minimal_normal() {
    check_groups(150, |scene, g, _| check_chief(scene, g));
}

#[test]
fn nonabelian_minimal_normal_subgroups_come_with_their_factors() {
    check_groups(150, |scene, g, _| {
        let m = &scene.model;
        let minimal = |g: &Set| m.minimal_normal(g, &m.trivial()).into_iter().filter(|n| !m.is_abelian(n));
        let expected = minimal(&g.set).map(|n| sorted(minimal(&n).map(|simple| sorted(simple.elements))));
        let mut found = Vec::new();
        for factors in g.group.nonabelian_socle_factors()? {
            let sets = factors.iter().map(|factor| Ok(sorted(scene.set_of("a factor", factor)?.elements)));
            found.push(sorted(sets.collect::<Outcome<Vec<_>>>()?));
        }
        assert_eq!(sorted(found), sorted(expected));
        Ok(())
    });
}
