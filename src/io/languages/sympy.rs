//! SymPy code and the permutation groups that SymPy prints. Points count from 0.

use super::python::{self, Arguments};
use crate::Perm;
use crate::io::Format;
use crate::io::eval::{Language, Located, Script, Shape, Value, natural};
use crate::io::scan::{CYCLE_END, Dialect, Fault, Parsed, end_cycle};

pub static SYMPY: Language = Language {
    format: Format::SymPy,
    dialect: Dialect::Python,
    grammar: python::GRAMMAR,
    powers: &["**"],
    literal,
    call,
    suffix: |script, value, start| python::suffix(script, value, start, |_, _, _, _| Ok(None)),
    infix: |_, (value, _)| Ok(value),
    element,
};

/// Runs the statements of a file or a session.
pub fn run(script: &mut Script) -> Parsed<()> {
    python::run(script, |script| {
        let printed = script.s.sees("PermutationGroup") && script.s.fork().eat_all(&["PermutationGroup", "("]);
        printed.then(|| script.operand().map(|(group, _)| group)).transpose()
    })
}

fn literal(script: &mut Script) -> Parsed<Option<Value>> {
    let (start, mut ahead) = (script.s.at, script.s.fork());
    if script.s.eat("~") {
        let perm = script.operand()?;
        let perm = script.element(perm)?;
        return script.held(perm.inverse()).map(Some);
    }
    // SymPy prints cycles without commas.
    let spaced = ahead.eat("(") && ahead.sees_digit() && ahead.point().is_ok() && ahead.sees_digit();
    if spaced || python::sees_printed_cycles(script.s) {
        let mut points = Vec::new();
        script.s.cycles(&mut points, false)?;
        return script.s.perm_from_overlapping_cycles(&points, 0, start).map(|perm| Some(Value::Perm(perm)));
    }
    python::literal(script)
}

/// A permutation, or one cycle as SymPy prints it.
fn element(script: &mut Script, (value, at): Located) -> Parsed<Perm> {
    let mut points = Vec::new();
    match value {
        Value::Perm(perm) => return Ok(perm),
        Value::Bracketed(_) => script.append_cycle(&mut points, (value, at))?,
        _ if value.shape() == Some(Shape::Tuple) => script.append_cycle(&mut points, (value, at))?,
        _ => return Err(value.mismatch("a permutation", at)),
    }
    script.s.perm_from_overlapping_cycles(&points, 0, at)
}

fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match &*python::function(script.s, name) {
        "Permutation" | "Cycle" if script.s.byte() != Some(b'.') => permutation(script).map(Value::Perm),
        "PermutationGroup" => {
            let given = Arguments::read(script, "dups")?.positional;
            let generators = match &given[..] {
                [(list @ Value::List(_), at)] if !list.is_points() || list.length() == Some(0) => {
                    script.generators(list, *at)?
                }
                _ => script.elements(given)?,
            };
            script.group(generators, 0)
        }
        name @ ("SymmetricGroup" | "AlternatingGroup") => {
            let [(degree, at)] = script.exactly()?;
            degree.as_integer().ok_or_else(|| degree.mismatch("a degree", at))?;
            natural(script.s, (degree, at), name.starts_with('A'))
        }
        name => python::call(script, name, start),
    }
}

/// The arguments of `Permutation` or `Cycle`, with any further cycles after them.
fn permutation(script: &mut Script) -> Parsed<Perm> {
    let (start, mut points, mut listed) = (script.s.token_start(), Vec::new(), None);
    let literal = if script.s.byte() == Some(b'(') { script.literal_points(Shape::Tuple, ")")? } else { None };
    if let Some(cycle) = literal {
        script.append_cycle(&mut points, (cycle, start))?;
    } else {
        let mut arguments = Arguments::read(script, "size")?;
        let size = arguments.take("size");
        match <[Located; 1]>::try_from(arguments.positional) {
            Ok([(Value::Perm(perm), _)]) => listed = Some(perm),
            Ok([list]) if list.0.is_points() => listed = Some(script.images(list)?),
            Ok([(list @ Value::List(_), at)]) => points = script.listed_cycles(&list, at)?,
            cycle => {
                for (point, at) in cycle.map_or_else(|several| several, Vec::from) {
                    let point = point.as_point().ok_or_else(|| point.mismatch("a point", at))?;
                    script.s.budget.push(&mut points, point)?;
                }
                end_cycle(&mut points, 0);
            }
        }
        // `size=n` says as much as the cycle `(n - 1)`.
        if let Some((size, at)) = size {
            let too_large = || Fault::too_large(at, "expected a size within the limit on the degree");
            let size = size.as_integer().filter(|&size| size >= 0).ok_or_else(|| size.mismatch("a degree", at))?;
            if size > 0 {
                let last = Value::Integer(size - 1).as_point().ok_or_else(too_large)?;
                script.s.budget.push(&mut points, last | CYCLE_END)?;
            }
        }
    }
    if script.s.peek_in_line() == Some(b'(') {
        script.s.cycles(&mut points, false)?;
    }
    let cycles = script.s.perm_from_overlapping_cycles(&points, 0, start)?;
    match listed {
        Some(listed) if points.is_empty() => Ok(listed),
        Some(listed) => script.s.product(&listed, &cycles),
        None => Ok(cycles),
    }
}
