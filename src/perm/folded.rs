//! Permutations that are stored by one point of each block. `docs/guarantees.md` proves this under "Folded labels".
//!
//! The first points form blocks of one size, and R is a regular group on the places in a block. The permutations that map
//! each block onto a block by an element of R, and fix all later points, form a group. Since R is regular, the image of
//! a block's first point tells those of the rest.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::threads;

/// The images of the places in a block. A byte for each keeps the rows in the cache, and saves the bounds checks.
type Row = [u8; 256];

/// The blocks and the group R.
pub(crate) struct Fold {
    degree: usize,
    blocks: usize,
    size: u32,
    /// 2^36 / `size`, rounded up. The excess is below 2^8 and a point below 2^28, so the quotients are exact.
    reciprocal: u64,
    /// The elements of R, each at its image of place 0.
    rows: [Row; 256],
}

/// Invariant: each entry of `moves` has the image of its block in the high bytes, and the number of a row in the lowest.
pub(crate) struct Folded {
    fold: Arc<Fold>,
    moves: Vec<u32>,
}

impl PartialEq for Folded {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.fold, &other.fold) && self.moves == other.moves
    }
}

impl Fold {
    /// With these sizes a place fits into one byte, and a block into three.
    pub const SIZES: RangeInclusive<usize> = 16..=256;

    fn new(degree: usize, blocks: usize, size: usize, rows: [Row; 256]) -> Self {
        Self { degree, blocks, size: size as u32, reciprocal: (1u64 << 36).div_ceil(size as u64), rows }
    }

    /// Takes R from what the tables do on the first blocks. `None` unless that generates a regular group.
    pub fn find(tables: &[&[u32]], blocks: usize, size: usize) -> Option<Arc<Self>> {
        /// The blocks that are read, which is nearly always far more than enough.
        const MOST_READ: usize = 1 << 12;
        let degree = tables.first().filter(|_| Self::SIZES.contains(&size))?.len();
        let (mut rows, mut known, mut generators) = ([[0; 256]; 256], vec![0], Vec::new());
        (0..size).for_each(|place| rows[0][place] = place as u8);
        for images in
            (0..blocks.min(MOST_READ)).flat_map(|block| tables.iter().map(move |t| &t[block * size..][..size]))
        {
            let start = images[0] - images[0] % size as u32;
            if known.contains(&((images[0] - start) as u8)) {
                continue;
            }
            let mut row = [0; 256];
            for (place, image) in row.iter_mut().zip(images) {
                *place = image.checked_sub(start).filter(|&place| place < size as u32)? as u8;
            }
            generators.push(row);
            close(&mut rows, &mut known, &generators, size)?;
            if known.len() == size {
                return Some(Arc::new(Self::new(degree, blocks, size, rows)));
            }
        }
        None
    }

    /// The block of a point, and its place in it.
    #[inline]
    fn locate(&self, point: u32) -> (u32, u8) {
        let block = ((u64::from(point) * self.reciprocal) >> 36) as u32;
        (block, (point - block * self.size) as u8)
    }

    /// Where a move takes a place of its block.
    #[inline]
    fn point(&self, entry: u32, place: u8) -> u32 {
        (entry >> 8) * self.size + u32::from(self.rows[usize::from(entry as u8)][usize::from(place)])
    }

    /// The same permutation, if it has the form. That is checked on every point.
    pub fn fold(self: &Arc<Self>, table: &[u32]) -> Option<Folded> {
        let size = self.size as usize;
        let entry = |block: usize| {
            let (image, row) = self.locate(table[block * size]);
            image << 8 | u32::from(row)
        };
        let fits = |block: usize| {
            let (entry, images) = (entry(block), &table[block * size..][..size]);
            let (start, row) = ((entry >> 8) * self.size, &self.rows[usize::from(entry as u8)]);
            images.iter().zip(row).fold(true, |all, (&image, &place)| all & (image == start + u32::from(place)))
        };
        let has_form = table.len() == self.degree
            && (self.blocks * size..self.degree).all(|point| table[point] as usize == point)
            && threads::all_runs(self.blocks, size, |mut blocks| blocks.all(fits));
        has_form.then(|| Folded { fold: Arc::clone(self), moves: threads::tabulate(self.blocks, entry) })
    }

