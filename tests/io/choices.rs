//! What a text leaves open is chosen aloud, can be overridden, or is refused.

use smallbase::io::{self, Format, Record};
use smallbase::{Error, Group};

use crate::{assert_reads, assert_refuses, first, read_as, reader, summary};

fn told(record: &Record) -> (Format, u32, Option<&str>, String) {
    let origin = record.origin().unwrap();
    (origin.format(), origin.first_point(), origin.picked(), origin.notes().join("\n"))
}

#[test]
fn one_of_several_groups() {
    let script = "l := [(1,2), (3,4)];\nG := Group(l);\nH := Group(l[1]);\nF := Centre(G);\nn := Size(F);";
    let notes = "the last of several groups is taken, from line 3; --pick takes another: G\n\
                 the statement on line 4 may give another group, which is not taken";
    assert_eq!(told(&io::parse(script).unwrap()), (Format::Gap, 1, Some("H"), notes.into()));
    let picked = first(reader(script).pick("G")).unwrap();
    assert_eq!((summary(&picked), told(&picked)), ("4 [(1,2), (3,4)]".into(), (Format::Gap, 1, Some("G"), "".into())));
    assert!(matches!(first(reader(script).pick("F")), Err(Error::Parse { line: 4, .. })));
    for (text, name) in [(script, "K"), ("(1,2)", "G"), ("{\"generators\": []}", "G")] {
        assert!(first(reader(text).pick(name)).unwrap_err().to_string().contains(&format!("`{name}`")), "{text}");
    }
    assert_eq!(told(&io::parse("l := [(1,2)]; G := Group(l); Size(G);").unwrap()).3, "");
    let texts = [
        "sage: foo().center()\nPermutation Group with generators [()]",
        "Group(());\nf := function() return Group((1,2)); end;",
    ];
    texts.into_iter().for_each(|text| assert!(told(&io::parse(text).unwrap()).3.contains("line 2"), "{text}"));
    assert_refuses(&[("G := Group((1,2));\nH := Group(x);", (2, 12), "--pick takes another: G")]);
}

#[test]
fn sympy_where_sage_would_also_fit() {
    let text = "PermutationGroup([Permutation([[1,2],[3,4]])])";
    let record = io::parse(text).unwrap();
    assert_eq!(summary(&record), "5 [(2,3)(4,5)]");
    assert_eq!(told(&record), (Format::SymPy, 0, None, "sage would also fit; --first-point 1 takes that".into()));
    let record = first(reader(text).first_point(1)).unwrap();
    assert_eq!((summary(&record), told(&record).0), ("4 [(1,2)(3,4)]".into(), Format::Sage));
    assert_eq!(told(&io::parse(&format!("from sympy import *\n{text}")).unwrap()).3, "");
}

#[test]
fn the_first_point_can_be_given() {
    assert_eq!(summary(&first(reader("(1,2)").first_point(0)).unwrap()), "3 [(2,3)]");
    assert_eq!(summary(&first(reader("PermutationGroup([(1,2)])").first_point(0)).unwrap()), "3 [(2,3)]");
    assert_eq!(told(&first(reader("Group((1,2))").first_point(0)).unwrap()).1, 1);
    for (text, point) in [("(0,1)", 1), ("(1,2)", 2)] {
        assert!(matches!(first(reader(text).first_point(point)), Err(Error::Parse { .. })), "{text}");
    }
}

#[test]
fn several_texts_count_alike() {
    let aligned = |texts: &[&str]| {
        let mut records: Vec<_> = texts.iter().map(|text| io::parse(text).unwrap()).collect();
        Record::align(&mut records).map(|()| summary(&records[0]))
    };
    assert_eq!(aligned(&["(2,3)", "(0,1)"]), Ok("4 [(3,4)]".into()));
    assert_eq!(aligned(&["(2,3)", "Permutation(0, 1)"]), Ok("4 [(3,4)]".into()));
    assert_eq!(aligned(&["(2,3)", "(1,2)"]), Ok("3 [(2,3)]".into()));
    assert_eq!(aligned(&["Group((2,3))", "(0,1)"]), Ok("3 [(2,3)]".into()));
    assert!(matches!(aligned(&["(2,3)", "(0,1)", "[2,1]"]), Err(Error::InvalidArgument(_))));
}

#[test]
fn dreadnaut_shows_its_vertices_and_labels() {
    let cases = [
        ("(1 2)\nlevel 1:  1 orbit; 1 fixed; index 2\n1 orbit; grpsize=2; 1 gen; 3 nodes", "2 [(1,2)]"),
        ("(0 1)\nlevel 1:  3 orbits; 0 fixed; index 2\n3 orbits; grpsize=2; 1 gen; 3 nodes", "4 [(1,2)]"),
        ("(1 2)\n3 orbits; grpsize=2; 1 gen; 3 nodes\ncpu time = 0.00 seconds\n 1 2 (2); 3; 4;", "4 [(1,2)]"),
        (
            " 0 2\n    1 3\n 1 0 2 3\nlevel 1:  2 orbits; 0 fixed; index 3\n2 orbits; grpsize=6; 2 gens\n 3 2 1 0",
            "4 [(2,3), (1,2)]",
        ),
        (" 2 1 3\n2 orbits; grpsize=2; 1 gen", "3 [(1,2)]"),
        (
            "Gen #1: (0 1)\n   (2 3)\nGen(A) #2: (0 2)\n2 orbits; grpsize=8; 2 gens; 1 node (1 peak)",
            "5 [(1,2)(3,4), (1,3)]",
        ),
        ("Gen #1:  1 0 2\n2 orbits; grpsize=2; 1 gen", "3 [(1,2)]"),
    ];
    assert_reads(Format::Nauty, &cases);
    assert_refuses(&[
        ("Gen #1: (0 1)\n", (1, 14), "grpsize"),
        ("(5 6)\n1 orbit; grpsize=2; 1 gen", (1, 1), "2 vertices"),
    ]);
    let open = "(1 2)\n3 orbits; grpsize=2; 1 gen";
    let record = io::parse(open).unwrap();
    assert!(summary(&record) == "4 [(2,3)]" && told(&record).3.contains("--first-point 1"));
    assert_eq!(summary(&first(reader(open).first_point(1)).unwrap()), "4 [(1,2)]");
}

/// The transpositions of these pairs as GAP prints them, eleven to a line.
fn printed(pairs: impl Iterator<Item = (u32, u32)>) -> String {
    let cycles: Vec<_> = pairs.map(|(a, b)| format!("({a:2},{b:2})")).collect();
    cycles.chunks(11).map(|line| line.concat() + "\n").collect()
}

#[test]
fn lines_that_gap_wrapped() {
    let order = |record| Group::try_from(record).unwrap().order().unwrap().to_string();
    let evident = printed((1..=13).map(|i| (i, 27 - i))) + "(1,26)\n";
    let record = io::parse(&evident).unwrap();
    assert!(told(&record).3.contains("joined") && order(record) == "4");
    assert_eq!(order(read_as(&evident, Format::Plain).unwrap()), "8");

    let unclear = printed((1..=13).map(|i| (2 * i - 1, 2 * i))) + "(27,28)\n";
    assert_refuses(&[(&unclear, (2, 1), "--input-format gap")]);
    assert_eq!(order(read_as(&unclear, Format::Gap).unwrap()), "4");
    assert_eq!(order(io::parse(&unclear.replace("26)\n", "26),\n")).unwrap()), "4");
}
