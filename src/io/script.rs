//! The expressions that GAP and Magma share: cycles, lists, ranges, names, `*`, `/` and `^`.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::budget::OVERHEAD;
use super::fault::{Fault, Parsed};
use super::scanner::{Dialect, Scanner};
use super::value::{Located, Value, range};
use super::{Record, gap, magma};
use crate::Perm;

/// The deepest nesting of brackets. It bounds the stack that evaluation takes.
const MAX_NESTING: usize = 64;

/// An evaluator, with what the statements so far have left behind.
pub(super) struct Script<'s, 'a> {
    pub s: &'s mut Scanner<'a>,
    /// Whether cycles on successive lines are one permutation.
    pub across_lines: bool,
    pub names: BTreeMap<String, Value>,
    /// The last group or list of permutations.
    pub group: Option<Located>,
    /// The permutations that were the value of a statement since then.
    pub loose: Vec<Perm>,
    nesting: usize,
}

impl<'s, 'a> Script<'s, 'a> {
    pub fn new(s: &'s mut Scanner<'a>) -> Self {
        Self { s, across_lines: true, names: BTreeMap::new(), group: None, loose: Vec::new(), nesting: 0 }
    }

    /// Takes note of the value of a statement, and of the name that it is assigned to.
    pub fn note(&mut self, name: Option<String>, (value, at): Located) -> Parsed<()> {
        self.s.budget.hold(OVERHEAD + name.as_ref().map_or(0, String::len))?;
        if let Value::Perm(perm) = &value {
            self.loose.push(perm.clone());
        } else if value.gives_group() {
            self.group = Some((value.clone(), at));
            self.loose.clear();
        }
        self.names.extend(name.map(|name| (name, value)));
        Ok(())
    }

    /// Takes the semicolons after a statement. They may be missing at the end of the text, except after an assigned
    /// permutation, whose further cycles may have been cut off.
    pub fn end_statement(&mut self, assigned: bool, value: &Value) -> Parsed<()> {
        let open = assigned && matches!(value, Value::Perm(_));
        if open || self.s.peek().is_some() { self.s.expect(";") } else { Ok(()) }
    }

    /// The last group or list of permutations, or else the group that all other permutations generate.
    pub fn finish(self) -> Parsed<Record> {
        match self.group {
            Some((value, at)) => value.to_record(self.s, at),
            None if self.loose.is_empty() => Err(self.s.expected("a group or permutations")),
            None => Ok(Record::new(self.loose)),
        }
    }

    /// Evaluates an expression that has to give a permutation.
    pub fn perm(&mut self) -> Parsed<Perm> {
        let (value, at) = self.expression()?;
        value.into_perm(at)
    }

    pub fn expression(&mut self) -> Parsed<Located> {
        let start = self.s.token_start();
        if self.nesting == MAX_NESTING {
            return Err(Fault::too_large(start, format!("brackets nest deeper than the limit of {MAX_NESTING}")));
        }
        self.nesting += 1;
        let value = self.product(start);
        self.nesting -= 1;
        Ok((value?, start))
    }

    /// Takes an operator if it comes next, and otherwise leaves even the blanks.
    fn operator(&mut self, operator: u8) -> bool {
        let start = self.s.at;
        let found = self.s.peek() == Some(operator) && !self.s.rest().starts_with(b"/*");
        self.s.at = if found { self.s.at + 1 } else { start };
        found
    }

    fn product(&mut self, start: usize) -> Parsed<Value> {
        let mark = self.s.budget;
        let mut left = self.power()?;
        while let Some(operator) = [b'*', b'/'].into_iter().find(|&operator| self.operator(operator)) {
            let at = self.s.token_start();
            left = match (left, self.power()?) {
                (Value::Integer(a), Value::Integer(b)) if operator == b'*' => integer(a.checked_mul(b)),
                (Value::Integer(_) | Value::Other, Value::Integer(_) | Value::Other) => Value::Other,
                (left, right) => {
                    let (left, right) = (left.into_perm(start)?, right.into_perm(at)?);
                    self.s.check_arithmetic(right.degree())?;
                    let product = self.s.product(&left, &if operator == b'/' { right.inverse() } else { right })?;
                    self.s.budget = mark;
                    self.held(product)?
                }
            };
        }
        Ok(left)
    }

