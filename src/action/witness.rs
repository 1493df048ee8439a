//! Finding a small set of points that is proved to be a base, before the chain is proved complete.
//!
//! No sample of points can show that a residue is the identity: a generator that is wrong on two points looks
//! right on almost all. So the tests of a chain compare on a proved base. Each proof here is a structure that is
//! checked against the generators on every point. See "Witnesses" in `docs/guarantees.md`.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use rayon::prelude::*;

use super::block_search::find_crossing_blocks;
use super::{Blocks, Classes, Sets, Translations, find_blocks, may_be_affine};
use crate::chain::{Draft, Images, Partition, Reductions, Tower, Word, broken};
use crate::context::{Budget, Context};
use crate::perm::kernel;
use crate::subgroup::Points;
use crate::{Perm, Result};

/// Candidates for a translation that are tried before all points of the orbit are taken.
const TRANSLATION_TRIES: usize = 64;

/// Another orbit gets a chain of its own if it has this many points, and this share of all.
const OWN_CHAIN: (usize, usize) = (256, 64);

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
}

impl Witnesses {
    /// Looks for two block systems on which the group of the first orbit acts faithfully. The blocks that it finds
    /// otherwise are kept for the witness.
    pub fn shrink(&self, tower: &Tower, cx: &mut Context) -> Result<Option<Sets>> {
        let Some((first, second)) = unless_incomplete(find_crossing_blocks(tower, wanted_size(tower), cx))? else {
            return Ok(None);
        };
        let sets = second.and_then(|second| Sets::from_crossing(tower, [&first, &second], cx));
        self.blocks.set(Some((tower.degree(), tower.base()[0], first)));
        Ok(sets)
    }

    /// The structure, where it belongs to the whole group rather than to a stabilizer.
    pub fn structure_of(self, group: &Tower) -> Option<Structure> {
        let (degree, point, structure) = self.first.into_inner()?;
        (degree == group.degree() && group.base().first() == Some(&point)).then_some(structure)
    }
}

impl Reductions for Witnesses {
    fn find_base(&self, tower: &Tower, budget: &mut Budget, cx: &mut Context) -> Result<Vec<u32>> {
        let Some(&point) = tower.base().first() else { return Ok((0..tower.degree() as u32).collect()) };
        let known = self.blocks.take().filter(|known| (known.0, known.1) == (tower.degree(), point));
        let blocks = known.map_or_else(|| likely_blocks(tower, cx), |known| Ok(Some(known.2)))?;
        let (mut base, structure) = first_orbit_base(tower, blocks, budget, cx)?;
        structure.map(|structure| self.first.set((tower.degree(), point, structure)));
        base.extend(other_orbits_base(tower, budget, cx)?);
        Ok(base)
    }

    fn on_blocks(&self, tower: &Tower, cx: &mut Context) -> Result<Option<Vec<Perm>>> {
        let induce =
            |blocks: Blocks| tower.generator_words(0).iter().map(|word| blocks.classes().induce(tower, word)).collect();
        Ok(likely_blocks(tower, cx)?.map(induce))
    }
}

/// Blocks of about √n points balance the tests on the blocks and within one.
fn wanted_size(tower: &Tower) -> usize {
    tower.tree(0).orbit().len().isqrt() / 2
}

/// A search that an incomplete tower has misled has found nothing.
fn unless_incomplete<T>(found: Result<Option<T>>) -> Result<Option<T>> {
    if found.as_ref().is_err_and(|error| *error == broken()) { Ok(None) } else { found }
}

fn likely_blocks(tower: &Tower, cx: &mut Context) -> Result<Option<Blocks>> {
    unless_incomplete(find_blocks(tower, wanted_size(tower), cx))
}

