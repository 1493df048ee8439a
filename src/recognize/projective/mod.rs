//! A base of few points for a matrix group, from coordinates over F_q in which the generators are semilinear.
//!
//! The orbit is one of projective points, or of vectors up to some scalars. The proof is in this file and in `packed`; see
//! "Witnesses" in `docs/guarantees.md`. The other files guess linear forms and from them the matrices of the first tree's
//! labels, and only the time depends on them.

mod forms;
mod hyperplane;
mod maps;
mod orbitals;
mod packed;
mod pencil;
#[cfg(test)]
mod tests;

use forms::{Forms, Quotients, Translates};
use hyperplane::Hyperplane;
use maps::Guess;
use orbitals::Form;
use packed::{Map, Space};
use pencil::Pencil;

use crate::chain::Tower;
use crate::context::{Context, Lease};
use crate::linear::{Field, Fit, Semilinear};
use crate::perm::threads;
use crate::{Error, Factored, Result};

/// The namings of a pencil that are tried.
const NAMINGS: usize = 4;

/// The dimension of a classical group exceeds the logarithm of the number of points by at most this.
const EXCESS: usize = 3;

/// The most random points that join the tower's base to make a frame.
const FURTHER_POINTS: usize = 100;

/// A vector for each point of the first basic orbit, and 0 for all other points.
struct Coordinates {
    space: Space,
    vectors: Vec<u64>,
    _lease: Lease,
}

/// A base of the group induced on the first basic orbit, where it is classical. `size` is likely to be its order.
pub(super) fn base_of_classical(tower: &Tower, size: &Factored, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    proved(Coordinates::by_hyperplane(tower, size, cx), tower, cx)
}

/// The same where it has few suborbits, and its points are vectors with an inner product over F_2 or F_3.
pub(super) fn base_by_inner_product(tower: &Tower, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    proved(Coordinates::by_orbitals(tower, cx), tower, cx)
}

