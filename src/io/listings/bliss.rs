//! The output of bliss. Only the `Generator:` lines give permutations.

use crate::io::Record;
use crate::io::scan::{Fault, Parsed, Scanner};

pub fn read(s: &mut Scanner) -> Parsed<Record> {
    let (mut generators, mut counted) = (Vec::new(), false);
    while s.peek().is_some() {
        let start = s.at;
        if counted && (s.sees("Generator:") || s.sees("Generators:")) {
            return Err(s.expected("the output of one run"));
        } else if s.eat("Generator:") {
            if s.at_line_end() {
                return Err(s.expected("a cycle"));
            }
            generators.push(s.perm_in_cycles(1, false)?);
            if !s.at_line_end() {
                return Err(s.expected("a cycle or the end of the line"));
            }
        } else if s.eat("Generators:") {
            let (stated, found) = (s.number("the number of generators")?, generators.len());
            if stated != found as u64 {
                return Err(Fault::syntax(
                    start,
                    format!("expected the {stated} generators counted here, got {found}"),
                ));
            }
            counted = true;
        } else if matches!(s.byte(), Some(b'(' | b',' | b'0'..=b'9')) || b"Generator".starts_with(s.line()) {
            return Err(s.expected("a line that starts with `Generator:`"));
        }
        s.skip_line();
    }
    if generators.is_empty() && !counted {
        return Err(s.expected("a line that starts with `Generator:`"));
    }
    Ok(Record::new(generators))
}
