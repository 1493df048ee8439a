//! The diagonal action of a wreath product.
//!
//! Its points are the tuples of elements of the base group up to a common left factor. Each is written with the identity
//! in front, and they are in lexicographic order.

use super::action::{Action, Budget, tabulate};
use super::products::wreath;
use crate::{Perm, Result};

/// A regular group, whose point 0 stands for the identity.
struct Elements<'a> {
    generators: &'a [Perm],
    /// Each further point with an earlier one, and the generator that leads from there to it.
    tree: Vec<(u32, u32, usize)>,
}

impl<'a> Elements<'a> {
    fn new(regular: &'a Action) -> Self {
        let (mut tree, mut seen) = (Vec::new(), vec![false; regular.degree]);
        seen[0] = true;
        for done in 0..regular.degree {
            let point = done.checked_sub(1).map_or(0, |index| tree.get(index).map_or(0, |edge: &(u32, _, _)| edge.0));
            let edges = regular.generators.iter().enumerate().map(|(index, perm)| (perm.image(point), point, index));
            tree.extend(edges.filter(|edge| !std::mem::replace(&mut seen[edge.0 as usize], true)));
        }
        Self { generators: &regular.generators, tree }
    }

    /// The map from x to g⁻¹x.
    fn left_division(&self, g: &Perm) -> Perm {
        let mut images = vec![g.inverse().image(0); g.degree()];
        for &(point, parent, index) in &self.tree {
            images[point as usize] = self.generators[index].image(images[parent as usize]);
        }
        Perm::new(images)
    }

    /// A row for each x, with x⁻¹y for the first `width` elements y.
    fn quotients(&self, width: usize) -> Vec<u32> {
        let divisions: Vec<Perm> = self.generators.iter().map(|g| self.left_division(g)).collect();
        let mut table: Vec<u32> = (0..width as u32).cycle().take(width * (self.tree.len() + 1)).collect();
        for &(point, parent, index) in &self.tree {
            for y in 0..width {
                table[point as usize * width + y] = divisions[index].image(table[parent as usize * width + y]);
            }
        }
        table
    }
}

pub(super) fn diagonal(regular: &Action, top: &Action, budget: Budget) -> Result<Action> {
    let (order, length) = (regular.degree, top.degree);
    let degree = budget.admit((order as u64).checked_pow(length as u32 - 1), 1)?;
    if degree == 1 {
        return Ok(Action::new(1, []));
    }
    let width = if length > 2 { order } else { 1 };
    let budget = budget.reserve(regular.generators.len() + 4 + width, order)?;
    let elements = Elements::new(regular);
    let quotients = elements.quotients(width);
    // From the entries of a tuple to those of its image, after the identity.
    let on_tuples = |entry: &dyn Fn(&[usize], usize) -> u32| {
        tabulate(degree, |mut number| {
            let mut tuple = [0; u32::BITS as usize];
            for place in (1..length).rev() {
                (tuple[place], number) = (number % order, number / order);
            }
            (1..length).fold(0, |number, place| number * order + entry(&tuple, place) as usize)
        })
    };
    let in_copy = |g: &Perm, copy: usize| {
        let map = if copy == 0 { elements.left_division(g) } else { g.clone() };
        on_tuples(&|tuple, place| {
            if copy == 0 || copy == place { map.images()[tuple[place]] } else { tuple[place] as u32 }
        })
    };
    let on_copies = |h: &Perm| {
        let source = h.inverse();
        let entry = |tuple: &[usize], place: usize| tuple[source.images()[place] as usize];
        on_tuples(&|tuple, place| quotients[entry(tuple, 0) * width + entry(tuple, place)])
    };
    wreath((regular, top), degree, budget, in_copy, on_copies)
}
