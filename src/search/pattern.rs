//! An object made of points: colours, a set of sets and a digraph, any of which may be missing.

use std::collections::{HashMap, HashSet};

use crate::backtrack::{Arcs, Family, Side, Window};
use crate::recognize::Sets;
use crate::subgroup::Points;

/// Invariant: all lists are sorted and without repeats, and no colour is 0, which is that of the points left out.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Pattern {
    colors: Vec<(u32, u32)>,
    sets: Vec<Vec<u32>>,
    arcs: Vec<(u32, u32)>,
    /// Where the group acts on other points than the pattern's: for each of the pattern's, the set that it stands for.
    /// The sets are in ascending order, and every point of the pattern is named in it.
    members: Option<Vec<Vec<u32>>>,
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

impl Pattern {
    pub fn new(colors: impl IntoIterator<Item = (u32, u32)>, sets: &[Vec<u32>], arcs: &[(u32, u32)]) -> Self {
        let colors = sorted(colors.into_iter().filter(|pair| pair.1 != 0).collect());
        Self {
            colors,
            sets: sorted(sets.iter().cloned().map(sorted).collect()),
            arcs: sorted(arcs.to_vec()),
            members: None,
        }
    }

    /// Colours that tell which sets of a tuple hold each point. Tuples that share `names` get like colours.
    pub fn of_tuple(sets: &[Vec<u32>], names: &mut HashMap<(u32, usize), u32>) -> Self {
        let mut colors: HashMap<u32, u32> = HashMap::new();
        for (index, set) in sets.iter().enumerate() {
            for point in sorted(set.clone()) {
                let (color, next) = (colors.entry(point).or_default(), names.len() as u32 + 1);
                *color = *names.entry((*color, index)).or_insert(next);
            }
        }
        Self::new(colors, &[], &[])
    }

    pub fn is_coloring(&self) -> bool {
        self.sets.is_empty() && self.arcs.is_empty() && self.members.is_none()
    }

    /// The pattern as coloured arcs, where it is one. A plain arc has the colour 0, and no point has.
    pub(super) fn colored_arcs(&self) -> Option<Vec<(u32, u32, u32)>> {
        let points = self.colors.iter().map(|&(point, color)| (point, point, color));
        let all = points.chain(self.arcs.iter().map(|&(from, to)| (from, to, 0)));
        (self.sets.is_empty() && self.members.is_none()).then(|| all.collect())
    }

    /// The colour that most of the points have.
    pub(super) fn commonest_color(&self, degree: usize) -> u32 {
        if self.members.is_some() {
            return 0;
        }
        let mut counts = HashMap::from([(0, degree - self.colors.len())]);
        self.colors.iter().for_each(|pair| *counts.entry(pair.1).or_default() += 1);
        counts.into_iter().max_by_key(|&(color, count)| (count, !color)).map_or(0, |pair| pair.0)
    }

    /// The same pattern with a colour and 0 exchanged.
    pub(super) fn without_color(&self, color: u32, degree: usize) -> Self {
        if color == 0 {
            return self.clone();
        }
        let exchanged = |own: u32| {
            if own == color {
                0
            } else if own == 0 {
                color
            } else {
                own
            }
        };
        Self::new((0..degree as u32).map(|point| (point, exchanged(self.color(point)))), &self.sets, &self.arcs)
    }

    pub fn color(&self, point: u32) -> u32 {
        self.colors.binary_search_by_key(&point, |pair| pair.0).map_or(0, |place| self.colors[place].1)
    }

    /// Whether a permutation maps this pattern onto another.
    pub(super) fn goes_to(&self, other: &Self, image: impl Fn(u32) -> u32) -> bool {
        let (Some(own), Some(others)) = (&self.members, &other.members) else {
            return self.maps_points_to(other, image);
        };
        let find = |set: &Vec<u32>| others.binary_search(&sorted(set.iter().map(|&point| image(point)).collect())).ok();
        let images: Option<Vec<usize>> = own.iter().map(find).collect();
        images.is_some_and(|images| self.maps_points_to(other, |point| images[point as usize] as u32))
    }

    fn maps_points_to(&self, other: &Self, image: impl Fn(u32) -> u32) -> bool {
        let sizes = |own: &Self| [own.colors.len(), own.sets.len(), own.arcs.len()];
        sizes(self) == sizes(other)
            && self.colors.iter().all(|&(point, color)| other.color(image(point)) == color)
            && self.arcs.iter().all(|&(from, to)| other.arcs.binary_search(&(image(from), image(to))).is_ok())
            && self
                .sets
                .iter()
                .all(|set| other.sets.binary_search(&sorted(set.iter().map(|&p| image(p)).collect())).is_ok())
    }

    fn named(&self) -> Vec<u32> {
        let named = self.colors.iter().map(|pair| pair.0).chain(self.arcs.iter().flat_map(|&(from, to)| [from, to]));
        sorted(named.chain(self.sets.iter().flatten().copied()).collect())
    }

    /// The pattern for the action on a family of sets, where each of its points lies in some.
    pub(super) fn on_sets(&self, family: &Sets) -> Option<Self> {
        let named = self.members.is_none().then(|| self.named().into_iter())?;
        let members = sorted(named.map(|point| Some((family.holding(point)?, point))).collect::<Option<Vec<_>>>()?);
        let numbers: HashMap<u32, u32> = members.iter().zip(0..).map(|(own, number)| (own.1, number)).collect();
        let sets: Vec<Vec<u32>> =
            self.sets.iter().map(|set| set.iter().map(|point| numbers[point]).collect()).collect();
        let arcs: Vec<_> = self.arcs.iter().map(|(from, to)| (numbers[from], numbers[to])).collect();
        let own = Self::new(self.colors.iter().map(|(point, color)| (numbers[point], *color)), &sets, &arcs);
        Some(Self { members: Some(members.into_iter().map(|own| own.0).collect()), ..own })
    }

    pub(super) fn side(&self, degree: usize) -> Side {
        match &self.members {
            Some(members) => self.own_side(members.len()).on_sets(degree, |point| &members[point as usize]),
            None => self.own_side(degree),
        }
    }

    fn own_side(&self, degree: usize) -> Side {
        let points = Points::new(degree, &self.named());
        let place = |point: &u32| points.number(*point).unwrap_or_default();
        let loops: HashSet<u32> = self.arcs.iter().filter(|arc| arc.0 == arc.1).map(|arc| arc.0).collect();
        let colors =
            points.list().iter().map(|point| 2 * u64::from(self.color(*point)) + u64::from(loops.contains(point)));
        let mut side = Side::colored(Window::Some(points.clone()), colors);
        if !self.arcs.is_empty() {
            side.add(Arcs(self.arcs.iter().map(|(from, to)| (place(from), place(to))).collect()));
        }
        if !self.sets.is_empty() {
            let mut family = Family::default();
            self.sets.iter().for_each(|set| family.push(set.iter().map(place)));
            side.add(family);
        }
        side
    }
}
