//! The parts from which a language puts its lists and calls together.

use super::grammar::among;
use super::script::Script;
use super::value::{Located, Shape, Value};
use crate::Perm;
use crate::io::scan::{Dialect, Fault, OVERHEAD, Parsed, end_cycle};

impl Script<'_, '_> {
    /// Takes the bracket at the cursor and the list of literal points that `close` ends, if it is one. This is the
    /// case that has to be fast; any other list is read again from its start.
    pub fn literal_points(&mut self, shape: Shape, close: &str) -> Parsed<Option<Value>> {
        let (start, mut ahead) = (self.s.at, self.s.fork_at(self.s.at + 1));
        match ahead.list(true) {
            Ok(points) if ahead.eat(close) => {
                *self.s = ahead;
                self.s.budget.hold(OVERHEAD).map(|()| Some(Value::points(shape, points, start)))
            }
            Err(fault) if fault.is_fatal() || fault.is_syntax() => Err(fault),
            _ => Ok(None),
        }
    }

    /// Evaluates the list whose bracket is at the cursor and that `close` ends.
    pub fn list(&mut self, shape: Shape, close: &str) -> Parsed<Value> {
        if let Some(points) = self.literal_points(shape, close)? {
            return Ok(points);
        }
        let list = Value::list(&mut self.s.budget, shape, [], self.s.at)?;
        self.s.at += 1;
        self.members_into(&list, close).map(|()| list)
    }

    /// Appends members up to the closing bracket, which it takes.
    pub fn members_into(&mut self, list: &Value, close: &str) -> Parsed<()> {
        while !self.s.eat(close) {
            let member = self.inner()?;
            list.push(&mut self.s.budget, member)?;
            self.s.after_item(close)?;
        }
        Ok(())
    }

    /// Evaluates an expression within brackets, which may therefore span lines.
    pub fn inner(&mut self) -> Parsed<Located> {
        if self.nesting > 0 { self.expression() } else { self.nested(|script| Ok(script.expression()?.0)) }
    }

    /// Evaluates the arguments of a call, with their brackets.
    pub fn arguments(&mut self) -> Parsed<Vec<Located>> {
        let (open, close) = if self.s.dialect == Dialect::Wolfram { ("[", "]") } else { ("(", ")") };
        self.s.expect(open)?;
        let mut arguments = Vec::new();
        while !self.s.eat(close) {
            let argument = self.inner()?;
            self.s.budget.append(&mut arguments, argument)?;
            self.s.after_item(close)?;
        }
        Ok(arguments)
    }

    /// Evaluates the arguments of a call that has to have exactly `N`.
    pub fn exactly<const N: usize>(&mut self) -> Parsed<[Located; N]> {
        let start = self.s.token_start();
        let wrong = |found: Vec<_>| {
            Fault::unknown(start, format!("expected {N} in the brackets, got {} arguments", found.len()))
        };
        self.arguments()?.try_into().map_err(wrong)
    }

    /// Evaluates the index after a list or group, and its closing bracket. The first member has the index `first`.
    pub fn index(&mut self, value: &Value, first: i64, close: &str, at: usize) -> Parsed<Value> {
        let index = self.integer()?;
        self.s.expect(close)?;
        Self::member(value, index, first, at)
    }

    /// The member of a sequence, or the generator of a group, with this index.
    pub fn member(value: &Value, index: i64, first: i64, at: usize) -> Parsed<Value> {
        let position =
            index.checked_sub(first).and_then(|position| usize::try_from(position).ok()).unwrap_or(usize::MAX);
        let (member, length) = match value.shape() {
            Some(Shape::Sequence | Shape::Tuple) => (value.member(position).map(|member| member.0), value.length()),
            _ => {
                let generators = &Self::given_generators(value, at)?.generators;
                (generators.get(position).cloned().map(Value::Perm), Some(generators.len()))
            }
        };
        let last = length.unwrap_or(0) as i64 + first - 1;
        member.ok_or_else(|| Fault::syntax(at, format!("expected an index from {first} to {last}, got {index}")))
    }

