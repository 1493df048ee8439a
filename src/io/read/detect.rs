//! Telling the format from the first words of a text.

use crate::io::Format;
use crate::io::eval::among;
use crate::io::listings::meataxe;
use crate::io::scan::{Budget, Dialect, Scanner};

/// How far detection looks past any leading comments. All of a text is searched only where reading leaves a doubt.
pub const WINDOW: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Guess {
    pub format: Format,
    /// A format that counts its points otherwise, and that the same text may be in.
    pub rival: Option<Format>,
    /// Whether a telling word stands for the format.
    pub told: bool,
}

/// The format of a text, from its first `window` bytes after any leading comments.
pub fn detect(text: &[u8], window: usize) -> Guess {
    let told = |format| Guess { format, rival: None, told: true };
    let likely = |format, rival| Guess { format, rival, told: false };
    let mut s = Scanner::new(text, Budget::new(0));
    let start = s.token_start();
    s.text = &text[..text.len().min(start.saturating_add(window))];
    let mut inner = s.fork();
    let list = inner.eat("[");
    match (s.byte(), inner.peek()) {
        _ if s.sees("(*") || s.fork().eat_all(&["{", "Cycles"]) => return told(Format::Mathematica),
        (Some(b'{'), _) | (Some(b'['), Some(b'"' | b'{')) => return told(Format::Json),
        (Some(b'0'..=b'9'), _) if meataxe::is_header(s.line()) => return told(Format::MeatAxe),
        _ if s.sees("permutation degree") || s.sees("matrix field") => return told(Format::MeatAxe),
        _ => {}
    }
    let mut signs = Signs::default();
    match signs.first_word(s.fork()) {
        Some(Format::SymPy | Format::Sage) if signs.unsure => return python(&s, &signs),
        Some(format) => return told(format),
        None => {}
    }
    // What only Magma takes for code may stand on a line that starts with `#`.
    let as_magma = || Signs::default().first_word(Scanner { at: 0, dialect: Dialect::Magma, ..s.fork() });
    if signs.symmetric || memchr::memchr(b'#', s.text).is_some() && as_magma() == Some(Format::Magma) {
        return likely(Format::Magma, None);
    }
    match inner.peek() {
        Some(b'\'') if list => likely(Format::Sage, None),
        Some(b'[') if list && inner.eat("[") && inner.sees("(") => likely(Format::Sage, None),
        Some(b'(') if list => likely(Format::Gap, Some(if is_spaced(inner) { Format::SymPy } else { Format::Sage })),
        _ if signs.assignment == Some("=") => likely(Format::Sage, None),
        Some(b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'<' | b'"') => likely(Format::Gap, None),
        // Bare points are plain text, unless a semicolon makes them GAP statements.
        _ => likely(if signs.semicolon { Format::Gap } else { Format::Plain }, None),
    }
}

/// Sage or SymPy, for a text whose first telling word belongs to both.
fn python(s: &Scanner, signs: &Signs) -> Guess {
    let holds = |word: &str| memchr::memmem::find(s.text, word.as_bytes()).is_some();
    let (format, rival) = match (holds("sympy"), holds("sage:") || holds("sage.")) {
        (true, false) => (Format::SymPy, None),
        (false, true) => (Format::Sage, None),
        _ if signs.sage_like => (Format::Sage, None),
        _ => (Format::SymPy, Some(Format::Sage)),
    };
    Guess { format, rival, told: true }
}

/// Whether the cycle at the cursor has no commas, as SymPy prints it.
fn is_spaced(mut s: Scanner) -> bool {
    s.eat("(") && s.number("a point").is_ok() && (s.sees_digit() || s.sees(")"))
}

/// What has been seen before the first telling word, or in a text without one.
#[derive(Default)]
struct Signs {
    /// The first sign of an assignment.
    assignment: Option<&'static str>,
    semicolon: bool,
    open_quote: bool,
    /// Magma's `Sym(5)`, which GAP writes as `Sym( [ 1 .. 5 ] )`.
    symmetric: bool,
    /// Whether the word belongs to both Sage and SymPy, and whether what follows it has Sage's form.
    unsure: bool,
    sage_like: bool,
}

