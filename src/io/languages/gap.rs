//! GAP code, GAP's output, and sessions that hold both.

use crate::io::Format;
use crate::io::eval::{Grammar, Language, Located, Outcome, Script, Shape, Value, natural, range};
use crate::io::scan::{Dialect, Fault, Parsed, Scanner, end_cycle};

const PROMPT: &str = "gap>";

pub static GAP: Language = Language {
    format: Format::Gap,
    dialect: Dialect::Gap,
    grammar: Grammar {
        assign: ":=",
        shares_lists: true,
        blocks: "if for while repeat",
        functions: "function",
        ends: "fi od until end",
        binders: "for",
        setters: "Unbind",
        loaders: "Read Reread ReadPackage ReadTest ReadAsFunction EvalString AssignGeneratorVariables BindGlobal \
                  UnbindGlobal ASS_GVAR",
        builders: "Group GroupWithGenerators GroupByGenerators Subgroup SubgroupNC SymmetricGroup AlternatingGroup \
                   ClosureGroup DirectProduct SemidirectProduct WreathProduct StandardWreathProduct \
                   WreathProductProductAction WreathProductImprimitiveAction",
        queries: "Print Display View PrintTo AppendTo String Size Order Degree Length Factors FactoredOrder Orbits \
                  OrbitLengths NrMovedPoints MovedPoints LargestMovedPoint StructureDescription IdGroup LoadPackage \
                  SetName SetSize Position Transitivity CycleStructurePerm SignPerm AbelianInvariants Index Assert \
                  Runtime NrConjugacyClasses Exponent",
        copiers: "List Filtered ForAll ForAny Number First Product Sum Set Random ShallowCopy StructuralCopy Reversed \
                  Concatenation Union Difference Intersection PermList Collected",
    },
    powers: &["^"],
    literal,
    call,
    suffix,
    infix: |_, (value, _)| Ok(value),
    element: |script, value| Script::strict_element(script, value),
};

/// Runs the statements of a file or a session.
pub fn run(script: &mut Script) -> Parsed<()> {
    // The banner of a session comes before the first prompt, and holds no statement.
    let head = &script.s.text[..memchr::memchr2(b';', b'=', script.s.text).unwrap_or(0)];
    let mut session = memchr::memmem::find(head, b"\ngap>").is_some();
    while script.s.peek().is_some() {
        if script.s.eat(PROMPT) {
            session = true;
        } else if session && is_output(script.s) {
            if !script.has_group() && script.s.sees("Group") {
                printed_group(script, None)?;
            }
            script.s.skip_line();
        } else if script.s.eat_all(&["quit", ";"]) || script.s.eat_all(&["QUIT", ";"]) {
            if !session && script.has_group() {
                break;
            }
        } else if !script.s.eat(";") {
            let start = script.s.at;
            if let Outcome::Skimmed(name) = script.statement(statement)?
                && session
                && answers(script.s, start)
            {
                // Where a statement calls what only GAP knows, the group that GAP printed is its value.
                printed_group(script, name)?;
            }
        }
    }
    Ok(())
}

/// Whether the next line is a group or its generators, and the value of the statement that starts at `start`.
fn answers(s: &mut Scanner, start: usize) -> bool {
    let statement = s.fork_at(start);
    let alone = s.text[..start].trim_ascii_end().ends_with(PROMPT.as_bytes());
    let is_block = ["for", "while", "repeat", "if"].iter().any(|word| statement.sees(word));
    let lists = statement.sees("GeneratorsOfGroup") || statement.sees("SmallGeneratingSet");
    alone && !is_block && s.peek().is_some() && is_output(s) && (s.sees("Group") || lists && s.sees("["))
}

/// Whether the line at the cursor is GAP's answer in a session.
fn is_output(s: &Scanner) -> bool {
    let mut ahead = s.fork();
    let assigns = s.indent() == Some(0) && ahead.word().is_some() && ahead.eat(":=");
    s.indent().is_some() && !assigns && !s.sees(PROMPT) && !s.line().trim_ascii_end().contains(&b';')
}

