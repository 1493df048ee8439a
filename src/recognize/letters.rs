//! Guessing the points that hold one letter, from distances in an orbital graph of small valency.

use crate::Result;
use crate::chain::{Partition, Tower, Word};
use crate::context::Context;
use crate::perm::kernel;

/// Subsets of size k have k + 1 suborbits, and so have k-tuples.
const MOST_SUBORBITS: usize = 256;

/// A smaller component has too few points for each letter.
const LEAST_COMPONENT: usize = 64;

/// The random elements of the stabilizer that may join suborbits.
const JOINING: usize = 12;

/// Up to two sets of points of the first basic orbit, each with the number of letters that a point would have.
pub(super) fn guess_letters(tower: &Tower, cx: &mut Context) -> Result<Vec<(Vec<u32>, usize)>> {
    let suborbits = tower.suborbits(0, 1, cx)?;
    if suborbits.len() > MOST_SUBORBITS {
        return Ok(Vec::new());
    }
    let suborbits = coarsened(tower, suborbits, cx);
    let small = 3..=most_valency(suborbits.points().len());
    let mut valencies: Vec<&[u32]> = suborbits.classes().filter(|class| small.contains(&class.len())).collect();
    valencies.sort_by_cached_key(|class| class.len());
    let graphs =
        valencies.into_iter().take(2).filter_map(|neighbours| OrbitalGraph::new(tower, &suborbits, neighbours));
    graphs.map(|graph| Ok((graph.letter(cx)?, graph.diameter))).collect()
}

/// The valency is largest, about 3√n, on pairs.
fn most_valency(points: usize) -> usize {
    4 * points.isqrt()
}

/// The suborbits, merged where further random elements of the stabilizer join them. An early tower may lack the
/// part of the stabilizer that acts on the base point's own letters.
fn coarsened(tower: &Tower, suborbits: Partition, cx: &mut Context) -> Partition {
    let (tree, firsts) = (tower.tree(0), suborbits.firsts());
    let mut pairs = Vec::new();
    for _ in 0..JOINING {
        let word =
            tower.random(cx).then(&Word::subproduct(tower.generators_at(0).chunks(1), cx)).then(&tower.random(cx));
        let image = tower.image(&word, tree.root());
        pairs.extend(firsts.iter().copied().zip(tower.images(&tree.then_path_from(word, image, tower), &firsts)));
    }
    pairs.retain(|&(point, image)| tree.contains(image) && suborbits.class_of(point) != suborbits.class_of(image));
    let (points, images): (Vec<u32>, Vec<u32>) = pairs.into_iter().unzip();
    if points.is_empty() { suborbits } else { suborbits.merged(&points, &images) }
}

/// A graph on the orbit that the group preserves. Where it is not connected, each component has letters of its own.
struct OrbitalGraph<'a> {
    tower: &'a Tower,
    suborbits: &'a Partition,
    neighbours: &'a [u32],
    /// The distance of each suborbit from the base point.
    distances: Vec<usize>,
    /// The diameter and the size of a component.
    diameter: usize,
    size: usize,
}

impl<'a> OrbitalGraph<'a> {
    fn new(tower: &'a Tower, suborbits: &'a Partition, neighbours: &'a [u32]) -> Option<Self> {
        let mut distances = vec![usize::MAX; suborbits.len()];
        let mut queue = std::collections::VecDeque::from([suborbits.class_of(tower.base()[0])]);
        distances[queue[0]] = 0;
        while let Some(class) = queue.pop_front() {
            for point in tower.images(&tower.tree(0).path_to(suborbits.class(class)[0], tower), neighbours) {
                let next = suborbits.class_of(point);
                if distances[next] == usize::MAX {
                    distances[next] = distances[class] + 1;
                    queue.push_back(next);
                }
            }
        }
        let reached = || suborbits.classes().zip(&distances).filter(|own| *own.1 != usize::MAX);
        let (diameter, size) = (*reached().map(|own| own.1).max()?, reached().map(|own| own.0.len()).sum::<usize>());
        // Subsets of size k, and k-tuples, are at least 2^k in number.
        let may_have_letters = size >= LEAST_COMPONENT
            && neighbours.len() <= most_valency(size)
            && (2..=size.ilog2() as usize).contains(&diameter);
        may_have_letters.then_some(Self { tower, suborbits, neighbours, distances, diameter, size })
    }

    /// The points under an element that takes the neighbour to the base point.
    fn seen_from(&self, neighbour: u32, points: &[u32]) -> Vec<u32> {
        self.tower.images(&self.tower.tree(0).path_to(neighbour, self.tower).inverse(), points)
    }

    /// For each point, whether it is nearer to the base point than to its neighbour.
    fn nearer(&self, neighbour: u32, points: &[u32], distances: &[u8]) -> Vec<bool> {
        let pairs = points.iter().zip(self.seen_from(neighbour, points));
        pairs.map(|(&point, moved)| distances[point as usize] < distances[moved as usize]).collect()
    }

    /// Neighbours that all lack one letter of the base point. Those next to the first neighbour form two cliques: they drop
    /// the same letter as it does, or gain the same one. The larger clique is taken. For subsets of less than half of
    /// the letters it is the first, and otherwise it serves for their complements.
    fn without_one_letter(&self, distances: &[u8]) -> Vec<u32> {
        let by_distance = |from: u32, points: &[u32]| {
            let mut parts = [Vec::new(), Vec::new(), Vec::new()];
            for (&point, moved) in points.iter().zip(self.seen_from(from, points)) {
                parts[usize::from(distances[moved as usize]).min(2)].push(point);
            }
            parts
        };
        let [first, next, _] = by_distance(self.neighbours[0], self.neighbours);
        let Some(&second) = next.first() else { return first };
        let [second, own, other] = by_distance(second, &next);
        if own.len() >= other.len() { [first, second, own].concat() } else { [first, other].concat() }
    }

    /// The points that hold one letter of the base point. Along an edge that trades `a` for `b`, the nearer points
    /// are those with `a` and without `b`; the union over several such edges with the same `a` is the letter.
    fn letter(&self, cx: &mut Context) -> Result<Vec<u32>> {
        let (mut letter, mut rest) = (Vec::new(), Vec::with_capacity(self.size));
        let mut distances = vec![0; self.tower.degree()];
        for (class, &distance) in self.suborbits.classes().zip(&self.distances) {
            class.iter().for_each(|&point| distances[point as usize] = distance as u8);
            rest.extend_from_slice(if distance == usize::MAX { &[] } else { class });
        }
        for neighbour in self.without_one_letter(&distances).into_iter().take(self.diameter) {
            cx.poll()?;
            cx.count_lookups(rest.len() * self.tower.tree(0).depth());
            let (before, nearer) = (letter.len(), self.nearer(neighbour, &rest, &distances));
            let mut taken = rest.clone();
            for (points, wanted) in [(&mut taken, true), (&mut rest, false)] {
                let mut nearer = nearer.iter();
                kernel::keep(points, |_| nearer.next() == Some(&wanted));
            }
            letter.append(&mut taken);
            // Among tuples, one edge shows the whole letter.
            let points = self.size;
            let of_tuples =
                points.checked_div(letter.len()).and_then(|values| values.checked_pow(self.diameter as u32))
                    == Some(points);
            if letter.len() == before || of_tuples && points.is_multiple_of(letter.len()) {
                break;
            }
        }
        Ok(letter)
    }
}
