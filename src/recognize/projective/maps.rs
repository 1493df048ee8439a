//! Guessing the semilinear maps of the first tree's letters, from the coordinates of some points and of their images.

use super::forms::Forms;
use crate::Result;
use crate::chain::{Letter, Tower};
use crate::context::Context;
use crate::linear::{Basis, Field, Semilinear};

/// Random vectors that are drawn beyond a basis carry so many bits, or at least this number of entries.
const SPARE: (u32, usize) = (16, 4);

/// The points that are drawn for each one at which the forms can be read.
const DRAWS: usize = 60;

/// A vector for the root of the first tree, and a map for each of its letters.
pub(super) type Maps = (Vec<u32>, Vec<Semilinear>);

/// The scalar by which a vector exceeds another, as their first nonzero entries show it.
pub(super) fn ratio(field: &Field, vector: &[u32], other: &[u32]) -> Option<u32> {
    let (&a, &b) = vector.iter().zip(other).find(|pair| *pair.1 != 0)?;
    (a != 0).then(|| field.over(a, b))
}

/// What is known of the space before its coordinates are.
pub(super) struct Guess<'a> {
    pub tower: &'a Tower,
    pub field: &'a Field,
    pub most_dimensions: usize,
    /// The classes of vectors on each line.
    pub multiples: u32,
}

impl Guess<'_> {
    fn spare(&self) -> usize {
        SPARE.1.max(SPARE.0.div_ceil(self.field.size().ilog2()) as usize)
    }

    pub fn maps(&self, forms: &dyn Forms, cx: &mut Context) -> Result<Option<Maps>> {
        let (Self { tower, field, .. }, count) = (self, self.most_dimensions + self.spare());
        let (mut places, mut first) = (Vec::new(), None);
        for label in tower.tree(0).labels() {
            let Some(own) = self.sample(forms, label, count, cx)? else { return Ok(None) };
            first.get_or_insert(own[0][0]);
            [1, 2].into_iter().for_each(|column| places.extend(own.iter().map(|row| row[column])));
        }
        let Some(first) = first else { return Ok(None) };
        let Some(vectors) = self.coordinates(forms, &places, cx)? else { return Ok(None) };
        let mut maps = Vec::new();
        for (own, images) in vectors.chunks(2 * count).map(|both| both.split_at(count)) {
            cx.poll()?;
            let both = Semilinear::through(field, own, images).zip(Semilinear::through(field, images, own));
            let Some((map, inverse)) = both else { return Ok(None) };
            maps.extend([map, inverse]);
        }
        let root =
            self.way_home(first).into_iter().fold(vectors[0].clone(), |vector, at| maps[at].apply(field, &vector));
        Ok(self.fix_scalars(&root, &mut maps, cx)?.then_some((root, maps)))
    }

    /// The path from a point to the root, as indices of the tree's letters.
    fn way_home(&self, mut point: u32) -> Vec<usize> {
        let (tower, mut path) = (self.tower, Vec::new());
        while let Some(letter) = tower.tree(0).step(point) {
            path.push(tower.tree(0).edge(point));
            point = tower.table(letter)[point as usize];
        }
        path
    }

    /// Random points, each with its place and that of its image.
    fn sample(
        &self,
        forms: &dyn Forms,
        label: Letter,
        count: usize,
        cx: &mut Context,
    ) -> Result<Option<Vec<[u32; 3]>>> {
        let (orbit, table, mut rows) = (self.tower.tree(0).orbit(), self.tower.table(label), Vec::new());
        for _ in 0..count * DRAWS {
            cx.poll()?;
            let point = *cx.pick(orbit);
            rows.extend(forms.place(point).and_then(|own| Some([point, own, forms.place(table[point as usize])?])));
            if rows.len() == count {
                return Ok(Some(rows));
            }
        }
        Ok(None)
    }

    /// The values of a basis of the forms at each place.
    fn coordinates(&self, forms: &dyn Forms, places: &[u32], cx: &mut Context) -> Result<Option<Vec<Vec<u32>>>> {
        let (mut basis, mut vectors) = (Basis::default(), vec![Vec::new(); places.len()]);
        for family in 0..forms.families() {
            let mut useless = 0;
            while useless < self.spare() {
                let Some(values) = forms.random(family, places, cx)? else { return Ok(None) };
                useless += 1;
                if basis.express(self.field, values.clone()).is_none() {
                    vectors.iter_mut().zip(values).for_each(|(vector, value)| vector.push(value));
                    useless = 0;
                }
                if vectors[0].len() > self.most_dimensions {
                    return Ok(None);
                }
            }
        }
        Ok(Some(vectors))
    }

    /// Where several points are multiples of one vector, scales the maps so that loops at the root keep its class.
    fn fix_scalars(&self, root: &[u32], maps: &mut [Semilinear], cx: &mut Context) -> Result<bool> {
        let (tower, field) = (self.tower, self.field);
        let (tree, modulus) = (tower.tree(0), i64::from(self.multiples));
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
            let Some(factor) = ratio(field, &vector, root) else { return Ok(false) };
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