/// Takes the group that is printed at the cursor, if it is one of permutations.
fn printed_group(script: &mut Script, name: Option<String>) -> Parsed<()> {
    let start = script.s.at;
    match script.expression() {
        Ok(group) => return script.assign(name, group),
        Err(fault) if fault.is_fatal() => return Err(fault),
        Err(fault) => script.doubt(fault, start),
    }
    script.s.at = start;
    script.s.skip_line();
    Ok(())
}

fn statement(script: &mut Script) -> Parsed<()> {
    for (function, all) in [("Add", false), ("Append", true)] {
        let target = |s: &mut Scanner| s.eat_all(&[function, "("]).then(|| s.word())?.filter(|_| s.eat(","));
        if script.names.get(function).is_none()
            && let Some(name) = script.s.attempt(target)
        {
            return script.append(&name, all, ")");
        }
    }
    script.s.eat("return");
    Script::assignment(script)
}

fn literal(script: &mut Script) -> Parsed<Option<Value>> {
    match script.s.byte() {
        Some(b'(') => {
            let (start, mark) = (script.s.at, script.s.budget);
            let fault = match script.cycles() {
                Ok(None) => None,
                Err(fault) if fault.is_syntax() => Some(fault),
                written => return written,
            };
            (script.s.at, script.s.budget) = (start, mark);
            bracketed(script).map(Some).map_err(|other| fault.unwrap_or(other))
        }
        Some(b'[') => list(script).map(Some),
        Some(b'<') => Err(script.s.expected("generators (a description in `<…>` holds none; use Print to get them)")),
        _ => Ok(None),
    }
}

/// An expression in brackets, or cycles whose points are computed, such as `(1,2)(n-1,n)`.
fn bracketed(script: &mut Script) -> Parsed<Value> {
    let (start, mut points) = (script.s.at, Vec::new());
    while points.is_empty() || script.across_lines && script.s.sees("(") {
        script.s.expect("(")?;
        let (before, mut point) = (points.len(), script.inner()?);
        if points.is_empty() && !script.s.sees(",") {
            return script.s.expect(")").map(|()| point.0);
        }
        loop {
            script
                .s
                .budget
                .push(&mut points, point.0.as_point().ok_or_else(|| point.0.mismatch("a point", point.1))?)?;
            if !script.s.eat(",") {
                break;
            }
            point = script.inner()?;
        }
        script.s.expect(")")?;
        end_cycle(&mut points, before);
    }
    script.s.perm_from_cycles(&points, 1, start).map(Value::Perm)
}

/// A list, `[first .. last]` or `[first, second .. last]`.
fn list(script: &mut Script) -> Parsed<Value> {
    let start = script.s.at;
    if let Some(points) = script.literal_points(Shape::Sequence, "]")? {
        return Ok(points);
    }
    let list = Value::list(&mut script.s.budget, Shape::Sequence, [], start)?;
    script.s.at += 1;
    while !script.s.eat("]") {
        let member = script.inner()?;
        list.push(&mut script.s.budget, member)?;
        if script.s.eat("..") {
            let head = |index| list.member(index).and_then(|(member, _)| member.as_integer());
            let (first, step) = match (list.length(), head(0), head(1)) {
                (Some(1), Some(first), _) => (first, 1),
                (Some(2), Some(first), Some(second)) => (first, second.saturating_sub(first)),
                _ => return Err(Fault::syntax(start, "expected one or two integers before `..`, got another list")),
            };
            let last = script.integer()?;
            script.s.expect("]")?;
            return Ok(Value::points(Shape::Sequence, range(script.s, first, step, last, start)?, start));
        }
        script.s.after_item("]")?;
    }
    Ok(list)
}

