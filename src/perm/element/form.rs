//! The two ways in which an element is stored.

use crate::perm::kernel;

/// An element is a table once it moves more than one in this many of the points up to its last.
pub(super) const DENSE_SHARE: usize = 6;

/// Invariant: the form is a function of the permutation, so equal elements have equal forms.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// The images up to the last moved point, and the number of moved points.
    Dense(Vec<u32>, usize),
    /// The moved points in ascending order, and for each the place of its image among them.
    Sparse(Vec<u32>, Vec<u32>),
}

impl Form {
    pub fn of_table(mut table: Vec<u32>) -> Self {
        let moved = table.iter().zip(0u32..).map(|(&image, point)| u32::from(image != point)).sum::<u32>() as usize;
        table.truncate((0..table.len()).rfind(|&point| table[point] != point as u32).map_or(0, |last| last + 1));
        if moved * DENSE_SHARE > table.len() {
            return Self::Dense(table, moved);
        }
        let points: Vec<u32> = (0..table.len() as u32).filter(|&point| table[point as usize] != point).collect();
        let mut places: Vec<u32> = points.iter().map(|&point| table[point as usize]).collect();
        points.iter().zip(0..).for_each(|(&point, place)| table[point as usize] = place);
        kernel::map(&mut places, &table);
        Self::Sparse(points, places)
    }

    /// Some of the points may be fixed.
    pub fn of_places(mut points: Vec<u32>, mut places: Vec<u32>) -> Self {
        if places.iter().zip(0..).any(|(&place, own)| place == own) {
            let (mut renumbered, mut kept) = (Vec::with_capacity(points.len()), 0);
            for own in 0..points.len() {
                renumbered.push(kept as u32);
                if places[own] != own as u32 {
                    (points[kept], places[kept]) = (points[own], places[own]);
                    kept += 1;
                }
            }
            points.truncate(kept);
            places.truncate(kept);
            kernel::map(&mut places, &renumbered);
        }
        let (end, moved) = (points.last().map_or(0, |&last| last as usize + 1), points.len());
        let sparse = Self::Sparse(points, places);
        if moved * DENSE_SHARE > end { Self::Dense(sparse.table(end), moved) } else { sparse }
    }

    /// The points are distinct, in any order, and the places refer to that order.
    pub fn of_unsorted(points: &[u32], places: &[u32]) -> Self {
        let mut sorted: Vec<u64> = points.iter().zip(0..).map(|(&point, own)| u64::from(point) << 32 | own).collect();
        sorted.sort_unstable();
        let mut ranks = vec![0; points.len()];
        sorted.iter().zip(0..).for_each(|(&key, rank)| ranks[key as u32 as usize] = rank);
        let places = sorted.iter().map(|&key| ranks[places[key as u32 as usize] as usize]).collect();
        Self::of_places(sorted.iter().map(|key| (key >> 32) as u32).collect(), places)
    }

    pub fn table(&self, degree: usize) -> Vec<u32> {
        let mut table = Vec::with_capacity(degree);
        match self {
            Self::Dense(own, _) => {
                table.extend_from_slice(&own[..own.len().min(degree)]);
                table.extend(own.len() as u32..degree as u32);
            }
            Self::Sparse(points, places) => {
                table.extend(0..degree as u32);
                let moves = points.iter().zip(places).take_while(|(point, _)| (**point as usize) < degree);
                moves.for_each(|(&point, &place)| table[point as usize] = points[place as usize]);
            }
        }
        table
    }

    /// The table that the form holds, on all points or on the moved ones.
    pub fn own_table(&self) -> &[u32] {
        let (Self::Dense(table, _) | Self::Sparse(_, table)) = self;
        table
    }

    pub fn with_own_table(&self, table: Vec<u32>) -> Self {
        match self {
            Self::Dense(..) => Self::of_table(table),
            Self::Sparse(points, _) => Self::of_places(points.clone(), table),
        }
    }
}