/// The union of a base for each orbit but the first.
fn other_orbits_base(tower: &Tower, budget: &mut Budget, cx: &mut Context) -> Result<Vec<u32>> {
    let (degree, first, mut base) = (tower.degree(), tower.tree(0), Vec::new());
    if first.orbit().len() == degree {
        return Ok(base);
    }
    let rest: Vec<u32> = (0..degree as u32).filter(|&point| !first.contains(point)).collect();
    for orbit in Partition::orbits(degree, &rest, &tower.generator_tables(0), &[], cx).classes() {
        if orbit.len() >= OWN_CHAIN.0.max(degree / OWN_CHAIN.1) {
            let points = Points::new(degree, orbit);
            let restrict = |word: &Word| points.restrict(tower, word);
            let generators = tower.generator_words(0).iter().map(restrict).collect::<Result<Vec<_>>>()?;
            let chain = Draft::of(orbit.len(), &generators, cx)?.prove(budget, &Witnesses::default(), cx)?;
            base.extend(chain.base().iter().map(|&point| orbit[point as usize]));
        } else if orbit.len() > 1 {
            base.extend_from_slice(&orbit[1..]);
        }
    }
    Ok(base)
}

fn first_orbit_base(
    tower: &Tower,
    blocks: Option<Blocks>,
    budget: &mut Budget,
    cx: &mut Context,
) -> Result<(Vec<u32>, Option<Structure>)> {
    let orbit = tower.tree(0).orbit();
    if let Some(blocks) = blocks {
        let base = base_by_blocks(tower, &blocks, budget, cx)?;
        return Ok((base, Some(Structure::Blocks(Arc::new(blocks.into_classes())))));
    }
    if let Some(sets) = Sets::find(tower, cx)? {
        return Ok((sets.base(), None));
    }
    if let Some((prime, _)) = may_be_affine(orbit.len(), &tower.size())
        && let Some(translations) = Translations::search(tower, prime, TRANSLATION_TRIES, cx)?
    {
        return Ok((translations.frame.clone(), Some(Structure::Affine(translations))));
    }
    // In order, so that the first table is read in order.
    Ok((tower.sorted_orbit(0), None))
}

/// In each block, the places of a base of the group that a block's stabilizer induces on it.
///
/// That group is generated by the maps from the places of a block to those of its image under a generator.
fn base_by_blocks(tower: &Tower, blocks: &Blocks, budget: &mut Budget, cx: &mut Context) -> Result<Vec<u32>> {
    let size = blocks.size();
    if size == 2 {
        return Ok(blocks.blocks().map(|block| block[0]).collect());
    }
    let mut local = Draft::new(size, cx);
    for table in tower.generator_tables(0) {
        let maps = blocks.local_images(table);
        cx.count_lookups(maps.len() * (3 + local.mean_length() as usize));
        // The last blocks are the farthest from the first, so their maps are the most random.
        let mut unseen = &maps[..];
        while let Some(missing) = last_missing(&local, unseen) {
            local.add_missing(&Perm::new(unseen[missing * size..][..size].to_vec()), cx)?;
            local.settle(cx)?;
            unseen = &unseen[..missing * size];
        }
    }
    let local = local.prove(budget, &Witnesses::default(), cx)?;
    Ok(blocks.blocks().flat_map(|block| local.base().iter().map(|&place| block[place as usize])).collect())
}

/// The index of the last of the permutations, given one after another, that is no product of transversal elements.
fn last_missing(tower: &Tower, perms: &[u32]) -> Option<usize> {
    let is_missing = |perm: &[u32]| {
        let mut on_base: Images = tower.base().iter().map(|&point| perm[point as usize]).collect();
        tower.word_with_images(&mut on_base).is_none_or(|word| !tower.has_images(&word, perm))
    };
    // Most missing ones come early, and should not wake the threads.
    let (rest, last) = perms.split_at(perms.len().saturating_sub(4 * tower.degree()));
    let among_last =
        last.chunks_exact(tower.degree()).rposition(is_missing).map(|index| index + rest.len() / tower.degree());
    among_last.or_else(|| match kernel::worth_threads(rest.len()) {
        true => rest.par_chunks_exact(tower.degree()).position_last(is_missing),
        false => rest.chunks_exact(tower.degree()).rposition(is_missing),
    })
}
