//! The words of a statement that is passed over: those that open and close blocks, and the names.

use super::{Frame, Kind, Skimmer, Target, Token};
use crate::io::eval::changes::Reach;
use crate::io::eval::grammar::among;
use crate::io::scan::{Dialect, Fault, OVERHEAD, Parsed, is_in_word, is_line_end};

/// Words after which the names so far are no longer the target of an assignment.
const SEPARATORS: &str = "then do else elif elseif where when repeat try catch return";

impl Skimmer<'_, '_> {
    pub(super) fn word(&mut self, word: String) -> Parsed<Token> {
        let selected = matches!(self.last, Token::Sign(b'.' | b'`'));
        let next = self.s.fork().peek_in_line();
        let called = matches!(next, Some(b'(' | b'[' | b'<' | b'"' | b'\'')) || self.last == Token::Sign(b'%');
        let builtin = selected || !(self.is_bound)(&word);
        let builder = builtin && called && among(self.grammar.builders, &word);
        self.found.defines_builder |= builder && self.functions > 0;
        if builtin && called && self.functions == 0 {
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
        if word == "lambda" {
            self.top.reach = Reach::Whole;
        }
        self.declaring |= word == "local" && self.functions == 1 && self.s.dialect == Dialect::Gap;
        if function {
            self.function(next)?;
        } else if block && python {
            self.top.heading |= !in_brackets;
            self.claim_indented_lines();
        } else if block && !comprehension {
            self.enter(Frame::new(Kind::Block, 0, Reach::Whole))?;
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
        self.enter(Frame::new(Kind::Function, 0, Reach::Whole))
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
        let reach = match next {
            _ if set => Reach::Nothing,
            Some(b'.') if self.s.dialect == Dialect::Python => Reach::Whole,
            Some(b'[' | b'{') => Reach::Members,
            // An assignment, or a comparison.
            Some(b'=') => Reach::Nothing,
            _ if matches!(&self.last, Token::Word(word) if word == "in") => Reach::Members,
            _ if self.top.reach == Reach::Members && (self.s.sees("for") || self.s.sees("if")) => Reach::Whole,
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
