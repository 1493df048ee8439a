//! The centralizer of a normal subgroup as two kernels (Luks–Seress, Section 3).

use crate::action::{Blocks, Hom, Straightening, base_orbits};
use crate::chain::{Chain, Draft, Tower, Word, broken};
use crate::context::Context;
use crate::subgroup::{Embedding, Points, Realized, Span, Subgroup};
use crate::{Method, Result};

/// A draft of a stabilizer is complete with chance at least 1/2, so this many failures mean a broken chain.
const MOST_ATTEMPTS: usize = 200;

/// A normal subgroup of the ambient group. Its tower need not be complete, since each use of it is checked.
pub(crate) struct Normal<'a> {
    pub(super) generators: &'a [Word],
    pub(super) embedding: &'a Embedding,
    pub(super) tower: &'a Tower,
}

impl<'a> From<&'a Realized> for Normal<'a> {
    fn from(normal: &'a Realized) -> Self {
        Self { generators: normal.generators(), embedding: normal.embedding(), tower: normal.chain() }
    }
}

impl<'a> From<&'a Span> for Normal<'a> {
    fn from(normal: &'a Span) -> Self {
        Self { generators: normal.generators(), embedding: normal.embedding(), tower: normal.tower() }
    }
}

impl Normal<'_> {
    pub(super) fn group(&self) -> &Chain {
        self.embedding.ambient()
    }

    /// The points of an orbit that some elements of `N_α` fix, where α is its first point. Likely `fix(N_α)`.
    fn fixed_by_stabilizer(&self, orbit: &[u32], afresh: bool, cx: &mut Context) -> Result<Vec<u32>> {
        let place = self.group().base().iter().position(|&point| point == orbit[0]).ok_or_else(broken)?;
        let point = self.embedding.base()[place];
        let mut draft = Draft::within(self.tower.degree(), self.embedding.base());
        let tower = if !afresh && self.tower.base().first() == Some(&point) {
            self.tower
        } else {
            draft.add_base_point(point);
            self.tower
                .generators_at(0)
                .iter()
                .try_for_each(|&letter| draft.add_generator(self.tower.perm(letter), cx))?;
            draft.settle(cx)?;
            &draft
        };
        let mut fixed = orbit.to_vec();
        for word in tower.generator_words(1) {
            cx.poll()?;
            let (alphabet, word): (&Tower, _) = if tower.degree() == self.group().degree() {
                (tower, word)
            } else {
                (self.group(), self.embedding.lift(tower, &word)?)
            };
            cx.count_lookups(word.len() * fixed.len());
            let mut images = alphabet.carried(&word, &fixed, cx)?.into_iter();
            fixed.retain(|&point| images.next() == Some(point));
        }
        Ok(fixed)
    }

    /// Whether the shortcut applies: the generators of `candidate` already commute with those of N.
    fn is_centralized_by(&self, candidate: &Realized, cx: &Context) -> Result<bool> {
        Ok(candidate.order().is_one()
            || cx.options().method == Method::Auto
                && self.group().all_commute(candidate.generators(), self.generators, cx)?)
    }
}

/// `C_G(N)`, where G is the ambient group (procedure CNS).
///
/// G acts faithfully on the orbits that meet its base. The paper intersects the centralizers on those orbits; here
/// the two kernels on each orbit are taken within what the earlier orbits left.
pub(crate) fn centralizer<'a>(normal: impl Into<Normal<'a>>, cx: &mut Context) -> Result<Subgroup> {
    let normal = normal.into();
    if cx.options().method == Method::Auto
        && let Some(semiregular) = super::semiregular::centralizer(&normal, cx)?
    {
        return Ok(semiregular);
    }
    let mut left = Realized::whole(normal.group());
    for orbit in base_orbits(normal.group(), cx)? {
        if normal.is_centralized_by(&left, cx)? {
            break;
        }
        left = on_orbit(left, &normal, &orbit, cx)?;
    }
    Ok(left.subgroup().clone())
}

