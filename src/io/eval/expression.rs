//! The expressions that the languages share: integers, names, cycles, and the operators on them.

use super::arithmetic::{self, big};
use super::grammar::among;
use super::script::Script;
use super::value::{Located, MAX_NESTING, Shape, Value};
use crate::Perm;
use crate::io::scan::{Dialect, Fault, Parsed};

impl Script<'_, '_> {
    /// Evaluates an expression that has to give a permutation.
    pub fn perm(&mut self) -> Parsed<Perm> {
        let value = self.expression()?;
        self.element(value)
    }

    pub fn integer(&mut self) -> Parsed<i64> {
        let (value, at) = self.expression()?;
        value.as_integer().ok_or_else(|| value.mismatch("an integer", at))
    }

    pub fn expression(&mut self) -> Parsed<Located> {
        self.nested(|script| {
            let sum = script.sum()?;
            (script.language.infix)(script, sum)
        })
    }

    /// Runs `read` one level further down.
    pub(super) fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed<Value>) -> Parsed<Located> {
        let start = self.s.token_start();
        if self.nesting == MAX_NESTING {
            return Err(too_deep(start));
        }
        self.nesting += 1;
        let value = read(self);
        self.nesting -= 1;
        Ok((value?, start))
    }

    /// Takes an operator if it comes next, and otherwise leaves even the blanks. Outside brackets, a line end may
    /// close the statement.
    pub fn operator(&mut self, operator: &str) -> bool {
        let start = self.s.at;
        let in_line = self.nesting <= 1 && self.language.grammar.ends_at_line_end();
        let next = if in_line { self.s.peek_in_line() } else { self.s.peek() };
        let found = next == operator.bytes().next() && !self.s.at_open_comment() && self.s.eat(operator);
        if !found {
            self.s.at = start;
        }
        found
    }

    fn either(&mut self, operators: [&str; 2]) -> Option<u8> {
        operators.into_iter().find(|operator| self.operator(operator)).map(|operator| operator.as_bytes()[0])
    }

    pub fn sum(&mut self) -> Parsed<Located> {
        let start = self.s.token_start();
        let mut left = self.product(start)?;
        while let Some(operator) = self.either(["+", "-"]) {
            let at = self.s.token_start();
            let right = self.product(at)?;
            left = match (big(&left), big(&right)) {
                (Some(a), Some(b)) => arithmetic::of_integers(self.s, a, operator, b, at)?,
                _ if operator == b'+' && self.s.dialect == Dialect::Python && left.shape() == right.shape() => {
                    self.concatenation(&[(left, start), (right, at)], start)?
                }
                (Some(_), None) => return Err(right.mismatch("an integer", at)),
                (None, _) => return Err(left.mismatch("an integer", start)),
            };
        }
        Ok((left, start))
    }

    fn product(&mut self, start: usize) -> Parsed<Value> {
        let mark = self.s.budget;
        let mut left = self.signed(Self::power)?;
        while let Some(operator) = self.either(["*", "/"]) {
            let at = self.s.token_start();
            let right = self.signed(Self::power)?;
            left = match (big(&left), big(&right)) {
                (Some(a), Some(b)) => arithmetic::of_integers(self.s, a, operator, b, at)?,
                _ if self.language.powers.is_empty() => return Err(left.mismatch("an integer", start)),
                _ => {
                    let (left, right) = (self.factor((left, start))?, self.factor((right, at))?);
                    self.s.check_arithmetic(right.degree())?;
                    let product = self.s.product(&left, &if operator == b'/' { right.inverse() } else { right })?;
                    self.s.budget = mark;
                    self.held(product)?
                }
            };
        }
        Ok(left)
    }

    /// A permutation beside an operator. A list there would be repeated, not multiplied.
    fn factor(&mut self, (value, at): Located) -> Parsed<Perm> {
        match value {
            Value::Bracketed(_) if self.s.dialect == Dialect::Python => Err(value.mismatch("a permutation", at)),
            _ if value.shape() == Some(Shape::Sequence) => Err(value.mismatch("a permutation", at)),
            _ => self.element((value, at)),
        }
    }

    /// What `read` gives, after any minus signs.
    fn signed(&mut self, read: fn(&mut Self) -> Parsed<Value>) -> Parsed<Value> {
        let (start, mut signs) = (self.s.token_start(), 0);
        while self.s.byte() == Some(b'-') {
            signs += 1;
            self.s.at += 1;
            if self.s.peek().is_some() && signs > MAX_NESTING {
                return Err(too_deep(start));
            }
        }
        let at = self.s.at;
        match read(self)? {
            value if signs == 0 => Ok(value),
            value => {
                let size = big(&value).ok_or_else(|| value.mismatch("an integer", at))?;
                arithmetic::of_integers(self.s, 0.into(), if signs % 2 == 0 { b'+' } else { b'-' }, size, at)
            }
        }
    }

    /// A power or a conjugate. As in GAP, `a^b^c` needs brackets.
    fn power(&mut self) -> Parsed<Value> {
        let (mark, start) = (self.s.budget, self.s.token_start());
        let base = self.selection()?;
        if !self.language.powers.iter().any(|sign| self.operator(sign)) {
            return Ok(base);
        }
        let at = self.s.token_start();
        let exponent = self.signed(Self::selection)?;
        let result = match (big(&base), big(&exponent)) {
            (Some(base), Some(exponent)) => return arithmetic::of_integers(self.s, base, b'^', exponent, at),
            (Some(_), None) => return Err(base.mismatch("a permutation before `^`", start)),
            (None, Some(exponent)) => {
                let base = self.factor((base, start))?;
                arithmetic::power(self.s, &base, &exponent)?
            }
            (None, None) => {
                let (base, by) = (self.factor((base, start))?, self.factor((exponent, at))?);
                self.s.check_arithmetic(base.degree().max(by.degree()))?;
                base.conjugate(&by)
            }
        };
        self.s.budget = mark;
        self.held(result)
    }

    /// The power of a permutation, counted as held.
    pub fn raised(&mut self, base: &Perm, (exponent, at): Located) -> Parsed<Value> {
        let power =
            arithmetic::power(self.s, base, &big(&exponent).ok_or_else(|| exponent.mismatch("an integer", at))?)?;
        self.held(power)
    }

    /// A value with its indices, fields and methods.
    pub fn selection(&mut self) -> Parsed<Value> {
        let start = self.s.token_start();
        let mut value = self.primary()?;
        while let Some(part) = (self.language.suffix)(self, &value, start)? {
            value = part.known()?.clone();
        }
        Ok(value)
    }

    /// As [`Self::selection`], for an operand that a language reads after a sign of its own.
    pub fn operand(&mut self) -> Parsed<Located> {
        self.nested(Self::selection)
    }

    fn primary(&mut self) -> Parsed<Value> {
        let start = self.s.token_start();
        if let Some(value) = (self.language.literal)(self)? {
            return Ok(value);
        }
        match self.s.byte() {
            Some(b'(') => {
                self.s.at += 1;
                let (value, _) = self.expression()?;
                self.s.expect(")").map(|()| value)
            }
            Some(b'0'..=b'9') => arithmetic::literal(self.s),
            Some(b'"') => self.s.quoted().map(|()| Value::Text(start)),
            _ => {
                let Some(name) = self.s.word() else { return Err(self.s.expected("a permutation, a list or a group")) };
                match self.names.get(&name).cloned() {
                    Some(Value::Builtin(name)) => (self.language.call)(self, &name, start),
                    Some(value) => value.known().cloned(),
                    None if among("true false True False None", &name) => Ok(Value::Other),
                    None => (self.language.call)(self, &name, start),
                }
            }
        }
    }

    /// Evaluates the cycles or the number in brackets at the cursor, if they are written out.
    pub fn cycles(&mut self) -> Parsed<Option<Value>> {
        let mut ahead = self.s.fork();
        if !ahead.eat("(") {
            return Ok(None);
        }
        let first = ahead.sees_digit().then(|| ahead.point());
        match (first, ahead.peek()) {
            (Some(Ok(point)), Some(b')')) => {
                let end = ahead.at + 1;
                ahead.at = end;
                if (if self.across_lines { ahead.peek() } else { ahead.peek_in_line() }) != Some(b'(') {
                    self.s.at = end;
                    return Ok(Some(Value::Bracketed(point)));
                }
            }
            (Some(_), Some(b',' | b'0'..=b'9') | None) | (None, Some(b')')) => {}
            (None, _) if ahead.sees("[...]") => {}
            _ => return Ok(None),
        }
        self.s.perm_in_cycles(self.base, self.across_lines).map(|perm| Some(Value::Perm(perm)))
    }
}

fn too_deep(at: usize) -> Box<Fault> {
    Fault::too_large(at, format!("brackets nest deeper than the limit of {MAX_NESTING}"))
}
