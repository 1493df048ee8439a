//! Magma code, the permutation groups that Magma prints, and sessions that hold both.

use std::collections::HashSet;

use crate::Perm;
use crate::io::Format;
use crate::io::eval::{Grammar, Language, Located, Outcome, Script, Shape, Value, natural, range};
use crate::io::scan::{Dialect, Fault, Parsed, Scanner, check_degree, check_within};

pub static MAGMA: Language = Language {
    format: Format::Magma,
    dialect: Dialect::Magma,
    grammar: Grammar {
        assign: ":=",
        shares_lists: false,
        blocks: "if for while repeat case try",
        functions: "function procedure intrinsic",
        ends: "end until",
        binders: "for delete read readi",
        setters: "exists forall",
        loaders: "load iload restore clear import",
        builders: "PermutationGroup sub Sym Alt SymmetricGroup AlternatingGroup DirectProduct WreathProduct \
                   PrimitiveWreathProduct SemidirectProduct",
        queries: "print printf Order Degree FactoredOrder Factorization Orbits Index Transitivity Ngens Exponent \
                  CompositionFactors ChiefFactors GroupName IdentifyGroup AssertAttribute RandomSchreier BSGS Verify \
                  Cputime Sprint Sprintf",
        copiers: "",
    },
    powers: &["^"],
    literal,
    call,
    suffix,
    infix,
    element: |script, value| Script::strict_element(script, value),
};

/// Runs the statements of a file or a session.
pub fn run(script: &mut Script) -> Parsed<()> {
    let mut last = Outcome::Evaluated;
    while script.s.peek().is_some() {
        let (start, session) = (script.s.at, script.s.dialect == Dialect::MagmaSession);
        if !session && script.s.byte() == Some(b'>') {
            script.s.at += 1;
            script.s.dialect = Dialect::MagmaSession;
        } else if script.s.eat("Permutation group") {
            match printed(script.s) {
                Ok(group) if session => script.answer(std::mem::take(&mut last), (group, start))?,
                Ok(group) => script.assign(None, (group, start))?,
                Err(fault) if session && !fault.is_fatal() => {
                    if let Outcome::Skimmed(_) = last {
                        script.doubt(fault, start);
                    }
                    script.s.at = start;
                    script.s.skip_line();
                }
                Err(fault) => return Err(fault),
            }
        } else if script.s.indent().is_some() && is_output(script.s, session) {
            script.s.skip_line();
        } else if script.s.eat_all(&["quit", ";"]) || script.s.eat_all(&["exit", ";"]) {
            if !session && script.has_group() {
                break;
            }
        } else if !script.s.eat(";") {
            last = script.statement(statement)?;
        }
    }
    Ok(())
}

/// Whether the line at the cursor, which has no prompt, is Magma's.
fn is_output(s: &Scanner, session: bool) -> bool {
    if !session {
        return s.rest().starts_with(b"Magma V2") || s.sees("Type ? for help");
    }
    let line = s.line();
    line.starts_with(b">>") || !line.contains(&b';') && memchr::memmem::find(line, b":=").is_none()
}

fn statement(script: &mut Script) -> Parsed<()> {
    script.s.eat("time");
    script.s.eat("return");
    let appended = |s: &mut Scanner| s.eat_all(&["Append", "(", "~"]).then(|| s.word())?.filter(|_| s.eat(","));
    if script.names.get("Append").is_none()
        && let Some(name) = script.s.attempt(appended)
    {
        return script.append(&name, false, ")");
    }
    if let Some(name) = script.s.attempt(|s| s.word().filter(|_| s.eat_all(&["cat", ":="]))) {
        return script.append(&name, true, "");
    }
    let Some((name, generator_names)) = script.s.attempt(group_target) else { return Script::assignment(script) };
    let (value, at) = script.expression()?;
    value.degree().ok_or_else(|| value.mismatch("a group", at))?;
    script.end_statement(false)?;
    for (index, name) in (1..).zip(generator_names) {
        let generator = name.1.then(|| generator(&value, index, at).ok()).flatten();
        script.names.set(&mut script.s.budget, &name.0, generator.unwrap_or(Value::Other))?;
    }
    script.assign(Some(name), (value, at))
}