/// The orbits of `source` and N together through the base points in an orbit of G, where they are a small part of it.
/// An element of `source` that commutes with N there has commutators with N that fix those base points.
fn around_base(source: &Realized, normal: &Normal, orbit: &[u32], cx: &mut Context) -> Result<Option<Points>> {
    let group = normal.group();
    if cx.options().method != Method::Auto || source.order() == group.order() {
        return Ok(None);
    }
    let mut points =
        Points::new(group.degree(), &cx.filter(group.base().iter().copied(), |point| orbit.contains(point))?);
    let words = [source.generators(), normal.generators].concat();
    Ok(points.close_under(group, &words, 0, orbit.len() / 4, cx)?.then_some(points))
}

/// The elements of `source` that commute with N on one orbit of G (procedure CNSinT), or on a part of it that holds its
/// base points.
fn on_orbit(mut source: Realized, normal: &Normal, orbit: &[u32], cx: &mut Context) -> Result<Realized> {
    let group = normal.group();
    for attempt in 0..MOST_ATTEMPTS {
        // Lemma 3.4: the centralizer keeps every image of the block fix(N_α).
        let block = normal.fixed_by_stabilizer(orbit, attempt > 0, cx)?;
        if block.len() == 1 && group.is_faithful_on_first_orbit() {
            return Span::new(group).finish(cx);
        }
        if block.len() < orbit.len() {
            let Some(blocks) = Blocks::from_block(group, &block, cx)? else {
                continue;
            };
            source = Hom::new(&source, blocks.into_classes(), cx)?.kernel().clone();
        }
        if normal.is_centralized_by(&source, cx)? {
            return Ok(source);
        }
        // Lemma 3.6: within that kernel, it is the kernel of g ↦ g·c_g⁻¹.
        let part = around_base(&source, normal, orbit, cx)?;
        let straightening =
            Straightening::fixing(group, normal.generators, part.as_ref().map_or(orbit, Points::list), cx)?;
        match Hom::new(&source, straightening, cx) {
            // The blocks were too large, and an element of the kernel has no image.
            Err(error) if error == broken() => {}
            hom => return Ok(hom?.kernel().clone()),
        }
    }
    Err(broken())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kind::tests::each_seed;
    use crate::normal::normal_closure;
    use crate::{Group, Options};

    /// In the last two groups, the kernel on the blocks of the unipotent radical has short orbits and does not centralize it.
    #[test]
    fn straightening_around_the_base_gives_the_centralizer_of_the_whole_orbits() {
        let parts = std::cell::Cell::new(0);
        each_seed(3, |seed, _| {
            let options = Options::new().seed(seed).method(Method::LuksSeress);
            let (mut cx, mut plain) = (Context::seeded(seed), Context::new(&options, &Default::default(), 0));
            for name in ["Product(Regular(S3),PGL(2,31))", "Parabolic(3,1,19)", "Parabolic(3,1,13)"] {
                let group = Group::named(name)?;
                let draft = Draft::of(group.degree(), group.generators()?, &mut cx)?;
                let chain = draft.finish(&group.factored_order()?, &mut cx)?;
                for perm in group.generators()? {
                    let seeds = Vec::from_iter(chain.factor(perm, &cx)?);
                    let closure = normal_closure(&Realized::whole(&chain), &seeds, chain.order(), &mut cx)?;
                    let found = centralizer(&closure, &mut cx)?;
                    assert_eq!(found.order, centralizer(&closure, &mut plain)?.order, "{name}");
                    assert!(chain.all_commute(&found.generators, closure.generators(), &cx)?, "{name}");
                    let part = around_base(&closure, &Normal::from(&closure), chain.tree(0).orbit(), &mut cx)?;
                    parts.set(parts.get() + usize::from(part.is_some()));
                }
            }
            Ok(())
        });
        assert!(parts.get() >= 6, "{parts:?}");
    }
}
