//! The output of dreadnaut, from nauty or Traces, with generators as cycles or as image lists.
//!
//! The output states neither the number of vertices nor the first label. The count of orbits gives the first, since
//! every orbit that the generators do not show is one fixed vertex. The labels then mostly give the second.

use crate::io::scan::{Base, CYCLE_END, Fault, Parsed, Scanner, check_degree, split};
use crate::io::{Format, Origin, Record};

/// A generator as it is written: an image list, or a flat list of cycles.
struct Generator {
    points: Vec<u32>,
    is_images: bool,
    start: usize,
}

#[derive(Default)]
struct Run {
    generators: Vec<Generator>,
    /// The number of orbits, and the offset of the line that states it.
    orbits: Option<(u64, usize)>,
    /// The least vertex that a level fixes, and the first vertex in the list of orbits.
    least: Option<u32>,
    first: Option<u32>,
}

pub fn read(s: &mut Scanner, first_point: Option<Base>) -> Parsed<Record> {
    let run = lines(s)?;
    let labels = || run.generators.iter().flat_map(|generator| &generator.points).map(|point| point & !CYCLE_END);
    let largest = labels().max().unwrap_or(0);
    let listed = run.generators.iter().find(|generator| generator.is_images).map(|generator| &generator.points);
    let degree = match (listed, run.orbits) {
        (Some(images), _) => Some(images.len()),
        (None, Some((orbits, at))) => Some(vertices(s, &run.generators, largest, orbits, at)?),
        (None, None) => None,
    };
    let least = labels().chain(run.least).min();
    let shown = run.first.or(listed.and(least)).or(least.filter(|&least| least == 0));
    let shown = shown.or((Some(largest as usize) == degree && largest > 0).then_some(1));
    let mut origin = Origin::new(Format::Nauty, first_point.or(shown).unwrap_or(0));
    let base = origin.first_point;
    if base > 1 {
        return Err(Fault::syntax(0, format!("expected labels from 0 or 1, got labels from {base}")));
    }
    if first_point.or(shown).is_none() && !run.generators.is_empty() {
        origin.notes.push("labels from 1 would also fit; --first-point 1 takes those".into());
    }

    let mut perms = s.budget.list(run.generators.len())?;
    for Generator { points, is_images, start } in run.generators {
        let perm = match points[..] {
            _ if is_images => s.perm_from_images(points, base, start)?,
            // The identity is written as the cycle of the first vertex.
            [_] => s.perm_from_cycles(&[], base, start)?,
            _ => s.perm_from_cycles(&points, base, start)?,
        };
        if let Some(degree) = degree.filter(|&degree| perm.degree() > degree || is_images && perm.degree() < degree) {
            let cause =
                format!("expected a generator on the {degree} vertices from {base} that the run shows, got another");
            return Err(Fault::syntax(start, cause));
        }
        perms.push(perm);
    }
    Ok(Record::new(perms).widened(degree.unwrap_or(0)).with_origin(origin))
}

/// The number of vertices: the stated number of orbits, and one more for each two orbits that a cycle joins.
fn vertices(s: &mut Scanner, generators: &[Generator], largest: u32, orbits: u64, at: usize) -> Parsed<usize> {
    fn root(parents: &mut [u32], point: u32) -> u32 {
        let mut point = point & !CYCLE_END;
        while parents[point as usize] != point {
            parents[point as usize] = parents[parents[point as usize] as usize];
            point = parents[point as usize];
        }
        point
    }
    let mut parents = s.budget.clone().list(largest as usize + 1)?;
    parents.extend(0..=largest);
    let mut count = usize::try_from(orbits).unwrap_or(usize::MAX);
    for pair in generators.iter().flat_map(|generator| split(&generator.points)).flat_map(|cycle| cycle.windows(2)) {
        let (a, b) = (root(&mut parents, pair[0]), root(&mut parents, pair[1]));
        parents[a.max(b) as usize] = a.min(b);
        count = count.saturating_add(usize::from(a != b));
    }
    check_degree(count, at).map(|()| count)
}

