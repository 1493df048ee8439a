//! Magma code and the permutation groups that Magma prints.

use super::Record;
use super::build::{check_degree, check_within};
use super::fault::{Fault, Parsed};
use super::scanner::{Dialect, Scanner};
use super::script::{Script, is_query, unknown};
use super::value::{Located, Value};
use crate::Perm;

pub(super) fn read(s: &mut Scanner) -> Parsed<Record> {
    s.dialect = Dialect::Magma;
    let mut script = Script::new(s);
    let mut session = false;
    while script.s.peek().is_some() {
        let start = script.s.at;
        if script.s.eat(">") {
            session = true;
        } else if script.s.eat("Permutation group") {
            let group = printed(script.s)?;
            script.note(None, (group, start))?;
        } else if session && script.s.indent().is_some() && is_short_answer(script.s.line()) {
            script.s.skip_line();
        } else if !script.s.eat(";") {
            statement(&mut script)?;
        }
    }
    if let Some((Value::Natural { .. }, at)) = script.group.as_ref().filter(|_| !script.loose.is_empty()) {
        let cause = "expected one group, got this one and elements after it; `sub<… | …>` names their group";
        return Err(Fault::syntax(*at, cause));
    }
    script.finish()
}

/// Whether a line of a session is a number or a truth value.
fn is_short_answer(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), b"true" | b"false") || line.trim_ascii().iter().all(u8::is_ascii_digit)
}

fn statement(script: &mut Script) -> Parsed<()> {
    if ["print", "printf", "quit", "exit", "#"].iter().any(|word| script.s.eat(word)) {
        return script.skip_to(b';');
    }
    let start = script.s.at;
    let target = assignment_target(script.s);
    if target.is_none() {
        script.s.at = start;
    }
    let (name, generator_names) = target.unzip();
    let (value, at) = script.expression()?;
    script.end_statement(name.is_some(), &value)?;
    if let Value::Group(record) = &value {
        for (name, perm) in generator_names.into_iter().flatten().zip(&record.generators) {
            script.note(Some(name), (Value::Perm(perm.clone()), at))?;
        }
    }
    script.note(name, (value, at))
}

/// Takes `G :=` or `G<x,y> :=`, and gives the names.
fn assignment_target(s: &mut Scanner) -> Option<(String, Vec<String>)> {
    let (name, mut generator_names) = (s.word()?, Vec::new());
    let mark = s.budget;
    if s.eat("<") {
        let generator_name = |s: &mut Scanner| {
            generator_names.push(s.word().ok_or_else(|| s.expected("a name"))?);
            s.budget.hold_points(0)
        };
        let names = s.items(">", generator_name);
        s.budget = mark;
        names.ok()?;
    }
    s.eat(":=").then_some((name, generator_names))
}

/// Evaluates the function or constructor `name`, which is written at `start`.
pub(super) fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match name {
        "PermutationGroup" | "sub" => constructor(script),
        "Sym" | "SymmetricGroup" | "Alt" | "AlternatingGroup" => {
            let (degree, at) = script.argument()?;
            degree.into_natural(script.s, name.starts_with('A'), at)
        }
        "Id" | "Identity" => {
            skip_arguments(script)?;
            script.held(Perm::identity())
        }
        _ if is_query(name) && script.s.sees("(") => skip_arguments(script).map(|()| Value::Other),
        _ => Err(unknown(script.s, name, start)),
    }
}

fn skip_arguments(script: &mut Script) -> Parsed<()> {
    script.s.expect("(")?;
    script.skip_to(b')')?;
    script.s.expect(")")
}

/// `<degree | generators>` or `<group | generators>`, perhaps with parameters after a colon.
fn constructor(script: &mut Script) -> Parsed<Value> {
    script.s.expect("<")?;
    let mark = script.s.budget;
    let (domain, at) = script.expression()?;
    let degree = match domain {
        Value::Integer(degree @ 0..) => usize::try_from(degree).unwrap_or(usize::MAX),
        other => other.degree().ok_or_else(|| other.mismatch("a degree or a group", at))?,
    };
    check_degree(degree, at)?;
    script.s.budget = mark;
    script.s.expect("|")?;

    let mut generators = Vec::new();
    while !script.s.sees(">") && !script.s.sees(":") {
        script.s.budget.hold_points(0)?;
        match script.expression()? {
            (list, at) if list.gives_group() => {
                let members = list.to_record(script.s, at)?.generators;
                members.iter().try_for_each(|perm| check_within(perm, degree, at))?;
                generators.extend(members);
            }
            (Value::Points(points, _), _) if points.is_empty() => {}
            member => generators.push(element(script.s, member, degree)?),
        }
        if !script.s.sees(":") {
            script.s.after_item(">")?;
        }
    }
    if script.s.eat(":") {
        script.skip_to(b'>')?;
    }
    script.s.expect(">")?;
    Ok(Value::group(generators, degree))
}

/// A permutation, a full image list or the integer 1 as an element of the symmetric group of that degree.
pub(super) fn element(s: &mut Scanner, (value, at): Located, degree: usize) -> Parsed<Perm> {
    match value {
        Value::Integer(1) => Ok(Perm::identity()),
        Value::Points(..) => {
            let (images, start) = value.into_points(s, at)?;
            if images.len() != degree {
                return Err(Fault::syntax(at, format!("expected {degree} images, got {}", images.len())));
            }
            s.perm_from_images(images, 1, start)
        }
        other => other.into_perm(at).and_then(|perm| check_within(&perm, degree, at).map(|()| perm)),
    }
}

/// The rest of a printed group, after `Permutation group`.
fn printed(s: &mut Scanner) -> Parsed<Value> {
    const HEADING: &str = "acting on a set of cardinality";
    if !s.sees(HEADING) && s.word().is_none() {
        s.eat("$");
    }
    s.expect(HEADING)?;
    let degree = s.bounded("a degree")? as usize;
    let mut trivial = false;
    if s.eat("Order") {
        trivial = s.line().trim_ascii() == b"= 1";
        s.skip_line();
        // A long order goes on over further lines.
        while matches!(s.peek(), Some(b'0'..=b'9' | b'*' | b'=')) {
            s.skip_line();
        }
    }

    let mut generators = Vec::new();
    s.peek();
    let margin = s.indent();
    while s.peek() == Some(b'(') || s.sees("Id") {
        let (start, mut points) = (s.at, Vec::new());
        if s.indent() != margin {
            return Err(s.expected("a generator that is indented like the first"));
        }
        if s.eat("Id") {
            s.skip_line();
        } else {
            s.cycles(&mut points, false)?;
            while s.peek() == Some(b'(') && s.indent() > margin {
                s.cycles(&mut points, false)?;
            }
        }
        let perm = s.perm_from_cycles(&points, 1, start)?;
        check_within(&perm, degree, start)?;
        generators.push(perm);
    }
    if generators.is_empty() && !trivial {
        return Err(s.expected("the generators of the printed group"));
    }
    Ok(Value::group(generators, degree))
}
