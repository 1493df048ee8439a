//! The breadth-first search that makes a tree.

use super::{OUTSIDE, ROOT, Tree};
use crate::Result;
use crate::chain::store::reached::{Added, Move, Reached};
use crate::chain::{Alphabet, Letter, Word};
use crate::context::Context;
use crate::perm::kernel::{self, keep};
use crate::perm::threads::{self, RUN};

/// Up to this degree every layer is found in the plain way.
const SMALL_DEGREE: usize = 256;

/// A layer is found from the unreached points once they are fewer than this many times the last layer.
const SWEEP_RATIO: usize = 2;

/// A layer is wide where it holds more than one point in this many: if a table fits the cache of one core, and if not.
const WIDE_LAYER: (usize, usize) = (12, 48);

/// The letters whose images of a wide layer are held at a time.
const MOST_SETS: usize = 16;

/// These powers of a label take few passes. Along a long cycle they reach further than the longest path.
const FAR_POWERS: [usize; 12] = [32, 64, 48, 40, 128, 96, 80, 72, 256, 192, 160, 144];

/// A tree whose last layer holds less than one point in this many grows as it does along a cyclic quotient.
const SLOW_LAYER: usize = 8;

/// An orbit that holds more than one point in this many is read in the order of the tables.
const DENSE_ORBIT: usize = 8;

/// An orbit that holds more than one point in this many gets room for all, so that it is not copied again.
const LONG_ORBIT: usize = 16;

/// The outcome of a search whose depth is limited.
pub(in crate::chain) enum Search {
    Shallow(Tree),
    /// A word that takes the root to a point which no path within the limit reaches.
    TooDeep(Word),
    /// The same, if the labels commute as they seem to. It is never the outcome for more than log₂ n labels.
    LikelyTooDeep(Word),
}

struct Growing<'a> {
    tree: Tree,
    reached: Reached,
    moves: Vec<Move<'a>>,
    /// For each label, where in the orbit the points end to which it is applied next.
    ends: Vec<usize>,
}

impl Tree {
    /// Searches to a depth of at most `allowed`, or one more than log₂ of the number of points reached. Where labels
    /// commute, each shortens the paths little, and twice that logarithm is allowed.
    pub(in crate::chain) fn search(
        alphabet: &Alphabet,
        root: u32,
        labels: &[Letter],
        allowed: usize,
        cx: &mut Context,
    ) -> Result<Search> {
        let degree = alphabet.degree();
        if degree > SMALL_DEGREE && labels.len() <= degree.ilog2() as usize && seem_to_commute(alphabet, root, labels) {
            let mut growing = Growing::new(alphabet, root, labels, cx)?;
            match growing.run(alphabet, allowed, true, cx)? {
                Some(word) => return Ok(Search::LikelyTooDeep(word)),
                None if growing.is_closed(cx)? => return Ok(Search::Shallow(growing.finish())),
                None => {}
            }
        }
        let mut growing = Growing::new(alphabet, root, labels, cx)?;
        Ok(growing
            .run(alphabet, allowed, false, cx)?
            .map_or_else(|| Search::Shallow(growing.finish()), Search::TooDeep))
    }

    /// A power of a label that leaves the tree. Unless the tree `is_slow`, only one power of the last label is tried, and
    /// only if the others seem to commute with that label or to invert it.
    fn far_power(&self, alphabet: &Alphabet, is_slow: bool) -> Option<Word> {
        let image = |word: &[Letter]| alphabet.image(word, self.root());
        let is_kept = |label: Letter| {
            self.labels()
                .all(|other| [label, label ^ 1].iter().any(|&own| image(&[label, other]) == image(&[other, own])))
        };
        let scale = (self.depth() / FAR_POWERS[0]).next_power_of_two();
        let powers =
            FAR_POWERS.into_iter().flat_map(|exponent| self.labels().rev().map(move |label| (label, exponent)));
        let powers = powers.take(if is_slow { usize::MAX } else { 1 }).filter(|&(label, _)| is_slow || is_kept(label));
        let mut words = powers.map(|(label, exponent)| Word::default().then(&vec![label; scale * exponent]));
        words.find(|word| !self.contains(image(word)))
    }
}

