//! Statements: evaluated where that is possible, and otherwise passed over at the cost of the names they may change.

use super::changes::Skimmed;
use super::choice::{Candidate, Subject};
use super::grammar::among;
use super::script::Script;
use super::skim::skim;
use super::value::{Located, Shape, Value};
use crate::io::Format;
use crate::io::scan::{Fault, Kind, Parsed};

/// How a statement ended, for making sense of what a session prints after it.
#[derive(Clone, Default)]
pub enum Outcome {
    #[default]
    Evaluated,
    /// It was passed over. It assigned or showed this name, if it had one.
    Skimmed(Option<String>),
}

impl Script<'_, '_> {
    /// Takes one statement, which `evaluate` tries first. That changes no name unless it succeeds.
    pub fn statement(&mut self, evaluate: fn(&mut Script) -> Parsed<()>) -> Parsed<Outcome> {
        let (start, mark) = (self.s.token_start(), self.s.budget);
        (self.asked, self.built) = (None, false);
        let fault = match evaluate(self) {
            Ok(()) => return Ok(Outcome::Evaluated),
            Err(fault) if fault.is_fatal() => return Err(fault),
            Err(fault) => fault,
        };
        let mark = if self.asked.is_some() { self.s.budget } else { mark };
        (self.s.at, self.s.budget) = (start, mark);
        let names = &self.names;
        let skimmed = match skim(self.s, &self.language.grammar, &|name| names.get(name).is_some()) {
            Ok(skimmed) => skimmed,
            // A statement without an end may hide anything.
            Err(open) if open.is_fatal() || matches!(fault.kind, Kind::Unknown(_)) || fault.at < start => {
                return Err(open);
            }
            Err(_) => return Err(fault),
        };
        self.s.budget = mark;
        let (grammar, mut ahead) = (&self.language.grammar, self.s.fork_at(start));
        let word = ahead.word();
        let fault = if skimmed.defines || word.as_ref().is_some_and(|word| among(grammar.blocks, word)) {
            Fault::unknown(start, "expected a group outside loops, branches and functions, which are not run")
        } else {
            fault
        };
        let name = word.filter(|_| ahead.at_line_end() || ahead.sees(grammar.assign) || ahead.sees(";"));
        self.weigh(&skimmed, &fault, name.as_deref(), start);
        self.names.forget(&mut self.s.budget, &skimmed, self.language.grammar.shares_lists, &fault, start)?;
        self.choice.first_fault.get_or_insert(fault);
        Ok(Outcome::Skimmed(name))
    }

    /// Notes what a statement that was not evaluated means for the choice of the group.
    fn weigh(&mut self, skimmed: &Skimmed, fault: &Fault, name: Option<&str>, at: usize) {
        let is_group = |name: &str| self.names.get(name).is_some_and(|value| value.degree().is_some());
        let may_be_group =
            |name: &str| is_group(name) || self.names.get(name).is_some_and(|value| value.known().is_err());
        let head = skimmed.head.as_deref().unwrap_or_default();
        let asks = self.language.grammar.is_query(head);
        let assigns = skimmed.now.uses.values().any(|used| used.assignments > 0) && !skimmed.defines;
        let mut ahead = self.s.fork_at(at);
        let is_bare = ahead.word().is_none() && matches!(ahead.peek(), Some(b'(' | b'[' | b'{' | b'<'));
        let is_list =
            is_bare && ahead.byte() == Some(b'[') || ahead.eat(self.language.grammar.assign) && ahead.sees("[");

        // A function such as `MathieuGroup` gives a group of its own, unless it is handed what may be one.
        let from_library = (head.ends_with("Group") || head.ends_with("_group"))
            && !among("FreeGroup free_group", head)
            && !skimmed.now.uses.iter().any(|(name, used)| used.mentions > used.assignments && may_be_group(name));
        let replaces = skimmed.assigns && !asks && name.is_some_and(is_group);
        let after_list = self.choice.last.as_ref().is_some_and(|last| !last.is_group);
        let unknown = || match name.filter(|_| skimmed.assigns) {
            Some(name) => Subject::Name(name.into()),
            None => Subject::Value(Err(Box::new(fault.clone()))),
        };

        if let Some((group, start)) = self.asked.take().filter(|_| asks) {
            // GAP's `Size(Group(…))` stands for its group.
            let outermost = memchr::memchr_iter(b'(', &self.s.text[at..start]).count() == 1;
            let direct = self.language.format == Format::Gap && outermost && group.is_ok();
            let candidate = Candidate { subject: Subject::Value(group), at: start, is_group: true };
            if direct && self.s.fork_at(start).sees("Group") {
                self.choice.offer(candidate)
            } else {
                self.choice.offer_aside(candidate)
            }
            if skimmed.builders > 1 {
                self.choice.pass_over(at);
            }
        } else if skimmed.builds && !asks
            || skimmed.assigns && from_library
            || replaces
            || after_list && skimmed.builders > 0
        {
            self.choice.offer(Candidate { subject: unknown(), at, is_group: true });
        } else if after_list && is_list && self.holds_cycle(at) {
            self.choice.offer(Candidate { subject: unknown(), at, is_group: false });
        } else if assigns && !asks || is_bare || skimmed.builders > 0 || from_library || skimmed.now.loads {
            self.choice.doubt.get_or_insert_with(|| Box::new(fault.clone()));
            self.choice.pass_over(at);
        } else if skimmed.defines_builder {
            self.choice.pass_over(at);
        }
    }

