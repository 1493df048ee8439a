//! Mathematica code, and its sessions with `In[1]:=` and `Out[1]=`.

use crate::Perm;
use crate::io::Format;
use crate::io::eval::{Grammar, Language, Outcome, Script, Shape, Value, natural, range};
use crate::io::scan::{Dialect, Fault, Parsed, Scanner};

pub static MATHEMATICA: Language = Language {
    format: Format::Mathematica,
    dialect: Dialect::Wolfram,
    grammar: Grammar {
        assign: "=",
        shares_lists: false,
        blocks: "",
        functions: "",
        ends: "",
        binders: "",
        setters: "AppendTo PrependTo Set SetDelayed Unset Clear ClearAll Remove AddTo SubtractFrom TimesBy DivideBy \
                  Increment Decrement PreIncrement PreDecrement ApplyTo",
        loaders: "Get Import ToExpression Unprotect NotebookEvaluate Symbol",
        builders: "PermutationGroup SymmetricGroup AlternatingGroup",
        queries: "Print Length GroupOrder GroupOrbits GroupElementQ PermutationOrder Needs",
        copiers: "",
    },
    powers: &[],
    literal: |script| (script.s.byte() == Some(b'{')).then(|| script.list(Shape::Sequence, "}")).transpose(),
    call,
    suffix: |script, value, start| {
        let indexed = value.shape().is_some() && script.operator("[[");
        indexed.then(|| script.index(value, 1, "]]", start)).transpose()
    },
    infix: |_, (value, _)| Ok(value),
    element,
};

/// Runs the statements of a file or a session.
pub fn run(script: &mut Script) -> Parsed<()> {
    let mut last = Outcome::Evaluated;
    while script.s.peek().is_some() {
        let start = script.s.at;
        if label(script.s, "Out", "=") {
            match script.s.sees("PermutationGroup").then(|| script.expression()) {
                Some(Ok(group)) => script.answer(std::mem::take(&mut last), group)?,
                Some(Err(fault)) if fault.is_fatal() => return Err(fault),
                Some(Err(fault)) => {
                    script.doubt(fault, start);
                    script.s.at = start;
                }
                None => {}
            }
            // An answer goes on up to a line that starts with a word.
            script.s.skip_line();
            while script.s.peek().is_some_and(|byte| {
                !byte.is_ascii_alphabetic() || script.s.indent() != Some(0) && !script.s.sees("In[")
            }) {
                script.s.skip_line();
            }
        } else if !label(script.s, "In", ":=") && !script.s.eat(";") {
            last = script.statement(statement)?;
        }
    }
    Ok(())
}

/// Takes `In[1]:=` or `Out[1]=`, whose number may be missing.
fn label(s: &mut Scanner, word: &str, sign: &str) -> bool {
    let label =
        |s: &mut Scanner| s.eat_all(&[word, "["]) && (s.sees("]") || s.number("").is_ok()) && s.eat_all(&["]", sign]);
    s.attempt(|s| label(s).then_some(())).is_some()
}

fn statement(script: &mut Script) -> Parsed<()> {
    match script.s.attempt(|s| s.eat_all(&["AppendTo", "["]).then(|| s.word())?.filter(|_| s.eat(","))) {
        Some(name) => script.append(&name, false, "]"),
        None => Script::assignment(script),
    }
}

/// Cycles or an image list.
fn element(script: &mut Script, (value, at): (Value, usize)) -> Parsed<Perm> {
    match value {
        Value::Perm(perm) => Ok(perm),
        _ if value.is_points() => script.images((value, at)),
        _ => Err(value.mismatch("a permutation", at)),
    }
}

fn call(script: &mut Script, name: &str, start: usize) -> Parsed<Value> {
    match name {
        "Cycles" => {
            let [(list, at)] = script.exactly()?;
            let points = script.listed_cycles(&list, at)?;
            script.s.perm_from_cycles(&points, 1, at).map(Value::Perm)
        }
        "PermutationCycles" => {
            let [perm] = script.exactly()?;
            script.element(perm).map(Value::Perm)
        }
        "PermutationGroup" => {
            let [(list, at)] = script.exactly()?;
            let generators = script.generators(&list, at)?;
            script.group(generators, 0)
        }
        "SymmetricGroup" | "AlternatingGroup" => {
            let [(degree, at)] = script.exactly()?;
            degree.as_integer().ok_or_else(|| degree.mismatch("a degree", at))?;
            natural(script.s, (degree, at), name.starts_with('A'))
        }
        "PermutationProduct" => {
            let factors = script.arguments()?;
            let factors = script.elements(factors)?;
            let product = factors.iter().try_fold(Perm::identity(), |left, right| script.s.product(&left, right))?;
            script.held(product)
        }
        "PermutationPower" => {
            let [base, exponent] = script.exactly()?;
            let base = script.element(base)?;
            script.raised(&base, exponent)
        }
        "InversePermutation" => script.inverse(),
        "Join" => {
            let lists = script.arguments()?;
            script.concatenation(&lists, start)
        }
        "Range" => {
            let bounds: Option<Vec<_>> = script.arguments()?.iter().map(|(bound, _)| bound.as_integer()).collect();
            let (first, last) = match bounds.as_deref() {
                Some(&[last]) => (1, last),
                Some(&[first, last]) => (first, last),
                _ => return Err(Fault::unknown(start, "expected a range of points in steps of 1, got another")),
            };
            Ok(Value::points(Shape::Sequence, range(script.s, first, 1, last, start)?, start))
        }
        _ => Err(script.unknown(name, start)),
    }
}
