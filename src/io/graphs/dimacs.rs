//! The DIMACS format for graphs, with the colours that bliss adds to it.

use std::collections::BTreeMap;

use super::{Arcs, vertex_count};
use crate::Graph;
use crate::io::scan::{Budget, Fault, Parsed};

/// A cursor over the words of lines.
struct Words<'a> {
    text: &'a [u8],
    /// Where the last word starts, and where it ends.
    start: usize,
    end: usize,
}

impl<'a> Words<'a> {
    fn skip(&self, from: usize, over: impl Fn(u8) -> bool) -> usize {
        from + self.text[from..].iter().take_while(|&&byte| over(byte)).count()
    }

    /// The next word of this line, which is empty at its end.
    fn word(&mut self) -> &'a [u8] {
        self.start = self.skip(self.end, |byte| matches!(byte, b' ' | b'\t'));
        self.end = self.skip(self.start, |byte| !byte.is_ascii_whitespace());
        &self.text[self.start..self.end]
    }

    /// The first word of the next line that is no comment, which is empty at the end of the text.
    fn line(&mut self) -> &'a [u8] {
        loop {
            self.end = self.skip(self.end, |byte| byte.is_ascii_whitespace());
            match self.word() {
                [b'c', ..] => self.end = self.skip(self.end, |byte| !matches!(byte, b'\n' | b'\r')),
                word => return word,
            }
        }
    }

    /// The fault of the last word.
    fn expected(&self, what: &str) -> Box<Fault> {
        const SHOWN: usize = 24;
        let got = match &self.text[self.start..self.end.min(self.start + SHOWN)] {
            [] if self.start == self.text.len() => "the end of the text".into(),
            [] => "the end of the line".into(),
            word => format!("`{}`", word.escape_ascii()),
        };
        Fault::syntax(self.start, format!("expected {what}, got {got}"))
    }

    fn number(&mut self) -> Option<u64> {
        let digit = |sum: u64, &byte: &u8| sum.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into());
        Some(self.word()).filter(|word| !word.is_empty())?.iter().try_fold(0, digit)
    }

    fn vertex(&mut self, vertices: usize) -> Parsed<u32> {
        let vertex = self.number().filter(|number| (1..=vertices as u64).contains(number));
        vertex.map(|number| number as u32 - 1).ok_or_else(|| self.expected(&format!("a vertex from 1 to {vertices}")))
    }

    fn end_line(&mut self) -> Parsed<()> {
        if self.word().is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }
}

pub fn read(text: &[u8], budget: Budget) -> Parsed<Graph> {
    let mut words = Words { text, start: 0, end: 0 };
    if words.line() != b"p" {
        return Err(words.expected("a line `p edge VERTICES EDGES`"));
    }
    let (directed, letter) = match words.word() {
        b"edge" | b"edges" | b"col" => (false, "e"),
        b"arc" => (true, "a"),
        _ => return Err(words.expected("`edge` or `arc`")),
    };
    let vertices = words.number().ok_or_else(|| words.expected("the number of vertices"))?;
    let vertices = vertex_count(vertices, words.start)?;
    let stated = words.number().ok_or_else(|| words.expected("the number of edges"))?;
    let (mut arcs, mut count, mut colors) = (Arcs::new(directed, budget), 0, BTreeMap::new());
    loop {
        words.end_line()?;
        match words.line() {
            b"" if count == stated => break,
            b"n" => {
                let vertex = words.vertex(vertices)?;
                let color = words.number().and_then(|color| u32::try_from(color).ok());
                let color = color.ok_or_else(|| words.expected("a colour from 0 to 4294967295"))?;
                if let Some(first) = colors.insert(vertex, color).filter(|&first| first != color) {
                    return Err(words.expected(&format!("the colour {first} that this vertex has already")));
                }
            }
            _ if count == stated => return Err(words.expected(&format!("no more than the {stated} edges stated"))),
            word if word == letter.as_bytes() => {
                arcs.push(words.vertex(vertices)?, words.vertex(vertices)?)?;
                count += 1;
            }
            _ => return Err(words.expected(&format!("a line `{letter} U V` for edge {} of {stated}", count + 1))),
        }
    }
    colors.retain(|_, color| *color != 0);
    let length = if colors.is_empty() { 0 } else { vertices };
    // The room is tried first. Zeroed memory then costs only the pages that get a colour.
    drop(arcs.budget.list::<u32>(length)?);
    let mut list = vec![0; length];
    colors.into_iter().for_each(|(vertex, color)| list[vertex as usize] = color);
    Ok(arcs.into_graph(vertices).colored(list))
}