fn lines(s: &mut Scanner) -> Parsed<Run> {
    let (mut run, mut unfinished) = (Run::default(), false);
    while s.peek().is_some() {
        let (start, mut indent) = (s.at, s.indent());
        while s.peek_in_line() == Some(b'>') {
            s.at += 1;
            indent = Some(usize::from(s.rest().starts_with(b"  ")));
        }
        if s.at_line_end() {
            continue;
        }
        let (stated, counted, numbered) = (stated_counts(s), run.orbits.is_some(), traces_label(s));
        // After the counts, numbers are orbits or a labelling, and an indented bracket is the size of an orbit.
        let in_cycles = s.byte() == Some(b'(') && (indent == Some(0) || !counted);
        let in_images = !counted && (numbered || indent == Some(1)) && is_row(s.line());
        if counted && (numbered || in_cycles || stated.is_some()) {
            return Err(s.expected("the output of one run"));
        } else if in_cycles || in_images {
            if in_cycles && indent != Some(0) {
                return Err(s.expected("a generator that starts in column 1"));
            }
            let generator = generator(s, in_images)?;
            s.budget.append(&mut run.generators, generator)?;
            unfinished |= numbered;
            continue;
        } else if let Some((orbits, stated)) = stated {
            let found = run.generators.len();
            if stated != found as u64 {
                return Err(Fault::syntax(
                    start,
                    format!("expected the {stated} generators counted here, got {found}"),
                ));
            }
            run.orbits = Some((orbits, start));
        } else if s.sees("level") {
            unfinished = true;
            let fixed = parts(s).find_map(|mut part| part.bounded("").ok().filter(|_| part.sees("fixed")));
            run.least = fixed.into_iter().chain(run.least).min();
        } else if counted && run.first.is_none() && is_orbits(s.line()) {
            run.first = s.fork().bounded("a vertex").ok();
        }
        s.skip_line();
    }
    if run.orbits.is_none() && (unfinished || run.generators.is_empty()) {
        return Err(s.expected("the line with `grpsize` that ends nauty's output"));
    }
    Ok(run)
}

/// Reads the generator at the cursor, which goes on over indented lines.
fn generator(s: &mut Scanner, is_images: bool) -> Parsed<Generator> {
    let (start, mut points) = (s.at, Vec::new());
    loop {
        if is_images {
            s.points(&mut points, false)?
        } else {
            s.cycles(&mut points, false)?
        }
        let goes_on = match s.peek() {
            Some(b'(') => !is_images && s.indent() != Some(0),
            _ => is_images && s.indent() > Some(1) && is_row(s.line()),
        };
        if !goes_on {
            break;
        }
    }
    if s.peek().is_some() && s.indent().is_none() {
        return Err(s.expected("a cycle or the end of the line"));
    }
    points.shrink_to_fit();
    s.budget.hold_points(points.len())?;
    Ok(Generator { points, is_images, start })
}

/// Takes Traces' `Gen #1:` or `Gen(A) #1:`.
fn traces_label(s: &mut Scanner) -> bool {
    /// No label is longer.
    const LONGEST: usize = 24;
    let rest = s.rest();
    let end = rest.iter().take(LONGEST).position(|&byte| byte == b':');
    let end = end.filter(|&end| rest.starts_with(b"Gen") && rest[..end].contains(&b'#'));
    end.inspect(|end| {
        s.at += end + 1;
        s.peek_in_line();
    })
    .is_some()
}

fn is_row(line: &[u8]) -> bool {
    line.first().is_some_and(u8::is_ascii_digit) && line.iter().all(|&byte| byte.is_ascii_digit() || byte == b' ')
}

/// Whether a line is like `0:2 (3); 3;`, which lists the orbits from that of the first vertex.
fn is_orbits(line: &[u8]) -> bool {
    let is_adjacency = memchr::memmem::find(line, b" :").is_some();
    let head = line.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b' ').count();
    !is_adjacency && head > 0 && matches!(line.get(head), Some(b':' | b';' | b'('))
}

/// The parts between the semicolons of the line at the cursor.
fn parts<'a>(s: &Scanner<'a>) -> impl Iterator<Item = Scanner<'a>> {
    let budget = s.budget;
    s.line().split(|&byte| byte == b';').map(move |part| Scanner::new(part, budget))
}

/// The numbers of orbits and of generators, if the line at the cursor is like `3 orbits; grpsize=4; 2 gens; 6 nodes`.
fn stated_counts(s: &Scanner) -> Option<(u64, u64)> {
    let mut parts = parts(s);
    let orbits = parts.next()?.number("a count").ok()?;
    parts.next().filter(|part| part.sees("grpsize"))?;
    let mut part = parts.next()?;
    Some((orbits, part.number("a count").ok().filter(|_| part.sees("gens") || part.sees("gen"))?))
}
