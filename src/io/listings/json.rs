//! JSON records. The generators go through the readers' own loops, and serde_json handles every other value.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::plain;
use crate::Perm;
use crate::io::Record;
use crate::io::scan::{Fault, Parsed, Scanner, check_within, order};

const KEYS: [&str; 4] = ["generators", "name", "degree", "order"];

/// A degree, which programs that keep all numbers as floats write as `11.0`.
fn whole_degree(s: &mut Scanner) -> Parsed<usize> {
    let degree = s.bounded("a degree")?;
    if s.rest().starts_with(b".0") {
        s.at += 2;
    }
    Ok(degree as usize)
}

/// Reads one object, or a bare array of generators.
pub fn read(s: &mut Scanner) -> Parsed<Record> {
    let start = s.token_start();
    if s.sees("[") {
        return Ok(Record::new(generators(s)?.into_iter().map(|(perm, _)| perm).collect()));
    }
    let (mut listed, mut name, mut degree, mut order) = (None, None, None, None);
    let mut seen = [false; KEYS.len()];
    members(s, |s, key| {
        let Some(index) = KEYS.iter().position(|&known| known == key) else { return skip(s).map(drop) };
        if std::mem::replace(&mut seen[index], true) {
            return Err(Fault::syntax(s.at, format!("expected the key `{key}` once, got it twice")));
        }
        match key {
            "generators" => listed = Some(generators(s)?),
            _ if s.eat("null") => {}
            "name" => name = Some(read_name(s)?),
            "degree" if s.sees("\"") => degree = Some(in_string(s, whole_degree)?),
            "degree" => degree = Some(whole_degree(s)?),
            _ if s.sees("\"") => order = Some(in_string(s, order::read)?),
            _ => order = Some(order::read(s)?),
        }
        Ok(())
    })?;
    let listed =
        listed.ok_or_else(|| Fault::syntax(start, "expected the key `generators`, got an object without it"))?;
    if let Some(degree) = degree {
        listed.iter().try_for_each(|(perm, at)| check_within(perm, degree, *at))?;
    }
    let generators = listed.into_iter().map(|(perm, _)| perm).collect();
    Ok(Record { name, order, ..Record::new(generators).widened(degree.unwrap_or(0)) })
}

/// The name in an object that cannot be read as a record, if the text is sound as far as the name.
pub fn salvage_name(s: &mut Scanner) -> Option<String> {
    let mut name = None;
    // The fault is the one that `read` has found, or a later one.
    let _ = members(s, |s, key| match key {
        "name" if name.is_none() && !s.sees("null") => read_name(s).map(|found| name = Some(found)),
        _ => skip(s).map(drop),
    });
    name
}

/// Reads an object, handing each key to `value` with the cursor at the value.
fn members(s: &mut Scanner, mut value: impl FnMut(&mut Scanner, &str) -> Parsed<()>) -> Parsed<()> {
    s.expect("{")?;
    s.items("}", |s| {
        let key = string(s, "a key in double quotes")?;
        s.expect(":")?;
        s.peek();
        value(s, &key)
    })
}

/// The generators, each with its offset.
fn generators(s: &mut Scanner) -> Parsed<Vec<(Perm, usize)>> {
    let mut generators = Vec::new();
    s.expect("[")?;
    s.items("]", |s| {
        let start = s.token_start();
        let perm = match s.byte() {
            Some(b'"') => in_string(s, plain::permutation)?,
            Some(b'[') => s.perm_in_brackets(1)?,
            _ => return Err(s.expected("a string of cycles or a list of images")),
        };
        generators.push((perm, start));
        Ok(())
    })?;
    Ok(generators)
}

fn read_name(s: &mut Scanner) -> Parsed<String> {
    let name = if s.sees_digit() { decode(skip(s)?) } else { string(s, "a name in double quotes")? };
    s.budget.hold(name.len())?;
    Ok(name.into_owned())
}

/// UTF-8, or else Latin-1.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::Borrowed)
}

fn string<'a>(s: &mut Scanner<'a>, what: &str) -> Parsed<Cow<'a, str>> {
    if s.peek() != Some(b'"') {
        return Err(s.expected(what));
    }
    let start = s.at;
    let body = s.string()?;
    if !body.contains(&b'\\') {
        return Ok(decode(body));
    }
    s.budget.check(body.len())?;
    let unescaped = serde_json::from_str(&decode(&s.text[start..s.at]));
    unescaped.map(Cow::Owned).map_err(|error| invalid(start, &error))
}

/// Runs `read` on the contents of the string at the cursor: in place, unless it holds an escape.
fn in_string<T>(s: &mut Scanner, read: fn(&mut Scanner) -> Parsed<T>) -> Parsed<T> {
    const END: &str = "the end of the string";
    let start = s.token_start();
    let body = s.string()?;
    if memchr::memchr(b'\\', body).is_none() {
        let end = s.at;
        s.at = start + 1;
        let value = s.within(end - 1, END, read)?;
        s.at = end;
        return Ok(value);
    }
    s.at = start;
    let unescaped = string(s, "a string")?;
    let mut inner = Scanner::new(unescaped.as_bytes(), s.budget);
    let value = inner.within(unescaped.len(), END, read).map_err(|fault| Fault { at: start, ..*fault })?;
    s.budget = inner.budget;
    Ok(value)
}

/// Passes over any value, and gives its text.
fn skip<'a>(s: &mut Scanner<'a>) -> Parsed<&'a [u8]> {
    let start = s.at;
    if s.byte() == Some(b'"') {
        s.string()?;
    } else {
        let mut values = serde_json::Deserializer::from_slice(s.rest()).into_iter::<&RawValue>();
        match values.next() {
            Some(Ok(_)) => s.at += values.byte_offset(),
            Some(Err(error)) if !error.is_eof() => return Err(invalid(start, &error)),
            _ => return Err(Scanner { at: s.text.len(), ..s.fork() }.expected("the rest of the value")),
        }
    }
    Ok(&s.text[start..s.at])
}

fn invalid(start: usize, error: &serde_json::Error) -> Box<Fault> {
    // serde_json counts its lines from the start of the value, so its position is left out.
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    Fault::syntax(start, format!("expected a JSON value, got a broken one ({cause})"))
}
