//! Bare permutations, as cycles or image lists, one a line or separated by commas.

use super::Record;
use super::build::check_not_run_together;
use super::fault::{Fault, Parsed};
use super::numbers::CYCLE_END;
use super::scanner::{Scanner, is_line_end};
use super::script::Script;
use crate::Perm;

/// A generator as it is written. What it means depends on whether a 0 occurs anywhere in the text.
enum Written {
    Cycles(Vec<u32>),
    Images(Vec<u32>),
    /// A product or power, in which points count from 1.
    Product(Perm),
}

struct Generator {
    written: Written,
    start: usize,
    /// Whether this and the generator before it are cycles with only a line end between them.
    after_line_end: bool,
}

/// Reads the text. Unless the caller `chose` this format, lines that may be one wrapped permutation are refused.
pub(super) fn read(s: &mut Scanner, chose: bool) -> Parsed<Record> {
    let mut ahead = s.fork();
    let enclosed = ahead.eat("[") && ahead.sees("[") && s.eat("[");
    let (generators, wrapped) = generators(s)?;
    if enclosed {
        s.expect("]")?;
    }
    s.expect_end("a permutation")?;

    let from_zero = generators.iter().any(|generator| match &generator.written {
        Written::Cycles(points) | Written::Images(points) => points.iter().any(|point| point & !CYCLE_END == 0),
        Written::Product(_) => false,
    });
    let base = u32::from(!from_zero);
    let mut perms: Vec<Perm> = Vec::new();
    for Generator { written, start, after_line_end } in generators {
        let perm = match written {
            Written::Cycles(points) => s.perm_from_cycles(&points, base, start)?,
            Written::Images(images) => s.perm_from_images(images, base, start)?,
            Written::Product(perm) if base == 1 => perm,
            Written::Product(_) => return Err(Fault::syntax(start, "expected no product where points count from 0")),
        };
        if wrapped && after_line_end && !chose && perms.last().is_some_and(|last| are_disjoint(last, &perm)) {
            let cause = "expected a comma before this line, which may be a new generator or the rest of the last one; \
                         or name the format: plain starts a generator here, and gap or nauty goes on";
            return Err(Fault::syntax(start, cause));
        }
        perms.push(perm);
    }
    Ok(Record::new(perms))
}

/// The generators, and whether the layout shows that line ends do not always end one: commas separate some, a cycle
/// spans lines, or a line is indented further than the first.
fn generators(s: &mut Scanner) -> Parsed<(Vec<Generator>, bool)> {
    let (mut generators, mut wrapped) = (Vec::<Generator>::new(), false);
    let (mut comma, mut row_length) = (false, None);
    s.peek();
    let margin = s.indent().unwrap_or(0);
    loop {
        let start = s.token_start();
        let indented = s.indent().is_some_and(|indent| indent > margin);
        let written = match s.byte() {
            Some(b'(') => cycles(s)?,
            Some(b'[') => Written::Images(s.bracketed_list()?),
            Some(b'0'..=b'9') => Written::Images(row(s, &mut row_length)?),
            _ => return Err(s.expected("a permutation")),
        };
        let in_cycles = |written: &Written| !matches!(written, Written::Images(_));
        let after_line_end = !comma && in_cycles(&written) && generators.last().is_some_and(|g| in_cycles(&g.written));
        wrapped |= comma || indented || (in_cycles(&written) && spans_lines(&s.text[start..s.at]));
        generators.push(Generator { written, start, after_line_end });

        let line_end = s.peek_in_line().is_some_and(is_line_end);
        comma = s.eat(",");
        match s.peek() {
            None | Some(b']') if !comma => return Ok((generators, wrapped)),
            _ if comma || line_end => {}
            _ => return Err(s.expected("`,` or the end of the line")),
        }
    }
}

fn spans_lines(text: &[u8]) -> bool {
    memchr::memchr2(b'\n', b'\r', text).is_some()
}

fn cycles(s: &mut Scanner) -> Parsed<Written> {
    let (start, mut points) = (s.at, Vec::new());
    s.cycles(&mut points, false)?;
    if matches!(s.fork().peek(), Some(b'*' | b'^')) {
        s.at = start;
        let mut script = Script::new(s);
        script.across_lines = false;
        return script.perm().map(Written::Product);
    }
    check_not_run_together(&points, start)?;
    points.shrink_to_fit();
    s.budget.hold_points(points.len())?;
    Ok(Written::Cycles(points))
}

/// An image list without brackets. Only its length shows that it is whole, so all such lists have the same.
fn row(s: &mut Scanner, length: &mut Option<usize>) -> Parsed<Vec<u32>> {
    let start = s.at;
    let images = s.list(false)?;
    let (expected, found) = (*length.get_or_insert(images.len()), images.len());
    if found != expected {
        return Err(Fault::syntax(start, format!("expected {expected} images as on the first line, got {found}")));
    }
    Ok(images)
}

/// Whether both permutations move points, and no point is moved by both.
fn are_disjoint(a: &Perm, b: &Perm) -> bool {
    let shared = (0..).zip(a.images().iter().zip(b.images())).any(|(point, (&x, &y))| x != point && y != point);
    !shared && !a.is_identity() && !b.is_identity()
}
