//! A test that every call polls often. It counts table look-ups between two polls, so it needs no clock.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Context, POLL_LOOKUPS};
use crate::{Error, Group, Method, Options, Result};

thread_local! {
    /// The look-ups on this thread since the last poll, and the most that there have been.
    static UNPOLLED: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

pub(crate) fn count(lookups: usize) {
    let (since, most) = UNPOLLED.get();
    UNPOLLED.set((since + lookups, most.max(since + lookups)));
}

/// Only a poll that could end the call counts.
pub(super) fn polled(cx: &Context) {
    if cx.options.cancel.is_some() {
        UNPOLLED.set((0, UNPOLLED.get().1));
    }
}

fn options() -> Options {
    Options::new().seed(1).cancel_flag(Arc::default())
}

type Call = (&'static str, fn(&Group) -> Result<()>);

const CALLS: [Call; 10] = [
    ("verify", Group::verify),
    ("radical", |group| group.solvable_radical().map(drop)),
    ("Fitting series", |group| group.fitting_series().map(drop)),
    ("centre", |group| group.center().map(drop)),
    ("hypercentre", |group| group.hypercenter().map(drop)),
    ("socle", |group| group.socle().map(drop)),
    ("derived series", |group| group.derived_series().map(drop)),
    ("chief series", |group| group.chief_series().map(drop)),
    ("abelian invariants", |group| group.abelian_invariants().map(drop)),
    ("blocks", |group| group.structure_forest().map(drop)),
];

#[test]
fn no_call_works_long_without_a_poll() -> Result<()> {
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let long_base = "Direct(Wreath(C3,A20),Wreath(C2,S24))";
    for (name, method) in [(long_base, Method::Auto), ("AGL(2,101)", Method::Auto), ("AGL(2,101)", Method::LuksSeress)]
    {
        let group = Group::named(name)?.with_options(options().method(method));
        for (call, run) in CALLS {
            let (result, most) = alone.install(|| {
                UNPOLLED.take();
                (run(&group), UNPOLLED.get().1)
            });
            assert!(result.is_ok() && most <= 2 * POLL_LOOKUPS, "{call} of {name}: {most} look-ups, {result:?}");
        }
    }
    Ok(())
}

#[test]
fn naming_a_group_can_be_cancelled() {
    for name in ["S5", "AGL(2,7)", "Subsets(S9,3)"] {
        let cancelled = options().cancel_flag(Arc::new(AtomicBool::new(true)));
        assert_eq!(Group::named_with(name, cancelled).err(), Some(Error::Cancelled), "{name}");
    }
}
