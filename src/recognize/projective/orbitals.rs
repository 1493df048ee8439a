//! Guessing a linear form over F_2 or F_3 that is constant on each suborbit.
//!
//! Where the points are vectors and the group keeps an inner product, the product with the base point is such a form. Among
//! all functions on the suborbits it stands out by the low rank of its values on pairs of points.

use crate::Result;
use crate::chain::{Partition, Tower, Word};
use crate::context::{Context, Threshold};
use crate::linear::{Echelon, Packing};

/// The most suborbits.
const MOST_CLASSES: usize = 12;

/// A suborbit is rare where it holds less than one point in this many. A wrong value on it raises the rank little.
const RARE: usize = 1000;

/// What those values may add to a rank.
const SLACK: usize = 4;

/// A function is tried for every so many points, or this least number of them.
const POINTS_PER_CANDIDATE: usize = 400;
const LEAST_CANDIDATES: Threshold = Threshold { usual: 16, in_tests: 128 };

/// The most dimensions, which fill a word over F_3, and the rows and columns that a sample has beyond them.
const DIMENSIONS: (usize, usize) = (32, 16);

/// The values on the suborbits of a form, and the dimension that its images seem to span.
pub(super) struct Form {
    pub prime: u32,
    pub dimension: usize,
    pub suborbits: Partition,
    pub values: Vec<u32>,
}

/// The suborbits in which some points see others. An entry is the index of a suborbit.
struct Sample(Vec<Vec<u8>>);

impl Sample {
    fn of(tower: &Tower, suborbits: &Partition, viewers: &[u32], seen: &[u32], cx: &Context) -> Result<Self> {
        let tree = tower.tree(0);
        let class = |point: u32| if tree.contains(point) { suborbits.class_of(point) as u8 } else { 0 };
        let back = |viewer: u32| tree.then_path_from(Word::default(), viewer, tower);
        cx.each(viewers, |&viewer| Ok(tower.images(&back(viewer), seen).into_iter().map(class).collect())).map(Self)
    }

    /// Random points, of which the i-th sees the i-th of the others in the given part of the orbit.
    fn square(tower: &Tower, suborbits: &Partition, diagonal: &[u32], cx: &mut Context) -> Result<Self> {
        let (tree, mut viewers, mut seen) = (tower.tree(0), Vec::new(), Vec::new());
        for _ in 0..DIMENSIONS.0 + DIMENSIONS.1 {
            let viewer = *cx.pick(tree.orbit());
            seen.push(tower.image(&tree.path_to(viewer, tower), *cx.pick(diagonal)));
            viewers.push(viewer);
        }
        Self::of(tower, suborbits, &viewers, &seen, cx)
    }

    /// The rank of a function, unless it exceeds the most dimensions by more than `slack`.
    fn rank(&self, prime: u32, values: &[u32], slack: usize) -> Option<usize> {
        let (mut span, mut entries) = (Echelon::new(Packing::new(prime)), Vec::new());
        for row in &self.0 {
            entries.clear();
            entries.extend(row.iter().map(|&class| values[usize::from(class)]));
            if span.insert(span.packing().pack(&entries)) && span.dimension() > DIMENSIONS.0 + slack {
                return None;
            }
        }
        Some(span.dimension())
    }

    /// Whether the function tells one row from all others.
    fn separates(&self, values: &[u32], own: usize) -> bool {
        let differs = |row: &&Vec<u8>| {
            row.iter().zip(&self.0[own]).any(|(&a, &b)| values[usize::from(a)] != values[usize::from(b)])
        };
        self.0.iter().filter(differs).count() + 1 == self.0.len()
    }
}

impl Form {
    pub fn find(tower: &Tower, cx: &mut Context) -> Result<Option<Self>> {
        if tower.base().len() < 2 || tower.is_doubly_transitive() {
            return Ok(None);
        }
        let (suborbits, orbit) = (tower.suborbits(0, 1, cx)?, tower.tree(0).orbit());
        if suborbits.len() > MOST_CLASSES {
            return Ok(None);
        }
        let (rare, common): (Vec<usize>, Vec<usize>) =
            (0..suborbits.len()).partition(|&class| RARE * suborbits.class(class).len() < orbit.len());
        let seen: Vec<u32> = (0..DIMENSIONS.0).map(|_| *cx.pick(orbit)).collect();
        let of_classes = Sample::of(tower, &suborbits, &suborbits.firsts(), &seen, cx)?;
        let (random, mut diagonals) = (Sample::square(tower, &suborbits, orbit, cx)?, Vec::new());
        for prime in [2u32, 3] {
            // A multiple of a form is as good, so its last nonzero value is 1.
            let numbers = (0..common.len() as u32).flat_map(|digits| prime.pow(digits)..2 * prime.pow(digits));
            if numbers.clone().count() > LEAST_CANDIDATES.get(cx).max(orbit.len() / POINTS_PER_CANDIDATE) {
                break;
            }
            for number in numbers {
                cx.poll()?;
                let mut values = vec![0; suborbits.len()];
                common.iter().zip(0..).for_each(|(&class, digit)| values[class] = number / prime.pow(digit) % prime);
                if !of_classes.separates(&values, suborbits.class_of(orbit[0]))
                    || random.rank(prime, &values, SLACK).is_none()
                {
                    continue;
                }
                // A wrong value on a diagonal gives a high rank, however few points have it.
                for class in suborbits.classes().skip(diagonals.len()) {
                    diagonals.push(Sample::square(tower, &suborbits, class, cx)?);
                }
                for &class in &rare {
                    let fits = |&value: &u32| {
                        values[class] = value;
                        diagonals[class].rank(prime, &values, SLACK).is_some()
                    };
                    values[class] = (0..prime).find(fits).unwrap_or(0);
                }
                let most = |most: usize, sample: &Sample| Some(most.max(sample.rank(prime, &values, 0)?));
                if let Some(dimension) = diagonals.iter().try_fold(0, most) {
                    return Ok(Some(Self { prime, dimension, suborbits, values }));
                }
            }
        }
        Ok(None)
    }
}
