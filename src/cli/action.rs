//! The reports on how a group acts: orbits, blocks, suborbits, and the actions on orbits and blocks.

use std::collections::BTreeMap;

use clap::{ArgGroup, Args};
use serde::Serialize;
use smallbase::{BlockSystem, Group, StructureTree};

use super::batch::Batch;
use super::console::Console;
use super::failure::{Failure, Outcome};
use super::job::Job;
use super::numbers;
use super::options::SubgroupCall;
use super::report::Report;
use super::sets::Lists;

#[derive(Args)]
#[command(group = ArgGroup::new("domain").required(true))]
pub struct ActionCall {
    /// Act on the orbits of these points, as 1,2,3 or a file
    #[arg(long, value_name = "POINTS", group = "domain")]
    orbit: Option<String>,
    /// Act on the images of the least block that holds these points
    #[arg(long, value_name = "POINTS", group = "domain")]
    block: Option<String>,
    /// Act on the first system with blocks of this size that the command `blocks` shows
    #[arg(long, value_name = "N", group = "domain")]
    block_size: Option<usize>,
    /// Take the kernel as the result, in place of the image
    #[arg(long)]
    kernel: bool,
    /// List the points behind each point of the image
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    call: SubgroupCall,
}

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

pub fn from_one(points: &[u32]) -> Vec<u32> {
    points.iter().map(|point| point + 1).collect()
}

pub fn braces(points: impl AsRef<[u32]>) -> String {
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

pub fn action(call: ActionCall, console: &Console) -> Outcome<u8> {
    let ActionCall { orbit, block, block_size, kernel, list, call } = call;
    let read = |option, text: Option<String>| {
        text.map(|text| Lists::of(option, &text, &call.call.limits)?.points()).transpose()
    };
    let (orbit, block) = (read("--orbit", orbit)?, read("--block", block)?);
    Batch::for_subgroups(call, console).run(&|job| {
        let (points, size) = match (&orbit, &block) {
            (Some(points), _) => (orbits_of(&job.group(), points)?, 1),
            (_, Some(points)) => runs(&job.group().block_system(points)?),
            _ => of_size(&job.group(), block_size.unwrap_or(1))?,
        };
        let blocks: Vec<&[u32]> = points.chunks(size).collect();
        let map = job.group().action_on_blocks(&blocks)?;
        let groups = [map.image(), map.kernel()?];
        job.report.put("image_degree", "image degree", blocks.len());
        job.report.put("block_size", "block size", size);
        job.put_order("image_order", "image order", &groups[0])?;
        job.put_order("kernel_order", "kernel order", &groups[1])?;
        if list {
            let blocks: Vec<_> = blocks.into_iter().map(from_one).collect();
            job.report.rows("blocks", blocks.iter().map(braces));
            job.report.field("blocks", blocks);
        }
        let result = &groups[usize::from(kernel)];
        if job.report.is_json() {
            job.put_order("order", "order", result)?;
        }
        job.put_order("group_order", "group order", &job.group())?;
        job.generators(result)
    })
}

/// The points block after block, and the size of a block.
fn runs(system: &BlockSystem) -> (Vec<u32>, usize) {
    (system.blocks().flatten().copied().collect(), system.block_size())
}

/// The union of the orbits of some points, in ascending order.
fn orbits_of(group: &Group, points: &[u32]) -> Outcome<Vec<u32>> {
    let mut wanted = vec![false; group.degree()];
    for &point in points {
        let beyond = || Failure::bad_call(format!("point {} is beyond the degree {}", point + 1, group.degree()));
        *wanted.get_mut(point as usize).ok_or_else(beyond)? = true;
    }
    let orbits = group.orbits()?.into_iter().filter(|orbit| orbit.iter().any(|&point| wanted[point as usize]));
    let mut union: Vec<u32> = orbits.flatten().collect();
    union.sort_unstable();
    Ok(union)
}

fn of_size(group: &Group, size: usize) -> Outcome<(Vec<u32>, usize)> {
    let systems: Vec<BlockSystem> = group.structure_forest()?.into_iter().flat_map(|tree| tree.systems).collect();
    systems.iter().find(|system| system.block_size() == size).map(runs).ok_or_else(|| {
        let sizes = numbers::list(tally(systems.iter().map(BlockSystem::block_size)).map(|(size, _)| size));
        Failure::bad_call(format!("--block-size: expected a size in the structure forest ({sizes}), got {size}"))
    })
}
