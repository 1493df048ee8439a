//! The state of a script, and the seam at which each language adds what is its own.

use std::rc::Rc;

use super::arithmetic::natural_generators;
use super::choice::{Choice, Subject};
use super::grammar::Grammar;
use super::names::Names;
use super::value::{Located, Value};
use crate::Perm;
use crate::io::scan::{Base, CYCLE_END, Dialect, Fault, OVERHEAD, Parsed, Scanner, check_not_run_together};
use crate::io::{Format, Origin, Record};

/// A language: its grammar, and the parts of its expressions that the others do not share.
pub struct Language {
    pub format: Format,
    pub dialect: Dialect,
    pub grammar: Grammar,
    /// The signs of a power. Without any, permutations have no operators at all.
    pub powers: &'static [&'static str],
    /// Evaluates the literal at the cursor, if it is of a form that only this language has.
    pub literal: fn(&mut Script) -> Parsed<Option<Value>>,
    /// Evaluates the rest of a call of a function that the script has not assigned, given its name and its offset.
    pub call: fn(&mut Script, &str, usize) -> Parsed<Value>,
    /// Evaluates an index, a field, a method or a coercion after a value and its offset, if one follows.
    pub suffix: fn(&mut Script, &Value, usize) -> Parsed<Option<Value>>,
    /// Evaluates what binds less tightly than a sum.
    pub infix: fn(&mut Script, Located) -> Parsed<Value>,
    /// The permutation that a value stands for where one is needed.
    pub element: fn(&mut Script, Located) -> Parsed<Perm>,
}

/// An evaluator, with what the statements so far have left behind.
pub struct Script<'s, 'a> {
    pub s: &'s mut Scanner<'a>,
    pub language: &'static Language,
    pub base: Base,
    /// Whether cycles on successive lines are one permutation.
    pub across_lines: bool,
    pub names: Names,
    pub(super) choice: Choice,
    /// The group that the statement at hand asks about, where it is written out within the question.
    pub(super) asked: Option<(Parsed<Value>, usize)>,
    /// Whether the statement at hand has built a group.
    pub(super) built: bool,
    pub(super) nesting: usize,
}

impl<'s, 'a> Script<'s, 'a> {
    /// An evaluator that leaves the scanner's dialect as it is.
    pub fn within(s: &'s mut Scanner<'a>, language: &'static Language) -> Self {
        let (names, choice, asked, built, nesting) = Default::default();
        Self { s, language, base: 1, across_lines: true, names, choice, asked, built, nesting }
    }

    /// An evaluator for a whole text in the language.
    pub fn new(s: &'s mut Scanner<'a>, language: &'static Language) -> Self {
        s.dialect = language.dialect;
        Self::within(s, language)
    }

    /// A permutation, or one number in brackets.
    pub fn strict_element(script: &mut Script, (value, at): Located) -> Parsed<Perm> {
        match value {
            Value::Perm(perm) => Ok(perm),
            Value::Bracketed(point) => {
                let cycle = [point | CYCLE_END];
                check_not_run_together(&cycle, at)?;
                script.s.perm_from_cycles(&cycle, script.base, at)
            }
            other => Err(other.mismatch("a permutation", at)),
        }
    }

    pub fn element(&mut self, value: Located) -> Parsed<Perm> {
        (self.language.element)(self, value)
    }

    /// Appends a generator, which counts as held.
    pub fn add_generator(&mut self, generators: &mut Vec<Perm>, perm: Perm) -> Parsed<()> {
        // What a group keeps for each generator is counted here, since a short text can repeat one millions of times.
        self.s.budget.hold(OVERHEAD)?;
        self.s.budget.append(generators, perm)
    }

    /// The permutations that these values stand for.
    pub fn elements(&mut self, values: impl IntoIterator<Item = Located>) -> Parsed<Vec<Perm>> {
        let mut perms = Vec::new();
        for value in values {
            let perm = self.element(value)?;
            self.add_generator(&mut perms, perm)?;
        }
        Ok(perms)
    }

    /// Whether the expression at `at` starts with a name that the script has assigned.
    pub fn is_named(&self, at: usize) -> bool {
        self.s
            .fork_at(at)
            .word()
            .and_then(|word| self.names.get(&word))
            .is_some_and(|value| !matches!(value, Value::Builtin(_)))
    }

