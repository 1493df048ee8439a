//! What Sage and SymPy share: Python's statements, tuples and imports, and the prompts of its consoles.

use std::rc::Rc;

use crate::io::eval::{Grammar, Located, Outcome, Script, Shape, Value, among, range};
use crate::io::scan::{Fault, Parsed, Scanner};

pub const GRAMMAR: Grammar = Grammar {
    assign: "=",
    shares_lists: true,
    blocks: "if elif else for while with try except finally class async match",
    functions: "def",
    ends: "",
    binders: "for as del global nonlocal import",
    setters: "",
    loaders: "exec eval execfile load attach run runfile globals locals vars setattr inject_variables sage_eval \
              load_session restore reset",
    builders: "PermutationGroup subgroup SymmetricGroup AlternatingGroup DirectProduct direct_product \
               direct_product_permgroups semidirect_product",
    queries: "print pprint show display latex len str repr type isinstance format order degree cardinality orbits \
              orbit contains structure_description group_id init_printing",
    copiers: "list tuple set frozenset sorted reversed enumerate zip sum prod any all Permutation \
              PermutationGroupElement",
};

/// The packages whose names mean what the readers take them for, and their modules.
const PACKAGES: &str = "sympy sage";
const MODULES: &str = "sympy sage all combinatorics permutations perm_groups named_groups";

/// Reads a group as the language prints it, if one is at the cursor.
pub type Printed = fn(&mut Script) -> Parsed<Option<Value>>;

/// Runs the statements of a file or a session.
pub fn run(script: &mut Script, printed: Printed) -> Parsed<()> {
    let (mut session, mut prompted, mut last) = (false, false, Outcome::Evaluated);
    script.across_lines = false;
    while script.s.peek().is_some() {
        let start = script.s.at;
        if script.s.eat("sage:") || script.s.eat(">>>") || numbered_prompt(script.s, "In") {
            (session, prompted) = (true, !script.s.at_line_end());
        } else if numbered_prompt(script.s, "Out") {
            (session, prompted) = (true, false);
        } else if session && !prompted && !is_code(script) {
            match printed(script) {
                Ok(Some(group)) => script.answer(std::mem::take(&mut last), (group, start))?,
                Err(fault) if fault.is_fatal() => return Err(fault),
                Err(fault) => {
                    script.doubt(fault, start);
                    script.s.at = start;
                }
                Ok(None) => {}
            }
            script.s.skip_line();
        } else if !script.s.eat(";") && !main_guard(script.s) {
            last = script.statement(statement)?;
            prompted &= !script.s.at_line_end();
        }
    }
    Ok(())
}

/// Takes IPython's `In [1]:` or `Out[1]:`.
fn numbered_prompt(s: &mut Scanner, word: &str) -> bool {
    s.attempt(|s| {
        (s.eat_all(&[word, "["]) && (s.sees("]") || s.number("").is_ok()) && s.eat_all(&["]", ":"])).then_some(())
    })
    .is_some()
}

/// Takes `if __name__ == "__main__":`, whose block always runs.
fn main_guard(s: &mut Scanner) -> bool {
    ["\"__main__\"", "'__main__'"].iter().any(|name| s.eat_all(&["if", "__name__", "==", name, ":"]))
}

/// Whether a line of a session is code although it has no prompt.
fn is_code(script: &Script) -> bool {
    let mut s = script.s.fork();
    let Some(word) = s.word() else { return false };
    let next = s.peek_in_line();
    script.names.get(&word).is_some() && next != Some(b':')
        || next == Some(b'=')
        || among("for while if def del import from with try", &word)
}

fn statement(script: &mut Script) -> Parsed<()> {
    if script.s.sees("from") || script.s.sees("import") {
        return import(script);
    }
    for (method, all) in [("append", false), ("extend", true)] {
        if let Some(name) = script.s.attempt(|s| s.word().filter(|_| s.eat_all(&[".", method, "("]))) {
            return script.append(&name, all, ")");
        }
    }
    if let Some(name) = script.s.attempt(|s| s.word().filter(|_| !s.at_line_end() && s.eat("+="))) {
        return script.append(&name, true, "");
    }
    Script::assignment(script)
}

/// The parts of a name such as `sympy.combinatorics`.
fn dotted(s: &mut Scanner) -> Parsed<Vec<String>> {
    let mut parts = Vec::new();
    while parts.is_empty() || s.byte() == Some(b'.') && s.eat(".") {
        parts.push(s.word().ok_or_else(|| s.expected("a name"))?);
        s.budget.hold_points(0)?;
    }
    Ok(parts)
}

/// What SymPy and Sage export keeps its meaning under any name. Nothing is known of what other modules do.
fn import(script: &mut Script) -> Parsed<()> {
    let (s, mut bindings) = (&mut *script.s, Vec::new());
    let start = s.at;
    let module = if s.eat("from") { dotted(s)? } else { Vec::new() };
    s.expect("import")?;
    let (enclosed, all) = (s.eat("("), s.eat("*"));
    let mut more = !all;
    while more {
        let path = dotted(s)?;
        let alias = if !s.at_line_end() && s.eat("as") { s.word() } else { None };
        let known = among(PACKAGES, module.first().unwrap_or(&path[0]));
        let meaning = if alias.is_some() { &path[path.len() - 1] } else { &path[0] }.clone();
        bindings.push((alias.unwrap_or_else(|| meaning.clone()), known.then_some(meaning)));
        more = (enclosed || !s.at_line_end()) && s.eat(",") && !s.sees(")");
    }
    if enclosed {
        s.expect(")")?;
    }
    script.end_statement(false)?;
    if all && !module.first().is_some_and(|name| among(PACKAGES, name) || among("math itertools random", name)) {
        script.names.forget_all(start);
    }
    for (name, meaning) in bindings {
        match meaning {
            Some(meaning) if meaning == name => script.names.remove(&name),
            meaning => {
                let value = meaning.map_or(Value::Other, |meaning| Value::Builtin(Rc::new(meaning)));
                script.names.set(&mut script.s.budget, &name, value)?;
            }
        }
    }
    Ok(())
}