/// Whether the labels commute at the root and at its neighbours.
fn seem_to_commute(alphabet: &Alphabet, root: u32, labels: &[Letter]) -> bool {
    let commute = |a: Letter, b: Letter, point: u32| alphabet.image(&[a, b], point) == alphabet.image(&[b, a], point);
    let neighbours = labels.iter().map(|&label| alphabet.image(&[label], root));
    let mut points = std::iter::once(root).chain(neighbours);
    points.all(|point| labels.iter().enumerate().all(|(i, &a)| labels[..i].iter().all(|&b| commute(a, b, point))))
}

impl<'a> Growing<'a> {
    fn new(alphabet: &'a Alphabet, root: u32, labels: &[Letter], cx: &Context) -> Result<Self> {
        let mut tree = Tree {
            letters: labels.iter().flat_map(|&label| [label, label ^ 1]).collect(),
            _lease: Some(cx.reserve(6 * alphabet.degree())?),
            edges: vec![OUTSIDE; alphabet.degree()],
            ..Tree::trivial(root)
        };
        tree.edges[root as usize] = ROOT;
        let distinct = (0..).zip(&tree.letters).filter(|&(_, &letter)| !alphabet.is_repeat(letter));
        let moves = distinct.map(|(index, &letter)| (index, alphabet.lookup(letter))).collect();
        Ok(Self { tree, reached: Reached::of(&[root], alphabet.degree()), moves, ends: vec![1; labels.len()] })
    }

    /// Adds layers until none is left, or gives a word that leaves a tree which has grown too deep.
    ///
    /// With `in_order`, only paths are followed whose labels ascend. Where labels commute, a shortest path to each point
    /// is among those, and most points are then met once.
    fn run(&mut self, alphabet: &Alphabet, allowed: usize, in_order: bool, cx: &mut Context) -> Result<Option<Word>> {
        let (degree, mut start) = (alphabet.degree(), 0);
        while self.tree.orbit.len() < degree {
            cx.poll()?;
            let end = self.tree.orbit.len();
            if !in_order {
                self.ends.fill(end);
            }
            if LONG_ORBIT * end > degree {
                self.tree.orbit.reserve_exact(degree - end);
            }
            let width = if in_order || degree <= SMALL_DEGREE { 0 } else { end - start };
            let wide = degree / if degree < kernel::SHARED_DEGREE { WIDE_LAYER.0 } else { WIDE_LAYER.1 };
            cx.count_lookups(match (SWEEP_RATIO * width > degree - end, width > wide) {
                (true, _) => self.sweep(),
                (false, true) => self.spread(start),
                (false, false) => self.next_layer(start),
            });
            let tree = &mut self.tree;
            if tree.orbit.len() == end {
                break;
            }
            tree.layers.push(end as u32);
            tree.total_depth += tree.depth() * (tree.orbit.len() - end);
            let bits = tree.orbit.len().ilog2() as usize;
            if tree.depth() > allowed.max(if in_order { 2 * bits } else { bits + 1 }) {
                let path = || tree.path_to(*cx.pick(&tree.orbit[end..]), alphabet);
                let is_slow = in_order || SLOW_LAYER * (tree.orbit.len() - end) < tree.orbit.len();
                return Ok(Some(tree.far_power(alphabet, is_slow).unwrap_or_else(path)));
            }
            start = end;
        }
        Ok(None)
    }

    /// The tree, which gives back the memory that was booked for a longer orbit.
    fn finish(self) -> Tree {
        let mut tree = self.tree;
        tree.orbit.shrink_to_fit();
        let unused = 4 * (tree.edges.len() - tree.orbit.len());
        tree._lease.iter_mut().for_each(|lease| lease.release(unused));
        tree
    }

