//! graph6, digraph6 and sparse6: one line in which each character from `?` to `~` holds six bits, the highest first.

use super::{Arcs, vertex_count};
use crate::Graph;
use crate::io::scan::{Budget, Fault, Parsed};

/// A cursor over the bits of a text that ends with its last character of data.
struct Bits<'a> {
    text: &'a [u8],
    /// Six times the offset of a character, and the bits that were taken from it.
    at: u64,
}

impl Bits<'_> {
    fn offset(&self) -> usize {
        (self.at / 6) as usize
    }

    fn left(&self) -> u64 {
        6 * self.text.len() as u64 - self.at
    }

    /// The number in the next `count` bits, if there are so many.
    fn take(&mut self, count: u32) -> Option<u64> {
        let range = self.at..self.at + u64::from(count);
        (self.left() >= u64::from(count)).then(|| {
            self.at = range.end;
            range.fold(0, |sum, at| 2 * sum + u64::from((self.text[(at / 6) as usize] - b'?') >> (5 - at % 6) & 1))
        })
    }

    fn vertices(&mut self) -> Parsed<usize> {
        let start = self.offset();
        let (marks, width) = match self.text[start..] {
            [b'~', b'~', ..] => (2, 36),
            [b'~', ..] => (1, 18),
            _ => (0, 6),
        };
        self.at += 6 * marks;
        let cut = Fault::syntax(self.text.len(), "expected the number of vertices, got the end of the line");
        vertex_count(self.take(width).ok_or(cut)?, start)
    }
}

pub fn read(text: &[u8], budget: Budget) -> Parsed<Graph> {
    let text = text.trim_ascii_end();
    let line = text.trim_ascii_start();
    let headers: [&[u8]; 3] = [b">>graph6<<", b">>digraph6<<", b">>sparse6<<"];
    let line = headers.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line);
    let mark = line.first().copied().filter(|mark| matches!(mark, b'&' | b':'));
    let start = text.len() - line.len() + usize::from(mark.is_some());
    if let Some(at) = (start..text.len()).find(|&at| !(b'?'..=b'~').contains(&text[at])) {
        return Err(match text[at] {
            b'\n' | b'\r' => {
                Fault::syntax(text.len() - text[at..].trim_ascii_start().len(), "expected one graph, got a second line")
            }
            byte => {
                let cause = format!("expected a character of graph6, from `?` to `~`, got `{}`", byte.escape_ascii());
                Fault::syntax(at, cause)
            }
        });
    }
    let mut bits = Bits { text, at: 6 * start as u64 };
    let vertices = bits.vertices()?;
    let mut arcs = Arcs::new(mark == Some(b'&'), budget);
    if mark == Some(b':') {
        edge_list(&mut bits, vertices as u64, &mut arcs)?;
    } else {
        matrix(&mut bits, vertices as u64, &mut arcs)?;
    }
    Ok(arcs.into_graph(vertices))
}

/// The rows of the adjacency matrix: whole for a digraph, and otherwise up to the diagonal.
fn matrix(bits: &mut Bits, vertices: u64, arcs: &mut Arcs) -> Parsed<()> {
    let entries = if arcs.directed { vertices * vertices } else { vertices * vertices.saturating_sub(1) / 2 };
    let (needed, given) = (entries.div_ceil(6), bits.left() / 6);
    if needed != given {
        let cause = format!("expected {needed} characters for the edges of {vertices} vertices, got {given}");
        return Err(Fault::syntax(bits.offset() + needed.min(given) as usize, cause));
    }
    for row in 0..vertices {
        for column in 0..if arcs.directed { vertices } else { row } {
            if bits.take(1) == Some(1) {
                arcs.push(row as u32, column as u32)?;
            }
        }
    }
    match bits.take(bits.left() as u32) {
        Some(0) => Ok(()),
        _ => Err(Fault::syntax(bits.text.len() - 1, "expected zeros after the last edge, got other bits")),
    }
}

/// Pairs of a bit, which advances the current vertex, and a vertex: a later one to go on from, or else a neighbour.
fn edge_list(bits: &mut Bits, vertices: u64, arcs: &mut Arcs) -> Parsed<()> {
    let (width, mut current) = (u64::BITS - vertices.saturating_sub(1).leading_zeros(), 0);
    loop {
        // Only the padding, which is shorter than a character, may be incomplete or name no vertex.
        let (at, is_padding) = (bits.offset(), bits.left() < 6);
        match bits.take(1 + width).map(|pair| (current + (pair >> width), pair & ((1 << width) - 1))) {
            Some((next, other)) if next.max(other) < vertices => {
                current = next.max(other);
                if other <= next {
                    arcs.push(other as u32, next as u32)?;
                }
            }
            _ if is_padding => return Ok(()),
            Some(_) => return Err(Fault::syntax(at, format!("expected one of {vertices} vertices, got a later one"))),
            None => {
                return Err(Fault::syntax(bits.text.len(), "expected the rest of an edge, got the end of the line"));
            }
        }
    }
}
