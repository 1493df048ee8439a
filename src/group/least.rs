//! Least images and least elements, which are canonical forms under a group.

use super::Group;
use crate::least::{least_image, least_in_double_coset};
use crate::{Perm, Result};

impl Group {
    /// The least of the images of a set, as ascending lists in lexicographic order, and an element that gives it. Two
    /// sets lie in one orbit exactly if their least images are equal. The points may come in any order, and repeat.
    ///
    /// This is a search, which can take exponential time. For k points and a base of length b it has at most k^b nodes,
    /// each of O(k·log |G|), and it changes the base at most b times. A giant takes O(n).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`](crate::Error::InvalidArgument) for a point beyond the degree.
    ///
    /// ```
    /// let (image, element) = smallbase::Group::named("C6")?.search_least_image(&[1, 4, 5])?;
    /// assert_eq!(image, [0, 1, 3]);
    /// assert_eq!([4, 5, 1].map(|point| element.image(point)), [0, 1, 3]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn search_least_image(&self, set: &[u32]) -> Result<(Vec<u32>, Perm)> {
        self.check_points(set.iter().copied())?;
        let (site, mut cx) = self.start("searching for the least image")?;
        let mut set = set.to_vec();
        set.sort_unstable();
        set.dedup();
        let element = least_image(&site.body, &set, &mut cx)?;
        set.iter_mut().for_each(|point| *point = element.image(*point));
        set.sort_unstable();
        Ok((set, element))
    }

    /// The least element of the double coset G·x·H, in the lexicographic order of the lists of images. Two elements lie
    /// in one double coset exactly if their least elements are equal. Neither x nor H need lie in this group G.
    ///
    /// This is a search, which can take exponential time: it has up to |G| nodes for each point. Where one of the groups
    /// is trivial it has a single one. A giant needs a chain unless it moves every point that x and the other group move.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let (left, right) = (Group::parse("(1,2,3,4)")?, Group::parse("(2,3)")?);
    /// assert_eq!(left.search_least_in_double_coset(&"(1,4)".parse()?, &right)?.to_string(), "(2,4,3)");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn search_least_in_double_coset(&self, element: &Perm, other: &Self) -> Result<Perm> {
        let degree = self.degree().max(other.degree()).max(element.moved_degree());
        let found = self.ask_among(&[other], "searching a double coset", |left, right, cx| {
            least_in_double_coset(&left.on(degree, cx)?, &element.tabulated(degree), &right[0].on(degree, cx)?, cx)
        });
        Ok(found?.0)
    }
}
