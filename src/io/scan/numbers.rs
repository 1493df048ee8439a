//! Numbers, lists of numbers and cycles: the inner loops of every reader.

use super::digits::{BLOCK, block_of_numbers, short_number};
use super::fault::{Fault, Parsed};
use super::scanner::{Scanner, is_line_end};
use crate::MAX_DEGREE;

/// Marks the last point of each cycle in a flat list of cycles. No point reaches this bit.
pub const CYCLE_END: u32 = 1 << 31;

/// A list that has this many points is likely to have many more.
const LONG_LIST: usize = 1 << 10;

impl Scanner<'_> {
    /// Reads a number of any length. One past the range gives `u64::MAX`.
    pub fn number(&mut self, what: &str) -> Parsed<u64> {
        if !self.sees_digit() {
            return Err(self.expected(what));
        }
        let digits = std::iter::from_fn(|| self.take_if(|byte| byte.is_ascii_digit()));
        Ok(digits.fold(0, |value: u64, digit| value.saturating_mul(10).saturating_add(u64::from(digit - b'0'))))
    }

    #[inline]
    pub fn sees_digit(&mut self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_digit())
    }

    /// Reads a number that is at most [`MAX_DEGREE`].
    pub fn bounded(&mut self, what: &str) -> Parsed<u32> {
        let start = self.token_start();
        let value = self.number(what)?;
        if value > MAX_DEGREE as u64 {
            let found = if value == u64::MAX { "a number of 20 digits or more".into() } else { value.to_string() };
            return Err(Fault::too_large(
                start,
                format!("expected {what} within the limit of {MAX_DEGREE}, got {found}"),
            ));
        }
        Ok(value as u32)
    }

    /// Reads a point as it is written.
    #[inline]
    pub fn point(&mut self) -> Parsed<u32> {
        self.peek();
        match short_number(self.text, self.at) {
            Some((value, length, next)) if next != b'\\' => {
                self.at += length;
                Ok(value)
            }
            _ => self.bounded("a point"),
        }
    }

    /// Appends points for as long as `separator` follows each at once and `points` has room. Stops before a point.
    #[inline]
    fn run(&mut self, points: &mut Vec<u32>, separator: u8) {
        let (text, mut at) = (self.text, self.at);
        // Blocks pay off only in long lists.
        while points.len() >= BLOCK {
            match block_of_numbers(&text[at..], separator, points) {
                0 => break,
                length => at += length,
            }
        }
        while points.len() < points.capacity() {
            match short_number(text, at) {
                Some((value, length, next)) if next == separator => {
                    points.push(value);
                    at += length + 1;
                }
                None if text.get(at) == Some(&b' ') => at += 1,
                _ => break,
            }
        }
        self.at = at;
    }

    /// Appends points that are separated by commas throughout or by white space throughout, and stops at whatever
    /// else comes. A comma after the last point is taken too. A mixture is refused: it hints at a number broken in two.
    pub fn points(&mut self, points: &mut Vec<u32>, across_lines: bool) -> Parsed<()> {
        let peek = |s: &mut Self| if across_lines { s.peek() } else { s.peek_in_line() };
        let (mut commas, first, mut tried_bulk) = (None, points.len(), false);
        while peek(self).is_some_and(|byte| byte.is_ascii_digit()) {
            let point = self.point()?;
            self.budget.push(points, point)?;
            let comma = match peek(self) {
                Some(b',') => true,
                Some(b'0'..=b'9') => false,
                _ => break,
            };
            if *commas.get_or_insert(comma) != comma {
                return Err(self.expected(if comma { "a point after a space, as before" } else { "`,`" }));
            }
            self.at += usize::from(comma);
            let separator = if comma { b',' } else { b' ' };
            if points.len() - first >= LONG_LIST && !std::mem::replace(&mut tried_bulk, true) {
                self.in_bulk(points, separator, across_lines);
            }
            self.run(points, separator);
            // The run has taken the space before a comma that it does not expect.
            if !comma && peek(self) == Some(b',') {
                return Err(self.expected("a point after a space, as before"));
            }
        }
        Ok(())
    }

    /// Reads points as [`Self::points`] does, into a list that counts as held.
    pub fn list(&mut self, across_lines: bool) -> Parsed<Vec<u32>> {
        let mut points = Vec::new();
        self.points(&mut points, across_lines)?;
        points.shrink_to_fit();
        self.budget.hold_points(points.len())?;
        Ok(points)
    }

    /// Reads a list of points in square brackets.
    pub fn bracketed_list(&mut self) -> Parsed<Vec<u32>> {
        self.expect("[")?;
        let points = self.list(true)?;
        if self.eat("]") { Ok(points) } else { Err(self.expected("a point or `]`")) }
    }

    /// Reads exactly `count` points that are separated by white space.
    pub fn counted_list(&mut self, count: usize) -> Parsed<Vec<u32>> {
        // Each point takes two bytes of text, so a header alone cannot make the list large.
        let mut points = self.budget.list(count.min(self.rest().len() / 2 + 1))?;
        while points.len() < count {
            if !self.sees_digit() {
                return Err(self.expected(&format!("image {} of {count}", points.len() + 1)));
            }
            points.push(self.point()?);
            if points.capacity() <= count && self.byte() == Some(b'\n') {
                self.at += 1;
                self.run(&mut points, b'\n');
            }
        }
        Ok(points)
    }

    /// Appends one cycle, whose `(` is at the cursor.
    pub fn cycle(&mut self, points: &mut Vec<u32>) -> Parsed<()> {
        let before = points.len();
        self.at += 1;
        self.points(points, true)?;
        self.close_cycle(points, before)?;
        end_cycle(points, before);
        Ok(())
    }

    fn close_cycle(&mut self, points: &[u32], before: usize) -> Parsed<()> {
        // Only Python's `(1,)` has a comma after its last point; elsewhere a point is missing.
        let comma = self.text[..self.at].trim_ascii_end().ends_with(b",");
        match self.peek() {
            Some(b')') if !comma || points.len() <= before + 1 => {
                self.at += 1;
                Ok(())
            }
            Some(b'[') if self.sees("[...]") => {
                Err(self.expected("a point (`[...]` marks output that GAP cut short; use Print to get all of it)"))
            }
            _ if comma || points.len() == before => Err(self.expected("a point")),
            _ => Err(self.expected("`,` or `)`")),
        }
    }

    /// Appends cycles for as long as they have the form `(1,2,3)` and `points` has room. Stops between cycles.
    fn tight_cycles(&mut self, points: &mut Vec<u32>) {
        let (text, mut at, mut complete) = (self.text, self.at + 1, points.len());
        while points.len() < points.capacity() {
            match short_number(text, at) {
                // A long cycle is read faster as a list.
                Some(_) if points.len() - complete == BLOCK => break,
                Some((value, length, b',')) => {
                    points.push(value);
                    at += length + 1;
                }
                Some((value, length, b')')) => {
                    points.push(value | CYCLE_END);
                    (self.at, complete) = (at + length + 1, points.len());
                    if text.get(self.at) != Some(&b'(') {
                        break;
                    }
                    at += length + 2;
                }
                _ => break,
            }
        }
        points.truncate(complete);
    }

    /// Appends the cycles that stand side by side at the cursor, of which there is at least one.
    pub fn cycles(&mut self, points: &mut Vec<u32>, across_lines: bool) -> Parsed<()> {
        if self.peek() != Some(b'(') {
            return Err(self.expected("a cycle"));
        }
        loop {
            let start = self.at;
            self.tight_cycles(points);
            if self.at == start {
                self.cycle(points)?;
            }
            let end = self.at;
            if (if across_lines { self.peek() } else { self.peek_in_line() }) != Some(b'(') {
                self.at = end;
                return Ok(());
            }
        }
    }

    /// Whether only blanks and comments are left on this line.
    pub fn at_line_end(&mut self) -> bool {
        self.peek_in_line().is_none_or(is_line_end)
    }
}

/// Marks the end of the cycle that starts at index `start`, unless it is empty.
pub fn end_cycle(points: &mut [u32], start: usize) {
    if let Some(last) = points[start..].last_mut() {
        *last |= CYCLE_END;
    }
}