/// Takes `G<x,y> :=` or `H, map :=`. Gives the group's name and the others, each with whether it is a generator.
fn group_target(s: &mut Scanner) -> Option<(String, Vec<(String, bool)>)> {
    let (name, mut others) = (s.word()?, Vec::new());
    let mut other = |s: &mut Scanner, generator| {
        others.push((s.word().ok_or_else(|| s.expected("a name"))?, generator));
        s.budget.hold_points(0)
    };
    if s.eat("<") {
        s.items(">", |s| other(s, true)).ok()?;
    }
    if s.eat(",") {
        other(s, false).ok()?;
    }
    (!others.is_empty() && s.eat(":=")).then_some((name, others))
}

fn literal(script: &mut Script) -> Parsed<Option<Value>> {
    // The backslash only promises that literal integers follow.
    if script.s.sees("\\[") || script.s.sees("\\(") {
        script.s.expect("\\")?;
        script.s.peek();
    }
    match script.s.byte() {
        Some(b'(') => script.cycles()?.map_or_else(|| bracketed(script), Ok).map(Some),
        Some(b'[') => collection(script, Shape::Sequence, "]").map(Some),
        Some(b'{') => collection(script, Shape::Set, "}").map(Some),
        _ => Ok(None),
    }
}

/// An expression in brackets, or the commutator `(a, b)`.
fn bracketed(script: &mut Script) -> Parsed<Value> {
    script.s.expect("(")?;
    let first = script.inner()?;
    if script.s.eat(",") {
        let second = script.inner()?;
        script.s.expect(")")?;
        return script.commutator([first, second]);
    }
    script.s.expect(")").map(|()| first.0)
}

/// A sequence or a set: `[a, b]`, `[G | a, b]` or `[first .. last by step]`.
fn collection(script: &mut Script, shape: Shape, close: &str) -> Parsed<Value> {
    let start = script.s.at;
    if let Some(points) = script.literal_points(shape, close)? {
        return Ok(points);
    }
    script.s.at += 1;
    let list = Value::list(&mut script.s.budget, shape, [], start)?;
    let (first, at) = script.inner()?;
    if let Some(first) = first.as_integer().filter(|_| script.s.eat("..")) {
        let last = script.integer()?;
        let step = if script.s.eat("by") { script.integer()? } else { 1 };
        script.s.expect(close)?;
        return Ok(Value::points(shape, range(script.s, first, step, last, start)?, start));
    }
    if let Some(degree) = first.degree().filter(|_| script.s.eat("|")) {
        while !script.s.eat(close) {
            let (member, at) = script.inner()?;
            let perm = element(script, (member, at), degree)?;
            list.push(&mut script.s.budget, (Value::Perm(perm), at))?;
            script.s.after_item(close)?;
        }
        return Ok(list);
    }
    list.push(&mut script.s.budget, (first, at))?;
    script.s.after_item(close)?;
    script.members_into(&list, close).map(|()| list)
}

/// `list[2]`, `G.1` and `G!(1,2)`.
fn suffix(script: &mut Script, value: &Value, start: usize) -> Parsed<Option<Value>> {
    match value.degree() {
        None if value.shape() == Some(Shape::Sequence) && script.operator("[") => {
            script.index(value, 1, "]", start).map(Some)
        }
        Some(_) if script.operator(".") => {
            let index = script.s.bounded("the number of a generator")?;
            generator(value, index.into(), start).map(Some)
        }
        Some(degree) if script.operator("!") => {
            let member = script.operand()?;
            element(script, member, degree).map(|perm| Some(Value::Perm(perm)))
        }
        _ => Ok(None),
    }
}