    /// Whether the text from `start` to the cursor holds what looks like a cycle.
    fn holds_cycle(&self, start: usize) -> bool {
        let opens_cycle = |at: usize| self.s.fork_at(start + at + 1).sees_digit();
        memchr::memchr_iter(b'(', &self.s.text[start..self.s.at]).any(opens_cycle)
    }

    /// Takes the end of a statement. A `;` may be missing at the end of the text, unless the statement is `open`.
    pub fn end_statement(&mut self, open: bool) -> Parsed<()> {
        if !self.language.grammar.ends_at_line_end() {
            return if open || self.s.peek().is_some() { self.s.expect(";") } else { Ok(()) };
        }
        if self.s.at_line_end() || self.s.eat(";") { Ok(()) } else { Err(self.s.expected("the end of the statement")) }
    }

    /// Takes the names or the field before the sign of an assignment, and the sign, if they come next.
    pub fn targets(&mut self) -> Vec<String> {
        /// More names than this are not unpacked.
        const MOST: usize = 1 << 10;
        let assign = self.language.grammar.assign;
        let targets = self.s.attempt(|s| {
            let mut names = vec![s.word()?];
            if let Some(sign @ (b'.' | b'`')) = s.byte().filter(|_| assign == ":=") {
                s.at += 1;
                names[0] = format!("{}{}{}", names[0], char::from(sign), s.word()?);
            } else {
                while s.peek_in_line() == Some(b',') && names.len() < MOST && s.eat(",") {
                    names.push(s.word()?);
                }
            }
            (!(assign == "=" && s.at_line_end()) && s.eat(assign) && s.byte() != Some(b'=')).then_some(names)
        });
        targets.unwrap_or_default()
    }

    /// Evaluates an expression, or an assignment to a name, to several, or to a field.
    pub fn assignment(script: &mut Script) -> Parsed<()> {
        let targets = script.targets();
        let mut values = vec![script.expression()?];
        while values.len() < targets.len() && script.operator(",") {
            values.push(script.expression()?);
        }
        let count = values.len();
        if let Some((list, at)) = values.pop_if(|_| targets.len() > 1 && count == 1) {
            if list.length() != Some(targets.len()) || list.shape() == Some(Shape::Set) {
                return Err(list.mismatch("a value for each name", at));
            }
            values.extend(list.members("a list", at)?);
        }
        if values.len() < targets.len() {
            return Err(script.s.expected("a value for each name"));
        }
        // Further cycles of an assigned permutation may have been cut off.
        script.end_statement(!targets.is_empty() && matches!(values[0].0, Value::Perm(_)))?;
        let mut targets = targets.into_iter();
        for value in values {
            script.assign(targets.next(), value)?;
            script.built = false;
        }
        Ok(())
    }

    /// Takes note of the value of a statement, and of the name or field that it is assigned to.
    pub fn assign(&mut self, target: Option<String>, (value, at): Located) -> Parsed<()> {
        let budget = &mut self.s.budget;
        match target.as_deref().map(|target| (target, target.split_once(['.', '`']))) {
            Some((name, None)) => self.names.set(budget, name, value.clone())?,
            Some((path, Some((root, key)))) => {
                let is_attribute = path.contains('`');
                match self.names.get(root) {
                    Some(owner) if is_attribute && owner.degree().is_some() => return Ok(()),
                    Some(owner) if owner.known().is_ok() || !is_attribute => {}
                    _ => {
                        let record = Value::list(budget, Shape::Record, [], at)?;
                        self.names.set(budget, root, record)?;
                    }
                }
                self.names
                    .get(root)
                    .into_iter()
                    .try_for_each(|owner| owner.set_field(budget, key, (value.clone(), at)))?;
            }
            None => {}
        }
        // A statement that only shows a name offers that name.
        let shown = || {
            let mut ahead = self.s.fork_at(at);
            let name = ahead.word().filter(|name| self.names.get(name).is_some());
            name.filter(|_| ahead.at_line_end() || ahead.sees(";"))
        };
        let name = target.or_else(shown);
        self.offer(name, value, at)
    }

