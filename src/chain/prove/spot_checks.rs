//! Spot checks: products of random elements, followed on the base and on one random point of each orbit.

use crate::Result;
use crate::chain::sift::batch::{Routes, Rows};
use crate::chain::sift::flaws::Flaw;
use crate::chain::sift::residues::Witness;
use crate::chain::{Partition, Tower, Word, broken};
use crate::context::{Context, POLL_LOOKUPS};
use crate::perm::threads;

/// The checks that go side by side, so that their loads overlap.
const BATCH: usize = 64;

/// The most checks that are drawn at once.
const DRAWN: usize = 1 << 11;

/// The orbits of a tower's group that hold more than one point.
pub(in crate::chain) enum Probes {
    /// The first basic orbit holds all points.
    All,
    Classes(Partition, Vec<usize>),
}

impl Probes {
    pub fn of(tower: &Tower, cx: &mut Context) -> Result<Self> {
        if tower.tree(0).orbit().len() == tower.degree() {
            return Ok(Self::All);
        }
        let orbits = tower.orbits(cx)?;
        let moved = (0..orbits.len()).filter(|&class| orbits.class(class).len() > 1).collect();
        Ok(Self::Classes(orbits, moved))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::All => 1,
            Self::Classes(_, moved) => moved.len(),
        }
    }

    /// A uniform point of each orbit.
    fn draw(&self, degree: usize, cx: &mut Context) -> Vec<u32> {
        match self {
            Self::All => vec![cx.below(degree) as u32],
            Self::Classes(orbits, moved) => moved.iter().map(|&class| *cx.pick(orbits.class(class))).collect(),
        }
    }
}

/// The random choices of one check of `a·x·g`. A normal form is given by an index in the orbit of each level.
pub(in crate::chain) struct Spot {
    indices: Vec<u32>,
    /// `g`, unless it is a third normal form.
    subproduct: Option<Word>,
    probes: Vec<u32>,
}

impl Spot {
    /// The look-ups of one check for each letter of a normal form, roughly.
    pub fn steps(tower: &Tower, orbits: usize) -> usize {
        8 * tower.base.len() + 3 * orbits + 8
    }

    /// Makes so many checks where `g` is a uniform normal form, and so many where it is a subproduct of the generators.
    pub fn check(
        tower: &Tower,
        probes: &Probes,
        forms: usize,
        subproducts: usize,
        cx: &mut Context,
    ) -> Result<Option<Flaw>> {
        let total = forms + subproducts;
        let cost = (tower.mean_length() * Self::steps(tower, probes.len()) as f64) as usize;
        // Dear checks go in smaller batches, so that the polls stay close.
        let batch = (POLL_LOOKUPS / (cost + tower.generators.len() + 1)).clamp(1, BATCH);
        let drawn = batch * (DRAWN / BATCH);
        tower.check_room_for_subproducts(drawn.min(subproducts), cx)?;
        for done in (0..total).step_by(drawn) {
            cx.poll()?;
            let spots: Vec<Self> =
                (done..total.min(done + drawn)).map(|i| Self::draw(tower, probes, i < subproducts, cx)).collect();
            cx.count_sifts(3 * spots.len());
            cx.count_lookups(cost * spots.len());
            let batches: Vec<&[Self]> = spots.chunks(batch).collect();
            let failures =
                threads::collect(&batches, cost * spots.len(), |batch| cx.poll().map(|()| first_failure(tower, batch)));
            let failures = failures.into_iter().collect::<Result<Vec<_>>>()?;
            if let Some((words, points)) = failures.into_iter().flatten().next() {
                return Flaw::among(tower, 0, &words, &Witness::plain(&points), cx)?.ok_or_else(broken).map(Some);
            }
        }
        Ok(None)
    }

    fn draw(tower: &Tower, probes: &Probes, with_subproduct: bool, cx: &mut Context) -> Self {
        let lengths = (0..3).flat_map(|_| tower.trees().map(|tree| tree.orbit().len()));
        Self {
            indices: lengths.map(|length| cx.below(length) as u32).collect(),
            subproduct: with_subproduct.then(|| Word::subproduct(tower.generators.chunks(1), cx)),
            probes: probes.draw(tower.degree(), cx),
        }
    }

