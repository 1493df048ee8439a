//! Guessing the semilinear maps of the first tree's letters, from the coordinates of some points and of their images.
//!
//! The coordinates are independent linear forms, all divided by that of H. Those that the stabilizer of H makes of one ratio
//! span all forms in a projective space. In a polar space they lack one, which a neighbour of H gives.

use super::hyperplane::Hyperplane;
use super::pencil::{Pencil, Ratio};
use crate::Result;
use crate::chain::{Letter, Word};
use crate::context::Context;
use crate::linear::{Basis, Field, Semilinear};
use crate::perm::kernel;

/// The namings of the pencil that are tried.
const NAMINGS: usize = 4;

/// The dimension exceeds the logarithm of the number of points by at most this.
const EXCESS: usize = 3;

/// Random vectors that are drawn beyond a basis carry so many bits, or at least this number of entries.
const SPARE: (u32, usize) = (16, 4);

/// A vector for the root of the first tree, and a map for each of its letters.
pub(super) type Maps = (Vec<u32>, Vec<Semilinear>);

pub(super) fn of_letters(hyperplane: &Hyperplane, cx: &mut Context) -> Result<Option<Maps>> {
    if hyperplane.field().size() == 2 {
        return Forms { hyperplane, ratio: None, chart: Word::default() }.maps(cx);
    }
    let Some(pencil) = Pencil::find(hyperplane, cx)? else { return Ok(None) };
    for _ in 0..NAMINGS {
        if let Some(ratio) = pencil.ratio(cx)?
            && let Some(maps) =
                (Forms { hyperplane, ratio: Some(ratio), chart: hyperplane.tower.random(cx) }).maps(cx)?
        {
            return Ok(Some(maps));
        }
    }
    Ok(None)
}

/// The scalar by which a vector exceeds another, as their first nonzero entries show it.
pub(super) fn ratio(field: &Field, vector: &[u32], other: &[u32]) -> Option<u32> {
    let (&a, &b) = vector.iter().zip(other).find(|pair| *pair.1 != 0)?;
    (a != 0).then(|| field.over(a, b))
}

/// A source of linear forms. Over F_2 a hyperplane is a form by itself, and there is no ratio.
struct Forms<'a> {
    hyperplane: &'a Hyperplane<'a>,
    ratio: Option<Ratio<'a>>,
    /// The forms are read at the images under this element, since a label may stand in a special way to H.
    chart: Word,
}

