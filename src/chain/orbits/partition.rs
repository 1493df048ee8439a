//! Orbits of several permutations at once, as a partition.

use std::sync::Arc;

use crate::Result;
use crate::chain::orbits::least::orbit_forest;
use crate::chain::orbits::union_find::Forest;
use crate::chain::{Alphabet, Letter, Tree};
use crate::context::Context;
use crate::perm::kernel;
use crate::perm::threads::{self, Slots};

/// The class of a point that takes no part.
const NONE: u32 = u32::MAX;

/// An orbit that leaves out less than one point in this many is treated as a single point.
const NEARLY_ALL: usize = 6;

/// A partition of some points into classes, which are numbered in the order of their least points. Cloning is O(1).
#[derive(Clone)]
pub(crate) struct Partition {
    /// The class of each point of the whole domain.
    class_of: Arc<Vec<u32>>,
    /// The points, class by class, and in ascending order within each.
    points: Arc<Vec<u32>>,
    /// Where each class starts in `points`, and where the last one ends.
    starts: Arc<Vec<u32>>,
}

impl Partition {
    /// The orbits of the tables on the points that are `inside`, which they preserve. The orbit of `known` lies
    /// within one of them.
    fn orbits(
        degree: usize,
        inside: impl Fn(u32) -> bool + Sync,
        tables: &[&[u32]],
        known: Option<&Tree>,
        cx: &mut Context,
    ) -> Result<Self> {
        if let Some(known) = known.filter(|known| NEARLY_ALL * (degree - known.orbit().len()) < degree) {
            return Self::beside(degree, &inside, tables, known, cx);
        }
        if tables.is_empty() && known.is_none() && (0..degree as u32).all(&inside) {
            let points = Arc::new(threads::ascending(degree));
            return Ok(Self { class_of: Arc::clone(&points), points, starts: Arc::new((0..=degree as u32).collect()) });
        }
        let forest = orbit_forest((degree, |point| point), &inside, tables, known, cx)?;
        let (class_of, count) = forest.into_classes(inside, NONE);
        cx.poll()?;
        Ok(Self::from_classes(class_of, count))
    }

    /// Like `orbits`, where the least point of the known orbit stands for all of it.
    fn beside(
        degree: usize,
        inside: &(impl Fn(u32) -> bool + Sync),
        tables: &[&[u32]],
        known: &Tree,
        cx: &mut Context,
    ) -> Result<Self> {
        let mut nodes = threads::select_below(degree, |point| inside(point) & !known.contains(point));
        let least = (0..known.root()).find(|&point| known.contains(point)).unwrap_or(known.root());
        let large = nodes.partition_point(|&point| point < least);
        nodes.insert(large, least);
        let mut class_of =
            threads::tabulate(degree, |point| if known.contains(point as u32) { large as u32 } else { NONE });
        nodes.iter().zip(0..).for_each(|(&point, node)| class_of[point as usize] = node);
        let own = Self::on_nodes(&nodes, &class_of, tables, cx)?;
        threads::update(&mut class_of, 1, &|_, run| {
            run.iter_mut().for_each(|node| *node = own.class_of.get(*node as usize).map_or(NONE, |class| *class));
        });
        let large = own.class_of(large as u32);
        let members = threads::select_below(degree, |point| class_of[point as usize] == large as u32);
        let (mut starts, others) = (own.starts.to_vec(), kernel::mapped(&own.points, &nodes));
        let points = [&others[..starts[large] as usize], &members, &others[starts[large + 1] as usize..]].concat();
        starts[large + 1..].iter_mut().for_each(|start| *start += (points.len() - others.len()) as u32);
        Ok(Self { class_of: class_of.into(), points: points.into(), starts: starts.into() })
    }

    /// The classes of the indices of some points, where each is joined with the numbers of its images.
    fn on_nodes(points: &[u32], numbers: &[u32], tables: &[&[u32]], cx: &mut Context) -> Result<Self> {
        let restrict = |table: &&[u32]| {
            let images = kernel::mapped(&kernel::mapped(points, table), numbers).into_iter().zip(0..);
            Ok(images.map(|(image, own)| if image == NONE { own } else { image }).collect::<Vec<u32>>())
        };
        let tables = cx.each(tables, restrict)?;
        Self::all_orbits(points.len(), &tables.iter().map(Vec::as_slice).collect::<Vec<_>>(), None, cx)
    }

