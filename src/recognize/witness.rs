//! Finding a small set of points that is proved to be a base, before the chain is proved complete.
//!
//! No sample of points can show that a residue is the identity: a generator that is wrong on two points looks
//! right on almost all. So the tests of a chain compare on a proved base. Each proof here is a structure that is
//! checked against the generators on every point. See "Witnesses" in `docs/guarantees.md`.

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::sync::Arc;

use super::conjugates::on_conjugates;
use super::copies::fold_copies;
use super::projective::{base_by_inner_product, base_of_classical};
use super::regular_pair::base_by_regular_pair;
use super::{Sets, Translations, may_be_affine};
use crate::action::{
    Blocks, Classes, crossing_tries, find_blocks, find_blocks_across, find_crossing_blocks, is_plainly_primitive,
};
use crate::arith::is_prime;
use crate::chain::{Base, Draft, Formula, Images, Reductions, Tower, Tree, Word, broken, unless_incomplete};
use crate::context::{Budget, Context, Threshold};
use crate::perm::threads;
use crate::subgroup::Points;
use crate::{Factored, Perm, Result};

/// Candidates for a translation that are tried before all points of the orbit are taken.
const TRANSLATION_TRIES: usize = 64;

/// Another orbit gets a chain of its own if it has this many points, and this share of all.
const OWN_CHAIN: (usize, usize) = (256, 64);

/// An orbit is not searched that has at most this many known points for each level.
const FEW_POINTS: usize = 4;

/// The chain of that orbit is not proved where a structure gives a base of at most one point in this many.
const SPARSE: usize = 8;

/// From so many base points on, blocks for a witness are sought well above √n points.
const LONG_BASE: usize = 10;

/// On a shorter orbit a guess at matrices takes about as long as the test.
const LEAST_FOR_MATRICES: Threshold = Threshold { usual: 1000, in_tests: 50 };

/// A tower that lacks fewer bits than this is still worth a witness.
const OUTGROWN_BITS: f64 = 32.0;

/// What the generators preserve on the first basic orbit.
#[derive(Clone)]
pub(crate) enum Structure {
    Blocks(Arc<Classes>),
    Affine(Translations),
}

/// The searches for a witness. The first structure that they find is kept, since later questions need it again.
#[derive(Default)]
pub(crate) struct Witnesses {
    /// With the degree and the first base point of the tower that showed it.
    first: OnceCell<(usize, u32, Structure)>,
    /// Blocks of the whole group that `shrink` has found, with the degree and the first base point of its tower.
    blocks: Cell<Option<(usize, u32, Blocks)>>,
    /// The numbers of suborbits and of tries when `shrink` last looked.
    looked: Cell<(usize, usize)>,
}

impl Witnesses {
    /// Looks for two block systems on which the group of the first orbit acts faithfully. The blocks that it finds
    /// otherwise are kept for the witness. The search is made among at most `most` suborbits, and again only once they
    /// have changed or the base is worth more tries.
    pub fn shrink(&self, tower: &Tower, most: usize, cx: &mut Context) -> Result<Option<Sets>> {
        if is_plainly_primitive(tower) {
            return Ok(None);
        }
        let (suborbits, tries) = (tower.suborbits(0, 1, cx)?.len(), crossing_tries(tower));
        if suborbits > most || self.looked.replace((suborbits, tries)) == (suborbits, tries) {
            return Ok(None);
        }
        let mut known = self.take_blocks(tower);
        let found = unless_incomplete(find_crossing_blocks(tower, wanted_size(tower), &mut known, cx))?;
        known.into_iter().for_each(|known| self.keep_blocks(tower, known));
        let Some((first, second)) = found else { return Ok(None) };
        let sets = second.and_then(|second| Sets::from_crossing(tower, [&first, &second], cx));
        self.keep_blocks(tower, first);
        Ok(sets)
    }