impl Forms<'_> {
    fn spare(&self) -> usize {
        SPARE.1.max(SPARE.0.div_ceil(self.hyperplane.field().size().ilog2()) as usize)
    }

    fn most_dimensions(&self) -> usize {
        self.hyperplane.tower.tree(0).orbit().len().ilog(self.hyperplane.field().size() as usize) as usize + EXCESS
    }

    fn maps(&self, cx: &mut Context) -> Result<Option<Maps>> {
        let (tower, field) = (self.hyperplane.tower, self.hyperplane.field());
        let (tree, count) = (tower.tree(0), self.most_dimensions() + self.spare());
        let mut points = Vec::new();
        for label in tree.labels() {
            let Some(own) = self.sample(label, count, cx)? else { return Ok(None) };
            points.extend(own.iter().copied().chain(kernel::mapped(&own, tower.table(label))));
        }
        let Some(vectors) = self.coordinates(&tower.carried(&self.chart, &points, cx)?, cx)? else { return Ok(None) };
        let mut maps = Vec::new();
        for (own, images) in vectors.chunks(2 * count).map(|both| both.split_at(count)) {
            cx.poll()?;
            let both = Semilinear::through(field, own, images).zip(Semilinear::through(field, images, own));
            let Some((map, inverse)) = both else { return Ok(None) };
            maps.extend([map, inverse]);
        }
        let root = self.way_home(points[0]).into_iter().fold(vectors[0].clone(), |v, at| maps[at].apply(field, &v));
        Ok(self.fix_scalars(&root, &mut maps, cx)?.then_some((root, maps)))
    }

    /// The path from a point to the root, as indices of the tree's letters.
    fn way_home(&self, mut point: u32) -> Vec<usize> {
        let (tower, mut path) = (self.hyperplane.tower, Vec::new());
        while let Some(letter) = tower.tree(0).step(point) {
            path.push(tower.tree(0).edge(point));
            point = tower.table(letter)[point as usize];
        }
        path
    }

    /// Random points at which no denominator vanishes, nor at their images.
    fn sample(&self, label: Letter, count: usize, cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let (hyperplane, tower, mut points) = (self.hyperplane, self.hyperplane.tower, Vec::new());
        let is_good = |point: u32| {
            let point = tower.image(&self.chart, point);
            let outside = |ratio: &Ratio| !hyperplane.contains(tower.image(&ratio.step, point));
            self.ratio.as_ref().is_none_or(|ratio| !hyperplane.contains(point) && outside(ratio))
        };
        for _ in 0..count * hyperplane.patience() {
            cx.poll()?;
            let point = *cx.pick(tower.tree(0).orbit());
            points.extend((is_good(point) && is_good(tower.table(label)[point as usize])).then_some(point));
            if points.len() == count {
                return Ok(Some(points));
            }
        }
        Ok(None)
    }

    /// The values of a basis of the forms at each point.
    fn coordinates(&self, points: &[u32], cx: &mut Context) -> Result<Option<Vec<Vec<u32>>>> {
        let (field, mut basis, mut vectors) =
            (self.hyperplane.field(), Basis::default(), vec![Vec::new(); points.len()]);
        for is_second in [false, true] {
            let mut useless = 0;
            while useless < self.spare() {
                let Some(values) = self.random_form(is_second, points, cx)? else { return Ok(None) };
                useless += 1;
                if basis.express(field, values.clone()).is_none() {
                    vectors.iter_mut().zip(values).for_each(|(vector, value)| vector.push(value));
                    useless = 0;
                }
                if vectors[0].len() > self.most_dimensions() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(vectors))
    }

    /// The values of a form from a pencil through H, or through its neighbour.
    fn random_form(&self, is_second: bool, points: &[u32], cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let (hyperplane, tower, field) = (self.hyperplane, self.hyperplane.tower, self.hyperplane.field());
        let Some(ratio) = &self.ratio else {
            let images = tower.carried(&tower.random(cx), points, cx)?;
            return Ok(Some(images.into_iter().map(|image| u32::from(!hyperplane.contains(image))).collect()));
        };
        let Some(mut word) = hyperplane.keeping(cx) else { return Ok(None) };
        // A commutator has no field automorphism.
        if field.prime() < field.size() {
            let Some(commutator) = hyperplane.keeping(cx).map(|other| word.commutator(&other)) else { return Ok(None) };
            word = tower.try_reduce(&commutator).unwrap_or(commutator);
        }
        if !is_second {
            return ratio.at(&word, points, cx);
        }
        let both =
            ratio.at(&ratio.step.clone().then(&word), points, cx)?.zip(ratio.at(&Word::default(), points, cx)?);
        Ok(both.map(|(own, scales)| own.into_iter().zip(scales).map(|(a, b)| field.times(a, b)).collect()))
    }

    /// Where several points are multiples of one vector, scales the maps so that loops at the root keep its class.
    fn fix_scalars(&self, root: &[u32], maps: &mut [Semilinear], cx: &mut Context) -> Result<bool> {
        let (tower, field) = (self.hyperplane.tower, self.hyperplane.field());
        let (tree, modulus) = (tower.tree(0), i64::from(self.hyperplane.multiples()));
        let mut equations = Vec::new();
        for _ in 0..if modulus > 1 { maps.len() + SPARE.0 as usize } else { 0 } {
            cx.poll()?;
            let mut walk: Vec<usize> =
                (0..tree.depth() + cx.below(4 * maps.len())).map(|_| cx.below(maps.len())).collect();
            let end = walk.iter().fold(tree.root(), |point, &at| tower.table(tree.letters()[at])[point as usize]);
            walk.extend(self.way_home(end));
            let (mut vector, mut equation) = (root.to_vec(), vec![0; maps.len() + 1]);
            for at in walk {
                vector = maps[at].apply(field, &vector);
                equation.iter_mut().for_each(|entry| *entry = *entry * i64::from(maps[at].twist) % modulus);
                equation[at] += 1;
            }
            let Some(factor) = self::ratio(field, &vector, root) else { return Ok(false) };
            equation[maps.len()] = field.logarithm(factor).into();
            equations.push(equation);
        }
        let logarithms = solve(equations, maps.len(), modulus);
        maps.iter_mut().zip(logarithms).for_each(|(map, logarithm)| map.scale(field, field.power(logarithm as u32)));
        Ok(true)
    }
}

/// A solution modulo a number, if there is one, of equations `Σ aᵢxᵢ + b = 0` whose last entry is b.
pub(super) fn solve(mut equations: Vec<Vec<i64>>, unknowns: usize, modulus: i64) -> Vec<i64> {
    let mut pivots = Vec::new();
    for column in 0..unknowns {
        // Euclid's algorithm leaves in the pivot the greatest common divisor of the column and the modulus.
        let mut pivot = vec![0; unknowns + 1];
        pivot[column] = modulus;
        for equation in &mut equations {
            while equation[column] != 0 {
                let times = pivot[column] / equation[column];
                if times != 0 {
                    pivot.iter_mut().zip(&*equation).for_each(|(a, b)| *a = (*a - times * b).rem_euclid(modulus));
                }
                std::mem::swap(&mut pivot, equation);
            }
        }
        pivots.push(pivot);
    }
    let mut solution = vec![1; unknowns + 1];
    for (column, pivot) in pivots.iter().enumerate().rev() {
        let rest: i64 = (column + 1..=unknowns).map(|later| pivot[later] * solution[later]).sum();
        solution[column] = (-rest).rem_euclid(modulus) / pivot[column];
    }
    solution.truncate(unknowns);
    solution
}
