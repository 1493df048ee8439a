//! Which points have the same stabilizer, and with that the centralizer in the symmetric group.
//!
//! Two points have the same stabilizer exactly if the map from one to the other extends along the generators to their
//! orbits. Such points lie in cycles of equal length in every element, so random elements rule most pairs out.

use std::collections::HashMap;

use super::{UnionFind, constituents};
use crate::context::Context;
use crate::perm::{Element, Shaker, each_cycle};
use crate::{Factored, Perm, Result};

/// The random elements that colour the points, for each bit of the degree.
const COLOURINGS_PER_BIT: u32 = 3;

/// Orbits that are equivalent.
struct Class {
    /// The orbits, listed so that points in equal places have equal stabilizers.
    copies: Vec<Vec<u32>>,
    /// Other such listings of the first orbit, which generate its centralizer, and the order of that group.
    own: Vec<Vec<u32>>,
    order: usize,
}

fn colours(degree: usize, generators: &[Element], cx: &mut Context) -> Result<Vec<u64>> {
    let mut shaker = Shaker::new(generators, cx)?;
    let mut colours = vec![0u64; degree];
    for _ in 0..COLOURINGS_PER_BIT * degree.max(2).ilog2() {
        let salt = rand::RngCore::next_u64(cx) | 1;
        each_cycle(&shaker.next(cx)?.table(degree), |cycle| {
            let mark = salt.wrapping_mul(cycle.len() as u64).rotate_left(29).wrapping_mul(salt);
            cycle.iter().for_each(|&point| colours[point as usize] = colours[point as usize].wrapping_add(mark));
        });
    }
    Ok(colours)
}

/// An orbit in the order of a breadth-first search, with its generators on the places of that order.
struct Model {
    points: Vec<u32>,
    /// The generators that move a point of the orbit, each with the place of the image of each place.
    tables: Vec<(usize, Vec<u32>)>,
}

impl Model {
    fn new(root: u32, movers: &[usize], generators: &[Element], places: &mut [u32]) -> Self {
        let tables = movers.iter().map(|&index| (index, Vec::new())).collect();
        let mut model = Self { points: vec![root], tables };
        places[root as usize] = 0;
        let mut done = 0;
        while let Some(&point) = model.points.get(done) {
            for (index, table) in &mut model.tables {
                let image = generators[*index].image(point);
                if places[image as usize] == u32::MAX {
                    places[image as usize] = model.points.len() as u32;
                    model.points.push(image);
                }
                table.push(places[image as usize]);
            }
            done += 1;
        }
        model
    }

    /// The images of the points under the map that commutes with the generators and takes the root to `target`.
    fn extend(&self, target: u32, generators: &[Element]) -> Option<Vec<u32>> {
        let mut images = vec![target];
        for place in 0..self.points.len() {
            for (index, table) in &self.tables {
                let image = generators[*index].image(images[place]);
                match images.get(table[place] as usize) {
                    Some(&known) => (known == image).then_some(())?,
                    None => images.push(image),
                }
            }
        }
        Some(images)
    }
}

