//! GAP code, GAP's output, and sessions that hold both.

use std::rc::Rc;

use super::Record;
use super::fault::{Fault, Parsed};
use super::scanner::{Dialect, Scanner};
use super::script::{Script, is_query, unknown};
use super::value::{Located, Value};

const PROMPT: &str = "gap>";

pub(super) fn read(s: &mut Scanner) -> Parsed<Record> {
    s.dialect = Dialect::Gap;
    let mut script = Script::new(s);
    let mut session = false;
    while script.s.peek().is_some() {
        if script.s.eat(PROMPT) {
            session = true;
            prompted(&mut script)?;
        } else if session && is_output(script.s) {
            if script.group.is_none() && script.s.sees("Group") {
                printed_group(&mut script, None)?;
            }
            script.s.skip_line();
        } else {
            statement(&mut script)?;
        }
    }
    script.finish()
}

/// Whether the line at the cursor is GAP's answer in a session.
fn is_output(s: &Scanner) -> bool {
    s.indent().is_some() && !s.line().contains(&b';') && assigned_name(&mut s.fork()).is_none()
}

/// A statement after a prompt. Where it calls what only GAP knows, the group that GAP printed is its value.
fn prompted(script: &mut Script) -> Parsed<()> {
    let start = script.s.at;
    if script.s.peek().is_none() || script.s.sees(PROMPT) {
        return Ok(());
    }
    let Err(fault) = statement(script) else { return Ok(()) };
    script.s.at = start;
    let name = assigned_name(script.s);
    let answered = script.skip_to(b';').is_ok() && script.s.eat(";") && script.s.sees("Group");
    if fault.is_syntax() && answered && is_output(&Scanner { at: script.s.token_start(), ..script.s.fork() }) {
        return printed_group(script, name);
    }
    Err(fault)
}

fn printed_group(script: &mut Script, name: Option<String>) -> Parsed<()> {
    let group = script.expression()?;
    script.note(name, group)
}

/// Takes `name :=` if it comes next.
fn assigned_name(s: &mut Scanner) -> Option<String> {
    let start = s.at;
    let name = s.word().filter(|_| s.eat(":="));
    if name.is_none() {
        s.at = start;
    }
    name
}

fn statement(script: &mut Script) -> Parsed<()> {
    if script.s.eat(";") {
        return Ok(());
    }
    if ["local", "quit", "QUIT"].iter().any(|word| script.s.eat(word)) {
        return script.skip_to(b';');
    }
    script.s.eat("return");
    let name = assigned_name(script.s);
    let value = script.expression()?;
    script.end_statement(name.is_some(), &value.0)?;
    script.note(name, value)
}

/// Evaluates a call of the function `name`, which is written at `start`.
pub(super) fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match name {
        "PermList" => {
            let (list, at) = script.argument()?;
            let (images, start) = list.into_points(script.s, at)?;
            script.s.perm_from_images(images, 1, start).map(Value::Perm)
        }
        "Group" | "GroupWithGenerators" | "GroupByGenerators" => {
            let arguments = script.arguments()?;
            group(script.s, arguments, start)
        }
        "Subgroup" | "SubgroupNC" => match &script.arguments()?[..] {
            [(parent, _), (list, at)] if parent.degree().is_some() => {
                Ok(Value::Group(Rc::new(list.to_record(script.s, *at)?)))
            }
            _ => Err(Fault::syntax(start, "expected a group and a list of permutations, got other arguments")),
        },
        "SymmetricGroup" | "Sym" | "AlternatingGroup" | "Alt" => {
            let (points, at) = script.argument()?;
            points.into_natural(script.s, name.starts_with('A'), at)
        }
        "GeneratorsOfGroup" => {
            let (group, at) = script.argument()?;
            Ok(Value::Perms(Rc::new(group.to_record(script.s, at)?.generators)))
        }
        "Inverse" => {
            let (perm, at) = script.argument()?;
            let perm = perm.into_perm(at)?;
            script.s.budget.hold_points(perm.degree())?;
            Ok(Value::Perm(perm.inverse()))
        }
        "Comm" => match &script.arguments()?[..] {
            [(Value::Perm(a), _), (Value::Perm(b), _)] => {
                script.s.check_arithmetic(a.degree().max(b.degree()))?;
                script.held(a.commutator(b))
            }
            _ => Err(Fault::syntax(start, "expected two permutations, got other arguments")),
        },
        "Concatenation" => {
            let lists = script.arguments()?;
            concatenation(script.s, &lists, start)
        }
        "rec" => components(script),
        _ if is_query(name) && script.s.sees("(") => query(script),
        _ => Err(unknown(script.s, name, start)),
    }
}

/// `Group(a, b)`, `Group([a, b])`, or `Group([a, b], identity)`, where the identity may raise the degree.
fn group(s: &mut Scanner, arguments: Vec<Located>, start: usize) -> Parsed<Value> {
    match &arguments[..] {
        [] => Err(Fault::syntax(start, "expected generators, got none; the trivial group is `Group(())`")),
        [(list @ (Value::Perms(_) | Value::Points(..)), at), rest @ ..] => {
            let degree = match rest {
                [] => 0,
                [(Value::Perm(identity), _)] if identity.is_identity() => identity.degree(),
                [.., (other, at)] => return Err(other.mismatch("`)` or the identity after the list", *at)),
            };
            Ok(Value::group(list.to_record(s, *at)?.generators, degree))
        }
        _ => Ok(Value::group(arguments.into_iter().map(|(perm, at)| perm.into_perm(at)).collect::<Parsed<_>>()?, 0)),
    }
}

/// Joins lists of points, or lists of permutations.
fn concatenation(s: &mut Scanner, lists: &[Located], start: usize) -> Parsed<Value> {
    if lists.iter().any(|(list, _)| matches!(list, Value::Perms(_))) {
        let mut perms = Vec::new();
        for (list, at) in lists {
            perms.extend(list.to_record(s, *at)?.generators);
        }
        return Ok(Value::Perms(Rc::new(perms)));
    }
    let mut parts = Vec::new();
    for (list, at) in lists {
        let Value::Points(points, _) = list else { return Err(list.mismatch("a list", *at)) };
        parts.push(points.as_slice());
    }
    let mut points = s.budget.list(parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.len())))?;
    parts.iter().for_each(|part| points.extend_from_slice(part));
    Ok(Value::Points(Rc::new(points), start))
}

/// A record stands for its last component that is a group or a list of permutations.
fn components(script: &mut Script) -> Parsed<Value> {
    script.s.expect("(")?;
    let mut found = Value::Other;
    while !script.s.eat(")") {
        assigned_name(script.s).ok_or_else(|| script.s.expected("a name and `:=`"))?;
        let (value, _) = script.expression()?;
        if value.gives_group() {
            found = value;
        }
        script.s.after_item(")")?;
    }
    Ok(found)
}

/// Passes over a query, except that the group in `Size(Group(a, b))` counts.
fn query(script: &mut Script) -> Parsed<Value> {
    script.s.expect("(")?;
    if script.s.sees("Group") {
        printed_group(script, None)?;
    }
    script.skip_to(b')')?;
    script.s.expect(")").map(|()| Value::Other)
}
