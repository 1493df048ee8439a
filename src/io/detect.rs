//! Telling the format from the first words of a text.

use super::budget::Budget;
use super::scanner::Scanner;
use super::{Format, meataxe};

/// How far detection looks past any leading comments. All of a text is searched only after reading it has failed.
pub(super) const WINDOW: usize = 1 << 14;

/// The format of a text, from its first `window` bytes after any leading comments.
pub(super) fn detect(text: &[u8], window: usize) -> Format {
    let mut s = Scanner::new(text, Budget::new(0));
    let start = s.token_start();
    s.text = &text[..text.len().min(start.saturating_add(window))];
    let mut inner = s.fork();
    let list = inner.eat("[");
    match (s.byte(), inner.peek()) {
        (Some(b'{'), _) | (Some(b'['), Some(b'"' | b'{')) => return Format::Json,
        (Some(b'0'..=b'9'), _) if meataxe::is_header(s.line()) => return Format::MeatAxe,
        _ if s.sees("permutation degree") || s.sees("matrix field") => return Format::MeatAxe,
        _ => {}
    }
    marked(s.fork()).unwrap_or_else(|| match inner.peek() {
        Some(b'\'') if list => Format::Sage,
        Some(b'[') if list && inner.eat("[") && inner.sees("(") => Format::Sage,
        Some(b'(') if list => Format::Gap,
        Some(b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'<') => Format::Gap,
        _ => fallback_for_points(s),
    })
}

/// Bare points are plain text, unless a semicolon makes them GAP statements.
fn fallback_for_points(mut s: Scanner) -> Format {
    while let Some(byte) = next_of_interest(&mut s) {
        if byte == b';' {
            return Format::Gap;
        }
        s.at += 1;
    }
    Format::Plain
}

/// Skips points, their punctuation, blanks and comments.
fn next_of_interest(s: &mut Scanner) -> Option<u8> {
    loop {
        s.at += s.rest().iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b',' | b'(' | b')' | b' ')).count();
        let start = s.at;
        // A comment that is still here is never closed.
        let byte = s.peek().filter(|_| !s.rest().starts_with(b"/*"))?;
        if s.at == start {
            return Some(byte);
        }
    }
}

/// The format that the first telling word or sign belongs to, outside comments and strings.
fn marked(mut s: Scanner) -> Option<Format> {
    while let Some(byte) = next_of_interest(&mut s) {
        let format = match byte {
            // JSON Lines whose first line is damaged.
            b'{' if s.indent() == Some(0) && s.sees("{\"") => Format::Json,
            b'!' if is_coercion(&s) => Format::Magma,
            b'"' => {
                // A quote that is not closed on its line hides no more than that line.
                let body = &s.rest()[1..];
                s.at += 1 + memchr::memchr2(b'"', b'\n', body).map_or(body.len(), |length| length + 1);
                continue;
            }
            _ => match s.word() {
                Some(word) => match marked_by_word(&word, &s) {
                    Some(format) => format,
                    None => continue,
                },
                None => {
                    s.at += 1;
                    continue;
                }
            },
        };
        return Some(format);
    }
    None
}

/// Whether the `!` at the cursor stands before a permutation.
fn is_coercion(s: &Scanner) -> bool {
    matches!(Scanner { at: s.at + 1, ..s.fork() }.peek_in_line(), Some(b'(' | b'[' | b'\\'))
}

/// The format that `word` belongs to, given the text `after` it.
fn marked_by_word(word: &str, after: &Scanner) -> Option<Format> {
    Some(match word {
        "gap" if after.sees(">") => Format::Gap,
        "Group" | "PermList" if after.sees("(") => Format::Gap,
        "PermutationGroup" | "sub" if after.sees("<") => Format::Magma,
        "Permutation" if after.sees("group") => Format::Magma,
        "Permutation" if after.sees("Group") => Format::Sage,
        "Subgroup" if after.sees("generated") => Format::Sage,
        "sage" | "PermutationGroupElement" if !after.sees(":=") => Format::Sage,
        "sympy" if !after.sees(":=") => Format::SymPy,
        "Permutation" | "Cycle" if after.sees("(") => Format::SymPy,
        "PermutationGroup" if after.sees("(") => python_flavour(after.fork()),
        "Generator" | "Generators" | "Nodes" if after.sees(":") && !after.sees(":=") => Format::Bliss,
        "level" if after.fork().sees_digit() => Format::Nauty,
        "grpsize" if after.sees("=") => Format::Nauty,
        _ => return None,
    })
}

/// Tells Sage from SymPy by the first generator in `PermutationGroup(…)`. SymPy prints cycles without commas.
fn python_flavour(mut s: Scanner) -> Format {
    s.eat("(");
    s.eat("[");
    let printed = s.eat("(") && s.number("a point").is_ok() && (s.sees_digit() || s.sees(")"));
    if printed || s.sees("Permutation") || s.sees("Cycle") { Format::SymPy } else { Format::Sage }
}
