//! Coloured graphs and digraphs, as objects that permutations move.

use crate::{Error, MAX_DEGREE, Result};

/// A graph or digraph on the points `0..vertices`, with a colour for each vertex. Loops are allowed, and an edge that
/// is given twice counts once.
///
/// ```
/// use smallbase::Graph;
///
/// let path = Graph::new(3, &[(0, 1), (2, 1)])?.with_colors(vec![7, 0, 0])?;
/// assert_eq!(path.arcs(), [(0, 1), (1, 0), (1, 2), (2, 1)]);
/// assert_eq!(path, Graph::parse("p edge 3 2\nn 1 7\ne 1 2\ne 2 3\n")?);
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph {
    vertices: usize,
    /// Ascending and distinct. Unless the graph is directed, each comes with its reverse.
    arcs: Vec<(u32, u32)>,
    /// Empty exactly if every colour is 0.
    colors: Vec<u32>,
    directed: bool,
}

impl Graph {
    /// The undirected graph with these edges, whose ends count from 0. O(m log m) for m edges.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for an end that is no vertex, and [`Error::TooLarge`] for more than [`MAX_DEGREE`]
    /// vertices.
    pub fn new(vertices: usize, edges: &[(u32, u32)]) -> Result<Self> {
        check(vertices, edges)?;
        Ok(Self::from_arcs(vertices, edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).collect(), false))
    }

    /// The digraph with these arcs, each from its first end to its second. O(m log m) for m arcs.
    ///
    /// # Errors
    /// As for [`Graph::new`].
    pub fn directed(vertices: usize, arcs: &[(u32, u32)]) -> Result<Self> {
        check(vertices, arcs)?;
        Ok(Self::from_arcs(vertices, arcs.to_vec(), true))
    }

    /// Takes arcs between vertices, which are symmetric unless `directed`.
    pub(crate) fn from_arcs(vertices: usize, mut arcs: Vec<(u32, u32)>, directed: bool) -> Self {
        arcs.sort_unstable();
        arcs.dedup();
        Self { vertices, arcs, colors: Vec::new(), directed }
    }

    /// Takes a colour for each vertex, not all of them 0, or else none.
    pub(crate) fn colored(self, colors: Vec<u32>) -> Self {
        Self { colors, ..self }
    }

    /// The same graph with a colour for each vertex, in place of 0 for all. O(vertices).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless there are as many colours as vertices.
    pub fn with_colors(self, colors: Vec<u32>) -> Result<Self> {
        if colors.len() != self.vertices {
            let (vertices, count) = (self.vertices, colors.len());
            let cause = format!("expected a colour for each of {vertices} vertices, got {count} colours");
            return Err(Error::InvalidArgument(cause));
        }
        Ok(self.colored(if colors.iter().any(|&color| color != 0) { colors } else { Vec::new() }))
    }

    /// The number of vertices. O(1).
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The arcs in ascending order, without repeats. An undirected edge is there in both directions. O(1).
    pub fn arcs(&self) -> &[(u32, u32)] {
        &self.arcs
    }

    /// The colour of each vertex, or an empty list if all are 0. O(1).
    pub fn colors(&self) -> &[u32] {
        &self.colors
    }

    /// Whether the graph was given as a digraph. O(1).
    pub fn is_directed(&self) -> bool {
        self.directed
    }
}

fn check(vertices: usize, arcs: &[(u32, u32)]) -> Result<()> {
    if vertices > MAX_DEGREE {
        return Err(Error::TooLarge(format!("expected at most {MAX_DEGREE} vertices, got {vertices}")));
    }
    match arcs.iter().map(|&(u, v)| u.max(v)).find(|&end| end as usize >= vertices) {
        Some(end) => {
            let cause = format!("expected a vertex from 1 to {vertices}, got {}", u64::from(end) + 1);
            Err(Error::InvalidArgument(cause))
        }
        None => Ok(()),
    }
}
