//! Passing over a statement: where it ends, and what it may do to each name.
//!
//! Only words, brackets and signs are looked at, and every doubt counts as a change.

use std::collections::BTreeSet;

use super::changes::{Changes, Reach, Skimmed};
use super::grammar::{Grammar, among};
use crate::io::scan::{Dialect, Fault, OVERHEAD, Parsed, Scanner, is_in_word, is_line_end};

/// Words after which the names so far are no longer the target of an assignment.
const SEPARATORS: &str = "then do else elif elseif where when repeat try catch return";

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
    let (top, last) = (Frame::new(Kind::Block, 0, Reach::Alias), Token::Start);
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
            _ => (Kind::Group, self.top.reach),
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

    fn word(&mut self, word: String) -> Parsed<Token> {
        let selected = matches!(self.last, Token::Sign(b'.' | b'`'));
        let next = self.s.fork().peek_in_line();
        let called = matches!(next, Some(b'(' | b'[' | b'<' | b'"' | b'\'')) || self.last == Token::Sign(b'%');
        let builtin = selected || !(self.is_bound)(&word);
        if builtin && called && self.functions == 0 {
            let builder = among(self.grammar.builders, &word);
            self.found.builders += usize::from(builder);
            let heads = selected || matches!(self.last, Token::Start | Token::Assignment | Token::Sign(b'@'));
            if heads && self.outer.is_empty() && self.margin.is_none() {
                self.found.builds |= builder;
                self.found.head = Some(word.clone());
            }
        }
        let loads = among(self.grammar.loaders, &word) && (called || next == Some(b';'));
        // A setter that is not called directly may be applied to anything.
        let escapes = self.s.dialect == Dialect::Wolfram && !called && among(self.grammar.setters, &word);
        self.changes().loads |= builtin && (loads && (!selected || word == "inject_variables") || escapes);
        if selected {
            return Ok(Token::Word(word));
        }
        if builtin && self.keyword(&word, next)? {
            return Ok(if word == "in" { Token::Word(word) } else { Token::Sign(b' ') });
        }
        self.mention(&word, next)?;
        Ok(Token::Word(word))
    }

    /// Follows a word that gives a statement its shape, and tells whether this is one.
    fn keyword(&mut self, word: &str, next: Option<u8>) -> Parsed<bool> {
        let (grammar, python) = (self.grammar, self.s.dialect == Dialect::Python);
        let in_brackets = self.top.close != 0;
        let (function, block) = (among(grammar.functions, word), among(grammar.blocks, word) && next != Some(b'<'));
        // In Python and Julia, a loop within brackets makes a list and has no end.
        let comprehension =
            in_brackets && grammar.ends_at_line_end() && (among("for if", word) || self.top.close == b']');
        let binder = among(grammar.binders, word)
            && !comprehension
            && (self.functions == 0 || word == "global" || self.s.dialect == Dialect::Gap);
        if word == "in"
            || among(SEPARATORS, word) && !(grammar.ends_at_line_end() && among("then where when repeat", word))
        {
            let heading = self.top.heading;
            self.separate();
            self.top.heading = heading;
        } else if !(function || block || binder || among("local lambda", word) || among(grammar.ends, word)) {
            return Ok(false);
        }
        self.lambda |= word == "lambda" && self.top.kind != Kind::Call;
        self.declaring |= word == "local" && self.functions == 1 && self.s.dialect == Dialect::Gap;
        if function {
            self.function(next)?;
        } else if block && python {
            self.top.heading |= !in_brackets;
            self.claim_indented_lines();
        } else if block && !comprehension {
            self.enter(Frame::new(Kind::Block, 0, Reach::Alias))?;
        } else if among(grammar.ends, word) && !in_brackets {
            self.end(word)?;
        }
        if binder {
            self.top.targets.clear();
            self.top.binding = true;
        }
        Ok(true)
    }

    /// Makes a Python statement that starts here go on over the lines that are indented further.
    fn claim_indented_lines(&mut self) {
        if self.last == Token::Start {
            let before = &self.s.text[..self.s.at];
            let line = before.rsplit(|&byte| is_line_end(byte)).next().unwrap_or(before);
            let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
            self.margin = self.s.fork_at(self.s.at - line.len() + blanks).indent();
        }
    }

    /// Opens a function, whose name may come next.
    fn function(&mut self, next: Option<u8>) -> Parsed<()> {
        let python = self.s.dialect == Dialect::Python;
        if next.is_some_and(is_in_word)
            && let Some(name) = self.s.word()
            && self.functions == 0
        {
            self.found.now.uses.entry(name).or_default().assignments += 1;
        }
        if python && self.last != Token::Start {
            // Only indentation would tell where it ends.
            self.lambda |= self.functions == 0;
            return Ok(());
        }
        if self.functions == 0 {
            self.found.defines = true;
            self.found.calls_own |= !self.outer.is_empty();
            self.locals.clear();
        }
        self.functions += 1;
        self.declaring = self.functions == 1 && self.s.fork().peek() == Some(b'(');
        if python {
            self.claim_indented_lines();
            return Ok(());
        }
        self.enter(Frame::new(Kind::Function, 0, Reach::Alias))
    }

    fn end(&mut self, word: &str) -> Parsed<()> {
        self.separate();
        let stray = || Fault::syntax(self.s.at - word.len(), format!("expected a statement, got `{word}`"));
        let fault = self.outer.is_empty().then(stray);
        let frame = self.leave();
        if word == "end" && matches!(self.s.dialect, Dialect::Magma | Dialect::MagmaSession) {
            self.s.word();
        }
        if frame.is_some_and(|frame| frame.kind == Kind::Function) {
            self.functions -= 1;
            self.found.calls_own |= self.s.fork().peek_in_line() == Some(b'(');
        }
        fault.map_or(Ok(()), Err)
    }

    /// Notes a name, given the byte after it.
    fn mention(&mut self, name: &str, next: Option<u8>) -> Parsed<()> {
        self.s.budget.hold(2 * (OVERHEAD + name.len()))?;
        if self.declaring {
            self.locals.insert(name.into());
        }
        if self.functions > 0 && self.locals.contains(name) {
            return Ok(());
        }
        let mut ahead = self.s.fork();
        let key = (ahead.eat(".") || ahead.eat("`")).then(|| ahead.word()).flatten();
        let set = ahead.eat(self.grammar.assign) && ahead.byte() != Some(b'=');
        let target = match (key.filter(|key| set && !key.starts_with('_')), next) {
            (Some(key), _) => Target::Field(key),
            (None, Some(b'.' | b'`' | b'[' | b'{' | b'!' | b'(')) => Target::Part,
            (None, _) => Target::Whole,
        };
        let is_target = matches!(target, Target::Whole) && set;
        let reach = match next {
            _ if is_target || matches!(target, Target::Field(_)) => Reach::Nothing,
            Some(b'.') if self.s.dialect == Dialect::Python => Reach::Whole,
            Some(b'[') => Reach::Members,
            _ if matches!(&self.last, Token::Word(word) if word == "in") => Reach::Members,
            _ => self.top.reach,
        };
        // Magma marks what a procedure may change.
        let by_reference =
            self.last == Token::Sign(b'~') && self.s.dialect != Dialect::Python && self.top.reach != Reach::Nothing;
        let used = self.changes().uses.entry(name.into()).or_default();
        used.mentions += 1;
        used.assignments += usize::from(by_reference);
        used.reach = used.reach.max(reach);
        self.top.targets.push((name.into(), target));
        Ok(())
    }
}
