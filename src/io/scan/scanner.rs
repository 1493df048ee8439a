//! A cursor over the bytes of a text: white space, comments, words and punctuation.
//!
//! The comments are `# …`, `// …` and `/* … */`, unless a language has another use for those signs. A backslash at
//! the end of a line joins the next line to it, even inside a number or a name.

use super::budget::{Budget, DEFAULT_LIMIT};
use super::fault::{Fault, Parsed};

/// Where the languages differ on what is blank.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Common,
    /// A `>` that starts a line is a prompt.
    Gap,
    /// `#` is an operator, except where it starts a line of prose.
    Magma,
    /// Magma, where a `>` that starts a line is a prompt.
    MagmaSession,
    /// `//` is an operator within a line, and `...`, `...:` and `....:` at its start are prompts.
    Python,
    /// `//` is an operator, and `#= … =#` is a comment.
    Julia,
    /// The only comment is `(* … *)`.
    Wolfram,
}

/// The text, the offset of its next byte, and the memory left. The offset never passes the end.
pub struct Scanner<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub dialect: Dialect,
    pub budget: Budget,
}

pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], budget: Budget) -> Self {
        Self { text, at: 0, dialect: Dialect::Common, budget }
    }

    /// A second cursor at the same place, for looking ahead.
    pub fn fork(&self) -> Self {
        Self { ..*self }
    }

    /// A second cursor at another offset.
    pub fn fork_at(&self, at: usize) -> Self {
        Self { at: at.min(self.text.len()), ..*self }
    }

    /// Takes what `read` takes if it gives something, and otherwise stays.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = self.fork();
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    /// Takes these tokens if they all come next.
    pub fn eat_all(&mut self, tokens: &[&str]) -> bool {
        self.attempt(|s| tokens.iter().all(|token| s.eat(token)).then_some(())).is_some()
    }

    /// Runs `read` on the text up to `end` alone, which it has to use up.
    pub fn within<T>(&mut self, end: usize, what: &str, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let whole = self.text;
        self.text = &whole[..end.max(self.at)];
        let result = read(self).and_then(|value| self.expect_end(what).map(|()| value));
        self.text = whole;
        result
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The next byte, blank or not.
    #[inline]
    pub fn byte(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    /// Skips what is blank, and shows the byte after it.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        match self.byte() {
            Some(byte @ (b'0'..=b'9' | b',' | b')')) => Some(byte),
            Some(b'(') if self.dialect != Dialect::Wolfram => Some(b'('),
            _ => self.skip_blank(true),
        }
    }

    /// As [`Self::peek`], but a line end is not blank.
    #[inline]
    pub fn peek_in_line(&mut self) -> Option<u8> {
        self.skip_blank(false)
    }

    fn skip_blank(&mut self, across_lines: bool) -> Option<u8> {
        loop {
            let byte = self.byte()?;
            self.at += match byte {
                b' ' | b'\t' => 1,
                b'\n' | b'\r' if across_lines => 1,
                b'0'..=b'9' | b'\n' | b'\r' => return Some(byte),
                _ => match self.rare_blank() {
                    0 => return Some(byte),
                    length => length,
                },
            };
        }
    }

    /// The length of the comment, prompt or unusual space that comes next, or 0.
    fn rare_blank(&self) -> usize {
        use Dialect::{Gap, Julia, Magma, MagmaSession, Python, Wolfram};
        let first_column = || self.at == 0 || is_line_end(self.text[self.at - 1]);
        match self.rest() {
            [b'#', b'=', ..] if self.dialect == Julia => self.nested_comment(*b"#=", *b"=#"),
            [b'(', b'*', ..] if self.dialect == Wolfram => self.nested_comment(*b"(*", *b"*)"),
            [b'#' | b'/', ..] if self.dialect == Wolfram => 0,
            [b'#', ..] if matches!(self.dialect, Magma | MagmaSession) && (!first_column() || self.is_count()) => 0,
            [b'#', ..] => self.line().len(),
            [b'/', ..] if matches!(self.dialect, Python | Julia) && self.indent().is_none() => 0,
            [b'/', b'/', ..] => self.line().len(),
            [b'/', b'*', body @ ..] => memchr::memmem::find(body, b"*/").map_or(0, |length| length + 4),
            [b'\\', ..] => self.line_join(),
            // Within a block, Magma prompts with the likes of `for|if>`.
            line @ [b'a'..=b'z', ..] if self.dialect == MagmaSession && first_column() => {
                let length = line.iter().take_while(|&&byte| byte.is_ascii_lowercase() || byte == b'|').count();
                if line[length..].starts_with(b"> ") { length + 1 } else { 0 }
            }
            [b'>', b'>' | b';', ..] if self.dialect == MagmaSession => 0,
            [b'>', ..] if matches!(self.dialect, Gap | MagmaSession) && first_column() => 1,
            [b'.', b'.', b'.', after @ ..] if self.dialect == Python && self.indent().is_some() => match after {
                [b'.', b':', ..] => 5,
                [b':' | b' ', ..] => 4,
                [] | [b'\n' | b'\r', ..] => 3,
                _ => 0,
            },
            // A byte-order mark between files that were joined, and the no-break space in UTF-8.
            [0xEF, 0xBB, 0xBF, ..] => 3,
            [0xC2, 0xA0, ..] => 2,
            // The no-break space in Latin-1, a form feed, and the end-of-file mark of DOS.
            [0xA0 | 0x0C, ..] | [0x1A] => 1,
            _ => 0,
        }
    }

    /// The length of the comment that opens at the cursor and may hold others, or 0 if it is never closed.
    fn nested_comment(&self, open: [u8; 2], close: [u8; 2]) -> usize {
        let (rest, mut length, mut depth) = (self.rest(), 2, 1usize);
        while depth > 0 {
            match rest.get(length..length + 2) {
                Some(pair) if pair == open => (length, depth) = (length + 2, depth + 1),
                Some(pair) if pair == close => (length, depth) = (length + 2, depth - 1),
                Some(_) => length += 1,
                None => return 0,
            }
        }
        length
    }

    /// Whether a comment that is never closed starts at the cursor, which has skipped all others.
    pub fn at_open_comment(&self) -> bool {
        self.rest().starts_with(match self.dialect {
            Dialect::Julia => b"#=",
            Dialect::Wolfram => b"(*",
            _ => b"/*",
        })
    }

    /// Whether the `#` that starts this line is Magma's count, as in `#G;` or `# Orbits(G) eq 1;`, and not prose.
    fn is_count(&self) -> bool {
        const OPERATORS: [&str; 8] = ["eq", "ne", "gt", "lt", "ge", "le", "div", "mod"];
        let line = &self.line()[1..];
        let mut after = Scanner::new(line, self.budget);
        let operand = match after.word() {
            Some(_) => {
                after.peek().is_some_and(|byte| b";,([<.`*/+-^".contains(&byte))
                    || OPERATORS.iter().any(|word| after.sees(word))
            }
            None => matches!(after.peek(), Some(b'(' | b'[' | b'{')),
        };
        operand && (line.contains(&b';') || !line.starts_with(b" ") && line.contains(&b'<'))
    }

    /// The length of the backslash and line end that come next, or 0.
    fn line_join(&self) -> usize {
        match self.rest() {
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', b'\n' | b'\r', ..] => 2,
            _ => 0,
        }
    }

    /// Takes the next byte of a token if it passes the test, looking past joined line ends.
    pub fn take_if(&mut self, test: impl Fn(u8) -> bool) -> Option<u8> {
        let start = self.at;
        while let length @ 1.. = self.line_join() {
            self.at += length;
        }
        let byte = self.byte().filter(|&byte| test(byte));
        self.at = if byte.is_some() { self.at + 1 } else { start };
        byte
    }

    /// The rest of the line, without its end.
    pub fn line(&self) -> &'a [u8] {
        let rest = self.rest();
        &rest[..memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())]
    }

    pub fn skip_line(&mut self) {
        self.at += self.line().len();
    }

    /// The width of the white space before the cursor, if nothing else stands before it on its line.
    pub fn indent(&self) -> Option<usize> {
        let mut width = 0;
        for &byte in self.text[..self.at].iter().rev().take_while(|&&byte| !is_line_end(byte)) {
            width += match byte {
                b' ' => 1,
                b'\t' => 8,
                _ => return None,
            };
        }
        Some(width)
    }

    /// Skips what is blank, and gives the offset after it.
    pub fn token_start(&mut self) -> usize {
        self.peek();
        self.at
    }

    /// Takes `token` if it comes next. A token that ends in a letter does not match the start of a longer word.
    pub fn eat(&mut self, token: &str) -> bool {
        let start = self.token_start();
        let found = token.bytes().all(|wanted| self.take_if(|byte| byte == wanted).is_some())
            && !(token.bytes().last().is_some_and(is_in_word) && self.take_if(is_in_word).is_some());
        if !found {
            self.at = start;
        }
        found
    }

    /// Whether `token` comes next. The cursor stays.
    pub fn sees(&self, token: &str) -> bool {
        self.fork().eat(token)
    }

    pub fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn expect_end(&mut self, what: &str) -> Parsed<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Takes the name that comes next, if one does.
    pub fn word(&mut self) -> Option<String> {
        /// GAP tells names apart by this many characters.
        const SIGNIFICANT: usize = 1023;
        self.peek().filter(|&byte| is_in_word(byte) && !byte.is_ascii_digit())?;
        let mut letters = std::iter::from_fn(|| self.take_if(is_in_word));
        let word = letters.by_ref().take(SIGNIFICANT).map(char::from).collect();
        letters.for_each(drop);
        Some(word)
    }

    /// Takes the literal in quotes at the cursor, which may be three at each end.
    pub fn quoted(&mut self) -> Parsed<()> {
        let tripled = !matches!(self.dialect, Dialect::Magma | Dialect::MagmaSession | Dialect::Wolfram);
        let Some((quotes @ (b"\"\"\"" | b"'''"), body)) = self.rest().split_first_chunk().filter(|_| tripled) else {
            // Where a string cannot span lines, a stray quote must not hide the statements up to the next one.
            let (start, body) = (self.at, self.string()?);
            let joined = |&end: &usize| body[..end].ends_with(b"\\") || body[..end].ends_with(b"\\\r");
            let broken = memchr::memchr2_iter(b'\n', b'\r', body).find(|end| !joined(end));
            return match broken.filter(|_| matches!(self.dialect, Dialect::Gap | Dialect::Python)) {
                Some(end) => Err(self.fork_at(start + 1 + end).expected("the end of the string")),
                None => Ok(()),
            };
        };
        let length = memchr::memmem::find(body, quotes);
        self.at = length.map_or(self.text.len(), |length| self.at + length + 6);
        length.map(drop).ok_or_else(|| self.expected("the end of the string"))
    }

    /// Takes the string that starts at the cursor with its quote, and gives its contents as they stand.
    pub fn string(&mut self) -> Parsed<&'a [u8]> {
        let Some((&quote, body)) = self.rest().split_first() else { return Err(self.expected("a string")) };
        let mut length = 0;
        while let Some(step) = body.get(length..).and_then(|rest| memchr::memchr2(quote, b'\\', rest)) {
            length += step;
            if body[length] == quote {
                self.at += length + 2;
                return Ok(&body[..length]);
            }
            length += 2;
        }
        self.at = self.text.len();
        Err(self.expected("the end of the string"))
    }

    /// Reads items separated by commas, and the bracket that closes them. A comma may follow the last item.
    pub fn items(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        while !self.eat(close) {
            item(self)?;
            self.after_item(close)?;
        }
        Ok(())
    }

    /// Takes the comma after an item, unless the closing bracket comes next.
    pub fn after_item(&mut self, close: &str) -> Parsed<()> {
        if self.eat(",") || self.sees(close) { Ok(()) } else { Err(self.expected(&format!("`,` or `{close}`"))) }
    }

    /// The fault of finding something other than `what` at the cursor.
    #[cold]
    pub fn expected(&self, what: &str) -> Box<Fault> {
        /// Enough to recognize the place by.
        const SHOWN: usize = 24;
        let near = Self { text: &self.text[..self.text.len().min(self.at + SHOWN)], ..*self };
        let shown = String::from_utf8_lossy(near.line());
        let found = match self.rest() {
            [] => "the end of the text".into(),
            [b'\n' | b'\r', ..] => "the end of the line".into(),
            _ if self.at_open_comment() => "a comment that is never closed".into(),
            [byte, ..] if shown.starts_with(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER) => {
                format!("the byte 0x{byte:02X}")
            }
            _ => format!("`{}`", shown.replace(char::is_control, " ").trim_end()),
        };
        // Where the text is cut short, the place to look at is its last character, not the blank lines after it.
        let at = if self.rest().is_empty() { self.text.trim_ascii_end().len() } else { self.at };
        Fault::syntax(at, format!("expected {what}, got {found}"))
    }
}

/// Runs `read` on a string, which it has to use up; `after` names what else could have come.
pub fn parse_all<T>(text: &str, after: &str, read: fn(&mut Scanner) -> Parsed<T>) -> crate::Result<T> {
    let text = text.as_bytes();
    let value = Scanner::new(text, Budget::new(DEFAULT_LIMIT)).within(text.len(), after, read);
    value.map_err(|fault| fault.locate(text, None, 1))
}
