//! A cursor over the bytes of a text: white space, comments, words and punctuation.
//!
//! Every format shares the comments `# …`, `// …` and `/* … */`. A backslash at the end of a line joins the next line
//! to it, even inside a number or a name.

use super::budget::Budget;
use super::fault::{Fault, Parsed};

/// Where the languages differ on what is blank.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Common,
    /// A `>` that starts a line is a prompt.
    Gap,
    /// `#` is an operator unless it starts a line.
    Magma,
    /// `...` and `....:` at the start of a line are prompts.
    Python,
}

/// The text, the offset of its next byte, and the memory left. The offset never passes the end.
pub(super) struct Scanner<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub dialect: Dialect,
    pub budget: Budget,
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_in_word(byte: u8) -> bool {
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
            Some(byte @ (b'0'..=b'9' | b',' | b'(' | b')')) => Some(byte),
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
        let starts_line = || self.at == 0 || is_line_end(self.text[self.at - 1]);
        match self.rest() {
            [b'#', ..] if self.dialect != Dialect::Magma || starts_line() => self.line().len(),
            [b'/', b'/', ..] => self.line().len(),
            [b'/', b'*', body @ ..] => memchr::memmem::find(body, b"*/").map_or(0, |length| length + 4),
            [b'\\', ..] => self.line_join(),
            [b'>', ..] if self.dialect == Dialect::Gap && starts_line() => 1,
            [b'.', b'.', b'.', b'.', b':', ..] if self.dialect == Dialect::Python && starts_line() => 5,
            [b'.', b'.', b'.', b' ', ..] if self.dialect == Dialect::Python && starts_line() => 4,
            // A byte-order mark between files that were joined, and the no-break space in UTF-8.
            [0xEF, 0xBB, 0xBF, ..] => 3,
            [0xC2, 0xA0, ..] => 2,
            // The no-break space in Latin-1, a form feed, and the end-of-file mark of DOS.
            [0xA0 | 0x0C, ..] | [0x1A] => 1,
            _ => 0,
        }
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
        let line = self.line();
        let shown = String::from_utf8_lossy(&line[..line.len().min(SHOWN)]);
        let found = match self.rest() {
            [] => "the end of the text".into(),
            [b'\n' | b'\r', ..] => "the end of the line".into(),
            [b'/', b'*', ..] => "a comment that is never closed".into(),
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