/// Whether the brackets at the cursor hold a cycle, and another follows at once. Only printed text has that.
pub fn sees_printed_cycles(s: &Scanner) -> bool {
    let inside = s.rest().iter().skip(1).take_while(|byte| matches!(byte, b'0'..=b'9' | b',' | b' ' | b'\r' | b'\n'));
    let mut after = s.fork_at(s.at + 1 + inside.count());
    s.byte() == Some(b'(') && after.eat(")") && after.peek_in_line() == Some(b'(')
}

/// A list, a tuple or a string.
pub fn literal(script: &mut Script) -> Parsed<Option<Value>> {
    let start = script.s.at;
    match script.s.byte() {
        Some(b'[') => script.list(Shape::Sequence, "]").map(Some),
        Some(b'\'') => script.s.quoted().map(|()| Some(Value::Text(start))),
        Some(b'(') => {
            let mut ahead = script.s.fork_at(start + 1);
            if let Some(Ok(point)) = ahead.sees_digit().then(|| ahead.point()).filter(|_| ahead.eat(")")) {
                script.s.at = ahead.at;
                return Ok(Some(Value::Bracketed(point)));
            }
            if let Some(points) = script.literal_points(Shape::Tuple, ")")? {
                return Ok(Some(points));
            }
            script.s.at += 1;
            let first = script.inner()?;
            if script.s.eat(")") {
                return Ok(Some(first.0));
            }
            script.s.expect(",")?;
            let tuple = Value::list(&mut script.s.budget, Shape::Tuple, [first], start)?;
            script.members_into(&tuple, ")").map(|()| Some(tuple))
        }
        _ => Ok(None),
    }
}

/// The arguments of a call.
#[derive(Default)]
pub struct Arguments {
    pub positional: Vec<Located>,
    named: Vec<(String, Located)>,
}

impl Arguments {
    /// Evaluates the arguments with their brackets. Only the `known` words may name one.
    pub fn read(script: &mut Script, known: &str) -> Parsed<Self> {
        let mut arguments = Self::default();
        script.s.expect("(")?;
        while !script.s.eat(")") {
            let start = script.s.token_start();
            let name = script.s.attempt(|s| s.word().filter(|_| s.eat("=") && s.byte() != Some(b'=')));
            let spread = name.is_none() && script.s.eat("*");
            let (value, at) = script.inner()?;
            let budget = &mut script.s.budget;
            match name {
                Some(name) if among(known, &name) => budget.append(&mut arguments.named, (name, (value, at)))?,
                Some(name) => return Err(Fault::unknown(start, format!("expected a known argument, got `{name}`"))),
                None if spread => value
                    .members("a list", at)?
                    .try_for_each(|member| budget.append(&mut arguments.positional, member))?,
                None => budget.append(&mut arguments.positional, (value, at))?,
            }
            script.s.after_item(")")?;
        }
        Ok(arguments)
    }

    pub fn take(&mut self, name: &str) -> Option<Located> {
        let index = self.named.iter().position(|(known, _)| known == name)?;
        Some(self.named.swap_remove(index).1)
    }
}

/// The function that `name` stands for, past any modules before it.
pub fn function(s: &mut Scanner, name: &str) -> String {
    let mut name = name.to_owned();
    while among(MODULES, &name)
        && let Some(next) = s.attempt(|s| (s.byte() == Some(b'.') && s.eat(".")).then(|| s.word())?)
    {
        name = next;
    }
    name
}

/// Evaluates a call of one of Python's own functions.
pub fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match name {
        "list" | "tuple" => {
            let [(list, at)] = script.exactly()?;
            let shape = if name == "list" { Shape::Sequence } else { Shape::Tuple };
            Value::list(&mut script.s.budget, shape, list.members("a list", at)?, start)
        }
        "range" => {
            let bounds: Option<Vec<_>> = script.arguments()?.iter().map(|(bound, _)| bound.as_point()).collect();
            let (first, end) = match bounds.as_deref() {
                Some(&[end]) => (0, end),
                Some(&[first, end]) => (first, end),
                _ => return Err(Fault::unknown(start, "expected a range of points in steps of 1, got another")),
            };
            let points =
                if first < end { range(script.s, first.into(), 1, i64::from(end) - 1, start)? } else { vec![] };
            Ok(Value::points(Shape::Tuple, points, start))
        }
        _ => Err(script.unknown(name, start)),
    }
}

/// Evaluates a method of a group, given its name and the group's offset, unless it is one that only asks.
pub type Method = fn(&mut Script, &Value, &str, usize) -> Parsed<Option<Value>>;

/// An index or a method.
pub fn suffix(script: &mut Script, value: &Value, start: usize, method: Method) -> Parsed<Option<Value>> {
    if value.shape().is_some() && script.operator("[") {
        return script.index(value, 0, "]", start).map(Some);
    }
    if !script.operator(".") {
        return Ok(None);
    }
    let at = script.s.token_start();
    let name = script.s.word().unwrap_or_default();
    if value.degree().is_some() && GRAMMAR.is_query(&name) && !script.is_named(start) {
        script.ask_about(Ok(value.clone()), start);
    }
    let unknown = || Fault::unknown(at, format!("expected a group given by its generators, got a call of `{name}`"));
    method(script, value, &name, start)?.map(Some).ok_or_else(unknown)
}