/// `list[2]`, `G.1` and `record.field`.
fn suffix(script: &mut Script, value: &Value, start: usize) -> Parsed<Option<Value>> {
    match value.shape() {
        Some(Shape::Sequence) if script.operator("[") => script.index(value, 1, "]", start).map(Some),
        Some(Shape::Record) if script.operator(".") => {
            let field = script.s.word().and_then(|key| value.field(&key));
            field.map(Some).ok_or_else(|| Fault::unknown(start, "expected a field that was assigned, got another"))
        }
        None if value.degree().is_some() && script.operator(".") => {
            let index = script.s.bounded("the number of a generator")?;
            Script::member(value, index.into(), 1, start).map(Some)
        }
        _ => Ok(None),
    }
}

fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match name {
        "PermList" => {
            let [list] = script.exactly()?;
            script.images(list).map(Value::Perm)
        }
        "Group" | "GroupWithGenerators" | "GroupByGenerators" => {
            let arguments = script.arguments()?;
            group(script, arguments, start)
        }
        "Subgroup" | "SubgroupNC" => {
            let [(parent, parent_at), (list, at)] = script.exactly()?;
            parent.degree().ok_or_else(|| parent.mismatch("a group", parent_at))?;
            let generators = script.generators(&list, at)?;
            script.group(generators, 0)
        }
        "SymmetricGroup" | "Sym" | "AlternatingGroup" | "Alt" => {
            if script.s.eat_all(&["(", "IsPermGroup", ","]) {
                let domain = script.inner()?;
                script.s.expect(")")?;
                return natural(script.s, domain, name.starts_with('A'));
            }
            let [domain] = script.exactly()?;
            natural(script.s, domain, name.starts_with('A'))
        }
        "GeneratorsOfGroup" => {
            let [(group, at)] = script.exactly()?;
            let generators = script.generators(&group, at)?;
            script.generator_list(&generators, Shape::Sequence, start)
        }
        "ShallowCopy" | "Concatenation" => {
            let mut lists = script.arguments()?;
            if let ([(outer, at)], "Concatenation") = (&lists[..], name) {
                let is_nested = outer.member(0).is_some_and(|(first, _)| first.shape().is_some());
                if is_nested {
                    script.s.budget.check(outer.length().unwrap_or(0) * size_of::<Located>())?;
                    let inner = outer.members("a list of lists", *at)?.collect();
                    lists = inner;
                }
            }
            script.concatenation(&lists, start)
        }
        "Inverse" => script.inverse(),
        "Comm" => {
            let pair = script.exactly()?;
            script.commutator(pair)
        }
        "rec" => record(script, start),
        _ => Err(script.unknown(name, start)),
    }
}

/// `Group(a, b)`, `Group([a, b])`, or `Group([a, b], identity)`, where the identity may raise the degree.
fn group(script: &mut Script, arguments: Vec<Located>, start: usize) -> Parsed<Value> {
    match &arguments[..] {
        [] => Err(Fault::syntax(start, "expected generators, got none; the trivial group is `Group(())`")),
        [(list @ Value::List(_), at), rest @ ..] => {
            let degree = match rest {
                [] => 0,
                [(Value::Perm(identity), _)] if identity.is_identity() => identity.degree(),
                [.., (other, at)] => return Err(other.mismatch("`)` or the identity after the list", *at)),
            };
            let generators = script.generators(list, *at)?;
            script.group(generators, degree)
        }
        _ => {
            let generators = script.elements(arguments)?;
            script.group(generators, 0)
        }
    }
}

fn record(script: &mut Script, start: usize) -> Parsed<Value> {
    script.s.expect("(")?;
    let record = Value::list(&mut script.s.budget, Shape::Record, [], start)?;
    while !script.s.eat(")") {
        let key = script.s.word().ok_or_else(|| script.s.expected("a name"))?;
        script.s.expect(":=")?;
        let value = script.inner()?;
        record.set_field(&mut script.s.budget, &key, value)?;
        script.s.after_item(")")?;
    }
    Ok(record)
}
