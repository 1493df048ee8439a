//! Graphs from text: DIMACS, and the six-bit formats of nauty.

mod dimacs;
mod six_bits;

use std::fs::File;
use std::path::Path;

use super::read::source;
use super::scan::{Budget, DEFAULT_LIMIT, Fault, Parsed};
use crate::{Error, Graph, Result};

impl Graph {
    /// Reads one graph in DIMACS, graph6, digraph6 or sparse6, which it tells from the content. O(text + m log m) for
    /// m edges, and O(vertices) more with colours.
    ///
    /// DIMACS has a line `p edge VERTICES EDGES`, a line `e U V` for each edge, lines `n V COLOUR`, and comments after
    /// `c`. Its vertices count from 1. A digraph has `p arc` and lines `a U V`.
    ///
    /// # Errors
    /// [`Error::Parse`] for text that is wrong or cut short, and [`Error::TooLarge`] or [`Error::MemoryLimit`] past the
    /// [limits](crate::io#limits).
    ///
    /// ```
    /// use smallbase::Graph;
    ///
    /// assert_eq!(Graph::parse("Bw")?, Graph::new(3, &[(0, 1), (0, 2), (1, 2)])?);
    /// assert!(Graph::parse("p edge 3 2\ne 1 2\n").is_err());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        graph(text.as_bytes()).map_err(|fault| fault.locate(text.as_bytes(), None, 1))
    }

    /// Reads a file, which may be gzipped, as [`Graph::parse`] reads a string.
    ///
    /// # Errors
    /// Those of [`Graph::parse`], and [`Error::Io`] where the file cannot be read.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let label = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| Error::io(&label, &error))?;
        let mut text = Vec::new();
        let read = load(file, &mut text).and_then(|()| graph(&text));
        read.map_err(|fault| fault.locate(&text, Some(&label), 1))
    }
}

fn load(file: File, text: &mut Vec<u8>) -> Parsed<()> {
    let size = source::size(&file);
    let (mut stream, _) = source::decode(Box::new(file)).map_err(|error| Fault::io(0, error))?;
    source::read_rest(&mut stream, text, size, Budget::new(DEFAULT_LIMIT))
}

fn graph(text: &[u8]) -> Parsed<Graph> {
    let mut budget = Budget::new(DEFAULT_LIMIT);
    budget.hold(text.len())?;
    match text.trim_ascii() {
        [] => Err(Fault::syntax(0, "expected a graph in DIMACS or graph6, got no text")),
        // The six-bit formats have no blanks, and the header of DIMACS has three.
        inner if memchr::memchr2(b' ', b'\t', inner).is_some() => dimacs::read(text, budget),
        _ => six_bits::read(text, budget),
    }
}

/// The number of vertices that the text states at `at`.
fn vertex_count(count: u64, at: usize) -> Parsed<usize> {
    let too_many = || Fault::too_large(at, format!("expected at most {} vertices, got {count}", crate::MAX_DEGREE));
    usize::try_from(count).ok().filter(|&count| count <= crate::MAX_DEGREE).ok_or_else(too_many)
}

/// The arcs read so far.
struct Arcs {
    list: Vec<(u32, u32)>,
    directed: bool,
    budget: Budget,
}

impl Arcs {
    fn new(directed: bool, budget: Budget) -> Self {
        Self { list: Vec::new(), directed, budget }
    }

    fn push(&mut self, from: u32, to: u32) -> Parsed<()> {
        self.budget.append(&mut self.list, (from, to))?;
        if self.directed { Ok(()) } else { self.budget.append(&mut self.list, (to, from)) }
    }

    fn into_graph(self, vertices: usize) -> Graph {
        Graph::from_arcs(vertices, self.list, self.directed)
    }
}
