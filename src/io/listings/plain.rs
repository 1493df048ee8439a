//! Bare permutations, as cycles or image lists, one a line or separated by commas.

use super::wrapping::{Break, Layout};
use crate::Perm;
use crate::io::eval::Script;
use crate::io::languages::gap::GAP;
use crate::io::scan::{CYCLE_END, Fault, Parsed, Scanner, check_not_run_together, is_line_end, position};
use crate::io::{Format, Origin, Record};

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

/// Reads the text. If the caller has `chosen` plain, each line is a generator, and if GAP, lines that GAP may have
/// wrapped are joined. Otherwise they are joined where that is evident, and refused where it is not.
pub fn read(s: &mut Scanner, chosen: Option<Format>, first_point: Option<u32>) -> Parsed<Record> {
    let mut ahead = s.fork();
    let enclosed = ahead.eat("[") && ahead.sees("[") && s.eat("[");
    let (mut generators, mut layout) = generators(s)?;
    if enclosed {
        s.expect("]")?;
    }
    s.expect_end("a permutation")?;

    let has_zero = generators.iter().any(|generator| match &generator.written {
        Written::Cycles(points) | Written::Images(points) => points.iter().any(|point| point & !CYCLE_END == 0),
        Written::Product(_) => false,
    });
    let base = first_point.unwrap_or(u32::from(!has_zero));
    let mut origin = Origin::new(chosen.unwrap_or(Format::Plain), base);
    // An image list holds its first point, and a product is GAP's.
    let in_cycles = generators.iter().all(|generator| matches!(generator.written, Written::Cycles(_)));
    origin.assumed = first_point.is_none() && !has_zero && in_cycles;
    if chosen != Some(Format::Plain) && generators.iter().any(|generator| generator.after_line_end) {
        let lines = generators.len();
        layout.trusted = chosen.is_some();
        generators = join_lines(s, generators, &mut layout, &mut origin.notes)?;
        if generators.len() < lines && chosen.is_none() {
            origin.notes.push("lines that GAP wrapped are joined; --input-format plain keeps them apart".into());
        }
    }
    let mut perms = s.budget.list(generators.len())?;
    for Generator { written, start, .. } in generators {
        perms.push(match written {
            Written::Cycles(points) => s.perm_from_cycles(&points, base, start)?,
            Written::Images(images) => s.perm_from_images(images, base, start)?,
            Written::Product(perm) if base == 1 => perm,
            Written::Product(_) => return Err(Fault::syntax(start, "expected no product where points count from 0")),
        });
    }
    Ok(Record::new(perms).with_origin(origin))
}

/// Joins each line of cycles that goes on with the generator before it.
fn join_lines(
    s: &mut Scanner,
    lines: Vec<Generator>,
    layout: &mut Layout,
    notes: &mut Vec<String>,
) -> Parsed<Vec<Generator>> {
    if !layout.may_be_wrapped(s.text) {
        return Ok(lines);
    }
    let mut generators: Vec<Generator> = s.budget.list(lines.len())?;
    for line in lines {
        if let Written::Cycles(points) = &line.written {
            let follows =
                line.after_line_end && matches!(generators.last(), Some(Generator { written: Written::Cycles(_), .. }));
            match (layout.next_line(s, points, line.start, follows)?, generators.last_mut()) {
                (
                    wrap @ (Break::Wrap | Break::TrustedWrap),
                    Some(Generator { written: Written::Cycles(before), .. }),
                ) => {
                    if matches!(wrap, Break::TrustedWrap) && notes.is_empty() {
                        let number = position(s.text, line.start).0 + 1;
                        let doubt = "but may start a generator; commas between the generators would settle that";
                        notes.push(format!("line {number} is joined to the one above, {doubt}"));
                    }
                    s.budget.grow(before, points.len())?;
                    before.extend_from_slice(points);
                    continue;
                }
                (Break::Unclear, _) => {
                    let cause = "expected a comma before this line, which may be a new generator or the rest of the \
                                 last one; --input-format plain takes each line as a generator, and \
                                 --input-format gap joins wrapped lines";
                    return Err(Fault::syntax(line.start, cause));
                }
                _ => {}
            }
        }
        generators.push(line);
    }
    Ok(generators)
}

/// The generators as the lines and commas divide them, and what their layout shows.
fn generators(s: &mut Scanner) -> Parsed<(Vec<Generator>, Layout)> {
    let (mut generators, mut layout) = (Vec::<Generator>::new(), Layout::default());
    let (mut comma, mut row_length) = (false, None);
    s.peek();
    layout.margin = s.indent().unwrap_or(0);
    loop {
        let start = s.token_start();
        let indented = s.indent().is_some_and(|indent| indent > layout.margin);
        let written = match s.byte() {
            Some(b'(') => cycles(s)?,
            Some(b'[') => Written::Images(s.bracketed_list()?),
            Some(b'0'..=b'9') => Written::Images(row(s, &mut row_length)?),
            _ => return Err(s.expected("a permutation")),
        };
        let in_cycles = |written: &Written| !matches!(written, Written::Images(_));
        let after_line_end = !comma && in_cycles(&written) && generators.last().is_some_and(|g| in_cycles(&g.written));
        layout.commas |= comma;
        layout.broken |= indented || (in_cycles(&written) && spans_lines(&s.text[start..s.at]));
        s.budget.append(&mut generators, Generator { written, start, after_line_end })?;

        let line_end = s.peek_in_line().is_some_and(is_line_end);
        comma = s.eat(",");
        match s.peek() {
            None | Some(b']') if !comma => return Ok((generators, layout)),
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
        let mut script = Script::within(s, &GAP);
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

/// One permutation with points from 1: an image list with or without brackets, or a GAP expression.
pub fn permutation(s: &mut Scanner) -> Parsed<Perm> {
    match s.peek() {
        Some(b'[') => s.perm_in_brackets(1),
        Some(b'0'..=b'9') => {
            let start = s.at;
            let images = s.list(true)?;
            s.perm_from_images(images, 1, start)
        }
        Some(_) => Script::within(s, &GAP).perm(),
        None => Err(s.expected("a permutation")),
    }
}
