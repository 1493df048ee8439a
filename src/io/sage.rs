//! Sage code and the permutation groups that Sage prints.

use super::fault::Parsed;
use super::scanner::Scanner;
use super::{Record, python};
use crate::Perm;

pub(super) fn read(s: &mut Scanner) -> Parsed<Record> {
    python::read(s, |s| {
        if !s.eat("PermutationGroupElement") && !s.eat("Permutation") {
            return generator(s);
        }
        s.expect("(")?;
        let perm = generator(s)?;
        s.expect(")").map(|()| perm)
    })
}

/// Cycles side by side, bare or in a string; a list or tuple of cycles; or an image list.
fn generator(s: &mut Scanner) -> Parsed<Perm> {
    let start = s.token_start();
    let nested = s.byte().is_some() && Scanner { at: start + 1, ..s.fork() }.sees("(");
    match s.byte() {
        Some(b'\'' | b'"') => {
            let end = start + 1 + s.string()?.len();
            s.at = start + 1;
            let perm = s.within(end, "the end of the string", |s| s.perm_in_cycles(1, true))?;
            s.at = end + 1;
            Ok(perm)
        }
        Some(open @ (b'[' | b'(')) if nested => {
            let mut points = Vec::new();
            s.at += 1;
            s.items(if open == b'[' { "]" } else { ")" }, |s| s.cycles(&mut points, false))?;
            s.perm_from_cycles(&points, 1, start)
        }
        Some(b'[') => s.perm_in_brackets(1),
        Some(b'(') => {
            let mut points = Vec::new();
            s.cycles(&mut points, true)?;
            s.perm_from_cycles(&points, 1, start)
        }
        _ => Err(s.expected("a permutation")),
    }
}