    /// Keeps blocks of the first basic orbit for the witness.
    pub fn keep_blocks(&self, tower: &Tower, blocks: Blocks) {
        self.blocks.set(Some((tower.degree(), tower.base()[0], blocks)));
    }

    /// Gives up the blocks that are kept, where they belong to this tower.
    pub fn take_blocks(&self, tower: &Tower) -> Option<Blocks> {
        self.blocks.take().filter(|known| (known.0, known.1) == (tower.degree(), tower.base()[0])).map(|known| known.2)
    }

    /// The size of the blocks of the first basic orbit that are kept, or are found now. None are sought while most
    /// suborbits may be single points, as under a giant's sparse generators.
    pub fn block_size(&self, tower: &Tower, cx: &mut Context) -> Result<Option<usize>> {
        let mut blocks = self.take_blocks(tower);
        if blocks.is_none()
            && !is_plainly_primitive(tower)
            && 2 * tower.suborbits(0, 1, cx)?.len() <= tower.tree(0).orbit().len()
        {
            blocks = likely_blocks(tower, cx)?;
        }
        let size = blocks.as_ref().map(Blocks::size);
        blocks.into_iter().for_each(|blocks| self.keep_blocks(tower, blocks));
        Ok(size)
    }

    /// A base of the group induced on the first basic orbit, unless that takes the tower's own test.
    fn on_first_orbit(&self, tower: &Tower, budget: &mut Budget, cx: &mut Context) -> Result<Option<Base>> {
        let (degree, point) = (tower.degree(), tower.base()[0]);
        let known = self.take_blocks(tower);
        // The witness has a base for each block, so a long base is worth a search for larger blocks.
        let wanted = wanted_size(tower) * if tower.base().len() >= LONG_BASE { tower.base().len() / 2 } else { 1 };
        let blocks = match known.filter(|known| tower.base().len() < LONG_BASE || !can_grow(known, wanted)) {
            Some(known) => Some(known),
            None => unless_incomplete(find_blocks(tower, wanted, cx))?,
        };
        Ok(match by_structure(tower, blocks, budget, cx)? {
            Some((base, structure)) => {
                structure.map(|structure| self.first.set((degree, point, structure)));
                Some(base)
            }
            None if tower.is_faithful_on_first_orbit() || is_mostly_first_orbit(tower) => None,
            None if tower.tree(0).orbit().len() < least_for_own_chain(tower) => None,
            None => Some(plain(orbit_base(tower, &tower.sorted_orbit(0), budget, cx)?)),
        })
    }

    /// The structure, where it belongs to the whole group rather than to a stabilizer.
    pub fn structure_of(self, group: &Tower) -> Option<Structure> {
        let (degree, point, structure) = self.first.into_inner()?;
        (degree == group.degree() && group.base().first() == Some(&point)).then_some(structure)
    }
}

impl Reductions for Witnesses {
    /// Orbit by orbit, a base of the induced group takes the place of the known points where it has fewer.
    fn find_base(&self, tower: &Tower, known: &[u32], budget: &mut Budget, cx: &mut Context) -> Result<Base> {
        if tower.base().is_empty() {
            return Ok(plain(known.to_vec()));
        }
        let orbits = (tower.tree(0).orbit().len() < tower.degree()).then(|| tower.orbits(cx)).transpose()?;
        let folded = orbits.as_ref().map(|orbits| fold_copies(tower, orbits, known, cx)).transpose()?.flatten();
        let known = folded.as_deref().unwrap_or(known);
        let fewer = |found: Vec<u32>, known: Vec<u32>| if found.len() < known.len() { found } else { known };
        let is_inside = |point: u32| tower.tree(0).contains(point);
        let count = |run: Range<usize>| known[run].iter().filter(|&&point| is_inside(point)).count();
        let inside: usize = threads::by_runs(known.len(), 1, count).into_iter().sum();
        let found =
            if inside > FEW_POINTS * tower.base().len() { self.on_first_orbit(tower, budget, cx)? } else { None };
        let mut base = found
            .filter(|found| found.points.len() < inside)
            .unwrap_or_else(|| plain(threads::select(known, is_inside)));
        if let Some(orbits) = orbits {
            let mut is_known = vec![false; tower.degree()];
            known.iter().for_each(|&point| is_known[point as usize] = true);
            for orbit in orbits.classes().filter(|orbit| !tower.tree(0).contains(orbit[0])) {
                cx.poll()?;
                let own: Vec<u32> = orbit.iter().copied().filter(|&point| is_known[point as usize]).collect();
                base.points.extend(match own.len() < least_for_own_chain(tower) {
                    true => fewer(orbit[1..].to_vec(), own),
                    false => fewer(orbit_base(tower, orbit, budget, cx)?, own),
                });
            }
        }
        Ok(base)
    }

