//! Passing over a statement: where it ends, and what it may do to each name.
//!
//! Only words, brackets and signs are looked at, and every doubt counts as a change.

mod words;

use std::collections::BTreeSet;

use super::changes::{Changes, Reach, Skimmed};
use super::grammar::{Grammar, among};
use crate::io::scan::{Dialect, Parsed, Scanner};

enum Target {
    Whole,
    Part,
    Field(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Block,
    Function,
    /// Brackets that group or make a list, those of a call or an index, and those of a setter.
    Group,
    Call,
    Setter,
}

struct Frame {
    kind: Kind,
    /// The closing bracket, or 0.
    close: u8,
    reach: Reach,
    /// The names that a sign of assignment would assign.
    targets: Vec<(String, Target)>,
    /// Whether a binder came before, and whether a block's heading is still open.
    binding: bool,
    heading: bool,
}

impl Frame {
    fn new(kind: Kind, close: u8, reach: Reach) -> Self {
        Self { kind, close, reach, targets: Vec::new(), binding: false, heading: false }
    }
}

#[derive(PartialEq)]
enum Token {
    Start,
    Assignment,
    Word(String),
    /// A number, a string or a closing bracket.
    Operand,
    Sign(u8),
}

struct Skimmer<'s, 'a> {
    s: &'s mut Scanner<'a>,
    grammar: &'s Grammar,
    is_bound: &'s dyn Fn(&str) -> bool,
    found: Skimmed,
    /// The innermost frame, and those around it.
    top: Frame,
    outer: Vec<Frame>,
    last: Token,
    /// The number of open functions, the parameters and locals of the outermost, and whether a word declares one.
    functions: usize,
    locals: BTreeSet<String>,
    declaring: bool,
    /// Whether the statement holds a function that has no closing word, so that it may all run now or later.
    lambda: bool,
    /// The indentation of a Python statement that goes on over indented lines.
    margin: Option<usize>,
}

/// Moves the cursor past one statement. `is_bound` tells the names that the script has assigned.
pub fn skim(s: &mut Scanner, grammar: &Grammar, is_bound: &dyn Fn(&str) -> bool) -> Parsed<Skimmed> {
    let (top, last) = (Frame::new(Kind::Block, 0, Reach::Whole), Token::Start);
    let (found, outer, locals, functions, declaring, lambda, margin) = Default::default();
    let mut skimmer =
        Skimmer { s, grammar, is_bound, found, top, outer, last, functions, locals, declaring, lambda, margin };
    while skimmer.step()? {}
    skimmer.separate();
    if skimmer.lambda {
        skimmer
            .found
            .may_recur(matches!(skimmer.s.dialect, Dialect::Julia | Dialect::Wolfram) || skimmer.margin.is_some());
    }
    Ok(skimmer.found)
}

impl Skimmer<'_, '_> {
    /// Takes one token, and tells whether the statement goes on.
    fn step(&mut self) -> Parsed<bool> {
        let by_line = self.grammar.ends_at_line_end();
        let Some(byte) = (if by_line { self.s.peek_in_line() } else { self.s.peek() }) else {
            let closed =
                by_line && !matches!(self.last, Token::Assignment) || self.s.text.trim_ascii_end().ends_with(b")");
            return match self.top.close {
                0 if self.outer.is_empty() && closed => Ok(false),
                0 => Err(self.s.expected(if self.outer.is_empty() { "`;`" } else { "the end of the block" })),
                close => Err(self.s.expected(&format!("`{}`", char::from(close)))),
            };
        };
        if self.s.at_open_comment() {
            return Err(self.s.expected("the rest of the statement"));
        }
        let token = match byte {
            b'\n' | b'\r' => return Ok(self.line_end()),
            b';' if self.outer.is_empty() && self.margin.is_none() => {
                self.s.at += 1;
                return Ok(false);
            }
            b'0'..=b'9' => {
                self.s.at += self.s.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
                Token::Operand
            }
            b'"' => self.s.quoted().map(|()| Token::Operand)?,
            b'\'' if self.s.dialect == Dialect::Python => self.s.quoted().map(|()| Token::Operand)?,
            b'(' | b'[' | b'{' => self.open(byte)?,
            b')' | b']' | b'}' => self.close(byte)?,
            _ => match self.s.word() {
                Some(word) => self.word(word)?,
                None => self.sign(byte),
            },
        };
        self.last = token;
        Ok(true)
    }

    /// Whether the statement goes on past the line end at the cursor.
    fn line_end(&mut self) -> bool {
        let python = self.s.dialect == Dialect::Python;
        let pending = !python && matches!(self.last, Token::Assignment | Token::Sign(b'+'..=b'/' | b'^' | b'@' | b'>'));
        let mut next = self.s.fork();
        let more = next.peek().is_some();
        let indented = |margin| next.indent().is_none_or(|indent| indent > margin);
        if !pending && self.outer.is_empty() && !(more && self.margin.is_some_and(indented)) {
            return false;
        }
        if !pending && self.top.close == 0 {
            self.separate();
        }
        self.s.at = next.at;
        true
    }

    fn enter(&mut self, frame: Frame) -> Parsed<()> {
        self.s.budget.check(self.outer.len() * 2 * size_of::<Frame>())?;
        self.outer.push(std::mem::replace(&mut self.top, frame));
        Ok(())
    }

    /// Ends the innermost frame, and gives it.
    fn leave(&mut self) -> Option<Frame> {
        let outer = self.outer.pop()?;
        Some(std::mem::replace(&mut self.top, outer))
    }

