//! Whether a line of bare cycles starts a generator or goes on with the one above.
//!
//! GAP prints the cycles of a permutation from their least points, in the order of those, and breaks the line before a
//! cycle that does not fit, with no indent. A line can therefore go on with the one above only if that is full, the
//! order goes on, and no point repeats. Two factors of a direct product can look the same, so the wrap counts as
//! evident only where commas divide the generators, or where the line's points lie among those above.

use crate::io::scan::{CYCLE_END, Parsed, Scanner, is_line_end, split};

/// A line of GAP's default screen holds at least this many characters, and none of its screens is wider than the next.
const USUAL_WIDTH: usize = 76;
const WIDEST: usize = 4096;

/// A line of GAP's default screen, with what it may add at the end.
const SCREEN: usize = 80;

pub enum Break {
    NewGenerator,
    Wrap,
    /// A wrap that only the caller's word makes one.
    TrustedWrap,
    Unclear,
}

#[derive(Default)]
pub struct Layout {
    /// The indentation of the first line.
    pub margin: usize,
    /// Whether commas divide some generators, and whether a cycle spans lines or a line is indented further.
    pub commas: bool,
    pub broken: bool,
    /// Whether the caller says that GAP wrote the text.
    pub trusted: bool,
    /// The length of the longest line.
    width: usize,
    /// For each point, the number of the last generator that moves it.
    moved_by: Vec<u32>,
    generator: u32,
    /// The largest point of that generator, and the first point of its last cycle if all stand in GAP's order.
    largest: u32,
    last_first: Option<u32>,
}

fn width(text: &[u8]) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text).chain([text.len()]);
    let lines = ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..end]));
    // Comments are not GAP's output.
    lines.filter(|line| !line.contains(&b'#')).map(<[u8]>::len).max().unwrap_or(0)
}

/// Whether no line is long enough for GAP to have wrapped it.
pub fn is_narrow(text: &[u8]) -> bool {
    width(text) < USUAL_WIDTH / 2
}

impl Layout {
    /// Measures the text, and tells whether its lines need a closer look.
    pub fn may_be_wrapped(&mut self, text: &[u8]) -> bool {
        self.width = width(text);
        self.commas || self.broken || self.width <= WIDEST
    }

    /// Judges the cycles that are written at `start`. They may go on with the last ones only if they `follow` them.
    pub fn next_line(&mut self, s: &mut Scanner, points: &[u32], start: usize, follow: bool) -> Parsed<Break> {
        let written = || points.iter().map(|point| point & !CYCLE_END);
        let moved =
            || split(points).filter(|cycle| cycle.len() > 1).flatten().map(|point| (point & !CYCLE_END) as usize);
        let largest = written().max().unwrap_or(0);
        if let Some(more @ 1..) = (largest as usize + 1).checked_sub(self.moved_by.len()) {
            s.budget.grow(&mut self.moved_by, more)?;
            self.moved_by.resize(largest as usize + 1, 0);
        }
        let disjoint = moved().next().is_some() && moved().all(|point| self.moved_by[point] != self.generator);
        let verdict =
            if follow && disjoint && self.largest > 0 { self.judge(s, points, start) } else { Break::NewGenerator };
        if !matches!(verdict, Break::Wrap | Break::TrustedWrap) {
            (self.generator, self.largest, self.last_first) = (self.generator + 1, 0, Some(0));
        }
        moved().for_each(|point| self.moved_by[point] = self.generator);
        (self.largest, self.last_first) = (self.largest.max(largest), self.in_order(points));
        Ok(verdict)
    }

    /// The first point of the last cycle, if the cycles go on in GAP's order.
    fn in_order(&self, points: &[u32]) -> Option<u32> {
        split(points).try_fold(self.last_first?, |before, cycle| {
            let first = cycle[0];
            (first > before && cycle.len() > 1 && cycle.iter().all(|point| point & !CYCLE_END >= first))
                .then_some(first)
        })
    }

    /// Judges cycles that share no point with the generator above.
    fn judge(&self, s: &Scanner, points: &[u32], start: usize) -> Break {
        let before = &s.text[..start];
        let above = before.trim_ascii_end();
        let adjacent =
            before[above.len()..].iter().filter(|&&byte| byte == b'\n').count() <= 1 && above.ends_with(b")");
        let length = above.iter().rev().take_while(|&&byte| !is_line_end(byte)).count();
        let cycle = memchr::memchr(b')', &s.text[start..]).unwrap_or(0) + 1;
        let width = if self.width > SCREEN { self.width } else { USUAL_WIDTH };
        let fits_gap = adjacent && length + cycle > width && self.in_order(points).is_some();
        let among = points[0] < self.largest;
        let indented = s.fork_at(start).indent().is_some_and(|indent| indent > self.margin);
        match (self.trusted, fits_gap) {
            (true, _) if fits_gap && among || indented || self.commas => Break::Wrap,
            (true, true) => Break::TrustedWrap,
            (true, _) => Break::NewGenerator,
            (false, true) if self.commas || among && self.width <= SCREEN => Break::Wrap,
            (false, true) if among || self.width <= SCREEN => Break::Unclear,
            _ if self.commas || self.broken => Break::Unclear,
            _ => Break::NewGenerator,
        }
    }
}
