//! Which of the things that a script makes is its group, and what a person should know of that choice.

use super::value::Value;
use crate::Perm;
use crate::io::scan::{Fault, Parsed, position};

/// A message names at most this many groups.
const MOST_NAMES: usize = 6;

pub enum Subject {
    /// Whatever this name or field holds in the end.
    Name(String),
    Value(Parsed<Value>),
}

pub struct Candidate {
    pub subject: Subject,
    pub at: usize,
    /// Whether it is a group, as opposed to a list of generators.
    pub is_group: bool,
}

#[derive(Default)]
pub struct Choice {
    /// The last group or list of permutations.
    pub last: Option<Candidate>,
    /// The permutations that were the value of a statement since then.
    pub loose: Vec<Perm>,
    /// Why the first statement that may give a permutation was not evaluated, and why the first of all was not.
    pub doubt: Option<Box<Fault>>,
    pub first_fault: Option<Box<Fault>>,
    /// The offset of the last group that a session printed in answer to a question.
    pub answer: Option<usize>,
    /// Whether a candidate has displaced another, and the names of the first few.
    several: bool,
    names: Vec<String>,
    /// The first statement since the last candidate that may give another group, and their number.
    passed: Option<(usize, usize)>,
}

impl Choice {
    pub fn offer(&mut self, candidate: Candidate) {
        if let Some(last) = &self.last {
            let same = matches!((&last.subject, &candidate.subject), (Subject::Name(a), Subject::Name(b)) if a == b);
            // A list before a group is most likely its generators.
            self.several |= !same && (last.is_group || !candidate.is_group);
            if !last.is_group && candidate.is_group && !self.several {
                self.names.clear();
            }
        }
        if let Subject::Name(name) = &candidate.subject
            && self.names.len() < MOST_NAMES
            && !self.names.contains(name)
        {
            self.names.push(name.clone());
        }
        self.last = Some(candidate);
        self.loose.clear();
        self.passed = None;
    }

    /// Offers what stands within a question, or answers one. It does not displace a group that has a name.
    pub fn offer_aside(&mut self, candidate: Candidate) {
        match &self.last {
            Some(Candidate { subject: Subject::Name(_), is_group: true, .. }) => self.pass_over(candidate.at),
            _ => self.offer(candidate),
        }
    }

    /// Notes that the statement at `at` may give a group which is not taken.
    pub fn pass_over(&mut self, at: usize) {
        self.passed.get_or_insert((at, 0)).1 += 1;
    }

    /// The end of a message that names the groups other than `taken`, if there are any.
    pub fn others(&self, taken: Option<&str>) -> String {
        let names: Vec<_> = self.names.iter().map(String::as_str).filter(|&name| Some(name) != taken).collect();
        let more = if self.names.len() == MOST_NAMES { ", …" } else { "" };
        if names.is_empty() { String::new() } else { format!("; --pick takes another: {}{more}", names.join(", ")) }
    }

    /// What was open in taking the last candidate, which is `taken` by name or else written at `at`.
    pub fn notes(&self, text: &[u8], taken: Option<&str>, at: usize) -> Vec<String> {
        let line = |at| position(text, at).0 + 1;
        let mut notes = Vec::new();
        if self.several {
            notes.push(format!("the last of several groups is taken, from line {}{}", line(at), self.others(taken)));
        }
        if self.answer == Some(at) {
            notes.push(format!("the group is the answer that is printed on line {}", line(at)));
        }
        notes.extend(self.passed.map(|(first, count)| {
            let more = if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
            format!("the statement on line {}{more} may give another group, which is not taken", line(first))
        }));
        notes
    }
}
