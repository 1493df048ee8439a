//! Permutations and the kernels that multiply them.

mod cycles;
mod element;
mod folded;
pub(crate) mod kernel;
mod lookup;
mod renumbering;
mod shaker;
mod table;
pub(crate) mod threads;
mod trace;

use std::hash::{Hash, Hasher};
use std::ops::Mul;
use std::sync::{Arc, OnceLock};

pub(crate) use element::{Cycles, Element};
#[cfg(test)]
pub(crate) use folded::tests::by_blocks;
pub(crate) use folded::{Fold, Folded};
pub(crate) use lookup::Lookup;
pub(crate) use renumbering::Renumbering;
pub(crate) use shaker::{Shaker, subproduct};
pub(crate) use table::{each_cycle, fixed_points, is_identity, is_odd};
pub(crate) use trace::{Steps, Trace, needed_steps};

use crate::context::Context;
use crate::{Error, Result};

/// The largest degree that the library accepts: 2^28 points, at which one permutation takes 1 GiB.
pub const MAX_DEGREE: usize = 1 << 28;

/// A permutation of the points `0..degree` that fixes all larger points.
///
/// Products run left to right: `&a * &b` applies `a` first. Permutations of different degrees can be
/// multiplied and compared. Points count from 0 in calls and from 1 in text. Cloning is O(1). One that is
/// made from cycles and moves few of its points takes memory only for those, until its images are asked for.
///
/// ```
/// use smallbase::Perm;
///
/// let a = Perm::from_cycles(&[[0, 1, 2]])?;
/// let b = Perm::from_images(vec![1, 0])?;
/// assert_eq!((&a * &b).to_string(), "(2,3)");
/// assert_eq!(a.order(), 3u32.into());
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Perm(Arc<Stored>);

enum Stored {
    Table(Vec<u32>),
    /// The few moved points of a large degree. The table is made only when it is asked for.
    Moves(Element, usize, OnceLock<Vec<u32>>),
    /// The table is made once it is asked for.
    Folded(Folded, OnceLock<Vec<u32>>),
}

impl Default for Stored {
    fn default() -> Self {
        Self::Table(Vec::new())
    }
}

/// Refuses a degree above [`MAX_DEGREE`].
pub(crate) fn check_degree(degree: usize) -> Result<()> {
    if degree > MAX_DEGREE {
        return Err(Error::TooLarge(format!("degree {degree} exceeds the limit of {MAX_DEGREE} points")));
    }
    Ok(())
}

impl Perm {
    /// The identity, of degree 0. O(1).
    pub fn identity() -> Self {
        Self::default()
    }

    /// The permutation that maps `i` to `images[i]`. O(n).
    ///
    /// # Errors
    /// [`Error::NotPermutation`] where an image repeats or is out of range; [`Error::TooLarge`].
    pub fn from_images(images: Vec<u32>) -> Result<Self> {
        check_degree(images.len())?;
        let mut seen = vec![false; images.len()];
        for &image in &images {
            let cause = match seen.get_mut(image as usize).map(|seen| std::mem::replace(seen, true)) {
                Some(false) => continue,
                Some(true) => "occurs twice".into(),
                None => format!("exceeds the degree {}", images.len()),
            };
            return Err(Error::NotPermutation(format!("the image {} {cause}", u64::from(image) + 1)));
        }
        Ok(Self::new(images))
    }

    /// Wraps images that the caller knows to be a permutation.
    pub(crate) fn new(images: Vec<u32>) -> Self {
        Self(Arc::new(Stored::Table(images)))
    }

    /// Whether a permutation that moves so many points is stored without a table.
    pub(crate) fn is_sparse(moved: usize, degree: usize) -> bool {
        const LEAST_DEGREE: usize = 256;
        const SHARE: usize = 16;
        degree >= LEAST_DEGREE && moved * SHARE <= degree
    }

    fn of_element(element: &Element, degree: usize) -> Self {
        match Self::is_sparse(element.support(), degree) {
            true => Self(Arc::new(Stored::Moves(element.clone().traced(Trace::default()), degree, OnceLock::new()))),
            false => Self::new(element.table(degree)),
        }
    }

    /// The moved points, where they are stored without a table.
    pub(crate) fn sparse(&self) -> Option<&Element> {
        if let Stored::Moves(element, ..) = &*self.0 { Some(element) } else { None }
    }

    #[inline]
    pub(crate) fn folded(&self) -> Option<&Folded> {
        if let Stored::Folded(folded, _) = &*self.0 { Some(folded) } else { None }
    }

