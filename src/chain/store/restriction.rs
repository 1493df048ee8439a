//! The first levels of a tower on their own orbit, from the stored labels and trees and with no search.

use crate::chain::store::tower::Level;
use crate::chain::{Letter, Tower, broken};
use crate::context::Context;
use crate::perm::{kernel, threads};
use crate::{Perm, Result};

/// A permutation on some points that it must preserve, which `points` lists. `numbers` has their indices, and larger
/// values elsewhere.
pub(in crate::chain) fn restricted(table: &[u32], (points, numbers): (&[u32], &[u32])) -> Result<Perm> {
    let mut images = kernel::mapped(points, table);
    kernel::map(&mut images, numbers);
    images.iter().all(|&image| (image as usize) < points.len()).then(|| Perm::new(images)).ok_or_else(broken)
}

impl Tower {
    /// The number of levels at the top whose base points lie in the first basic orbit, if the group below them fixes every
    /// point of that orbit.
    pub fn levels_of_first_orbit(&self, cx: &mut Context) -> Result<Option<usize>> {
        let first = self.tree(0);
        let levels = self.base.iter().take_while(|&&point| first.contains(point)).count();
        let fixes_orbit =
            |table: &&[u32]| table.iter().zip(0..).all(|(&image, point)| image == point || !first.contains(point));
        cx.count_lookups(self.generators_at(levels).len() * self.degree());
        Ok(cx.all(self.generator_tables(levels), fixes_orbit)?.then_some(levels))
    }

    /// Those levels of a complete tower on that orbit, which `points` lists and `numbers` numbers. Each new label counts as a
    /// generator with its own index, and the old letter of each is given as well.
    pub(in crate::chain) fn restricted(
        &self,
        levels: usize,
        (points, numbers): (&[u32], &[u32]),
        cx: &mut Context,
    ) -> Result<(Self, Vec<Letter>)> {
        let moves = |&letter: &Letter| self.base[..levels].iter().any(|&point| self.image(&[letter], point) != point);
        let generators = cx.each(0..levels, |level| cx.filter(self.generators_at(level).iter().copied(), moves))?;
        let mut old: Vec<Letter> = generators.concat();
        old.extend(self.trees().take(levels).flat_map(|tree| tree.labels()));
        old.iter_mut().for_each(|letter| *letter &= !1);
        old.sort_unstable();
        old.dedup();
        let new = |letter: Letter| 2 * old.partition_point(|&other| other < letter & !1) as Letter + letter % 2;

        let mut tower = Self::new(points.len());
        for (labels, first) in old.chunks(2).zip((0..).step_by(2)) {
            cx.poll()?;
            cx.count_lookups(2 * labels.len() * points.len());
            let restrict = |&label: &Letter| restricted(self.table(label), (points, numbers));
            let perms = threads::collect(labels, 2 * labels.len() * points.len(), restrict);
            let perms = perms.into_iter().collect::<Result<Vec<_>>>()?;
            tower.alphabet.add_generators(&perms, first, cx)?;
        }
        for (tree, generators) in self.trees().zip(generators) {
            let tree = tree.renumbered((points, numbers), &new, cx)?;
            tower.base.push(tree.root());
            tower.levels.push(Level::new(tree, generators.into_iter().map(new).collect()));
        }
        tower.generators = tower.levels.first().map_or(Vec::new(), |level| level.generators.clone());
        Ok((tower, old))
    }
}