    /// A power or a conjugate. As in GAP, `a^b^c` needs brackets.
    fn power(&mut self) -> Parsed<Value> {
        let (mark, start) = (self.s.budget, self.s.token_start());
        if self.operator(b'-') {
            return match self.expression()? {
                (Value::Integer(value), _) => Ok(integer(value.checked_neg())),
                (other, at) => Err(other.mismatch("an integer", at)),
            };
        }
        let base = self.selection()?;
        if !self.operator(b'^') {
            return Ok(base);
        }
        let at = self.s.token_start();
        let result = match (base, self.exponent()?) {
            (Value::Perm(base), Value::Integer(exponent)) => {
                self.s.check_arithmetic(base.degree())?;
                base.pow(exponent)
            }
            (Value::Perm(base), Value::Perm(by)) => {
                self.s.check_arithmetic(base.degree().max(by.degree()))?;
                base.conjugate(&by)
            }
            (Value::Perm(_), other) => return Err(other.mismatch("a permutation or an integer below 2^63", at)),
            (Value::Integer(base), Value::Integer(exponent)) => {
                return Ok(integer(u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent))));
            }
            (other, _) => return Err(other.mismatch("a permutation before `^`", start)),
        };
        self.s.budget = mark;
        self.held(result)
    }

    /// What follows `^`, where a sign binds tightly and `(2)` is an integer.
    fn exponent(&mut self) -> Parsed<Value> {
        let negative = self.s.eat("-");
        let start = self.s.token_start();
        let mut ahead = self.s.fork();
        let value = if ahead.eat("(") && ahead.number("an exponent").is_ok() && !ahead.sees(",") && !ahead.sees_digit()
        {
            self.bracketed()?
        } else {
            self.selection()?
        };
        match value {
            Value::Integer(exponent) if negative => Ok(integer(exponent.checked_neg())),
            other if negative => Err(other.mismatch("an integer", start)),
            value => Ok(value),
        }
    }

    /// A value, or a member of it: `list[2]`, `G.1`, and Magma's `G!(1,2)`.
    fn selection(&mut self) -> Parsed<Value> {
        let start = self.s.token_start();
        let value = self.primary()?;
        let index = match value {
            Value::Perms(_) if self.operator(b'[') => {
                let index = self.integer()?;
                self.s.expect("]").map(|()| index)?
            }
            Value::Group(_) if self.operator(b'.') => i64::from(self.s.bounded("the number of a generator")?),
            _ => match value.degree() {
                Some(degree) if self.s.dialect == Dialect::Magma && self.operator(b'!') => {
                    let at = self.s.token_start();
                    let member = (self.primary()?, at);
                    return magma::element(self.s, member, degree).map(Value::Perm);
                }
                _ => return Ok(value),
            },
        };
        let members = match &value {
            Value::Perms(perms) => perms.as_slice(),
            Value::Group(record) => &record.generators,
            _ => &[],
        };
        let member = usize::try_from(index).ok().and_then(|index| members.get(index.checked_sub(1)?));
        let missing = || Fault::syntax(start, format!("expected an index from 1 to {}, got {index}", members.len()));
        member.cloned().map(Value::Perm).ok_or_else(missing)
    }

    fn primary(&mut self) -> Parsed<Value> {
        let magma = self.s.dialect == Dialect::Magma;
        // Magma's backslash only promises that literal integers follow.
        if magma && (self.s.sees("\\[") || self.s.sees("\\(")) {
            self.s.expect("\\")?;
        }
        let start = self.s.token_start();
        match self.s.byte() {
            Some(b'(') => {
                let mut ahead = Scanner { at: start + 1, ..self.s.fork() };
                if ahead.sees_digit() || ahead.sees(")") || ahead.sees("[...]") {
                    return self.s.perm_in_cycles(1, self.across_lines).map(Value::Perm);
                }
                self.bracketed()
            }
            Some(b'[') => self.list(start),
            Some(b'0'..=b'9') => Ok(integer(self.s.number("an integer")?.try_into().ok())),
            Some(b'"') => self.s.string().map(|_| Value::Other),
            Some(b'<') => Err(self.s.expected("generators (a description in `<…>` holds none; use Print to get them)")),
            _ => {
                let Some(name) = self.s.word() else { return Err(self.s.expected("a permutation, a list or a group")) };
                match self.names.get(&name) {
                    Some(value) => Ok(value.clone()),
                    None if matches!(&*name, "true" | "false") => Ok(Value::Other),
                    None if magma => magma::call(self, &name, start),
                    None => gap::call(self, &name, start),
                }
            }
        }
    }

    fn bracketed(&mut self) -> Parsed<Value> {
        self.s.expect("(")?;
        let (value, _) = self.expression()?;
        self.s.expect(")").map(|()| value)
    }

    fn list(&mut self, start: usize) -> Parsed<Value> {
        // A list of literal points is the case that has to be fast. Any other list is read again from its start.
        let mark = self.s.budget;
        self.s.at = start + 1;
        let points = self.s.list(true)?;
        if self.s.eat("]") {
            return Ok(Value::Points(Rc::new(points), start));
        }
        drop(points);
        (self.s.at, self.s.budget) = (start + 1, mark);

        let mut members = Vec::new();
        while !self.s.eat("]") {
            self.s.budget.hold(OVERHEAD)?;
            members.push(self.expression()?);
            if self.s.eat("..") {
                return self.range(&members, start);
            }
            self.s.after_item("]")?;
        }
        Value::list(self.s, members, start)
    }

    /// The rest of `[first .. last]` or `[first, second .. last]`, after the dots.
    fn range(&mut self, head: &[Located], start: usize) -> Parsed<Value> {
        let (first, step) = match *head {
            [(Value::Integer(first), _)] => (first, 1),
            [(Value::Integer(first), _), (Value::Integer(second), _)] => (first, second.saturating_sub(first)),
            _ => return Err(Fault::syntax(start, "expected one or two integers before `..`, got another list")),
        };
        let last = self.integer()?;
        self.s.expect("]")?;
        Ok(Value::Points(Rc::new(range(self.s, first, step, last, start)?), start))
    }

    pub fn integer(&mut self) -> Parsed<i64> {
        match self.expression()? {
            (Value::Integer(value), _) => Ok(value),
            (other, at) => Err(other.mismatch("an integer", at)),
        }
    }

    /// Evaluates the arguments of a call, with their brackets.
    pub fn arguments(&mut self) -> Parsed<Vec<Located>> {
        self.s.expect("(")?;
        let mut arguments = Vec::new();
        while !self.s.eat(")") {
            self.s.budget.hold(OVERHEAD)?;
            arguments.push(self.expression()?);
            self.s.after_item(")")?;
        }
        Ok(arguments)
    }

    /// Evaluates the one argument of a call, with its brackets.
    pub fn argument(&mut self) -> Parsed<Located> {
        self.s.expect("(")?;
        let argument = self.expression()?;
        self.s.expect(")").map(|()| argument)
    }

    /// Skips to the first `end` outside brackets, strings and comments, and leaves it.
    pub fn skip_to(&mut self, end: u8) -> Parsed<()> {
        let mut open = 0usize;
        loop {
            match self.s.peek() {
                Some(byte) if byte == end && open == 0 => return Ok(()),
                Some(b'"') => {
                    self.s.string()?;
                    continue;
                }
                Some(b'(' | b'[') => open += 1,
                Some(b')' | b']') if open > 0 => open -= 1,
                None | Some(b')' | b']' | b';') => return Err(self.s.expected(&format!("`{}`", char::from(end)))),
                Some(b'/') if self.s.rest().starts_with(b"/*") => return Err(self.s.expected("`*/`")),
                Some(_) => {}
            }
            self.s.at += 1;
        }
    }

    /// A permutation that arithmetic gave, counted as held.
    pub fn held(&mut self, perm: Perm) -> Parsed<Value> {
        self.s.budget.hold_points(perm.degree())?;
        Ok(Value::Perm(perm))
    }
}

/// An integer that may have overflowed. Such a number can be an order, but not a point or an exponent.
fn integer(value: Option<i64>) -> Value {
    value.map_or(Value::Other, Value::Integer)
}

/// Whether a function of either language only prints, asks or annotates, so that a call can be passed over.
/// Any other unknown function might build or change the group, and is refused.
pub(super) fn is_query(name: &str) -> bool {
    const QUERIES: [&str; 16] = [
        "Print",
        "Display",
        "View",
        "Size",
        "Order",
        "Degree",
        "Length",
        "Factors",
        "FactoredOrder",
        "Orbits",
        "NrMovedPoints",
        "LargestMovedPoint",
        "StructureDescription",
        "LoadPackage",
        "SetName",
        "SetSize",
    ];
    QUERIES.contains(&name) || name.strip_prefix("Is").is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

/// The fault of a name that is neither assigned nor known.
pub(super) fn unknown(s: &Scanner, name: &str, at: usize) -> Box<Fault> {
    if s.sees("(") || s.sees("<") {
        Fault::syntax(at, format!("expected a group given by its generators, got a call of `{name}`"))
    } else {
        Fault::syntax(at, format!("expected a permutation, a group or a name that was assigned, got `{name}`"))
    }
}
