//! The calls whose answers do not depend on the action, each beside the answer of the model.

use smallbase::{Group, Result};

use super::model::{Model, Set};
use super::primes_of;

/// A call that gives subgroups of one group.
pub type Unary = (&'static str, fn(&Group) -> Result<Vec<Group>>, fn(&Model, &Set) -> Vec<Set>);

/// A call that gives a subgroup of the join of two groups. The model gives `None` where the call must refuse.
pub type Binary = (&'static str, fn(&Group, &Group) -> Result<Group>, fn(&Model, &Set, &Set) -> Option<Set>);

/// A call that gives numbers or truth values.
pub type Numeric = (&'static str, fn(&Group) -> Result<Vec<u64>>, fn(&Model, &Set) -> Vec<u64>);

/// A question about two groups.
pub type Relation = (&'static str, fn(&Group, &Group) -> Result<bool>, fn(&Model, &Set, &Set) -> bool);

const PRIMES: [usize; 4] = [2, 3, 5, 7];

fn for_primes(group: &Group, call: fn(&Group, u64) -> Result<Group>) -> Result<Vec<Group>> {
    PRIMES.iter().map(|&prime| call(group, prime as u64)).collect()
}

fn last(mut series: Vec<Set>) -> Vec<Set> {
    series.split_off(series.len() - 1)
}

pub const UNARY: &[Unary] = &[
    ("solvable_radical", |g| Ok(vec![g.solvable_radical()?]), |m, g| vec![m.radical(g)]),
    ("p_core", |g| for_primes(g, Group::p_core), |m, g| PRIMES.map(|p| m.p_core(g, p)).into()),
    ("fitting_subgroup", |g| Ok(vec![g.fitting_subgroup()?]), |m, g| vec![m.fitting_over(g, &m.trivial())]),
    ("center", |g| Ok(vec![g.center()?]), |m, g| vec![m.centralizer(g, g)]),
    ("hypercenter", |g| Ok(vec![g.hypercenter()?]), |m, g| last(m.upper_central_series(g))),
    ("socle", |g| Ok(vec![g.socle()?]), |m, g| vec![m.socle(g)]),
    ("derived_subgroup", |g| Ok(vec![g.derived_subgroup()?]), |m, g| vec![m.commutators(g, g)]),
    ("derived_series", Group::derived_series, Model::derived_series),
    ("lower_central_series", Group::lower_central_series, Model::lower_central_series),
    ("upper_central_series", Group::upper_central_series, Model::upper_central_series),
    ("fitting_series", Group::fitting_series, Model::fitting_series),
    ("perfect_residual", |g| Ok(vec![g.perfect_residual()?]), |m, g| last(m.derived_series(g))),
    (
        "elementary_residual",
        |g| for_primes(g, Group::elementary_residual),
        |m, g| PRIMES.map(|p| m.power_residual(g, p)).into(),
    ),
    ("abelian_semisimple_residual", |g| Ok(vec![g.abelian_semisimple_residual()?]), |m, g| vec![m.abelian_residual(g)]),
    ("semisimple_residual", |g| Ok(vec![g.semisimple_residual()?]), |m, g| vec![m.semisimple_residual(g)]),
    ("with_few_generators", |g| Ok(vec![g.with_few_generators()?]), |_, g| vec![g.clone()]),
    ("radical_quotient", |g| Ok(vec![g.radical_quotient()?.kernel()?]), |m, g| vec![m.radical(g)]),
    ("p_core_quotient", |g| Ok(vec![g.p_core_quotient(2)?.kernel()?]), |m, g| vec![m.p_core(g, 2)]),
    (
        "analyze",
        |g| g.analyze().map(|all| vec![all.radical, all.fitting, all.center]),
        |m, g| vec![m.radical(g), m.fitting_over(g, &m.trivial()), m.centralizer(g, g)],
    ),
];

pub const BINARY: &[Binary] = &[
    ("normal_closure", Group::normal_closure, |m, g, h| Some(m.closure(g, h.clone()))),
    ("intersection_with_closure", Group::intersection_with_closure, |m, g, h| {
        Some(m.meet(g, &m.closure(g, h.clone())))
    }),
    ("commutator_subgroup", Group::commutator_subgroup, |m, g, h| Some(m.commutators(g, h))),
    ("centralizer", Group::centralizer, |m, g, h| m.normalizes(g, h).then(|| m.centralizer(g, h))),
    ("centralizer_core", Group::centralizer_core, |m, g, h| Some(m.core(g, &m.centralizer(g, h)))),
    ("intersection", Group::intersection, |m, g, h| {
        let subnormal = |one| m.subnormal_series(&m.join(g, h), one).is_some();
        (m.normalizes(g, h) || m.normalizes(h, g) || subnormal(g) || subnormal(h)).then(|| m.meet(g, h))
    }),
];

pub const NUMERIC: &[Numeric] = &[
    ("abelian_invariants", Group::abelian_invariants, Model::abelian_invariants),
    (
        "fitting_height",
        |g| Ok(g.fitting_height()?.into_iter().map(|height| height as u64).collect()),
        |m, g| m.is_solvable(g).then(|| m.fitting_series(g).len() as u64 - 1).into_iter().collect(),
    ),
    ("is_abelian", |g| Ok(vec![g.is_abelian()?.into()]), |m, g| vec![m.is_abelian(g).into()]),
    ("is_solvable", |g| Ok(vec![g.is_solvable()?.into()]), |m, g| vec![m.is_solvable(g).into()]),
    ("is_perfect", |g| Ok(vec![g.is_perfect()?.into()]), |m, g| vec![(m.commutators(g, g) == *g).into()]),
    (
        "is_nilpotent",
        |g| Ok(vec![g.is_nilpotent()?.into()]),
        |m, g| vec![(last(m.lower_central_series(g)) == [m.trivial()]).into()],
    ),
    (
        "is_simple",
        |g| Ok(vec![g.is_simple()?.into()]),
        |m, g| vec![(m.class_closures(g, &m.trivial()) == [g.clone()]).into()],
    ),
    (
        "is_p_group",
        |g| PRIMES.iter().map(|&p| Ok(g.is_p_group(p as u64)?.into())).collect(),
        |_, g| PRIMES.map(|p| primes_of(g.order()).iter().all(|&q| q == p).into()).into(),
    ),
];

pub const RELATIONS: &[Relation] = &[
    ("is_subgroup_of", Group::is_subgroup_of, |_, h, g| g.holds(h)),
    ("equals", Group::equals, |_, h, g| g == h),
    ("is_normal_in", Group::is_normal_in, |m, h, g| m.is_normal(g, h)),
    ("is_subnormal_in", Group::is_subnormal_in, |m, h, g| m.subnormal_series(g, h).is_some()),
];
