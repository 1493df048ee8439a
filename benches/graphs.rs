//! Automorphisms and isomorphisms of graphs: `cargo bench --bench graphs [-- FOLDER]`.
//!
//! With a folder, each graph is also written there as a DIMACS file, for other programs to be timed on.

use std::time::Instant;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use smallbase::{Graph, Group, Object, Result};

type Edges = Vec<(u32, u32)>;

/// A random trivalent graph: three stubs for each vertex are paired until no loop or double edge results.
fn trivalent(vertices: u32, rng: &mut Random) -> Edges {
    loop {
        let mut stubs: Vec<u32> = (0..3 * vertices).map(|stub| stub / 3).collect();
        stubs.shuffle(rng);
        let mut edges: Edges = stubs.chunks(2).map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))).collect();
        edges.sort_unstable();
        if edges.iter().all(|edge| edge.0 != edge.1) && edges.windows(2).all(|pair| pair[0] != pair[1]) {
            return edges;
        }
    }
}

/// The Cai–Fürer–Immerman graph of a trivalent one, with so many edges twisted. Only their parity counts.
///
/// A vertex becomes a pair of ends for each of its edges, and one vertex for each choice of ends with an even sum.
fn cai_furer_immerman(base: &Edges, twisted: usize) -> Edges {
    let vertices = 2 * base.len() as u32 / 3;
    let (mut edges, mut used) = (Edges::new(), vec![0; vertices as usize]);
    for (vertex, choice) in (0..vertices).flat_map(|vertex| (0..4).map(move |choice| (vertex, choice))) {
        let bits = [choice & 1, choice >> 1, (choice & 1) ^ (choice >> 1)];
        edges.extend((0..3).map(|end| (10 * vertex + 6 + choice, 10 * vertex + 2 * end + bits[end as usize])));
    }
    for (index, &(a, b)) in base.iter().enumerate() {
        let [a, b] = [a, b].map(|vertex| {
            used[vertex as usize] += 1;
            10 * vertex + 2 * (used[vertex as usize] - 1)
        });
        edges.extend((0..2).map(|bit| (a + bit, b + (bit ^ u32::from(index < twisted)))));
    }
    edges
}

fn where_joined(vertices: u32, are_joined: impl Fn(u32, u32) -> bool) -> Edges {
    (0..vertices).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|&(a, b)| are_joined(a, b)).collect()
}

fn shuffled(edges: &Edges, rng: &mut Random) -> Result<Graph> {
    let mut names: Vec<u32> = (0..=edges.iter().map(|edge| edge.0.max(edge.1)).max().unwrap_or(0)).collect();
    names.shuffle(rng);
    Graph::new(names.len(), &edges.iter().map(|&(a, b)| (names[a as usize], names[b as usize])).collect::<Edges>())
}

fn dimacs(graph: &Graph) -> String {
    let edges = graph.arcs().iter().filter(|arc| arc.0 < arc.1).map(|(a, b)| format!("e {} {}\n", a + 1, b + 1));
    format!("p edge {} {}\n{}", graph.vertices(), graph.arcs().len() / 2, edges.collect::<String>())
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (rng, folder) = (&mut Random::seed_from_u64(1), std::env::args().skip(1).find(|own| !own.starts_with("--")));
    let (base, squares) = (trivalent(100, rng), (1..1009).map(|x| x * x % 1009).collect::<Vec<u32>>());
    let graphs = [
        ("cfi-1000", cai_furer_immerman(&base, 0)),
        ("trivalent-2000", trivalent(2000, rng)),
        ("cube-1024", where_joined(1024, |a, b| (a ^ b).is_power_of_two())),
        ("paley-1009", where_joined(1009, |a, b| squares.contains(&(a - b)))),
        ("rook-900", where_joined(900, |a, b| a / 30 == b / 30 || a % 30 == b % 30)),
        ("grid-10000", where_joined(10_000, |a, b| a - b == 100 || a - b == 1 && a % 100 > 0)),
        ("tree-1023", (1..1023).map(|vertex| (vertex, (vertex - 1) / 2)).collect()),
    ];
    for (name, edges) in &graphs {
        let graph = shuffled(edges, rng)?;
        if let Some(folder) = &folder {
            std::fs::write(format!("{folder}/{name}.dimacs"), dimacs(&graph))?;
        }
        let start = Instant::now();
        let order =
            Group::named(&format!("S{}", graph.vertices()))?.search_stabilizer(&Object::Graph(graph))?.order()?;
        println!("{name:16}{:8.3} s  automorphisms: {} bits", start.elapsed().as_secs_f64(), order.bits());
    }
    for twisted in [2, 1] {
        let [from, to] =
            [0, twisted].map(|twisted| shuffled(&cai_furer_immerman(&base, twisted), rng).map(Object::Graph));
        let start = Instant::now();
        let is_isomorphic = Group::named("S1000")?.search_transporter(&from?, &to?)?.is_some();
        assert_eq!(is_isomorphic, twisted % 2 == 0);
        println!(
            "{:16}{:8.3} s  isomorphic with {twisted} twisted: {is_isomorphic}",
            "cfi-1000",
            start.elapsed().as_secs_f64()
        );
    }
    Ok(())
}