fn proved(guess: Result<Option<Coordinates>>, tower: &Tower, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    match guess {
        Ok(Some(coordinates)) => coordinates.base(tower, cx),
        // All points will do.
        Ok(None) | Err(Error::MemoryLimit { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}

impl Coordinates {
    fn by_hyperplane(tower: &Tower, size: &Factored, cx: &mut Context) -> Result<Option<Self>> {
        let Some(hyperplane) = &Hyperplane::find(tower, size, cx)? else { return Ok(None) };
        let (field, multiples) = (hyperplane.field(), hyperplane.multiples());
        let most_dimensions = tower.tree(0).orbit().len().ilog(field.size() as usize) as usize + EXCESS;
        let guess = Guess { tower, field, most_dimensions, multiples };
        // Over F_2 a hyperplane is a form by itself.
        if field.size() == 2 {
            return Self::by_forms(
                &guess,
                &Translates { tower, form: &|point| (!hyperplane.contains(point)).into() },
                cx,
            );
        }
        let Some(pencil) = Pencil::find(hyperplane, cx)? else { return Ok(None) };
        for _ in 0..NAMINGS {
            if let Some(ratio) = pencil.ratio(cx)?
                && let Some(found) =
                    Self::by_forms(&guess, &Quotients { hyperplane, ratio, chart: tower.random(cx) }, cx)?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn by_orbitals(tower: &Tower, cx: &mut Context) -> Result<Option<Self>> {
        let Some(Form { prime, dimension, suborbits, values }) = Form::find(tower, cx)? else { return Ok(None) };
        let field = &Field::new(prime, 1, |_| Ok(()))?;
        let form = &|point| if tower.tree(0).contains(point) { values[suborbits.class_of(point)] } else { 0 };
        // Its vectors may be sparse, and random ones then take longer to span the space.
        let guess = Guess { tower, field, most_dimensions: 3 * dimension, multiples: prime - 1 };
        Self::by_forms(&guess, &Translates { tower, form }, cx)
    }

    fn by_forms(guess: &Guess, forms: &dyn Forms, cx: &mut Context) -> Result<Option<Self>> {
        let Some((root, maps)) = guess.maps(forms, cx)? else { return Ok(None) };
        let Some(space) = Space::new(guess.field.clone(), root.len(), guess.multiples) else { return Ok(None) };
        let maps = cx.each(&maps, |map| Ok(space.map(map)))?;
        let root = space.least_multiple(space.pack(&root));
        Self::along_tree(guess.tower, space, root, &maps, cx).map(Some)
    }

    /// Gives the root of the first tree a vector, and goes on along its edges. There is a map for each of its letters.
    fn along_tree(tower: &Tower, space: Space, root: u64, maps: &[Map], cx: &mut Context) -> Result<Self> {
        let (tree, _lease) = (tower.tree(0), cx.reserve(8 * tower.degree())?);
        let (tables, mut vectors) = (tree.lookups(tower), vec![0; tower.degree()]);
        vectors[tree.root() as usize] = root;
        cx.count_lookups(space.lookups() * tree.orbit().len());
        for points in tree.layers().flat_map(|layer| layer.chunks(16 * threads::RUN)) {
            cx.poll()?;
            let runs = threads::by_runs(points.len(), space.lookups(), |run| {
                let parent = |&point: &u32| {
                    let edge = tree.edge(point);
                    (edge ^ 1, vectors[tables[edge].image(point) as usize])
                };
                let parents: Vec<(usize, u64)> = points[run].iter().map(parent).collect();
                parents.into_iter().map(|(letter, vector)| space.image(&maps[letter], vector)).collect::<Vec<u64>>()
            });
            for (points, run) in points.chunks(threads::RUN).zip(runs) {
                points.iter().zip(run).for_each(|(&point, vector)| vectors[point as usize] = vector);
            }
        }
        Ok(Self { space, vectors, _lease })
    }

    /// A frame, where the coordinates hold for every generator and tell the points apart.
    fn base(&self, tower: &Tower, cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let Some(frame) = self.frame(tower, cx)? else { return Ok(None) };
        let root = self.vectors[frame[0] as usize];
        if root == 0 || self.vectors.iter().filter(|&&vector| vector == root).count() > 1 {
            return Ok(None);
        }
        let tables = tower.generator_tables(0);
        cx.count_lookups(self.space.lookups() * tower.degree() * tables.len());
        Ok(cx.all(tables, |table| self.is_semilinear(&frame, table))?.then_some(frame))
    }

    fn unpacked(&self, points: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
        points.map(|point| self.space.unpack(self.vectors[point as usize])).collect()
    }

    /// Points of the orbit, the root first, whose lines no semilinear maps keep but the scalars.
    fn frame(&self, tower: &Tower, cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let (tree, field) = (tower.tree(0), self.space.field());
        let mut points: Vec<u32> = tower.base().iter().copied().filter(|&point| tree.contains(point)).collect();
        for _ in 0..FURTHER_POINTS {
            cx.poll()?;
            let vectors = self.unpacked(points.iter().copied());
            let is_decided = |twist| match Semilinear::fit(field, twist, &vectors, &vectors) {
                Fit::Unique(_) => twist == 1,
                Fit::Impossible => twist > 1,
                Fit::Open => false,
            };
            if field.twists().all(is_decided) {
                return Ok(Some(points));
            }
            points.extend(Some(*cx.pick(tree.orbit())).filter(|point| !points.contains(point)));
        }
        Ok(None)
    }

    /// Whether the permutation is, on every point, the semilinear map that it shows on the frame.
    fn is_semilinear(&self, frame: &[u32], table: &[u32]) -> bool {
        let (space, field) = (&self.space, self.space.field());
        let sources = self.unpacked(frame.iter().copied());
        let images = self.unpacked(frame.iter().map(|&point| table[point as usize]));
        let Some(mut map) = Semilinear::through(field, &sources, &images) else { return false };
        let Some(factor) = maps::ratio(field, &images[0], &map.apply(field, &sources[0])) else { return false };
        map.scale(field, factor);
        let map = space.map(&map);
        threads::all_runs(table.len(), space.lookups(), |run| {
            let images: Vec<u64> = table[run.clone()].iter().map(|&image| self.vectors[image as usize]).collect();
            self.vectors[run].iter().zip(images).all(|(&vector, image)| space.image(&map, vector) == image)
        })
    }
}
