//! Constructive membership: an element as a straight-line program in the generators.

use super::Group;
use crate::{Error, Perm, Result};

/// A recipe for one element. Its values are the generators and then one for each step; the last is the element.
///
/// It can be evaluated on the images of the generators in any other representation.
///
/// ```
/// use smallbase::Group;
///
/// let group = Group::parse("(1,2,3,4,5), (1,2)")?;
/// let program = group.straight_line_program(&"(2,4)".parse()?)?;
/// // The sign, in the group of the numbers 1 and -1.
/// assert_eq!(program.evaluate(&[1, -1], 1, |a, b| a * b, |a| *a)?, -1);
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StraightLineProgram {
    generators: usize,
    steps: Vec<Vec<(usize, bool)>>,
}

impl StraightLineProgram {
    /// Each step as a product, from left to right, of earlier values: an index, and whether that value is
    /// inverted. O(1).
    pub fn steps(&self) -> &[Vec<(usize, bool)>] {
        &self.steps
    }

    /// The value of the program in any group. One product for each factor, and at most one inverse for each value.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless there is one value for each generator.
    pub fn evaluate<T: Clone>(
        &self,
        generators: &[T],
        identity: T,
        mut multiply: impl FnMut(&T, &T) -> T,
        mut invert: impl FnMut(&T) -> T,
    ) -> Result<T> {
        if generators.len() != self.generators {
            return Err(Error::InvalidArgument(format!(
                "expected {} generators, got {}",
                self.generators,
                generators.len()
            )));
        }
        let mut values: Vec<(T, Option<T>)> = generators.iter().map(|value| (value.clone(), None)).collect();
        for step in &self.steps {
            let product = step.iter().fold(identity.clone(), |product, &(index, inverted)| {
                let (value, inverse) = &mut values[index];
                multiply(&product, if inverted { inverse.get_or_insert_with(|| invert(value)) } else { value })
            });
            values.push((product, None));
        }
        Ok(values.pop().map_or(identity, |last| last.0))
    }

    /// The value of the program on permutations. One pass for each factor.
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate).
    pub fn evaluate_perms(&self, generators: &[Perm]) -> Result<Perm> {
        self.evaluate(generators, Perm::identity(), |a, b| a * b, Perm::inverse)
    }
}

impl Group {
    /// A program in the [`generators`](Self::generators) that gives the element. One sift for a given group, whose
    /// chain remembers how it was built; nearly linear for a computed one.
    ///
    /// # Errors
    /// [`Error::NotMember`].
    pub fn straight_line_program(&self, element: &Perm) -> Result<StraightLineProgram> {
        let generators = self.generators()?;
        let (steps, _) =
            self.ask("writing a program", |kind, cx| kind.program(generators, self.is_given(), element, cx))?;
        let steps = steps.ok_or_else(|| Error::NotMember { element: element.clone() })?;
        Ok(StraightLineProgram { generators: generators.len(), steps })
    }
}
