//! A block system of a transitive group, or the proof that there is none, with no complete chain.
//!
//! The search runs on a few elements that are transitive. If their group is primitive, so is the whole. A system of
//! theirs is tried on every generator, and one that breaks it joins the few.

use super::{Constituent, UnionFind};
use crate::Result;
use crate::action::find_blocks;
use crate::arith::is_prime;
use crate::chain::{Draft, broken};
use crate::context::Context;
use crate::perm::{Element, Shaker};

/// Up to this degree every point is tried as the partner of point 0.
const SMALL_DEGREE: usize = 32;

/// With more generators than this, or sparse ones, the search runs on random elements.
const FEW: usize = 6;

/// The levels of the tower whose stabilizer of one point suggests the blocks.
const LEVELS: usize = 6;

/// Invariant: `points` lists block after block, each as the image of the first under one group element.
pub(super) struct System {
    size: usize,
    points: Vec<u32>,
    positions: Vec<u32>,
}

impl System {
    /// The system with the given block of the transitive group of the tables.
    fn spread(block: Vec<u32>, tables: &[Vec<u32>]) -> Self {
        let (size, mut positions) = (block.len(), vec![u32::MAX; tables[0].len()]);
        block.iter().zip(0..).for_each(|(&point, place)| positions[point as usize] = place);
        let (mut points, mut start) = (block, 0);
        while points.len() < positions.len() {
            for table in tables {
                if positions[table[points[start] as usize] as usize] == u32::MAX {
                    for place in start..start + size {
                        let image = table[points[place] as usize];
                        positions[image as usize] = points.len() as u32;
                        points.push(image);
                    }
                }
            }
            start += size;
        }
        Self { size, points, positions }
    }

    pub fn block(&self, index: u32) -> &[u32] {
        &self.points[index as usize * self.size..][..self.size]
    }

    fn block_of(&self, point: u32) -> u32 {
        self.positions[point as usize] / self.size as u32
    }

    /// The blocks in which the element moves a point.
    fn touched(&self, element: &Element) -> Vec<u32> {
        let count = self.points.len() / self.size;
        if element.support() >= count {
            return (0..count as u32).collect();
        }
        let mut blocks: Vec<u32> = element.moves().map(|(point, _)| self.block_of(point)).collect();
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }

    fn is_kept_by(&self, element: &Element) -> bool {
        self.touched(element).into_iter().all(|index| {
            let mut targets = self.block(index).iter().map(|&point| self.block_of(element.image(point)));
            targets.next().is_some_and(|first| targets.all(|target| target == first))
        })
    }

    /// The group on the blocks, and the group that the stabilizer of a block induces on it. By Schreier's lemma the
    /// maps between the places of a block and of its image under a generator generate the second.
    pub fn split(&self, group: &Constituent, cx: &mut Context) -> Result<(Constituent, Constituent)> {
        let (mut top, mut bottom, mut seen) = (Vec::new(), Vec::new(), std::collections::HashSet::new());
        for generator in &group.generators {
            cx.poll()?;
            let mut moves = Vec::new();
            for index in self.touched(generator) {
                let target = self.block_of(generator.image(self.block(index)[0]));
                moves.push((index, target));
                let place = |&point: &u32| self.positions[generator.image(point) as usize] - target * self.size as u32;
                let local = Element::from_table(self.block(index).iter().map(place).collect());
                if seen.insert(local.clone()) {
                    bottom.push(local);
                }
            }
            top.push(Element::from_moves(moves));
        }
        Ok((Constituent::new(group.degree / self.size, top), Constituent::new(self.size, bottom)))
    }
}

/// The least block of the tables' transitive group that holds 0 and the point, unless that is everything.
fn least_block(tables: &[Vec<u32>], point: u32, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let degree = tables[0].len();
    let (mut classes, mut count) = (UnionFind::new(degree), degree - 1);
    let mut pending: Vec<_> = classes.unite(0, point).into_iter().collect();
    while let Some((a, b)) = pending.pop() {
        for table in tables {
            if let Some(pair) = classes.unite(table[a as usize], table[b as usize]) {
                pending.push(pair);
                count -= 1;
                if count % (1 << 16) == 1 {
                    cx.poll()?;
                }
            }
        }
    }
    cx.count_lookups(4 * degree * tables.len());
    Ok((count > 1).then(|| (0..degree as u32).filter(|&point| classes.find(point) == 0).collect()))
}

/// A nontrivial block of the transitive group of a few elements.
fn some_block(few: &[Element], tables: &[Vec<u32>], cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let degree = tables[0].len();
    let mut partners: Vec<u32> = (1..degree as u32).collect();
    if degree > SMALL_DEGREE {
        let mut draft = Draft::new(degree, cx);
        draft.add_base_point(0);
        draft.add_generators(&few.iter().map(|element| element.perm(degree)).collect::<Vec<_>>(), cx)?;
        draft.grow_until(|tower| tower.base().len() > LEVELS, cx)?;
        if draft.tree(0).orbit().len() == degree {
            match find_blocks(&draft, degree.isqrt() / 8, cx) {
                Err(error) if error == broken() => {}
                found => return Ok(found?.and_then(|system| system.blocks().next().map(<[u32]>::to_vec))),
            }
        }
        // Points in one orbit of a part of the stabilizer give the same block. Small blocks have small suborbits.
        let suborbits = crate::chain::Partition::all_orbits(degree, &draft.generator_tables(1), None, cx)?;
        let mut by_size: Vec<&[u32]> = suborbits.classes().filter(|class| class[0] != 0).collect();
        by_size.sort_by_cached_key(|class| class.len());
        partners = by_size.iter().map(|class| class[0]).collect();
    }
    partners.into_iter().find_map(|point| least_block(tables, point, cx).transpose()).transpose()
}

/// A few elements that are transitive.
fn transitive_few(group: &Constituent, cx: &mut Context) -> Result<Vec<Element>> {
    let dense = group.generators.iter().all(|generator| 4 * generator.support() >= group.degree);
    if group.generators.len() <= FEW && (dense || group.degree <= SMALL_DEGREE) {
        return Ok(group.generators.clone());
    }
    let mut few = Shaker::new(&group.generators, cx)?.take(FEW / 2, cx)?;
    let (mut orbits, mut count) = (UnionFind::new(group.degree), group.degree);
    let mut joins = |element: &Element| {
        let before = count;
        if count > 1 {
            count -= element.moves().filter(|&(point, image)| orbits.unite(point, image).is_some()).count();
        }
        count < before
    };
    few.iter().for_each(|element| _ = joins(element));
    few.extend(group.generators.iter().filter(|generator| joins(generator)).cloned());
    Ok(few)
}

/// A nontrivial block system of a transitive group. `None` proves it primitive.
pub(super) fn find(group: &Constituent, cx: &mut Context) -> Result<Option<System>> {
    cx.poll()?;
    if group.degree < 4 || is_prime(group.degree as u64) {
        return Ok(None);
    }
    let mut few = transitive_few(group, cx)?;
    loop {
        let _lease = cx.reserve(4 * group.degree * few.len())?;
        let tables: Vec<Vec<u32>> = few.iter().map(|element| element.table(group.degree)).collect();
        let Some(block) = some_block(&few, &tables, cx)? else { return Ok(None) };
        let system = System::spread(block, &tables);
        match group.generators.iter().find(|generator| !few.contains(generator) && !system.is_kept_by(generator)) {
            Some(breaker) => few.push(breaker.clone()),
            None => return Ok(Some(system)),
        }
    }
}
