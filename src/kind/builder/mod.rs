//! Growing a chain from bare generators, with a look on the way for a giant, a smaller action or better numbers.

mod crossover;

use super::bridged::Bridged;
use super::chained::Chained;
use super::giant::Natural;
use super::{Body, locality};
use crate::action::{Blocks, is_plainly_primitive};
use crate::chain::{Chain, Draft, Gap, Letter, Partition, Tower, Tree};
use crate::context::{Budget, Context, Lease};
use crate::perm::{Element, Renumbering, Shaker};
use crate::recognize::{Giant, Sets, Witnesses, has_long_cycle};
use crate::{Perm, Result};

/// The lengths of the base at which a smaller action is sought, before it grows further. The second try has seen more of
/// the stabilizer, and is made sooner where the draft settles.
const NATURAL_ACTION_LEVELS: [usize; 2] = [2, 6];

/// Among more suborbits, the search for blocks takes powers of elements, and so waits for the next level.
const FEW_SUBORBITS: usize = 128;

/// Below this degree two block systems are not sought, nor sets in one orbit of several, since the chain is cheap as it is.
const LEAST_DEGREE_TO_CROSS: usize = 400;

/// One orbit among several is shrunk where it holds at least one point in this many.
const ORBIT_SHARE: usize = 4;

/// Points are renumbered only where so many bytes for each are left: for the numbers, and for the labels still to come.
const RENUMBERING_BYTES: usize = 64;

/// A draft, with what has been found out about its group.
pub(super) struct Builder {
    draft: Draft,
    witnesses: Witnesses,
    signs: Signs,
    is_giant: bool,
    long_base: usize,
    /// The number of suborbits when a family of sets was last sought.
    sought_among: usize,
    /// The numbers on which the draft acts, where they are not the given ones.
    renumbering: Option<Renumbering>,
}

/// The signs of a giant that have not yet proved false.
#[derive(Clone, Copy)]
struct Signs {
    hint: bool,
    proof: bool,
}

impl Signs {
    fn show_in(self, tower: &Tower) -> bool {
        self.proof && Giant::is_shown_by(tower) || self.hint && Giant::is_hinted_by(tower)
    }
}

impl Builder {
    pub fn new(draft: Draft, long_base: usize) -> Self {
        Self {
            draft,
            witnesses: Witnesses::default(),
            signs: Signs { hint: true, proof: true },
            is_giant: false,
            long_base,
            sought_among: usize::MAX,
            renumbering: None,
        }
    }

    #[cfg(test)]
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    pub fn into_renumbering(self) -> Option<Renumbering> {
        self.renumbering
    }

    /// Puts the draft on numbers that suit the cache, if it finds some and has the room. That happens at most once.
    fn renumber(&mut self, cx: &mut Context) -> Result<Option<&Renumbering>> {
        let bytes = RENUMBERING_BYTES * self.draft.degree();
        if self.renumbering.is_some() || self.draft.base().is_empty() || cx.check_room(bytes).is_err() {
            return Ok(None);
        }
        let mut blocks = self.witnesses.take_blocks(&self.draft);
        let gains = blocks.as_ref().is_some_and(|blocks| locality::gains_by(blocks, self.draft.degree(), cx));
        let deep = if gains { None } else { locality::deep_blocks(&self.draft, cx)? };
        let chosen =
            deep.as_ref().map(|(level, own)| (*level, own)).or(blocks.as_ref().filter(|_| gains).map(|own| (0, own)));
        if let Some((level, own)) = chosen {
            let (renumbering, count, size) =
                (Renumbering::new(own.points_in_order(), cx)?, own.blocks().len(), own.size());
            drop(deep);
            self.draft.renumber(&renumbering, cx)?;
            self.draft.fold(level, count, size, cx)?;
            self.renumbering = Some(renumbering);
            blocks = blocks.filter(|_| gains).map(Blocks::in_order);
        }
        blocks.into_iter().for_each(|blocks| self.witnesses.keep_blocks(&self.draft, blocks));
        Ok(self.renumbering.as_ref())
    }

    /// Repairs a gap that asks for a further level, on better numbers if there are any.
    fn descend(&mut self, gap: Gap, cx: &mut Context) -> Result<()> {
        let gap = match self.renumber(cx)? {
            Some(renumbering) => gap.renumbered(renumbering),
            None => gap,
        };
        self.draft.repair(gap, cx)
    }

    /// Grows the first levels, and gives the gap that asks for another. Past the first two, it goes one level at a time.
    fn grow_within(&mut self, levels: usize, cx: &mut Context) -> Result<Option<Gap>> {
        loop {
            let next = self.draft.base().len().clamp(NATURAL_ACTION_LEVELS[0], levels);
            match self.draft.grow_within(next, Giant::is_shown_by, cx)? {
                Some(gap) if next < levels => self.descend(gap, cx)?,
                gap => return Ok(gap),
            }
        }
    }