    pub fn blocks(&self) -> usize {
        self.blocks
    }
}

/// Lists the group of the generators, of which `known` has a subgroup. `None` where two of its elements agree on place 0.
fn close(rows: &mut [Row; 256], known: &mut Vec<u8>, generators: &[Row], size: usize) -> Option<()> {
    let mut done = 0;
    while let Some(&number) = known.get(done) {
        for generator in generators {
            let mut product = rows[usize::from(number)];
            product[..size].iter_mut().for_each(|place| *place = generator[usize::from(*place)]);
            if !known.contains(&product[0]) {
                known.push(product[0]);
                rows[usize::from(product[0])] = product;
            }
            (rows[usize::from(product[0])] == product).then_some(())?;
        }
        done += 1;
    }
    Some(())
}

impl Folded {
    pub fn degree(&self) -> usize {
        self.fold.degree
    }

    #[inline]
    pub fn image(&self, point: u32) -> u32 {
        let (block, place) = self.fold.locate(point);
        self.moves.get(block as usize).map_or(point, |&entry| self.fold.point(entry, place))
    }

    /// Replaces each point by its image.
    pub fn map(&self, points: &mut [u32]) {
        #[cfg(test)]
        crate::context::gauge::count(points.len());
        points.iter_mut().for_each(|point| *point = self.image(*point));
    }

    /// The images of all points. It uses no threads, so that it may run under a lock.
    pub fn table(&self) -> Vec<u32> {
        let (fold, mut table) = (&*self.fold, Vec::with_capacity(self.degree()));
        for &entry in &self.moves {
            let (start, row) = ((entry >> 8) * fold.size, &fold.rows[usize::from(entry as u8)][..fold.size as usize]);
            table.extend(row.iter().map(|&place| start + u32::from(place)));
        }
        table.extend(table.len() as u32..fold.degree as u32);
        table
    }

    /// In ascending order. A row that fixes a place is the identity.
    pub fn fixed_points(&self) -> impl Iterator<Item = u32> {
        let (size, fixed) = (self.fold.size, self.moves.iter().zip(0..).filter(|&(&entry, block)| entry == block << 8));
        let later = self.moves.len() as u32 * size..self.degree() as u32;
        fixed.flat_map(move |(_, block)| block * size..(block + 1) * size).chain(later)
    }

    pub fn inverse(&self) -> Self {
        let (fold, mut moves) = (&*self.fold, vec![0; self.moves.len()]);
        let to_first = |row: &Row| row.iter().position(|&place| place == 0).unwrap_or(0) as u32;
        let inverses: Vec<u32> = fold.rows.iter().map(to_first).collect();
        for (&entry, block) in self.moves.iter().zip(0..) {
            moves[(entry >> 8) as usize] = block << 8 | inverses[usize::from(entry as u8)];
        }
        Self { fold: self.fold.clone(), moves }
    }