    /// The images, with no table for a folded permutation.
    #[inline]
    pub(crate) fn lookup(&self) -> Lookup<'_> {
        self.folded().map_or_else(|| Lookup::Table(self.images()), Lookup::Folded)
    }

    /// Whether the two are clones of one value.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn of_folded(folded: Folded) -> Self {
        Self(Arc::new(Stored::Folded(folded, OnceLock::new())))
    }

    /// The memory that the permutation takes before its table is asked for.
    pub(crate) fn bytes(&self) -> usize {
        4 * self.sparse().map_or(self.degree(), Element::size)
    }

    /// The same permutation as a table on `degree` points, which must cover the moved ones.
    pub(crate) fn tabulated(&self, degree: usize) -> Self {
        match &*self.0 {
            Stored::Table(table) if table.len() == degree => self.clone(),
            Stored::Folded(folded, _) if folded.degree() == degree => Self::new(folded.table()),
            Stored::Table(_) | Stored::Folded(..) => {
                Self::new((0..degree as u32).map(|point| self.image(point)).collect())
            }
            Stored::Moves(element, ..) => Self::new(element.table(degree)),
        }
    }

    /// The cycle through all of `degree` points, `steps` times.
    pub(crate) fn rotation(degree: usize, steps: usize) -> Self {
        Self::new((0..degree).map(|point| ((point + steps) % degree) as u32).collect())
    }

    /// The number of points whose images are stored. O(1).
    pub fn degree(&self) -> usize {
        match &*self.0 {
            Stored::Table(table) => table.len(),
            Stored::Moves(_, degree, _) => *degree,
            Stored::Folded(folded, _) => folded.degree(),
        }
    }

    /// The images of `0..degree`. O(1), but O(n) the first time for a permutation that moves few points.
    #[inline]
    pub fn images(&self) -> &[u32] {
        match &*self.0 {
            Stored::Table(table) => table,
            Stored::Moves(element, degree, table) => table.get_or_init(|| element.table(*degree)),
            Stored::Folded(folded, table) => table.get_or_init(|| folded.table()),
        }
    }

    /// The image of a point. O(1), or logarithmic in the moved points where those are few.
    pub fn image(&self, point: u32) -> u32 {
        match &*self.0 {
            Stored::Table(table) => table.get(point as usize).copied().unwrap_or(point),
            Stored::Moves(element, ..) => element.image(point),
            Stored::Folded(folded, _) if (point as usize) < folded.degree() => folded.image(point),
            Stored::Folded(..) => point,
        }
    }

    /// Whether no point is moved. O(n).
    pub fn is_identity(&self) -> bool {
        self.moved_degree() == 0
    }

    /// The inverse. O(n).
    pub fn inverse(&self) -> Self {
        match &*self.0 {
            Stored::Table(table) => Self::new(kernel::invert(table)),
            Stored::Moves(element, degree, _) => element.inverse().perm(*degree),
            Stored::Folded(folded, _) => Self::of_folded(folded.inverse()),
        }
    }

    /// The power with the given exponent, which may be negative. O(n log |exponent|).
    pub fn pow(&self, exponent: i64) -> Self {
        let Some(top) = exponent.unsigned_abs().checked_ilog2() else {
            return Self::identity().with_degree(self.degree());
        };
        let base = if exponent < 0 { self.inverse() } else { self.clone() };
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = &power * &power;
            if exponent.unsigned_abs() >> bit & 1 == 1 { &square * &base } else { square }
        })
    }

    /// A positive power, within the limits. Unlike `pow` it works on tables, and takes a square and a factor in one sweep.
    pub(crate) fn power_within(&self, exponent: u64, cx: &Context) -> Result<Self> {
        (0..exponent.ilog2()).rev().try_fold(self.clone(), |power, bit| {
            cx.poll()?;
            let mut tables = vec![power.images(); 2];
            tables.extend((exponent >> bit & 1 == 1).then(|| self.images()));
            Ok(Self::new(kernel::product(self.degree(), &tables)))
        })
    }

    /// The conjugate `by⁻¹ · self · by`. O(n).
    pub fn conjugate(&self, by: &Self) -> Self {
        match self.sparse() {
            Some(own) => own.renamed(|point| by.image(point)).perm(self.degree().max(by.degree())),
            None => &(&by.inverse() * self) * by,
        }
    }

    /// The commutator `self⁻¹ · other⁻¹ · self · other`. O(n).
    pub fn commutator(&self, other: &Self) -> Self {
        &(other * self).inverse() * &(self * other)
    }

    /// The permutation that acts as each part on a run of points of its own.
    pub(crate) fn side_by_side(parts: &[Self]) -> Result<Self> {
        let degree = parts.iter().map(Self::degree).sum();
        check_degree(degree)?;
        let mut images = Vec::with_capacity(degree);
        for part in parts {
            let shift = images.len() as u32;
            images.extend(part.tabulated(part.degree()).images().iter().map(|image| image + shift));
        }
        Ok(Self::new(images))
    }

    /// One more than the largest moved point.
    pub(crate) fn moved_degree(&self) -> usize {
        let last = || self.images().iter().enumerate().rposition(|(point, &image)| point != image as usize);
        self.sparse().map_or_else(|| last().map_or(0, |last| last + 1), Element::end)
    }

    /// The same permutation stored on `degree` points, which must cover the moved ones.
    pub(crate) fn with_degree(&self, degree: usize) -> Self {
        self.sparse().map_or_else(|| self.tabulated(degree), |own| own.perm(degree))
    }
}

impl Mul for &Perm {
    type Output = Perm;

    /// The product that applies `self` first. O(n).
    fn mul(self, other: Self) -> Perm {
        let degree = self.degree().max(other.degree());
        match self.sparse().zip(other.sparse()) {
            Some((a, b)) => a.then(b).perm(degree),
            None => {
                Perm::new(kernel::product(degree, &[self.tabulated(degree).images(), other.tabulated(degree).images()]))
            }
        }
    }
}

impl Mul for Perm {
    type Output = Self;

    /// The product that applies `self` first. O(n).
    fn mul(self, other: Self) -> Self {
        &self * &other
    }
}

impl PartialEq for Perm {
    fn eq(&self, other: &Self) -> bool {
        if self.sparse().is_some() || other.sparse().is_some() {
            return Element::of(self) == Element::of(other);
        }
        self.images()[..self.moved_degree()] == other.images()[..other.moved_degree()]
    }
}

impl Eq for Perm {}

impl Hash for Perm {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Element::of(self).hash(state);
    }
}