/// The generator of a group with this number. Magma may drop repeats and identities, so none may come before it.
fn generator(group: &Value, index: i64, at: usize) -> Parsed<Value> {
    let generator = Script::member(group, index, 1, at)?;
    let (given, mut seen) = (Script::given_generators(group, at)?, HashSet::new());
    if given.generators.len() > 1
        && !given.generators.iter().take(index as usize).all(|perm| !perm.is_identity() && seen.insert(perm))
    {
        return Err(Fault::unknown(at, "expected the number of a generator, got one after a repeat or an identity"));
    }
    Ok(generator)
}

fn infix(script: &mut Script, first: Located) -> Parsed<Value> {
    if first.0.shape().is_none() || !script.s.sees("cat") {
        return Ok(first.0);
    }
    let (start, mut lists) = (first.1, vec![first]);
    while script.s.eat("cat") {
        let list = script.sum()?;
        script.s.budget.append(&mut lists, list)?;
    }
    script.concatenation(&lists, start)
}

fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match name {
        "PermutationGroup" | "sub" if script.s.eat("<") => constructor(script),
        "Sym" | "SymmetricGroup" | "Alt" | "AlternatingGroup" => {
            let [(domain, at)] = script.exactly()?;
            // On any other set, Magma numbers the points anew.
            let (size, group) = (domain.length(), natural(script.s, (domain, at), name.starts_with('A'))?);
            if size.is_some_and(|size| Some(size) != group.degree()) {
                return Err(Fault::unknown(at, "expected the points from 1 to the degree, got another set"));
            }
            Ok(group)
        }
        "Id" | "Identity" => {
            let [(group, at)] = script.exactly()?;
            group.degree().ok_or_else(|| group.mismatch("a group", at))?;
            script.held(Perm::identity())
        }
        "Generators" => {
            let [(group, at)] = script.exactly()?;
            let generators = script.generators(&group, at)?;
            script.generator_list(&generators, Shape::Set, start)
        }
        "Inverse" => script.inverse(),
        _ => Err(script.unknown(name, start)),
    }
}

/// The rest of `<degree | generators>` or `<group | generators>`, perhaps with parameters after a colon.
fn constructor(script: &mut Script) -> Parsed<Value> {
    let mark = script.s.budget;
    let (domain, at) = script.inner()?;
    let degree = match domain.as_integer() {
        Some(degree @ 0..) => usize::try_from(degree).unwrap_or(usize::MAX),
        _ => domain.degree().ok_or_else(|| domain.mismatch("a degree or a group", at))?,
    };
    check_degree(degree, at)?;
    script.s.budget = mark;
    script.s.expect("|")?;

    let mut generators = Vec::new();
    while !script.s.sees(">") && !script.s.sees(":") {
        match script.inner()? {
            (group, at) if group.degree().is_some() => {
                for perm in script.generators(&group, at)? {
                    check_within(&perm, degree, at)?;
                    script.s.budget.append(&mut generators, perm)?;
                }
            }
            (list, at) if list.shape().is_some() && (!list.is_points() || list.length() == Some(0)) => {
                for member in list.members("permutations", at)? {
                    let perm = element(script, member, degree)?;
                    script.add_generator(&mut generators, perm)?;
                }
            }
            member => {
                let perm = element(script, member, degree)?;
                script.add_generator(&mut generators, perm)?;
            }
        }
        if !script.s.sees(":") {
            script.s.after_item(">")?;
        }
    }
    if script.s.eat(":") {
        // Parameters, such as the order, leave the group as it is.
        while script.s.peek().is_some_and(|byte| !matches!(byte, b'>' | b';')) && !script.s.at_open_comment() {
            script.s.at += 1;
        }
    }
    script.s.expect(">")?;
    script.group(generators, degree)
}

/// A permutation, a full image list or the integer 1 as an element of the symmetric group of that degree.
fn element(script: &mut Script, (value, at): Located, degree: usize) -> Parsed<Perm> {
    match value.length().filter(|_| value.is_points()) {
        Some(length) if length == degree => script.images((value, at)),
        Some(length) => Err(Fault::syntax(at, format!("expected {degree} images, got {length}"))),
        None if matches!(value, Value::Integer(1)) => Ok(Perm::identity()),
        None => script.element((value, at)).and_then(|perm| check_within(&perm, degree, at).map(|()| perm)),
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