    /// The word of `a`, `x` or `g`, where it is no normal form.
    fn given(&self, factor: usize) -> Option<&Word> {
        self.subproduct.as_ref().filter(|_| factor == 2)
    }

    /// The point to which the normal form's element of this level leads.
    fn target(&self, tower: &Tower, factor: usize, level: usize) -> u32 {
        tower.tree(level).orbit()[self.indices[factor * tower.base.len() + level] as usize]
    }

    fn word(&self, tower: &Tower, factor: usize) -> Word {
        let paths =
            tower.trees().enumerate().map(|(level, tree)| tree.path_to(self.target(tower, factor, level), tower));
        self.given(factor).cloned().unwrap_or_else(|| paths.rfold(Word::default(), |word, path| word.then(&path)))
    }
}

/// The factor with this number of each check.
fn routes<'a>(tower: &'a Tower, spots: &[Spot], factor: usize) -> Routes<'a> {
    let mut routes = Routes::default();
    for (level, tree) in tower.trees().enumerate() {
        let forms = spots.iter().enumerate().filter(|(_, spot)| spot.given(factor).is_none());
        routes.prepend_paths(tower, tree, forms.map(|(row, spot)| (row, spot.target(tower, factor, level))).collect());
        routes.end_level();
    }
    for (row, spot) in spots.iter().enumerate() {
        spot.given(factor).into_iter().for_each(|word| routes.prepend(tower, row, word));
    }
    routes
}

/// For the first check that fails, `a·x`, `x·g` and `a·x·g`, with points on which one of them shows to be outside X.
fn first_failure(tower: &Tower, spots: &[Spot]) -> Option<([Word; 3], Vec<u32>)> {
    let [a, x, g] = [0, 1, 2].map(|factor| routes(tower, spots, factor));
    let (base, width) = (&tower.base[..], tower.base.len());

    let mut product = Rows::from_parts(spots.iter().map(|spot| [base, &spot.probes]));
    product.follow_from_base(&a);
    let after_a = product.clone();
    product.follow(&x);

    let mut second = Rows::new(base, spots.len());
    second.follow_from_base(&x);
    let mut second = Rows::from_parts((0..spots.len()).map(|row| [second.row(row), &product.row(row)[..width]]));
    second.follow(&g);
    let mut triple = Rows::from_parts((0..spots.len()).map(|row| [&second.row(row)[width..], &[]]));

    // Sifting `x·g` takes the images under `a·x·g` back to those under `a`, where `a·[x·g]` agrees with it.
    [&mut product, &mut second, &mut triple].into_iter().for_each(|rows| rows.sift(tower, 0));
    let fails = |&row: &usize| {
        product.row(row).split_at(width) != (base, &spots[row].probes[..])
            || second.row(row).split_at(width) != (base, &after_a.row(row)[..width])
            || triple.row(row) != base
    };
    let row = (0..spots.len()).find(fails)?;
    let [a, x, g] = [0, 1, 2].map(|factor| spots[row].word(tower, factor));
    let (ax, xg) = (a.then(&x), x.then(&g));
    let axg = ax.clone().then(&g);
    Some(([ax, xg, axg], [&spots[row].probes, &after_a.row(row)[..width]].concat()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Group;
    use crate::chain::Draft;
    use crate::kind::tests::each_seed;

    #[test]
    fn routes_that_skip_the_fixed_columns_give_the_images_of_their_words() {
        each_seed(6, |seed, _| {
            let (group, cx) = (Group::named(["M24", "Wreath(S3,S4)"][seed as usize % 2])?, &mut Context::seeded(seed));
            let chain = Draft::of(group.degree(), group.generators()?, cx)?.finish(&group.factored_order()?, cx)?;
            let spots: Vec<Spot> = (0..12).map(|i| Spot::draw(&chain, &Probes::All, i % 3 == 0, cx)).collect();
            let points = [chain.base(), &[cx.below(chain.degree()) as u32]].concat();
            for factor in 0..3 {
                let mut rows = Rows::new(&points, spots.len());
                rows.follow_from_base(&routes(&chain, &spots, factor));
                for (row, spot) in spots.iter().enumerate() {
                    assert_eq!(rows.row(row), chain.images(&spot.word(&chain, factor), &points));
                }
            }
            Ok(())
        });
    }
}