    /// Whether the labels keep the points that are reached.
    fn is_closed(&self, cx: &mut Context) -> Result<bool> {
        let (degree, orbit) = (self.tree.edges.len(), &self.tree.orbit);
        if orbit.len() == degree {
            return Ok(true);
        }
        let sorted =
            (DENSE_ORBIT * orbit.len() > degree).then(|| threads::select_below(degree, |p| self.reached.contains(p)));
        let points = sorted.as_ref().unwrap_or(orbit);
        cx.count_lookups(points.len() * self.ends.len());
        cx.all(self.moves.iter().filter(|(index, _)| index % 2 == 0), |&&(_, table)| {
            threads::all_land(points, table, 1, |point| self.reached.contains(point))
        })
    }

    /// Adds the neighbours of the layer that begins at `start`, and returns the number of look-ups.
    fn next_layer(&mut self, start: usize) -> usize {
        let Self { tree, reached, moves, ends } = self;
        let sources = |index: u16| start..ends[usize::from(index / 2)];
        let lookups = moves.iter().map(|&(index, _)| sources(index).len()).sum();
        let mut next = ends.clone();
        if tree.orbit.len() - start < RUN / 16 {
            for &(index, table) in moves.iter() {
                for i in sources(index) {
                    let image = table.image(tree.orbit[i]);
                    if reached.insert(image) {
                        tree.edges[image as usize] = (index ^ 1) + 1;
                        tree.orbit.push(image);
                    }
                }
                next[usize::from(index / 2)] = tree.orbit.len();
            }
        } else {
            let new_images = |&(index, table): &Move| {
                let mut images = table.mapped(&tree.orbit[sources(index)]);
                keep(&mut images, |point| !reached.contains(point));
                images
            };
            for (mut images, (index, _)) in threads::collect(moves, 2 * lookups, new_images).into_iter().zip(&*moves) {
                keep(&mut images, |point| reached.insert(point));
                // These edges are 0 so far. As in `kernel::invert`, it is quicker to read them too.
                images.iter().for_each(|&point| tree.edges[point as usize] |= (index ^ 1) + 1);
                tree.orbit.extend(images);
                next[usize::from(index / 2)] = tree.orbit.len();
            }
        }
        *ends = next;
        lookups
    }

    /// The same for a wide layer. The images go to a bit set for each letter, which fits in the cache. The new layer
    /// ascends, so the next step reads the tables in order.
    fn spread(&mut self, start: usize) -> usize {
        let (layer, moves, degree) = (start..self.tree.orbit.len(), self.moves.clone(), self.tree.edges.len());
        for moves in moves.chunks(MOST_SETS) {
            let points = &self.tree.orbit[layer.clone()];
            let images = |&(index, table): &Move| ((index ^ 1) + 1, Reached::of_images(points, table, degree));
            let sets = threads::collect(moves, 2 * points.len() * moves.len(), images);
            self.add_by_runs(8 * layer.len(), &|reached, first, edges| reached.with_sets(first, edges, &sets));
        }
        layer.len() * moves.len()
    }

    /// Adds a layer that holds most of the rest, by asking each unreached point for a reached neighbour.
    fn sweep(&mut self) -> usize {
        let (open, moves) = (self.tree.edges.len() - self.tree.orbit.len(), self.moves.clone());
        self.add_by_runs(4 * open, &|reached, first, edges| reached.with_preimages(first, edges, &moves))
    }