    fn offer(&mut self, name: Option<String>, value: Value, at: usize) -> Parsed<()> {
        let gives_group = |value: &Value| value.degree().is_some() || value.is_perms();
        if let Value::Perm(perm) = value {
            return self.s.budget.append(&mut self.choice.loose, perm);
        }
        // A new record stands for its last field that is a group or a list of permutations.
        let keys = if self.is_named(at) { Vec::new() } else { value.keys() };
        let field =
            keys.into_iter().rev().find_map(|key| value.field(&key).filter(gives_group).map(|field| (key, field)));
        let (name, value) = match field {
            Some((key, field)) => (name.map(|name| format!("{name}.{key}")), field),
            None => (name, value),
        };
        // OSCAR gives a subgroup as the first of a pair.
        let first =
            value.member(0).filter(|(first, _)| first.degree().is_some() && self.language.format == Format::Oscar);
        let (name, value) = match first.filter(|_| value.shape() == Some(Shape::Tuple)) {
            Some((group, _)) => (None, group),
            None => (name, value),
        };
        // In Sage, a list of tuples or strings may be generators or anything else.
        let is_coded = |(first, _): Located| first.shape().is_some() || matches!(first, Value::Text(_));
        let may_give = self.language.format == Format::Sage
            && value.shape() == Some(Shape::Sequence)
            && value.member(0).is_some_and(is_coded);
        let (is_group, is_given) = (value.degree().is_some(), gives_group(&value));
        // The generators of a group come as a tuple or a set, and say less than the group does.
        let is_aside = !is_given || !is_group && value.shape() != Some(Shape::Sequence);
        let candidate = Candidate { subject: name.map_or(Subject::Value(Ok(value)), Subject::Name), at, is_group };
        let has_group = self.choice.last.as_ref().is_some_and(|last| last.is_group);
        match (is_given || may_give, is_aside && has_group) {
            (true, false) => self.choice.offer(candidate),
            (false, _) if self.built => {
                let fault = Fault::unknown(at, "expected one group, got a value that holds groups");
                self.choice.offer_aside(Candidate { subject: Subject::Value(Err(fault)), at, is_group: true });
            }
            _ => {}
        }
        Ok(())
    }

    /// Evaluates the rest of a statement that appends a value, or `all` the members of one, to the list of a name.
    /// The cursor is before the value, and `close` follows that.
    pub fn append(&mut self, name: &str, all: bool, close: &str) -> Parsed<()> {
        let (value, at) = if close.is_empty() { self.expression()? } else { self.inner()? };
        if !close.is_empty() {
            self.s.expect(close)?;
        }
        self.end_statement(false)?;
        let list = self.names.get(name).ok_or_else(|| Fault::unknown(at, format!("expected a list in `{name}`")))?;
        if list.known()?.shape() != Some(Shape::Sequence) || all && value.shape() == Some(Shape::Set) {
            return Err(list.mismatch("a list that can grow", at));
        }
        let (budget, mut copy) = (&mut self.s.budget, None);
        if list.is_shared() && !self.language.grammar.shares_lists {
            copy = Some(Value::list(budget, Shape::Sequence, list.members("a list", at)?, at)?);
        }
        let grown = copy.as_ref().unwrap_or(list);
        if all {
            value.members("a list", at)?.try_for_each(|member| grown.push(budget, member))?;
        } else {
            grown.push(budget, (value, at))?;
        }
        let grown = grown.clone();
        self.names.set(budget, name, grown.clone())?;
        if self.choice.last.as_ref().is_some_and(|last| last.is_group) {
            return Ok(());
        }
        self.offer(Some(name.into()), grown, at)
    }

    /// Takes note of a group that a session has printed after a statement. It is the value of a name that was passed
    /// over there, and otherwise an echo or the answer to a question.
    pub fn answer(&mut self, after: Outcome, (group, at): Located) -> Parsed<()> {
        match after {
            Outcome::Skimmed(Some(name)) => self.assign(Some(name), (group, at))?,
            Outcome::Evaluated if self.choice.last.is_some() => {}
            _ => {
                self.choice.offer_aside(Candidate { subject: Subject::Value(Ok(group)), at, is_group: true });
                self.choice.answer = Some(at);
            }
        }
        Ok(())
    }

    /// Notes that the text at `at` may hold a group that cannot be read, for this reason.
    pub fn doubt(&mut self, fault: Box<Fault>, at: usize) {
        self.choice.offer_aside(Candidate { subject: Subject::Value(Err(fault)), at, is_group: true });
    }

    pub fn has_group(&self) -> bool {
        self.choice.last.is_some()
    }
}
