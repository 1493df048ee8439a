//! OSCAR code in Julia, and its sessions.

use crate::Perm;
use crate::io::Format;
use crate::io::eval::{Grammar, Language, Located, Script, Shape, Value, natural, range};
use crate::io::scan::{Dialect, Fault, Parsed, Scanner, check_degree, check_within};

pub static OSCAR: Language = Language {
    format: Format::Oscar,
    dialect: Dialect::Julia,
    grammar: Grammar {
        assign: "=",
        shares_lists: true,
        blocks: "if for while let begin do try struct module quote",
        functions: "function macro",
        ends: "end",
        binders: "for global",
        setters: "",
        loaders: "include includet include_string eval evalfile",
        builders: "permutation_group sub symmetric_group alternating_group direct_product inner_direct_product \
                   wreath_product",
        queries: "print println show display length order degree describe orbits transitivity",
        copiers: "collect copy prod enumerate perm cperm",
    },
    powers: &["^"],
    literal,
    call,
    suffix,
    infix,
    element: |script, value| Script::strict_element(script, value),
};

/// Runs the statements of a file or a session. OSCAR prints no generators with a group, so its answers are skipped.
pub fn run(script: &mut Script) -> Parsed<()> {
    let (mut session, mut prompted) = (false, false);
    script.across_lines = false;
    while script.s.peek().is_some() {
        if script.s.eat("julia>") {
            (session, prompted) = (true, !script.s.at_line_end());
        } else if session && !prompted && !is_code(script) {
            script.s.skip_line();
        } else if !script.s.eat(";") {
            script.statement(statement)?;
            prompted &= !script.s.at_line_end();
        }
    }
    Ok(())
}

/// Whether a line of a session is code although it has no prompt.
fn is_code(script: &Script) -> bool {
    let mut s = script.s.fork();
    s.word().is_some() && matches!(s.peek_in_line(), Some(b'=' | b'!')) && !s.sees("=>")
}

fn statement(script: &mut Script) -> Parsed<()> {
    for (function, all) in [("push", false), ("append", true)] {
        let target = |s: &mut Scanner| s.eat_all(&[function, "!", "("]).then(|| s.word())?.filter(|_| s.eat(","));
        if let Some(name) = script.s.attempt(target) {
            return script.append(&name, all, ")");
        }
    }
    script.s.eat("const");
    Script::assignment(script)
}

fn literal(script: &mut Script) -> Parsed<Option<Value>> {
    if script.s.byte() == Some(b'[') {
        return script.list(Shape::Sequence, "]").map(Some);
    }
    if script.s.eat_all(&["@permutation_group", "("]) {
        let degree = script.inner().and_then(degree)?;
        let mut generators = Vec::new();
        while script.s.eat(",") && !script.s.sees(")") {
            let start = script.s.token_start();
            let perm = script.s.perm_in_cycles(1, true)?;
            check_within(&perm, degree, start)?;
            script.add_generator(&mut generators, perm)?;
        }
        script.s.expect(")")?;
        return script.group(generators, degree).map(Some);
    }
    if !script.s.eat("@perm") {
        return Ok(None);
    }
    // `@perm (1,2)`, `@perm 5 [(1,2), (3,4)]`, and the same with the arguments in brackets.
    let enclosed = script.s.byte() == Some(b'(') && !is_cycle(script.s) && script.s.eat("(");
    let stated = script.s.sees_digit().then(|| script.s.bounded("a degree")).transpose()?;
    script.s.eat(",");
    let (start, listed) = (script.s.token_start(), script.s.eat("["));
    let mut perms = Vec::new();
    let mut cycles = |s: &mut Scanner| {
        let perm = s.perm_in_cycles(1, listed)?;
        let perm = stated.map_or(Ok(perm.clone()), |degree| widened(s, perm, degree as usize, start))?;
        s.budget.append(&mut perms, perm)
    };
    if listed {
        script.s.items("]", &mut cycles)?
    } else {
        cycles(script.s)?
    }
    if enclosed {
        script.s.expect(")")?;
    }
    if listed {
        script.generator_list(&perms, Shape::Sequence, start).map(Some)
    } else {
        Ok(perms.pop().map(Value::Perm))
    }
}

/// Whether the brackets at the cursor hold only points.
fn is_cycle(s: &Scanner) -> bool {
    s.rest()[1..].iter().find(|byte| !matches!(byte, b'0'..=b'9' | b',' | b' ')) == Some(&b')')
}