    fn open(&mut self, bracket: u8) -> Parsed<Token> {
        let calls = bracket == if self.s.dialect == Dialect::Wolfram { b'[' } else { b'(' };
        let (kind, reach) = match &self.last {
            Token::Word(name) if calls => match name.as_str() {
                name if (self.is_bound)(name) && self.s.dialect == Dialect::Wolfram => (Kind::Setter, Reach::Whole),
                name if (self.is_bound)(name) => (Kind::Call, Reach::Whole),
                name if among(self.grammar.setters, name) => (Kind::Setter, Reach::Whole),
                name if self.grammar.is_query(name) || among(self.grammar.builders, name) => {
                    (Kind::Call, Reach::Nothing)
                }
                name if among(self.grammar.copiers, name) => (Kind::Call, Reach::Members),
                _ => (Kind::Call, Reach::Whole),
            },
            Token::Word(_) | Token::Operand => (Kind::Call, Reach::Whole),
            // As in Julia's `pop!(list)` and `f.(lists)`.
            Token::Sign(b'!' | b'.') if self.s.dialect == Dialect::Julia => (Kind::Call, Reach::Whole),
            _ => (Kind::Group, Reach::Whole),
        };
        if self.top.binding && kind != Kind::Group {
            self.separate();
        }
        self.s.at += 1;
        self.enter(Frame::new(kind, if bracket == b'(' { b')' } else { bracket + 2 }, reach))?;
        Ok(Token::Sign(bracket))
    }

    fn close(&mut self, bracket: u8) -> Parsed<Token> {
        if bracket != self.top.close {
            return Err(self.s.expected("brackets and blocks that close in the order in which they open"));
        }
        self.s.at += 1;
        self.declaring = false;
        if self.top.kind == Kind::Setter {
            self.assign(true);
        }
        if let Some(Frame { kind: Kind::Group, targets, .. }) = self.leave() {
            self.top.targets.extend(targets);
        }
        Ok(Token::Operand)
    }

    fn sign(&mut self, byte: u8) -> Token {
        let (rest, dialect) = (self.s.rest(), self.s.dialect);
        let wolfram = dialect == Dialect::Wolfram;
        let (length, assigns) = match rest {
            [b'\'', b'\\', _, b'\'', ..] => (4, false),
            [b'\'', _, b'\'', ..] => (3, false),
            [b':', b'=', ..] => (2, true),
            [b'.', b'.', b'.', ..] => (3, false),
            [b'.', b'.', ..] => (2, false),
            [b'=', b'=' | b'!', b'=', ..] | [b'!', b'=', b'=', ..] => (3, false),
            [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (3, true),
            [b'=' | b'<' | b'>' | b'!', b'=', ..] | [b'=' | b'-', b'>', ..] => (2, false),
            [b'+', b'+', ..] | [b'-', b'-', ..] if wolfram => (2, true),
            [b'=', ..] => (1, self.grammar.assign == "="),
            _ => (1, false),
        };
        self.s.at += length;
        self.lambda |= (rest.starts_with(b"->") && !wolfram || wolfram && byte == b'&') && self.top.kind != Kind::Call;
        self.lambda |= wolfram && rest.starts_with(b":=");
        // As in `f(x) = …`.
        self.lambda |= dialect == Dialect::Julia && assigns && self.outer.is_empty() && self.last == Token::Operand;
        if wolfram && rest.starts_with(b"<<") {
            self.changes().loads = true;
        }
        if assigns {
            // Within a call the sign names an argument.
            if self.top.kind != Kind::Call || wolfram || dialect == Dialect::Python && byte == b':' {
                self.found.assigns |= self.outer.is_empty() && self.margin.is_none() && self.functions == 0;
                self.assign(matches!(self.last, Token::Sign(sign) if sign != b'>'));
            }
            self.top.targets.clear();
            self.declaring = false;
            return if matches!(byte, b'+' | b'-') { Token::Operand } else { Token::Assignment };
        }
        // A later argument, or the value of a function, may become part of the result.
        if byte == b',' && self.top.reach == Reach::Members || rest.starts_with(b"->") {
            self.top.reach = Reach::Whole;
        }
        let in_arguments = self.top.kind == Kind::Call;
        match byte {
            b';' => self.separate(),
            b',' if in_arguments => self.top.targets.clear(),
            b':' | b'|' if self.grammar.assign == ":=" && !rest.starts_with(b"|:=") => self.separate(),
            b':' if self.top.heading && dialect == Dialect::Python => self.separate(),
            _ => {}
        }
        if byte == b'\'' || rest.starts_with(b"..") { Token::Operand } else { Token::Sign(byte) }
    }

    /// Ends a part of a statement.
    fn separate(&mut self) {
        if self.top.binding || self.top.kind == Kind::Setter {
            self.assign(self.top.kind == Kind::Setter);
        }
        self.top.targets.clear();
        self.top.heading = false;
        self.declaring &= self.top.close != 0;
    }

    fn changes(&mut self) -> &mut Changes {
        if self.functions > 0 { &mut self.found.later } else { &mut self.found.now }
    }

    /// Notes an assignment to the targets so far, which may change their lists `in_place`.
    fn assign(&mut self, in_place: bool) {
        // A function's assignments are its own in Python and Julia, unless it says `global`, and always in Magma.
        let own = self.functions > 0 && self.s.dialect != Dialect::Gap && !self.top.binding;
        self.top.binding = false;
        for (name, target) in std::mem::take(&mut self.top.targets) {
            let used = self.changes().uses.entry(name).or_default();
            match target {
                Target::Field(key) => used.fields.push(key),
                Target::Whole if !in_place => used.assignments += usize::from(!own),
                _ => (used.reach, used.assignments) = (Reach::Whole, used.assignments + usize::from(!own)),
            }
        }
    }
}