    /// The orbits of the tables on all points.
    pub fn all_orbits(degree: usize, tables: &[&[u32]], known: Option<&Tree>, cx: &mut Context) -> Result<Self> {
        Self::orbits(degree, |_| true, tables, known, cx)
    }

    /// The orbits of the tables within the orbit of a tree, which they preserve.
    pub fn within(
        (tree, degree): (&Tree, usize),
        tables: &[&[u32]],
        known: Option<&Tree>,
        cx: &mut Context,
    ) -> Result<Self> {
        Self::orbits(degree, |point| tree.contains(point), tables, known, cx)
    }

    /// The orbits of the tables on a few points, which they preserve, at a cost by those points.
    pub fn on_few(degree: usize, points: &[u32], tables: &[&[u32]], cx: &mut Context) -> Result<Self> {
        let mut points = points.to_vec();
        points.sort_unstable();
        let mut numbers = threads::positions(degree, &points, NONE);
        let own = Self::on_nodes(&points, &numbers, tables, cx)?;
        points.iter().zip(own.class_of.iter()).for_each(|(&point, &class)| numbers[point as usize] = class);
        Ok(Self { class_of: numbers.into(), points: kernel::mapped(&own.points, &points).into(), starts: own.starts })
    }

    /// A counting sort, in which each thread has counters of its own for a range of the points.
    fn from_classes(class_of: Vec<u32>, count: usize) -> Self {
        let share = threads::part_length(class_of.len());
        let parts: Vec<&[u32]> = class_of.chunks(share).collect();
        // Points that take no part are counted in a last class, which is dropped.
        let counter = |class: u32| (class as usize).min(count);
        let mut next = threads::collect(&parts, class_of.len(), |part| {
            let mut sizes = vec![0u32; count + 1];
            part.iter().for_each(|&class| sizes[counter(class)] += 1);
            sizes
        });
        let mut total = 0;
        let mut start_of = |class: usize| {
            let start = total;
            next.iter_mut().for_each(|next| total += std::mem::replace(&mut next[class], total));
            start
        };
        let starts: Vec<u32> = (0..=count).map(&mut start_of).collect();
        let sorted = Slots::new(class_of.len(), 0);
        threads::by_parts(&mut next, 1, parts.len() > 1, &|part, next| {
            let next = &mut next[0][..];
            for (&class, point) in parts[part].iter().zip((part * share) as u32..) {
                let slot = &mut next[counter(class)];
                sorted.set(*slot, point);
                *slot += 1;
            }
        });
        let mut points = sorted.into_table();
        points.truncate(starts[count] as usize);
        Self { class_of: class_of.into(), points: points.into(), starts: starts.into() }
    }

    /// The finest coarsening in which each point shares a class with its image. All must take part.
    pub fn merged(&self, points: &[u32], images: &[u32]) -> Self {
        let forest = Forest::new(self.len(), |class| class);
        kernel::warm(&self.class_of, images.len());
        let links = threads::by_runs(points.len(), 4, |run| {
            let [from, to] = [points, images].map(|list| kernel::mapped(&list[run.clone()], &self.class_of));
            forest.unite_all(from, to)
        });
        if links.iter().all(|&links| links == 0) {
            return self.clone();
        }
        let (new, count) = forest.into_classes(|_| true, NONE);
        let new_class = |point: usize| new.get(self.class_of[point] as usize).map_or(NONE, |new| *new);
        Self::from_classes(threads::tabulate(self.class_of.len(), new_class), count)
    }

