//! The text files of the MeatAxe: headers, each followed by image lists.

use crate::io::Record;
use crate::io::format::MEATAXE_MAX_COUNT as MAX_COUNT;
use crate::io::scan::{Fault, Parsed, Scanner, check_degree};

/// No header is longer than this. Detection then need not split a line of a million images.
const MAX_HEADER: usize = 200;

/// The four numbers of a header line: mode, field, rows and columns.
fn header_fields(line: &[u8]) -> Option<[u64; 4]> {
    let line = str::from_utf8(line.get(..MAX_HEADER).unwrap_or(line).split(|&byte| byte == b'#').next()?).ok()?;
    let words: Vec<_> = line.split_ascii_whitespace().collect();
    let fields = match words[..] {
        [mode, field, rows, columns] => [mode, field, rows, columns],
        // Fields of width 6 touch where they are full. For permutations the second is always 1.
        [mode @ ("12" | "13"), joined, columns] if joined.len() > 6 => {
            [mode, joined.get(..1)?, joined.get(1..)?, columns]
        }
        [mode @ ("2" | "13"), joined] if joined.len() > 12 => {
            let (rest, columns) = joined.split_at_checked(joined.len() - 6)?;
            let (field, rows) = rest.split_at_checked(rest.len() - 6)?;
            [mode, field, rows, columns]
        }
        _ => return None,
    };
    let [mode, field, rows, columns] = fields.map(|field| field.parse().ok());
    Some([mode?, field?, rows?, columns?])
}

/// Whether a line of numbers is a header. Four numbers that are a permutation are an image list.
pub fn is_header(line: &[u8]) -> bool {
    header_fields(line).is_some_and(|mut fields| {
        let known_mode = matches!(fields[0], 1..=6 | 12 | 13) && fields[1] > 0;
        fields.sort_unstable();
        known_mode && fields != [1, 2, 3, 4] && fields != [0, 1, 2, 3]
    })
}

/// Reads a header, and gives the degree and the number of the permutations after it.
fn header(s: &mut Scanner) -> Parsed<(usize, u64)> {
    let start = s.token_start();
    if s.eat("permutation") {
        s.expect("degree")?;
        s.expect("=")?;
        return Ok((s.bounded("a degree")? as usize, 1));
    }
    let matrix = || Fault::syntax(start, "expected permutations, got the header of a matrix");
    let (degree, count) = match header_fields(s.line()) {
        Some([12, _, degree, count]) => (degree, count),
        Some([2 | 13, _, rows, columns]) if rows == columns => (rows, 1),
        Some([1..=6, ..]) => return Err(matrix()),
        None if s.sees("matrix") => return Err(matrix()),
        _ => return Err(s.expected("a header such as `12 1 degree count`")),
    };
    let degree = usize::try_from(degree).unwrap_or(usize::MAX);
    check_degree(degree, start)?;
    if count > MAX_COUNT {
        return Err(Fault::too_large(start, format!("expected at most {MAX_COUNT} permutations, got {count}")));
    }
    s.skip_line();
    Ok((degree, count))
}

pub fn read(s: &mut Scanner) -> Parsed<Record> {
    let (mut generators, mut largest) = (Vec::new(), 0);
    loop {
        let (degree, count) = header(s)?;
        largest = largest.max(degree);
        for _ in 0..count {
            let start = s.token_start();
            let images = s.counted_list(degree)?;
            generators.push(s.perm_from_images(images, 1, start)?);
        }
        if s.peek().is_none() {
            return Ok(Record::new(generators).widened(largest));
        }
        if s.indent().is_none() {
            return Err(s.expected("no more images than the header announces"));
        }
    }
}