    /// Adds what is found in each run of the points, for about so many look-ups, and returns those that were counted.
    fn add_by_runs(&mut self, lookups: usize, find: &(dyn Fn(&Reached, usize, &mut [u16]) -> Added + Sync)) -> usize {
        let Self { tree, reached, .. } = self;
        let runs = threads::by_parts(&mut tree.edges, RUN, threads::worth(lookups), &|run, edges| {
            find(reached, run * RUN, edges)
        });
        runs.iter().for_each(|run| tree.orbit.extend_from_slice(&run.points));
        *reached = Reached::from_runs(&runs);
        runs.iter().map(|run| run.lookups).sum()
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::kind::tests::each_seed;
    use crate::{Group, Perm};

    /// Few letters make many narrow layers, and many letters a wide one with several rounds of bit sets.
    #[test]
    fn the_layers_are_those_of_a_queue_and_each_edge_leads_one_layer_up() {
        each_seed(12, |seed, random| {
            let (mut cx, degree) = (Context::seeded(seed), [300, 4096, 9001][seed as usize % 3]);
            let mut points: Vec<u32> = (0..degree as u32).collect();
            points[1..].shuffle(random);
            let orbit = &points[..degree * [10, 10, 9, 4][seed as usize % 4] / 10];
            let perms = (0..[2, 3, 5, 11, 40][seed as usize % 5]).map(|_| {
                let (mut images, mut table) = (orbit.to_vec(), Vec::from_iter(0..degree as u32));
                images.shuffle(random);
                orbit.iter().zip(images).for_each(|(&point, image)| table[point as usize] = image);
                Perm::new(table)
            });
            let mut alphabet = Alphabet::new(degree);
            let labels = alphabet.add_generators(&Vec::from_iter(perms), 0, &mut cx)?;
            let Search::Shallow(tree) = Tree::search(&alphabet, 0, &labels, usize::MAX, &mut cx)? else {
                unreachable!()
            };
            let (mut depths, mut queue, mut done) = (vec![None; degree], vec![0], 0);
            depths[0] = Some(0);
            while let Some(&point) = queue.get(done) {
                for image in tree.letters().iter().map(|&letter| alphabet.image(&[letter], point)) {
                    if depths[image as usize].is_none() {
                        depths[image as usize] = depths[point as usize].map(|depth| depth + 1);
                        queue.push(image);
                    }
                }
                done += 1;
            }
            let mut found = vec![None; degree];
            for (layer, depth) in [&[0][..]].into_iter().chain(tree.layers()).zip(0..) {
                for &point in layer {
                    assert_eq!(found[point as usize].replace(depth), None);
                    let above = tree.step(point).map(|letter| alphabet.image(&[letter], point));
                    assert_eq!(above.and_then(|above| depths[above as usize]).map_or(0, |depth| depth + 1), depth);
                }
            }
            assert!(found == depths && (0..degree).all(|point| tree.contains(point as u32) == depths[point].is_some()));
            Ok(())
        });
    }

    /// The last generator is spoiled far from the root, so that the labels only seem to commute.
    #[test]
    fn paths_in_order_give_the_layers_of_the_plain_search_and_a_false_guess_loses_no_point() {
        each_seed(24, |seed, random| {
            let mut cx = Context::seeded(seed);
            let group = Group::named(["Cyclic(5000)", "Product(Cyclic(64),Cyclic(48))"][seed as usize % 2])?;
            let (degree, is_spoiled) = (group.degree() + seed as usize % 4 * 9000, seed % 3 == 0);
            let mut perms = (0..5).map(|_| group.random_element(random)).collect::<Result<Vec<_>>>()?;
            if is_spoiled {
                let far = perms[4].pow(7).image(perms[3].pow(9).image(0));
                perms[4] = &perms[4] * &Perm::from_cycles(&[[far, degree as u32]])?;
            }
            let mut alphabet = Alphabet::new(degree + usize::from(is_spoiled));
            let labels = alphabet.add_generators(&perms, 0, &mut cx)?;
            let Search::Shallow(tree) = Tree::search(&alphabet, 0, &labels, usize::MAX, &mut cx)? else {
                unreachable!()
            };
            let mut plain = Growing::new(&alphabet, 0, &labels, &cx)?;
            plain.run(&alphabet, usize::MAX, false, &mut cx)?;
            let sorted = |points: &[u32]| points.iter().copied().collect::<std::collections::BTreeSet<_>>();
            assert_eq!(sorted(tree.orbit()), sorted(plain.tree.orbit()));
            assert!(is_spoiled || tree.layers().map(sorted).eq(plain.tree.layers().map(sorted)));
            for (layer, depth) in tree.layers().zip(1..) {
                let path = tree.path_to(layer[0], &alphabet);
                assert_eq!((path.len(), alphabet.image(&path, 0)), (depth, layer[0]));
            }
            Ok(())
        });
    }
}