/// The classes of the orbits of more than one point.
fn classes(degree: usize, generators: &[Element], cx: &mut Context) -> Result<Vec<Class>> {
    let orbits: Vec<Vec<u32>> = constituents(generators).into_iter().map(|part| part.0).collect();
    let _lease = cx.reserve(16 * degree + 4 * generators.iter().map(Element::size).sum::<usize>())?;
    let colours = colours(degree, generators, cx)?;
    let (mut orbit_of, mut movers) = (vec![0; degree], vec![Vec::new(); orbits.len()]);
    orbits.iter().enumerate().for_each(|(i, orbit)| orbit.iter().for_each(|&point| orbit_of[point as usize] = i));
    for (index, generator) in generators.iter().enumerate() {
        for (point, _) in generator.moves() {
            let movers: &mut Vec<usize> = &mut movers[orbit_of[point as usize]];
            movers.extend((movers.last() != Some(&index)).then_some(index));
        }
    }
    let mut places = vec![u32::MAX; degree];
    let mut found: Vec<(Model, Class)> = Vec::new();
    // Equivalent orbits have the same size, least colour and moving generators. A map between such orbits is onto.
    let mut alike: HashMap<_, Vec<usize>> = HashMap::new();
    'orbits: for (orbit, movers) in orbits.iter().zip(&movers) {
        let least = orbit.iter().map(|&point| colours[point as usize]).min();
        let targets: Vec<u32> = orbit.iter().copied().filter(|&point| Some(colours[point as usize]) == least).collect();
        let earlier = alike.entry((orbit.len(), least, movers)).or_default();
        for &index in earlier.iter() {
            for &target in &targets {
                cx.poll()?;
                if let Some(copy) = found[index].0.extend(target, generators) {
                    found[index].1.copies.push(copy);
                    continue 'orbits;
                }
            }
        }
        let model = Model::new(targets[0], movers, generators, &mut places);
        let (mut own, mut reached) = (Vec::new(), UnionFind::new(orbit.len()));
        for &target in &targets {
            cx.poll()?;
            if reached.find(places[target as usize]) != 0
                && let Some(images) = model.extend(target, generators)
            {
                images.iter().zip(0..).for_each(|(&image, place)| _ = reached.unite(place, places[image as usize]));
                own.push(images);
            }
        }
        let order = targets.iter().filter(|&&target| reached.find(places[target as usize]) == 0).count();
        earlier.push(found.len());
        let class = Class { copies: vec![model.points.clone()], own, order };
        found.push((model, class));
    }
    Ok(found.into_iter().map(|pair| pair.1).collect())
}

/// The moved points that have the same stabilizer, joined.
pub(crate) fn equivalent_points(degree: usize, generators: &[Element], cx: &mut Context) -> Result<UnionFind> {
    let mut joined = UnionFind::new(degree);
    for class in classes(degree, generators, cx)? {
        for listing in class.copies[1..].iter().chain(&class.own) {
            class.copies[0].iter().zip(listing).for_each(|(&a, &b)| _ = joined.unite(a, b));
        }
    }
    Ok(joined)
}

/// Generators and order of the centralizer on `degree` points: for each class of orbits, the wreath product of one
/// orbit's semiregular centralizer with the symmetric group on the class.
pub(crate) fn symmetric_centralizer(
    degree: usize,
    generators: &[Perm],
    cx: &mut Context,
) -> Result<(Vec<Perm>, Factored)> {
    let generators = Element::all_of(generators);
    let mut all = classes(degree, &generators, cx)?;
    let _lease = cx.reserve(32 * degree)?;
    let mut moved = vec![false; degree];
    generators.iter().flat_map(Element::moves).for_each(|(point, _)| moved[point as usize] = true);
    let copies: Vec<_> = (0..degree as u32).filter(|&point| !moved[point as usize]).map(|point| vec![point]).collect();
    all.extend((!copies.is_empty()).then_some(Class { copies, own: Vec::new(), order: 1 }));
    let (mut perms, mut factors, mut leases) = (Vec::new(), Vec::new(), Vec::new());
    for Class { copies, own, order } in all {
        let count = copies.len();
        factors.extend_from_slice(Factored::of(order as u64).pow(count as u32).factors());
        factors.extend_from_slice(Factored::factorial(count as u64).factors());
        let mut maps: Vec<Vec<_>> = own.iter().map(|images| vec![(&copies[0], images)]).collect();
        // A transposition and a cycle of the copies.
        for length in [2, count].into_iter().take(count - 1) {
            maps.push((0..length).map(|i| (&copies[i], &copies[(i + 1) % length])).collect());
        }
        for map in maps {
            leases.push(cx.reserve(4 * degree)?);
            let moves = map.into_iter().flat_map(|(from, to)| from.iter().copied().zip(to.iter().copied()));
            perms.push(Element::from_moves(moves.collect()).perm(degree));
        }
    }
    Ok((perms, Factored::from_factors(factors)))
}