    fn on_sets(&self, tower: &Tower, cx: &mut Context) -> Result<Option<Vec<Perm>>> {
        if let Some(blocks) = likely_blocks(tower, cx)? {
            return cx.each(tower.generator_words(0), |word| blocks.classes().induce(tower, &word, cx)).map(Some);
        }
        let Some(sets) = Sets::find(tower, cx)? else { return Ok(None) };
        let (keys, _lease) = (sets.keys(), cx.reserve(8 * tower.degree())?);
        cx.each(tower.generator_tables(0), |table| sets.induce_on_orbit(table, &keys).ok_or_else(broken)).map(Some)
    }

    fn guess_action(&self, tower: &Tower, effort: f64, cx: &mut Context) -> Result<Option<Vec<Perm>>> {
        unless_incomplete(on_conjugates(tower, effort, cx))
    }

    fn for_another_group(&self) -> Box<dyn Reductions> {
        Box::new(Self::default())
    }
}

/// Blocks of about √n points balance the tests on the blocks and within one.
fn wanted_size(tower: &Tower) -> usize {
    tower.tree(0).orbit().len().isqrt() / 2
}

/// Whether the blocks are far below the wanted size, and of a number that allows larger ones.
fn can_grow(blocks: &Blocks, wanted: usize) -> bool {
    2 * blocks.size() < wanted && !is_prime(blocks.blocks().len() as u64)
}

fn likely_blocks(tower: &Tower, cx: &mut Context) -> Result<Option<Blocks>> {
    unless_incomplete(find_blocks(tower, wanted_size(tower), cx))
}

/// Whether a tower of a section of the group is far larger than the group's own. That one is then incomplete, and its test
/// should say so before a long base is built here.
fn outgrows(tower: &Tower) -> impl Fn(&Tower) -> bool {
    let most = tower.log2_size() + OUTGROWN_BITS;
    move |section| section.log2_size() > most
}

/// The levels above the first one on another orbit. The rest may act trivially on the first orbit.
fn own_levels(tower: &Tower) -> impl Iterator<Item = &Tree> {
    tower.trees().take_while(|tree| tower.tree(0).contains(tree.root()))
}

/// Whether a chain on the first orbit alone would be about as dear to test as the tower.
fn is_mostly_first_orbit(tower: &Tower) -> bool {
    8 * tower.tree(0).orbit().len() >= 7 * tower.degree()
        && 3.0 * own_levels(tower).map(Tree::mean_depth).sum::<f64>() >= 2.0 * tower.mean_length()
}

/// So many known points in an orbit are worth a chain on it.
fn least_for_own_chain(tower: &Tower) -> usize {
    OWN_CHAIN.0.max(tower.degree() / OWN_CHAIN.1)
}