    /// The generators of a group, or the members of a list.
    pub fn generators(&mut self, value: &Value, at: usize) -> Parsed<Vec<Perm>> {
        match value {
            Value::Natural { points, alternating } => natural_generators(self.s, points, *alternating, at),
            Value::Group(record) => self.elements(record.generators.iter().map(|perm| (Value::Perm(perm.clone()), at))),
            list => self.elements(list.members("a list of permutations", at)?),
        }
    }

    /// The generators that a group was given. Languages differ on those of the natural groups.
    pub fn given_generators(group: &Value, at: usize) -> Parsed<Rc<Record>> {
        match group {
            Value::Group(record) => Ok(Rc::clone(record)),
            Value::Natural { .. } => {
                Err(Fault::unknown(at, "expected a group given by its generators, got a named one"))
            }
            other => Err(other.mismatch("a group", at)),
        }
    }

    /// A new group on at least `degree` points.
    pub fn group(&mut self, generators: Vec<Perm>, degree: usize) -> Parsed<Value> {
        self.built = true;
        self.s.budget.hold(2 * OVERHEAD).map(|()| Value::group(generators, degree))
    }

    /// A permutation that arithmetic gave, counted as held.
    pub fn held(&mut self, perm: Perm) -> Parsed<Value> {
        self.s.budget.hold_perm(&perm)?;
        Ok(Value::Perm(perm))
    }

    /// Whether a statement that was not evaluated has been passed over.
    pub fn has_skimmed(&self) -> bool {
        self.choice.first_fault.is_some()
    }

    /// The group of the name to `pick`; or else the last group or list of permutations; or else the group that all
    /// other permutations generate.
    pub fn finish(&mut self, pick: Option<&str>) -> Parsed<Record> {
        let mut origin = Origin::new(self.language.format, self.base);
        let end = self.s.text.trim_ascii_end().len();
        let (subject, at) = match (pick, self.choice.last.take()) {
            (Some(name), _) => (Subject::Name(name.into()), end),
            (None, Some(last)) => (last.subject, last.at),
            (None, None) => return self.loose_group(origin),
        };
        let value = match subject {
            Subject::Value(value) => value,
            Subject::Name(name) => {
                let missing = || Fault::syntax(at, format!("expected an assignment to `{name}`, got none"));
                let value = self.names.get_path(&name).ok_or_else(missing);
                origin.picked = Some(name);
                value
            }
        };
        let taken = origin.picked.as_deref();
        let record = value.and_then(|value| self.record(&value, at, pick.is_some()));
        let record = record.map_err(|fault| fault.with_hint(&self.choice.others(taken)))?;
        if pick.is_none() {
            origin.notes = self.choice.notes(self.s.text, taken, at);
        }
        Ok(record.with_origin(origin))
    }

    fn record(&mut self, value: &Value, at: usize, picked: bool) -> Parsed<Record> {
        let has_elements = !picked && !self.choice.loose.is_empty() && self.language.format != Format::Gap;
        match value.known()? {
            Value::Natural { .. } if has_elements => Err(Fault::syntax(
                at,
                "expected one group, got this one and elements after it, whose group has no name",
            )),
            list if list.length() == Some(0) => {
                Err(Fault::syntax(at, "expected generators, got a list that ends up empty"))
            }
            Value::Perm(perm) if picked => Ok(Record::new(vec![perm.clone()])),
            Value::Group(record) if self.s.budget.check(size_of_val(&record.generators[..])).is_ok() => {
                Ok(Record::clone(record))
            }
            _ => Ok(Record::new(self.generators(value, at)?).widened(value.degree().unwrap_or(0))),
        }
    }

    fn loose_group(&mut self, mut origin: Origin) -> Parsed<Record> {
        let perms = std::mem::take(&mut self.choice.loose);
        if let Some(fault) = self.choice.doubt.take() {
            return Err(fault);
        }
        if perms.is_empty() {
            return Err(self.choice.first_fault.clone().unwrap_or_else(|| self.s.expected("a group or permutations")));
        }
        if perms.len() > 1 {
            origin.notes.push(format!("it builds no group, so its {} permutations are the generators", perms.len()));
        }
        Ok(Record::new(perms).with_origin(origin))
    }
}