impl Signs {
    /// The format that the first telling word or sign belongs to, outside comments and strings.
    fn first_word(&mut self, mut s: Scanner) -> Option<Format> {
        while let Some(byte) = next_of_interest(&mut s) {
            match byte {
                // JSON Lines whose first line is damaged.
                b'{' if s.indent() == Some(0) && s.sees("{\"") => return Some(Format::Json),
                b'!' if self.assignment != Some("=") && is_coercion(&s) => return Some(Format::Magma),
                b'"' if !self.open_quote => {
                    // A quote that is never closed hides no more than its line.
                    let start = s.at;
                    self.open_quote = s.quoted().is_err();
                    if self.open_quote {
                        s.at = start;
                        s.skip_line();
                    }
                    continue;
                }
                b';' => self.semicolon = true,
                b':' if s.sees(":=") => self.assignment = self.assignment.or(Some(":=")),
                b'=' => self.assignment = self.assignment.or(Some("=")),
                _ => {}
            }
            let before = s.text[..s.at].last().copied();
            match s.word() {
                Some(word) => match self.told_by(&word, before, &s) {
                    Some(format) => return Some(format),
                    None => continue,
                },
                None => s.at += 1,
            }
        }
        None
    }

    /// The format that `word` belongs to, given the byte `before` it and the text `after` it.
    fn told_by(&mut self, word: &str, before: Option<u8>, after: &Scanner) -> Option<Format> {
        const OSCAR: &str = "permutation_group symmetric_group alternating_group cperm";
        let (called, python) = (after.sees("("), self.assignment != Some(":="));
        let follows = |tokens: &[&str]| after.fork().eat_all(tokens);
        let numbered = |open| after.fork().attempt(|s| (s.eat(open) && s.sees_digit()).then_some(())).is_some();
        self.symmetric |= matches!(word, "Sym" | "Alt") && numbered("(");
        Some(match word {
            "gap" if after.sees(">") => Format::Gap,
            "Group" | "PermList" if called => Format::Gap,
            "PermutationGroup" | "sub" if after.sees("<") => Format::Magma,
            "Permutation" if after.sees("group") => Format::Magma,
            "Cycles" if follows(&["[", "{"]) => Format::Mathematica,
            "PermutationGroup" | "SymmetricGroup" | "AlternatingGroup" if after.sees("[") => Format::Mathematica,
            "julia" if after.sees(">") => Format::Oscar,
            "using" | "import" if after.sees("Oscar") => Format::Oscar,
            "perm" if before == Some(b'@') => Format::Oscar,
            _ if python && called && before != Some(b'.') && among(OSCAR, word) => Format::Oscar,
            "Permutation" if after.sees("Group") => Format::Sage,
            "Subgroup" if after.sees("generated") => Format::Sage,
            "sage" | "PermutationGroupElement" if python && !after.sees(":=") => Format::Sage,
            "sympy" if python && !after.sees(":=") => Format::SymPy,
            "Permutation" | "Cycle" | "PermutationGroup" if python && called => {
                // SymPy wants permutations in a group, and prints their cycles without commas.
                let mut first = Scanner { dialect: Dialect::Python, ..after.fork() };
                let _ = first.eat("(") && (first.eat("*") | first.eat("["));
                let is_sympy = is_spaced(first.fork()) || first.sees("Permutation") || first.sees("Cycle");
                (self.unsure, self.sage_like) = (true, word == "PermutationGroup" && !is_sympy);
                Format::SymPy
            }
            "Generator" | "Generators" | "Nodes" if after.sees(":") && !after.sees(":=") => Format::Bliss,
            "Gen" if after.rest().starts_with(b" #") || after.rest().get(2..5) == Some(b") #") => Format::Nauty,
            "level" if after.fork().sees_digit() => Format::Nauty,
            "grpsize" if after.sees("=") => Format::Nauty,
            _ => return None,
        })
    }
}

/// Skips points, their punctuation, blanks and comments.
fn next_of_interest(s: &mut Scanner) -> Option<u8> {
    loop {
        s.at += s.rest().iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b',' | b'(' | b')' | b' ')).count();
        let start = s.at;
        let byte = s.peek().filter(|_| !s.at_open_comment())?;
        if s.at == start {
            return Some(byte);
        }
    }
}

/// Whether the `!` at the cursor stands before a permutation.
fn is_coercion(s: &Scanner) -> bool {
    matches!(s.fork_at(s.at + 1).peek_in_line(), Some(b'(' | b'[' | b'\\'))
}