/// A base of the group induced on one orbit, found with a tower of its own.
fn orbit_base(tower: &Tower, orbit: &[u32], budget: &mut Budget, cx: &mut Context) -> Result<Vec<u32>> {
    let points = Points::new(tower.degree(), orbit);
    let restrict = |word: &Word| points.restrict(tower, word, cx);
    let generators = tower.generator_words(0).iter().map(restrict).collect::<Result<Vec<_>>>()?;
    let mut own = Draft::of(orbit.len(), &generators, cx)?;
    if own.grow_until(outgrows(tower), cx)? {
        return Ok(orbit.to_vec());
    }
    let blocks = likely_blocks(&own, cx)?;
    let base = match by_structure(&own, blocks, budget, cx)? {
        // A deterministic test searches again at each dear level, which costs less than a proof for each orbit.
        Some((base, _)) if base.points.len() <= orbit.len() / SPARSE || budget.next_share().is_none() => base.points,
        _ => match own.prove_unless(&outgrows(tower), budget, &Witnesses::default(), cx)? {
            Some(chain) => chain.base().to_vec(),
            None => return Ok(orbit.to_vec()),
        },
    };
    Ok(base.into_iter().map(|point| orbit[point as usize]).collect())
}

/// A base of the group induced on the first basic orbit, where the blocks or another structure prove one.
fn by_structure(
    tower: &Tower,
    blocks: Option<Blocks>,
    budget: &mut Budget,
    cx: &mut Context,
) -> Result<Option<(Base, Option<Structure>)>> {
    let size =
        own_levels(tower).fold(Factored::default(), |size, tree| &size * &Factored::of(tree.orbit().len() as u64));
    let is_long = tower.tree(0).orbit().len() >= LEAST_FOR_MATRICES.get(cx);
    let by_product = |cx: &mut Context| if is_long { base_by_inner_product(tower, cx) } else { Ok(None) };
    let frame = match if is_long { base_of_classical(tower, &size, cx)? } else { None } {
        None if blocks.as_ref().is_some_and(|blocks| blocks.size() < SPARSE) => by_product(cx)?,
        found => found,
    };
    if let Some(base) = frame {
        return Ok(Some((plain(base), blocks.map(|blocks| Structure::Blocks(Arc::new(blocks.into_classes()))))));
    }
    if let Some(blocks) = blocks {
        let Some(mut base) = base_by_blocks(tower, &blocks, budget, cx)? else { return Ok(None) };
        // A block has a long base where a giant acts on it, and a second system then often tells its points apart.
        if base.len() > LONG_BASE * blocks.blocks().len() && SPARSE * base.len() > tower.tree(0).orbit().len() {
            let second = unless_incomplete(find_blocks_across(tower, &blocks, cx))?;
            let sets = second.and_then(|second| Sets::from_crossing(tower, [&blocks, &second], cx));
            base = sets.map(|sets| sets.base()).filter(|other| other.len() < base.len()).unwrap_or(base);
        }
        return Ok(Some((plain(base), Some(Structure::Blocks(Arc::new(blocks.into_classes()))))));
    }
    if let Some(sets) = Sets::find(tower, cx)? {
        return Ok(Some((plain(sets.base()), None)));
    }
    let Some((prime, _)) = may_be_affine(tower.tree(0).orbit().len(), &size) else {
        let base = base_by_regular_pair(tower, &size, cx)?.map_or_else(|| by_product(cx), |base| Ok(Some(base)))?;
        return Ok(base.map(|base| (plain(base), None)));
    };
    Ok(Translations::with_coordinates(tower, prime, TRANSLATION_TRIES, cx)?.map(|(translations, coordinates)| {
        // Points outside the orbit are followed letter by letter.
        let is_dense = 2 * tower.tree(0).orbit().len() > tower.degree();
        let formula = is_dense.then(|| Box::new(coordinates) as Box<dyn Formula>);
        (Base { points: translations.frame.clone(), formula }, Some(Structure::Affine(translations)))
    }))
}

fn plain(points: Vec<u32>) -> Base {
    Base { points, formula: None }
}