    /// The finest coarsening in which the word maps each class to itself. It must preserve the points that take part.
    pub fn merged_by(&self, alphabet: &Alphabet, word: &[Letter], cx: &mut Context) -> Result<Self> {
        cx.poll()?;
        cx.count_lookups((word.len() + 1) * self.points.len());
        if let [letter] = *word {
            let (table, same) = (alphabet.table(letter), |(own, other): (&u32, &u32)| (own == other) | (*own == NONE));
            kernel::warm(&self.class_of, table.len());
            if threads::all_runs(table.len(), 1, |run| {
                self.class_of[run.clone()].iter().zip(&kernel::mapped(&table[run], &self.class_of)).all(same)
            }) {
                return Ok(self.clone());
            }
        }
        let points = threads::select_below(self.class_of.len(), |point| self.class_of[point as usize] != NONE);
        let images = alphabet.carried(word, &points, cx)?;
        cx.poll().map(|()| self.merged(&points, &images))
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The class of a point that takes part.
    pub fn class_of(&self, point: u32) -> usize {
        self.class_of[point as usize] as usize
    }

    pub fn class(&self, class: usize) -> &[u32] {
        &self.points[self.starts[class] as usize..self.starts[class + 1] as usize]
    }

    pub fn classes(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.len()).map(|class| self.class(class))
    }

    /// The least point of each class.
    pub fn firsts(&self) -> Vec<u32> {
        threads::tabulate(self.len(), |class| self.points[self.starts[class] as usize])
    }

    pub fn points(&self) -> &[u32] {
        &self.points
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::subgroup::Points;

    #[test]
    fn a_known_orbit_changes_no_class() -> Result<()> {
        let mut cx = Context::seeded(1);
        for name in ["GL(3,7)", "AGL(3,3)", "Direct(Direct(C3,S40),S3)", "Sp(4,7)", "Direct(C2,M24)"] {
            let group = crate::Group::named(name)?;
            let mut draft = crate::chain::Draft::of(group.degree(), group.generators()?, &mut cx)?;
            // Each step of the growth has other trees, and most are not closed.
            for _ in 0..12 {
                let size = draft.log2_size();
                draft.grow_until(|tower| tower.log2_size() > size, &mut cx)?;
                for (level, tree) in draft.trees().enumerate() {
                    let tables = draft.generator_tables(level);
                    let [with, plain] =
                        [Some(tree), None].map(|known| Partition::all_orbits(draft.degree(), &tables, known, &mut cx));
                    let (with, plain) = (with?, plain?);
                    assert!(with.classes().eq(plain.classes()) && with.class_of == plain.class_of, "{name}");
                }
            }
        }
        Ok(())
    }

    #[test]
    fn orbits_agree_with_a_plain_search_on_any_number_of_threads() {
        let mut cx = Context::seeded(1);
        for (degree, largest, threads) in [(1, 1, 1), (300, 7, 1), (90_000, 3, 3), (90_000, 20_000, 4)] {
            let mut labels: Vec<u32> = (0..degree as u32).collect();
            labels.shuffle(&mut cx);
            let mut tables = vec![vec![0; degree]; 3];
            for table in &mut tables {
                for cell in labels.chunks(largest) {
                    let mut images = cell.to_vec();
                    images.shuffle(&mut cx);
                    cell.iter().zip(images).for_each(|(&point, image)| table[point as usize] = image);
                }
            }
            let tables: Vec<&[u32]> = tables.iter().map(Vec::as_slice).collect();
            let inside = Points::new(degree, &labels[..(degree / largest).div_ceil(2) * largest]);
            let is_inside = |point| inside.number(point).is_some();
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let (whole, part) = pool.install(|| {
                let part = Partition::orbits(degree, is_inside, &tables[..2], None, &mut cx).unwrap();
                let images: Vec<u32> = part.points().iter().map(|&point| tables[2][point as usize]).collect();
                (
                    Partition::orbits(degree, is_inside, &tables, None, &mut cx).unwrap(),
                    part.merged(part.points(), &images),
                )
            });
            let (mut seen, mut expected) = (Points::new(degree, &[]), Vec::new());
            for start in (0..degree as u32).filter(|&point| is_inside(point)) {
                let (first, mut done) = (seen.list().len(), seen.list().len());
                seen.insert(start);
                while let Some(&point) = seen.list().get(done) {
                    tables.iter().for_each(|table| _ = seen.insert(table[point as usize]));
                    done += 1;
                }
                expected.extend((done > first).then(|| seen.list()[first..].to_vec()));
            }
            expected.iter_mut().for_each(|orbit| orbit.sort_unstable());
            for found in [whole, part] {
                assert!(found.classes().eq(expected.iter().map(Vec::as_slice)), "{degree} points, cells of {largest}");
                assert!(found.classes().enumerate().all(|(i, class)| class.iter().all(|&p| found.class_of(p) == i)));
            }
        }
    }
}