    /// Starts again from the bare generators where the first level lies in a short orbit beside a long one, and says whether it did.
    fn restart_in_long_orbit(&mut self, mut bare: Draft, cx: &mut Context) -> Result<bool> {
        if is_long(self.draft.tree(0).orbit(), bare.degree()) || bare.degree() < LEAST_DEGREE_TO_CROSS {
            return Ok(false);
        }
        let orbits = self.draft.orbits(cx)?;
        let longest = orbits.classes().max_by_key(|orbit| orbit.len()).unwrap_or_default();
        let restarts = is_long(longest, bare.degree());
        if restarts {
            // The generators of a structured group often fix its least points.
            bare.start_at(*cx.pick(longest), cx)?;
            self.draft = bare;
        }
        Ok(restarts)
    }

    /// Grows the draft, and looks on the way for a family of sets that tell the points of its first orbit apart.
    pub fn smaller_action(&mut self, cx: &mut Context) -> Result<Option<Sets>> {
        if self.draft.degree() < Sets::LEAST_DEGREE {
            return Ok(None);
        }
        let (mut may_mix, mut bare) = (true, self.draft.base().is_empty().then(|| self.draft.clone()));
        for levels in NATURAL_ACTION_LEVELS {
            let mut gap = self.grow_within(levels, cx)?;
            if let Some(bare) = bare.take().filter(|_| gap.is_some())
                && self.restart_in_long_orbit(bare, cx)?
            {
                gap = self.draft.grow_within(levels, Giant::is_shown_by, cx)?;
            }
            if gap.is_none() && self.draft.base().len() <= NATURAL_ACTION_LEVELS[0] {
                break;
            }
            if let Some(sets) = self.letters_or_cross(usize::MAX, FEW_SUBORBITS, cx)? {
                return Ok(Some(sets));
            }
            let Some(gap) = gap else { break };
            if has_slow_letter(&self.draft)
                && std::mem::take(&mut may_mix)
                && let Some(sets) = sets_of_mixed(&self.draft, cx)?
            {
                return Ok(Some(sets));
            }
            self.descend(gap, cx)?;
            if let Some(sets) = self.cross(usize::MAX, cx)? {
                return Ok(Some(sets));
            }
        }
        // Searches that an early tower has misled are made again whenever the base has doubled.
        loop {
            if self.draft.base().len() > NATURAL_ACTION_LEVELS[1] {
                self.renumber(cx)?;
            }
            let (signs, levels) = (self.signs, (2 * self.draft.base().len()).min(self.long_base) + 1);
            let grows = self.draft.grow_until(|tower| tower.base().len() >= levels || signs.show_in(tower), cx)?;
            if signs.show_in(&self.draft) && self.follow_signs(cx)? {
                return Ok(None);
            }
            let sets = self.letters_or_cross(self.sought_among / 2, usize::MAX, cx)?;
            if sets.is_some() || !grows || self.draft.base().len() > self.long_base {
                return Ok(sets);
            }
        }
    }

    /// The letters of subsets or tuples, sought among at most `for_letters` suborbits, or else as `cross` finds them.
    fn letters_or_cross(&mut self, for_letters: usize, for_blocks: usize, cx: &mut Context) -> Result<Option<Sets>> {
        if self.draft.base().len() > 1 && !is_plainly_primitive(&self.draft) && is_worth_shrinking(&self.draft, cx)? {
            let suborbits = self.draft.suborbits(0, 1, cx)?.len();
            if suborbits <= for_letters {
                self.sought_among = suborbits;
                if let Some(sets) = Sets::find(&self.draft, cx)? {
                    return Ok(Some(sets));
                }
            }
        }
        self.cross(for_blocks, cx)
    }

    /// The blocks of two crossing systems, unless the group may be a giant or has more suborbits than `most`.
    fn cross(&self, most: usize, cx: &mut Context) -> Result<Option<Sets>> {
        let large = self.draft.trees().next().is_some_and(|tree| tree.orbit().len() >= LEAST_DEGREE_TO_CROSS);
        let wanted = large && !self.signs.show_in(&self.draft) && is_worth_shrinking(&self.draft, cx)?;
        if wanted { self.witnesses.shrink(&self.draft, most, cx) } else { Ok(None) }
    }

