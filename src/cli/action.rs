//! The reports on how a group acts: orbits, blocks and suborbits.

use std::collections::BTreeMap;

use serde::Serialize;
use smallbase::{BlockSystem, StructureTree};

use super::failure::Outcome;
use super::job::Job;
use super::numbers;
use super::report::Report;

/// Sets of one size.
#[derive(Serialize)]
struct Sets {
    size: usize,
    count: usize,
}

/// Orbits whose structure trees have one shape.
#[derive(Serialize)]
struct Shape {
    orbit_size: usize,
    block_sizes: Vec<usize>,
    count: usize,
}

/// The distinct items in ascending order, each with the number of times that it occurs.
fn tally<T: Ord>(items: impl Iterator<Item = T>) -> impl Iterator<Item = (T, usize)> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts.into_iter()
}

fn put_sizes(report: &mut Report, key: &str, label: &str, sizes: impl Iterator<Item = usize>) {
    let sizes: Vec<_> = tally(sizes).map(|(size, count)| Sets { size, count }).collect();
    report.row(label, numbers::list(sizes.iter().map(|sets| format!("{} of size {}", sets.count, sets.size))));
    report.field(key, sizes);
}

fn from_one(points: &[u32]) -> Vec<u32> {
    points.iter().map(|point| point + 1).collect()
}

fn braces(points: impl AsRef<[u32]>) -> String {
    format!("{{{}}}", points.as_ref().iter().map(u32::to_string).collect::<Vec<_>>().join(","))
}

pub fn blocks(job: &mut Job, with_points: bool) -> Outcome {
    let forest = job.group().structure_forest()?;
    let transitive = forest.len() == 1;
    let minimal = forest.first().filter(|_| transitive).and_then(|tree| tree.systems.first());
    let may_be_primitive = transitive && minimal.is_none();
    let kind = if may_be_primitive { job.group().primitive_type()? } else { None };

    let report = &mut job.report;
    report.flag("transitive", transitive);
    report.flag("primitive", kind.is_some());
    put_sizes(report, "orbit_sizes", "orbits", forest.iter().map(|tree| tree.orbit.len()));
    let minimal = minimal.map(|system| Sets { size: system.block_size(), count: system.blocks().len() });
    minimal.iter().for_each(|sets| report.row("minimal blocks", format_args!("{} of size {}", sets.count, sets.size)));
    report.field("minimal_blocks", minimal);
    put_shapes(report, &forest);
    if let Some(kind) = kind {
        report.put("primitive_type", "O'Nan-Scott type", kind.to_string());
        job.put_order("socle", "socle", &job.group().socle()?)?;
    } else {
        report.field("primitive_type", ());
        report.field("socle", ());
        job.rests_on_nothing();
    }
    if with_points {
        put_points(&mut job.report, &forest);
    }
    Ok(())
}

fn put_shapes(report: &mut Report, forest: &[StructureTree]) {
    let shape = |tree: &StructureTree| (tree.orbit.len(), tree.systems.iter().map(BlockSystem::block_size).collect());
    let shapes = tally(forest.iter().map(shape));
    let shapes: Vec<_> =
        shapes.map(|((orbit_size, block_sizes), count)| Shape { orbit_size, block_sizes, count }).collect();
    let line = |shape: &Shape| {
        let sizes: String = shape.block_sizes.iter().map(|size| format!("{size} < ")).collect();
        let plural = if shape.count == 1 { "" } else { "s" };
        format!("block sizes 1 < {sizes}{} in {} orbit{plural}", shape.orbit_size, shape.count)
    };
    report.rows("structure forest", shapes.iter().filter(|shape| shape.orbit_size > 1).map(line));
    report.field("forest", shapes);
}

fn put_points(report: &mut Report, forest: &[StructureTree]) {
    let orbits: Vec<_> = forest.iter().map(|tree| from_one(&tree.orbit)).collect();
    let blocks = |system: &BlockSystem| system.blocks().map(from_one).collect::<Vec<_>>();
    let systems: Vec<Vec<_>> = forest.iter().map(|tree| tree.systems.iter().map(blocks).collect()).collect();
    if !report.is_json() {
        for (orbit, systems) in orbits.iter().zip(&systems) {
            report.row("orbit", braces(orbit));
            for system in systems {
                report.row("  blocks", system.iter().map(braces).collect::<Vec<_>>().join(" "));
            }
        }
    }
    report.field("orbits", orbits);
    report.field("block_systems", systems);
}

pub fn suborbits(job: &mut Job, point: u32, with_points: bool) -> Outcome {
    let suborbits = job.group().suborbits(point)?;
    let report = &mut job.report;
    report.put("point", "point", point + 1);
    report.put("rank", "rank", suborbits.len());
    put_sizes(report, "suborbit_sizes", "suborbits", suborbits.iter().map(Vec::len));
    if with_points {
        let suborbits: Vec<_> = suborbits.iter().map(|suborbit| from_one(suborbit)).collect();
        report.rows("points", suborbits.iter().map(braces));
        report.field("suborbits", suborbits);
    }
    Ok(())
}
