//! The output of nauty's dreadnaut. Points count from 0.

use super::Record;
use super::fault::{Fault, Parsed};
use super::scanner::Scanner;

pub(super) fn read(s: &mut Scanner) -> Parsed<Record> {
    let (mut generators, mut levels, mut counted) = (Vec::new(), false, false);
    while s.peek().is_some() {
        let (start, first_column) = (s.at, s.indent() == Some(0));
        let prompted = s.eat(">");
        if prompted && s.at_line_end() {
            continue;
        }
        let stated = stated_count(s);
        // An indented bracket here is the size of an orbit, on a line that was wrapped.
        let generator = s.byte() == Some(b'(') && (first_column || !counted);
        if counted && (generator || stated.is_some()) {
            return Err(s.expected("the output of one run"));
        } else if generator {
            let (start, mut points) = (s.at, Vec::new());
            if !first_column {
                return Err(s.expected("a generator that starts in column 1"));
            }
            s.cycles(&mut points, false)?;
            while s.peek() == Some(b'(') && s.indent() != Some(0) {
                s.cycles(&mut points, false)?;
            }
            if s.peek().is_some() && s.indent().is_none() {
                return Err(s.expected("a cycle or the end of the line"));
            }
            generators.push(s.perm_from_cycles(&points, 0, start)?);
            continue;
        } else if let Some(stated) = stated {
            let found = generators.len();
            if stated != found as u64 {
                return Err(Fault::syntax(
                    start,
                    format!("expected the {stated} generators counted here, got {found}"),
                ));
            }
            counted = true;
        }
        levels |= s.sees("level");
        s.skip_line();
    }
    if !counted && (levels || generators.is_empty()) {
        return Err(s.expected("the line with `grpsize` that ends nauty's output"));
    }
    Ok(Record::new(generators))
}

/// The number of generators, if the line at the cursor is like `3 orbits; grpsize=4; 2 gens; 6 nodes`.
fn stated_count(s: &Scanner) -> Option<u64> {
    let mut parts = s.line().split(|&byte| byte == b';').map(<[u8]>::trim_ascii);
    parts.find(|part| part.starts_with(b"grpsize"))?;
    let mut part = Scanner::new(parts.next()?, s.budget);
    part.number("a count").ok().filter(|_| part.sees("gens") || part.sees("gen"))
}