/// In each block, the places of a base of the group that a block's stabilizer induces on it.
///
/// That group is generated by the maps from the places of a block to those of its image under a generator.
fn base_by_blocks(tower: &Tower, blocks: &Blocks, budget: &mut Budget, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let size = blocks.size();
    if size == 2 {
        return Ok(Some(blocks.blocks().map(|block| block[0]).collect()));
    }
    let mut local = Draft::new(size, cx);
    for table in tower.generator_tables(0) {
        cx.poll()?;
        let maps = blocks.local_images(table);
        cx.count_lookups(maps.len() * (3 + local.mean_length() as usize));
        // The last blocks are the farthest from the first, so their maps are the most random.
        let mut unseen = &maps[..];
        while let Some(missing) = last_missing(&local, unseen, cx)? {
            local.add_missing(&Perm::new(unseen[missing * size..][..size].to_vec()), cx)?;
            if local.grow_until(outgrows(tower), cx)? {
                return Ok(None);
            }
            unseen = &unseen[..missing * size];
        }
    }
    let local = local.prove_unless(&outgrows(tower), budget, &Witnesses::default(), cx)?;
    Ok(local.map(|local| blocks.blocks().flat_map(|block| local.base().iter().map(|&at| block[at as usize])).collect()))
}

/// The index of the last of the permutations, given one after another, that is no product of transversal elements.
fn last_missing(tower: &Tower, perms: &[u32], cx: &Context) -> Result<Option<usize>> {
    let is_missing = |perm: &[u32]| {
        let mut on_base: Images = tower.base().iter().map(|&point| perm[point as usize]).collect();
        // A limit ends the search like a find, and is told apart below.
        cx.poll().is_err() || tower.word_with_images(&mut on_base).is_none_or(|word| !tower.has_images(&word, perm))
    };
    // Most missing ones come early, and should not wake the threads.
    let (degree, rest) = (tower.degree(), (perms.len() / tower.degree()).saturating_sub(4));
    let last_in = |run: Range<usize>| run.rev().find(|&index| is_missing(&perms[index * degree..][..degree]));
    let length = threads::RUN.div_ceil(degree);
    let from_end = |back: usize| last_in(rest.saturating_sub((back + 1) * length)..rest - back * length);
    let shared = threads::worth(rest * degree * (1 + tower.mean_length() as usize));
    let found =
        last_in(rest..perms.len() / degree).or_else(|| threads::find_first(rest.div_ceil(length), shared, &from_end));
    cx.poll().map(|()| found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Group;
    use crate::kind::tests::{CHAIN, each_seed, held};

    /// The blocks are the rows of a grid. In the spoiled group one generator swaps two points of a row besides.
    #[test]
    fn crossing_blocks_give_a_short_base_unless_a_generator_breaks_them() {
        let short = std::cell::Cell::new(0);
        each_seed(6, |seed, _| {
            let (mut cx, is_spoiled) = (Context::seeded(seed), seed % 3 == 0);
            let group = Group::named("Product(S14,Cyclic(9))")?;
            let (degree, mut generators) = (group.degree(), group.generators()?.to_vec());
            let mut draft = Draft::of(degree, &generators, &mut cx)?;
            draft.reach(&group.factored_order()?, &mut cx)?;
            let row = Points::orbit(degree, &[0], &[0, 1].map(|i| generators[i].images()), &cx)?;
            assert_eq!(row.list().len(), 14);
            if is_spoiled {
                generators.push(Perm::from_cycles(&[&row.list()[..2]])?);
                draft.add_missing(&generators[generators.len() - 1], &mut cx)?;
                draft.settle(&mut cx)?;
            }
            let blocks = Blocks::from_block(&draft, row.list(), &mut cx)?;
            let (base, _) = by_structure(&draft, blocks, &mut Budget::new(0.0), &mut cx)?.ok_or_else(broken)?;
            let stabilizer = held(degree, &generators, CHAIN, seed).pointwise_stabilizer(&base.points)?;
            assert!(stabilizer.factored_order()?.is_one());
            short.set(short.get() + usize::from(2 * base.points.len() < degree));
            Ok(())
        });
        assert!(short.get() >= 3, "{short:?}");
    }
}
