//! Times Luks's recursion on groups of trees, for the table in `docs/searching.md`.

use std::time::Instant;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::{Group, Object, Perm, Result};

/// The iterated wreath product of a named group.
fn tower(name: &str, depth: usize) -> Result<Group> {
    Group::named(&(1..depth).fold(name.to_owned(), |inner, _| format!("Wreath({inner},{name})")))
}

/// Grigorchuk's group on one level of the binary tree.
fn grigorchuk(depth: u32) -> Result<Group> {
    let mut tables = [(); 4].map(|()| vec![0]);
    for half in (0..depth).map(|level| 1 << level) {
        let [a, b, c, d] = tables;
        let beside = |left: &[u32], right: &[u32]| left.iter().copied().chain(right.iter().map(|x| x + half)).collect();
        let identity: Vec<u32> = (0..half).collect();
        tables = [(half..2 * half).chain(0..half).collect(), beside(&a, &c), beside(&a, &d), beside(&identity, &b)];
    }
    Ok(Group::new(tables.into_iter().map(Perm::from_images).collect::<Result<Vec<_>>>()?))
}

fn timed<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    call().inspect(|_| print!(" {:.2} |", start.elapsed().as_secs_f64()))
}

fn main() -> Result<()> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let groups = [
        ("Sylow 2-subgroup of S1024", tower("C2", 10)?),
        ("Grigorchuk's group on 256 points", grigorchuk(8)?),
        ("Grigorchuk's group on 1,024 points", grigorchuk(10)?),
        ("ternary tree with 243 leaves", tower("S3", 5)?),
        ("ternary tree with 729 leaves", tower("S3", 6)?),
    ];
    println!(
        "| Group | Order | Stabilizer of half | Transporter | Centralizer | Intersection |\n|---|---|---|---|---|---|"
    );
    for (name, group) in groups {
        print!("| {name} |");
        timed(|| group.order())?;
        let mut points: Vec<u32> = (0..group.degree() as u32).collect();
        points.shuffle(rng);
        let (half, element) = (&points[..points.len() / 2], group.random_element(rng)?);
        let image = half.iter().map(|&point| element.image(point)).collect();
        let [from, to] = [half.to_vec(), image].map(Object::Set);
        timed(|| group.search_stabilizer(&from))?;
        assert!(timed(|| group.search_transporter(&from, &to))?.is_some());
        assert!(timed(|| group.search_centralizer(&Group::new([element.clone()])))?.contains(&element)?);
        let stray = Perm::from_cycles(&[&points[..3]])?;
        let conjugate = Group::new(group.generators()?.iter().map(|generator| generator.conjugate(&stray)));
        timed(|| group.search_intersection(&conjugate))?;
        println!();
    }
    Ok(())
}