    /// Whether the signs that the draft shows prove a giant. Otherwise they count no more.
    fn follow_signs(&mut self, cx: &mut Context) -> Result<bool> {
        let shown = Giant::is_shown_by(&self.draft);
        // A vain search for a long cycle takes over a thousand passes.
        self.is_giant = has_one_orbit(&self.draft)
            && (shown || self.witnesses.block_size(&self.draft, cx)?.is_none() && has_long_cycle(&self.draft, cx)?);
        self.signs = Signs { hint: false, proof: self.signs.proof && !shown };
        Ok(self.is_giant)
    }

    /// Proves the chain, unless the group turns out to be a giant on the way. `None` where the base is long.
    pub fn complete(&mut self, budget: &mut Budget, cx: &mut Context) -> Result<Option<Body>> {
        while !self.is_giant {
            let (signs, long) = (self.signs, self.long_base);
            let stop = |tower: &Tower| signs.show_in(tower) || tower.base().len() > long;
            if let Some(chain) = self.draft.prove_unless(&stop, budget, &self.witnesses, cx)? {
                return Ok(Some(self.body(&chain)));
            }
            if !signs.show_in(&self.draft) {
                return Ok(None);
            }
            self.follow_signs(cx)?;
        }
        if let Some(renumbering) = self.renumbering.take() {
            self.draft.renumber(&renumbering.inverse(), cx)?;
        }
        Ok(Some(Natural::body(Giant::of(&self.draft), self.draft.degree())))
    }

    fn body(&mut self, chain: &Chain) -> Body {
        let body = Body::new(Chained::whole(chain).showing(std::mem::take(&mut self.witnesses).structure_of(chain)));
        match self.renumbering.take() {
            Some(renumbering) => Bridged::body(renumbering, chain.degree(), body),
            None => body,
        }
    }
}

/// The generators as elements, with the room for them.
pub(super) fn elements(generators: &[Perm], cx: &Context) -> Result<(Vec<Element>, Lease)> {
    let lease = cx.reserve(generators.iter().map(|perm| 3 * perm.bytes() + 256).sum())?;
    Ok((cx.each(generators, |perm| Ok(Element::of(perm)))?, lease))
}

/// Whether a generator or a label moves about as many points as a transposition moves subsets. Short words in such
/// letters show too little of the first levels.
fn has_slow_letter(tower: &Tower) -> bool {
    /// Below this degree the short words do.
    const LEAST_DEGREE: usize = 10_000;
    let root = tower.degree().isqrt();
    let is_slow = |letter: Letter| {
        let sample = tower.table(letter).iter().zip(0..).step_by(root / 16 + 1);
        (8..4 * root).contains(&sample.filter(|&(&image, point)| image != point).count())
    };
    let labels = tower.trees().flat_map(Tree::labels);
    tower.degree() >= LEAST_DEGREE && tower.generators_at(0).iter().copied().chain(labels).any(is_slow)
}

/// Seeks a family of sets with random elements, where the group has one orbit.
fn sets_of_mixed(tower: &Tower, cx: &mut Context) -> Result<Option<Sets>> {
    let degree = tower.degree();
    if tower.orbits(cx)?.classes().filter(|orbit| orbit.len() > 1).count() > 1 {
        return Ok(None);
    }
    let mut generators: Vec<Perm> = tower.generators_at(0).iter().map(|&letter| tower.perm(letter).clone()).collect();
    let (given, _lease) = elements(&generators, cx)?;
    generators.splice(..0, Shaker::new(&given, cx)?.take(3, cx)?.iter().map(|element| element.perm(degree)));
    let mut draft = Draft::of(degree, &generators, cx)?;
    let is_ready = draft.grow_within(NATURAL_ACTION_LEVELS[0], |_| false, cx)?.is_some() && has_one_orbit(&draft);
    if is_ready { Sets::find(&draft, cx) } else { Ok(None) }
}

/// Whether the first basic orbit is a whole orbit of the group, and the degree would fall far if it gave way to few sets.
fn is_worth_shrinking(tower: &Tower, cx: &mut Context) -> Result<bool> {
    let first = tower.tree(0).orbit();
    let is_whole = |orbits: Partition| orbits.class(orbits.class_of(first[0])).len() == first.len();
    Ok(has_one_orbit(tower) || is_long(first, tower.degree()) && is_whole(tower.orbits(cx)?))
}

fn is_long(orbit: &[u32], degree: usize) -> bool {
    orbit.len() >= LEAST_DEGREE_TO_CROSS && ORBIT_SHARE * orbit.len() >= degree
}

/// Whether the generators move no point outside the first basic orbit.
fn has_one_orbit(tower: &Tower) -> bool {
    let (first, tables) = (tower.tree(0), tower.generator_tables(0));
    let fixed = |point: u32| tables.iter().all(|table| table[point as usize] == point);
    first.orbit().len() == tower.degree()
        || (0..tower.degree() as u32).all(|point| first.contains(point) || fixed(point))
}