    /// The product with later factors of the same fold.
    pub fn then(&self, later: &[&Self]) -> Self {
        assert!(later.iter().all(|factor| Arc::ptr_eq(&factor.fold, &self.fold)));
        let (rows, mut moves) = (&self.fold.rows, self.moves.clone());
        threads::update(&mut moves, 2 * later.len(), &|_, entries| {
            for factor in later {
                for entry in entries.iter_mut() {
                    let next = factor.moves[(*entry >> 8) as usize];
                    *entry = next & !255 | u32::from(rows[usize::from(next as u8)][usize::from(*entry as u8)]);
                }
            }
        });
        Self { fold: self.fold.clone(), moves }
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use rand::seq::{IndexedRandom, SliceRandom};

    use super::*;
    use crate::kind::tests::{Random, each_seed};
    use crate::{Group, Perm, Result};

    /// Random permutations that move blocks by elements of a named group, and fix `tail` further points.
    pub fn by_blocks(name: &str, blocks: usize, tail: usize, rng: &mut Random) -> Result<(usize, Vec<Perm>)> {
        let (group, mut perms) = (Group::named(name)?.with_options(crate::Options::new().seed(1)), Vec::new());
        let (size, rows) = (group.degree(), (0..64).map(|_| group.random_element(rng)).collect::<Result<Vec<_>>>()?);
        for _ in 0..4 {
            let (mut targets, mut table) = (Vec::from_iter(0..blocks), Vec::new());
            targets.shuffle(rng);
            for target in targets {
                let row = rows.choose(rng).unwrap();
                table.extend((0..size as u32).map(|place| (target * size) as u32 + row.image(place)));
            }
            table.extend(table.len() as u32..(blocks * size + tail) as u32);
            perms.push(Perm::from_images(table)?);
        }
        Ok((size, perms))
    }

    #[test]
    fn folded_permutations_agree_with_their_tables() {
        const NAMES: [&str; 5] = ["C16", "Regular(S4)", "Regular(A5)", "C255", "Regular(Direct(C16,Dihedral(8)))"];
        each_seed(20, |seed, rng| {
            let blocks = [3, 9, 40, 5000][seed as usize % 4] / if seed % 5 < 3 { 1 } else { 3 };
            let (size, perms) = by_blocks(NAMES[seed as usize % 5], blocks, seed as usize % 3 * 7, rng)?;
            let tables: Vec<&[u32]> = perms.iter().map(Perm::images).collect();
            let fold = Fold::find(&tables, blocks, size).expect("the rows generate the regular group");
            let [a, b, c] = [0, 1, 2].map(|index| fold.fold(tables[index]).unwrap());
            let expected = &(&perms[0] * &perms[1].inverse()) * &perms[2];
            let product = a.then(&[&b.inverse(), &c]);
            assert_eq!(product.table(), expected.images());
            assert!((0..expected.degree() as u32).all(|point| product.image(point) == expected.image(point)));
            for folded in [a.then(&[&a.inverse()]), product] {
                assert!(folded.fixed_points().eq(crate::perm::fixed_points(&folded.table())));
            }
            // Within a block, across two, and with the last point, which may lie beyond them.
            let last = expected.degree() - 1;
            for pair in [[1, 2], [0, size], [blocks * size - 2, blocks * size - 1], [size - 1, last], [last - 1, last]]
            {
                let mut spoiled = tables[3].to_vec();
                spoiled.swap(pair[0].min(last), pair[1].min(last));
                assert!(spoiled == tables[3] || fold.fold(&spoiled).is_none(), "{pair:?}");
            }
            Ok(())
        });
    }

    #[test]
    fn only_a_regular_group_gives_a_fold_that_holds_its_elements() {
        each_seed(30, |seed, rng| {
            let name = ["Dihedral(16)", "AGL(1,17)", "S16", "Direct(C8,C8)", "C8"][seed as usize % 5];
            let (size, perms) = by_blocks(name, 50, 0, rng)?;
            let tables: Vec<&[u32]> = perms.iter().map(Perm::images).collect();
            // The first blocks may show a regular subgroup.
            assert!(Fold::find(&tables, 50, size).is_none_or(|fold| fold.fold(tables[0]).is_none()), "{name}");
            Ok(())
        });
    }

    #[test]
    fn blocks_are_located_exactly_up_to_the_largest_degree() {
        for size in Fold::SIZES.map(|size| size as u32) {
            let fold = Fold::new(crate::MAX_DEGREE, 0, size as usize, [[0; 256]; 256]);
            for point in (0..2 * size).chain(crate::MAX_DEGREE as u32 - 2 * size..crate::MAX_DEGREE as u32) {
                assert_eq!(fold.locate(point), (point / size, (point % size) as u8));
            }
        }
    }
}