    /// Joins sequences.
    pub fn concatenation(&mut self, lists: &[Located], start: usize) -> Parsed<Value> {
        let shape = lists.first().and_then(|list| list.0.shape()).filter(|&shape| shape == Shape::Tuple);
        let joined = Value::list(&mut self.s.budget, shape.unwrap_or(Shape::Sequence), [], start)?;
        for (list, at) in lists {
            if list.shape() == Some(Shape::Set) {
                return Err(list.mismatch("a sequence", *at));
            }
            list.members("a list", *at)?.try_for_each(|member| joined.push(&mut self.s.budget, member))?;
        }
        Ok(joined)
    }

    /// The generators of a group as a list of this shape.
    pub fn generator_list(&mut self, generators: &[Perm], shape: Shape, at: usize) -> Parsed<Value> {
        Value::list(&mut self.s.budget, shape, generators.iter().map(|perm| (Value::Perm(perm.clone()), at)), at)
    }

    /// Appends the cycle that a list of points stands for to a flat list of cycles.
    pub fn append_cycle(&mut self, points: &mut Vec<u32>, (cycle, at): Located) -> Parsed<()> {
        let (before, mark) = (points.len(), self.s.budget);
        let cycle = match cycle {
            Value::Bracketed(point) => vec![point],
            _ => cycle.into_points(&mut self.s.budget, at)?.0,
        };
        self.s.budget.grow(points, cycle.len())?;
        points.extend(cycle);
        end_cycle(points, before);
        self.s.budget = mark;
        Ok(())
    }

    /// The flat list of the cycles that a list of lists of points stands for.
    pub fn listed_cycles(&mut self, list: &Value, at: usize) -> Parsed<Vec<u32>> {
        let mut points = Vec::new();
        list.members("a list of cycles", at)?.try_for_each(|cycle| self.append_cycle(&mut points, cycle))?;
        Ok(points)
    }

    /// The permutation with this list of images.
    pub fn images(&mut self, (list, at): Located) -> Parsed<Perm> {
        let (images, start) = list.into_points(&mut self.s.budget, at)?;
        self.s.perm_from_images(images, self.base, start)
    }

    /// Evaluates the argument of a call, and inverts it.
    pub fn inverse(&mut self) -> Parsed<Value> {
        let [perm] = self.exactly()?;
        let perm = self.element(perm)?;
        self.s.budget.hold_perm(&perm).map(|()| Value::Perm(perm.inverse()))
    }

    pub fn commutator(&mut self, [a, b]: [Located; 2]) -> Parsed<Value> {
        let (a, b) = (self.element(a)?, self.element(b)?);
        self.s.check_arithmetic(a.degree().max(b.degree()))?;
        self.held(a.commutator(&b))
    }

    /// Notes the group that a question is about, where the question has it written out.
    pub fn ask_about(&mut self, group: Parsed<Value>, at: usize) {
        self.asked.get_or_insert((group, at));
    }

    /// The fault of a name at `at` that is neither assigned nor known. Where it is a query, the group that is written
    /// out as its first argument is noted.
    pub fn unknown(&mut self, name: &str, at: usize) -> Box<Fault> {
        let (grammar, mut ahead) = (&self.language.grammar, self.s.fork());
        if !matches!(ahead.peek_in_line(), Some(b'(' | b'[' | b'<')) {
            return Fault::unknown(
                at,
                format!("expected a permutation, a group or a name that was assigned, got `{name}`"),
            );
        }
        ahead.at += 1;
        let start = ahead.token_start();
        let inner = ahead.word().filter(|inner| grammar.is_query(name) && self.names.get(inner).is_none());
        if let Some(inner) = inner.filter(|inner| grammar.is_query(inner) || among(grammar.builders, inner)) {
            self.s.at = start;
            match self.expression() {
                Err(fault) if fault.is_fatal() => return fault,
                group if !grammar.is_query(&inner) => self.ask_about(group.map(|group| group.0), start),
                _ => {}
            }
        }
        Fault::unknown(at, format!("expected a group given by its generators, got a call of `{name}`"))
    }
}
