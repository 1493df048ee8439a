//! The operations by topic. The letters in their names are those of [`Groups`].

use std::hint::black_box;

use smallbase::Result;

use crate::case::{Case, Groups};

type Call = fn(&Groups, &Case) -> Result<()>;

pub struct Operation {
    pub name: &'static str,
    pub call: Call,
}

const fn operation(name: &'static str, call: Call) -> Operation {
    Operation { name, call }
}

fn used<T>(result: Result<T>) -> Result<()> {
    black_box(result).map(drop)
}

pub const RADICAL: Operation = operation("radical", |g, _| used(g.whole.solvable_radical()));

pub const TOPICS: [(&str, &[Operation]); 4] = [
    ("tests and commutators", TESTS),
    ("series and quotients", SERIES),
    ("intersections", INTERSECTIONS),
    ("centralizers and cores", CENTRALIZERS),
];

const TESTS: &[Operation] = &[
    operation("is_subgroup_of(N, G)", |g, _| used(g.normal.is_subgroup_of(&g.whole))),
    operation("equals(G, H)", |g, _| used(g.whole.equals(&g.random))),
    operation("is_normal_in(N, G)", |g, _| used(g.normal.is_normal_in(&g.whole))),
    operation("is_normal_in(C, G)", |g, _| used(g.cyclic.is_normal_in(&g.whole))),
    operation("is_subnormal_in(C, G)", |g, _| used(g.cyclic.is_subnormal_in(&g.whole))),
    operation("subnormal_series(G, S)", |g, _| used(g.whole.subnormal_series(&g.subnormal))),
    operation("commutator_subgroup(G, N)", |g, _| used(g.whole.commutator_subgroup(&g.normal))),
    operation("commutator_subgroup(C, H)", |g, _| used(g.cyclic.commutator_subgroup(&g.random))),
    operation("is_abelian", |g, _| used(g.whole.is_abelian())),
    operation("is_perfect", |g, _| used(g.whole.is_perfect())),
    operation("is_nilpotent", |g, _| used(g.whole.is_nilpotent())),
    operation("is_p_group", |g, case| used(g.whole.is_p_group(case.core_prime))),
    operation("is_regular", |g, _| used(g.whole.is_regular())),
    operation("is_semiregular", |g, _| used(g.whole.is_semiregular())),
    operation("transitivity", |g, _| used(g.whole.transitivity())),
    operation("suborbits", |g, _| used(g.whole.suborbits(0))),
];

const SERIES: &[Operation] = &[
    operation("lower_central_series", |g, _| used(g.whole.lower_central_series())),
    operation("upper_central_series", |g, _| used(g.whole.upper_central_series())),
    operation("hypercenter", |g, _| used(g.whole.hypercenter())),
    operation("perfect_residual", |g, _| used(g.whole.perfect_residual())),
    operation("fitting_series", |g, _| used(g.whole.fitting_series())),
    operation("fitting_height", |g, _| used(g.whole.fitting_height())),
    operation("radical_quotient", |g, _| used(g.whole.radical_quotient()?.image().order())),
    operation("p_core_quotient", |g, case| used(g.whole.p_core_quotient(case.core_prime)?.image().order())),
    operation("abelian_invariants", |g, _| used(g.whole.abelian_invariants())),
    operation("elementary_residual", |g, case| used(g.whole.elementary_residual(case.top_prime))),
    operation("abelian_semisimple_residual", |g, _| used(g.whole.abelian_semisimple_residual())),
    operation("semisimple_residual", |g, _| used(g.whole.semisimple_residual())),
];

const INTERSECTIONS: &[Operation] = &[
    operation("intersection(C, N)", |g, _| used(g.cyclic.intersection(&g.normal))),
    operation("intersection(N, H)", |g, _| used(g.normal.intersection(&g.random))),
    operation("intersection(C, S)", |g, _| used(g.cyclic.intersection(&g.subnormal))),
    operation("factor_in_product(N, C)", |g, case| used(g.normal.factor_in_product(&g.cyclic, &case.product))),
];

const CENTRALIZERS: &[Operation] = &[
    operation("centralizer(G, N)", |g, _| used(g.whole.centralizer(&g.normal))),
    operation("centralizer(C, N)", |g, _| used(g.cyclic.centralizer(&g.normal))),
    operation("centralizer_in_symmetric_group", |g, _| used(g.whole.centralizer_in_symmetric_group())),
    operation("centralizer_core(G, C)", |g, _| used(g.whole.centralizer_core(&g.cyclic))),
    operation("set_stabilizer_core", |g, case| used(g.whole.set_stabilizer_core(&case.set))),
];