fn degree((value, at): Located) -> Parsed<usize> {
    let degree = value.as_integer().and_then(|degree| usize::try_from(degree).ok());
    let degree = degree.ok_or_else(|| value.mismatch("a degree", at))?;
    check_degree(degree, at).map(|()| degree)
}

/// The permutation as an element of a group of this degree.
fn widened(s: &mut Scanner, perm: Perm, degree: usize, at: usize) -> Parsed<Perm> {
    check_within(&perm, degree, at)?;
    s.budget.hold_points(degree).map(|()| perm.with_degree(degree))
}

/// `list[2]`, `G[1]` and `G([2,1,3])`.
fn suffix(script: &mut Script, value: &Value, start: usize) -> Parsed<Option<Value>> {
    match (script.s.byte(), value.degree()) {
        (Some(b'['), _) => {
            script.s.at += 1;
            script.index(value, 1, "]", start).map(Some)
        }
        (Some(b'('), Some(degree)) => {
            let [(member, at)] = script.exactly()?;
            let perm = if member.is_points() { script.images((member, at)) } else { script.element((member, at)) }?;
            widened(script.s, perm, degree, at).map(|perm| Some(Value::Perm(perm)))
        }
        _ => Ok(None),
    }
}

/// The range `first:last`.
fn infix(script: &mut Script, (first, start): Located) -> Parsed<Value> {
    let Some(first) = first.as_integer().filter(|_| script.operator(":")) else { return Ok(first) };
    let (last, at) = script.sum()?;
    let last = last.as_integer().ok_or_else(|| last.mismatch("an integer", at))?;
    Ok(Value::points(Shape::Tuple, range(script.s, first, 1, last, start)?, start))
}

fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match name {
        "symmetric_group" | "alternating_group" => {
            let [(size, at)] = script.exactly()?;
            degree((size.clone(), at))?;
            natural(script.s, (size, at), name.starts_with('a'))
        }
        "perm" | "cperm" => permutation(script, name == "cperm", start).map(Value::Perm),
        "permutation_group" | "sub" => {
            let mut arguments = script.arguments()?.into_iter();
            let (within, at) = arguments.next().ok_or_else(|| Fault::syntax(start, "expected arguments, got none"))?;
            let degree = match within.degree().filter(|_| name == "sub") {
                Some(degree) => degree,
                None => degree((within, at))?,
            };
            let generators = match arguments.as_slice() {
                [(list @ Value::List(_), at)] => script.generators(list, *at)?,
                _ => script.elements(arguments)?,
            };
            generators.iter().try_for_each(|perm| check_within(perm, degree, start))?;
            let group = script.group(generators, degree)?;
            if name != "sub" {
                return Ok(group);
            }
            // A subgroup comes with its embedding.
            Value::list(&mut script.s.budget, Shape::Tuple, [(group, start), (Value::Other, start)], start)
        }
        "gens" => {
            let [(group, at)] = script.exactly()?;
            let group = Script::given_generators(&group, at)?;
            script.generator_list(&group.generators, Shape::Tuple, start)
        }
        "inv" => script.inverse(),
        "comm" => {
            let pair = script.exactly()?;
            script.commutator(pair)
        }
        _ => Err(script.unknown(name, start)),
    }
}

/// The arguments of `perm`, an image list, or of `cperm`, cycles that may overlap. A group may come before them.
fn permutation(script: &mut Script, in_cycles: bool, start: usize) -> Parsed<Perm> {
    let mut arguments = script.arguments()?;
    let degree = arguments.first().and_then(|(group, _)| group.degree());
    let lists = arguments.split_off(usize::from(degree.is_some()));
    let perm = match (<[Located; 1]>::try_from(lists), in_cycles) {
        (Ok([images]), false) => script.images(images)?,
        (Err(_), false) => return Err(Fault::unknown(start, "expected one list of images, got other arguments")),
        (lists, true) => {
            let mut points = Vec::new();
            match lists {
                Ok([(list, at)]) if !list.is_points() => points = script.listed_cycles(&list, at)?,
                lists => {
                    let cycles = lists.map_or_else(|several| several, Vec::from);
                    cycles.into_iter().try_for_each(|cycle| script.append_cycle(&mut points, cycle))?
                }
            }
            script.s.perm_from_overlapping_cycles(&points, 1, start)?
        }
    };
    degree.map_or(Ok(perm.clone()), |degree| widened(script.s, perm, degree, start))
}
