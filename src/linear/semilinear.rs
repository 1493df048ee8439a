//! Semilinear maps of a small space over any finite field, found from the images of some lines.

use super::{Field, Matrix, Vector};

/// Adds a multiple of `other` to the first entries of `vector`.
fn add_multiple(field: &Field, vector: &mut [u32], factor: u32, other: &[u32]) {
    if factor != 0 {
        vector.iter_mut().zip(other).for_each(|(own, &other)| *own = field.plus(*own, field.times(factor, other)));
    }
}

fn twisted(field: &Field, vector: &[u32], twist: u32) -> Vector {
    vector.iter().map(|&entry| field.raised(entry, twist.into())).collect()
}

/// Independent vectors of one length.
///
/// Invariant: each row has a pivot at which the later rows are 0, and is the stated combination of the vectors up to its own.
#[derive(Default)]
pub(crate) struct Basis {
    rows: Vec<(usize, Vector, Vector)>,
}

impl Basis {
    /// The coefficients of a vector of the span. Any other vector joins the basis.
    pub fn express(&mut self, field: &Field, mut vector: Vector) -> Option<Vector> {
        let mut coefficients = vec![0; self.rows.len()];
        for (pivot, row, combination) in &self.rows {
            let factor = field.over(vector[*pivot], row[*pivot]);
            add_multiple(field, &mut vector, field.negative(factor), row);
            add_multiple(field, &mut coefficients, factor, combination);
        }
        let Some(pivot) = vector.iter().position(|&entry| entry != 0) else { return Some(coefficients) };
        coefficients.iter_mut().for_each(|entry| *entry = field.negative(*entry));
        coefficients.push(1);
        self.rows.push((pivot, vector, coefficients));
        None
    }
}

/// Raises each entry of a vector to a power of p, and then multiplies by an invertible matrix.
pub(crate) struct Semilinear {
    pub twist: u32,
    rows: Matrix,
}

/// The invertible maps with one twist that take some lines to given ones, up to scalars.
pub(crate) enum Fit {
    Impossible,
    /// The lines are too few to tell.
    Open,
    Unique(Semilinear),
}

impl Semilinear {
    /// The maps that take each source to a nonzero multiple of its image. All vectors have one length.
    pub fn fit(field: &Field, twist: u32, sources: &[Vector], images: &[Vector]) -> Fit {
        let (mut from, mut to) = (Basis::default(), Basis::default());
        // The i-th independent source goes to `scales[i]` times `targets[i]`. Within a part, the ratios of the scales are known.
        let (mut targets, mut scales, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for (source, image) in sources.iter().zip(images) {
            match (from.express(field, twisted(field, source, twist)), to.express(field, image.clone())) {
                (None, None) => {
                    // Over F_2 every scale is 1.
                    parts.push(if field.size() == 2 { 0 } else { targets.len() });
                    scales.push(1);
                    targets.push(image);
                }
                (Some(a), Some(b)) if tie(field, &a, &b, &mut scales, &mut parts) => {}
                _ => return Fit::Impossible,
            }
        }
        let dimension = targets.len();
        if sources.first().is_none_or(|first| first.len() > dimension) || parts.iter().any(|&part| part != parts[0]) {
            return Fit::Open;
        }
        let mut rows = vec![vec![0; dimension]; dimension];
        for (index, row) in rows.iter_mut().enumerate() {
            let mut unit = vec![0; dimension];
            unit[index] = 1;
            for (i, coefficient) in from.express(field, unit).unwrap_or_default().into_iter().enumerate() {
                add_multiple(field, row, field.times(coefficient, scales[i]), targets[i]);
            }
        }
        Fit::Unique(Self { twist, rows })
    }

    /// The first map that fits with some twist.
    pub fn through(field: &Field, sources: &[Vector], images: &[Vector]) -> Option<Self> {
        field.twists().find_map(|twist| match Self::fit(field, twist, sources, images) {
            Fit::Unique(map) => Some(map),
            Fit::Impossible | Fit::Open => None,
        })
    }

    pub fn apply(&self, field: &Field, vector: &[u32]) -> Vector {
        let mut image = vec![0; vector.len()];
        for (entry, row) in twisted(field, vector, self.twist).into_iter().zip(&self.rows) {
            add_multiple(field, &mut image, entry, row);
        }
        image
    }

    /// Multiplies all images by a nonzero scalar.
    pub fn scale(&mut self, field: &Field, factor: u32) {
        self.rows.iter_mut().for_each(|row| row.iter_mut().for_each(|entry| *entry = field.times(factor, *entry)));
    }
}

/// Makes `Σ aᵢ·scaleᵢ·targetᵢ` a nonzero multiple of `Σ bᵢ·targetᵢ` by joining parts, unless their ratios forbid that.
fn tie(field: &Field, a: &[u32], b: &[u32], scales: &mut [u32], parts: &mut [usize]) -> bool {
    let mut first = None;
    for i in (0..a.len()).filter(|&i| a[i] != 0 || b[i] != 0) {
        if a[i] == 0 || b[i] == 0 {
            return false;
        }
        let multiple = field.over(field.times(a[i], scales[i]), b[i]);
        let ((part, wanted), own) = (*first.get_or_insert((parts[i], multiple)), parts[i]);
        if own == part && multiple != wanted {
            return false;
        }
        for (scale, other) in scales.iter_mut().zip(parts.iter_mut()).filter(|pair| *pair.1 == own) {
            (*scale, *other) = (field.times(*scale, field.over(wanted, multiple)), part);
        }
    }
    true
}
