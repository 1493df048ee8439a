//! Groups and seeds that mislead an early search must not take many times the usual work, which is counted in passes.

use smallbase::{Group, Result};

use super::options;

/// Checks that no unlucky seed takes more than `factor` times the passes of seed 1 for `analyze`.
fn assert_level(name: &str, unlucky: &[u64], factor: f64) -> Result<()> {
    let run = |seed: u64| -> Result<(Vec<String>, f64)> {
        let named = Group::named(name)?;
        let group = Group::new(named.generators()?.to_vec()).with_options(options(seed));
        // The order of the chief factors depends on the seed.
        let mut factors: Vec<String> = group.analyze()?.shape.split('.').map(String::from).collect();
        factors.sort();
        Ok((factors, group.statistics().passes))
    };
    let (expected, usual) = run(1)?;
    unlucky.iter().try_for_each(|&seed| {
        let (factors, passes) = run(seed)?;
        assert_eq!(factors, expected, "{name}, seed {seed}");
        assert!(passes < factor * usual, "{name}, seed {seed}: {passes} passes against {usual}");
        Ok(())
    })
}

#[test]
fn one_long_suborbit_among_many_short_ones_does_not_slow_the_search_for_blocks() -> Result<()> {
    assert_level("Wreath(PSL(2,4001),C5)", &[13, 28], 2.0)
}

#[test]
fn tuples_are_recognized_where_the_first_levels_show_too_little() -> Result<()> {
    assert_level("ProductWreath(Sym(7),Sym(5))", &[57], 5.0)
}

fn passes_of<T>(name: &str, call: impl Fn(&Group) -> Result<T>) -> Result<f64> {
    let group = Group::named_with(name, options(1))?;
    call(&group).map(|_| group.statistics().passes)
}

/// The test of its layers takes over 26,000 passes.
#[test]
fn a_base_just_past_the_threshold_is_tested_on_a_chain() -> Result<()> {
    assert!(passes_of("Wreath(AGL(3,7),S12)", Group::order)? < 18_000.0);
    Ok(())
}

/// The relators of these layers are cheaper than their random test, and a chain would bring a doubt.
#[test]
fn no_chain_goes_on_where_the_layers_get_a_proof() -> Result<()> {
    let group = Group::named_with("Wreath(AGL(1,211),S24)", options(1))?;
    assert!(group.certainty()?.is_certain());
    Ok(())
}

/// One orbit of the kernel at a time takes over 70,000 passes.
#[test]
fn a_series_takes_many_orbits_by_halves() -> Result<()> {
    assert!(passes_of("Wreath(Cyclic(101),S30)", Group::composition_series)? < 35_000.0);
    Ok(())
}

/// A step of the random test is several times as slow as a look-up of the proof.
#[test]
fn a_proof_that_is_not_required_is_weighed_against_the_test_on_flat_trees() -> Result<()> {
    assert_level("POmega(-1,6,9)", &[9, 70], 9.5)
}

/// Some labels of this group move few points, as those of a giant do.
#[test]
fn no_long_cycle_is_sought_in_a_group_with_blocks() -> Result<()> {
    let name = "Product(Wreath(Wreath(A5,S3),S3),Regular(GL(2,5)))";
    for seed in 0..4 {
        let group = Group::named_with(name, options(seed))?;
        assert_eq!(group.solvable_radical()?.order()?, 4u32.into());
        assert!(group.statistics().passes < 1500.0, "seed {seed}: {:?}", group.statistics());
    }
    Ok(())
}

/// The generators of the second factor are the shortest words in the first stabilizer.
#[test]
fn the_base_uses_up_a_long_orbit_before_a_short_one() -> Result<()> {
    for seed in 0..6 {
        let group = Group::named_with("Direct(PSL(2,10007),S4)", options(seed))?;
        assert_eq!(group.solvable_radical()?.order()?, 24u32.into());
        let depths = group.statistics().tree_depths;
        assert!(depths[..3].iter().all(|&depth| depth > 3), "seed {seed}: {depths:?}");
    }
    Ok(())
}

/// The peak comes where the generators are copied beside the chain that shows the long base. A limit must also hold the working
/// copies, so that peak is enough only without the chain.
#[test]
fn a_chain_that_may_go_on_makes_room_for_the_layers() -> Result<()> {
    let named = Group::named("Direct(Wreath(AGL(1,101),C18),Wreath(PGL(2,101),C12))")?;
    let (generators, options) = ([named.generators()?; 4].concat(), options(1));
    let free = Group::new(generators.clone()).with_options(options.clone());
    assert_eq!(free.order()?, named.order()?);
    let limited = Group::new(generators).with_options(options.memory_limit(free.statistics().peak_bytes));
    assert_eq!(limited.order()?, named.order()?);
    Ok(())
}

/// The search for the centralizer of an involution can take millions of nodes.
#[test]
fn a_sylow_2_subgroup_of_a_linear_group_needs_no_search() -> Result<()> {
    for seed in 0..3 {
        let group = Group::named_with("PSL(6,3)", options(seed))?;
        assert_eq!(group.sylow_subgroup(2)?.factored_order()?.factors(), [(2, 11)]);
        assert_eq!(group.statistics().search_nodes, 0);
    }
    Ok(())
}
