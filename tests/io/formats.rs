//! Each format is told from its content and read right, and what is wrong is refused where it goes wrong.

use smallbase::io::{self, Format};
use smallbase::{Error, Perm};

use crate::{assert_reads, assert_refuses, read_as, summary};

#[test]
fn gap() {
    let cases = [
        ("Group( \n[ (  1,  2,\n  3)\n  (4,5), (1,2) ] )", "5 [(1,2,3)(4,5), (1,2)]"),
        ("Gro\\\nup([(1,1\\\n2)\\\n(3,\\\n4)]);", "12 [(1,12)(3,4)]"),
        ("Group(PermList([2,1]), PermList([1..4]), PermList([3,2..1]), PermList([]))", "4 [(1,2), (), (1,3), ()]"),
        ("n := 4;; Group(PermList(Concatenation([2..n], [1])));", "4 [(1,2,3,4)]"),
        ("# (7,8)\na := (1,2);; b := (2,3);; c := (5,6);; G := Group(a, b);", "3 [(1,2), (2,3)]"),
        ("x := (1,2)\n(3,4);\ny := (2,3);", "4 [(1,2)(3,4), (2,3)]"),
        ("(1,2)\n(3,4);", "4 [(1,2)(3,4)]"),
        ("[ (1,2), (3,4)\n(5,6) ]", "6 [(1,2), (3,4)(5,6)]"),
        ("a := (1,2); gens := [a, (2,3)]; blocks := [[1],[2,3]]; size := 2^70*3;", "3 [(1,2), (2,3)]"),
        ("l := [(1,2), (2,3)]; G := Group(l); H := Subgroup(G, [l[2], G.1]);", "3 [(2,3), (1,2)]"),
        ("G := Group((1,2)); SetName(G, \"a ) ;\"); Print(Size(G), \"\\n\");", "2 [(1,2)]"),
        ("a := (1,2); b := (3,4); Size(Group(b));", "4 [(3,4)]"),
        ("return rec(name := \"C2\", generators := [(1,2)]);", "2 [(1,2)]"),
        ("Group([], ())", "0 []"),
        ("Group([(1,2)], PermList([1..9]))", "9 [(1,2)]"),
        ("SymmetricGroup(4)", "4 [(1,2,3,4), (1,2)]"),
        ("Sym( [ 1 .. 1 ] )", "1 []"),
        ("AlternatingGroup([3..7])", "7 [(3,4,5,6,7), (5,6,7)]"),
        ("AlternatingGroup(4)", "4 [(1,2,3), (2,3,4)]"),
    ];
    assert_reads(Format::Gap, &cases);
}

/// The expected values are GAP's.
#[test]
fn gap_arithmetic() {
    let cases = [
        ("a*b", "(2,3,4)"),
        ("a^2", "(1,3)(2,4)"),
        ("a^-1", "(1,4,3,2)"),
        ("a^(-5)", "(1,4,3,2)"),
        ("a^(2)", "(1,3)(2,4)"),
        ("a^0", "()"),
        ("a^b", "(1,3,4,2)"),
        ("a^(1,2)", "(1,3,4,2)"),
        ("b^a", "(2,3)"),
        ("b/a", "(2,4,3)"),
        ("a^-1*b*a", "(2,3)"),
        ("(a*b)^2", "(2,4,3)"),
        ("b*a^2", "(1,4,2,3)"),
        ("Inverse(a)", "(1,4,3,2)"),
        ("Comm(a, b)", "(1,2,3)"),
    ];
    for (expression, expected) in cases {
        let record = io::parse(&format!("a := (1,2,3,4);; b := (1,2);; Group({expression});")).unwrap();
        assert_eq!(record.generators[0].to_string(), expected, "{expression}");
    }
}

#[test]
fn gap_sessions() {
    let cases = [
        ("gap> G := Group((1,2),\n> (2,3));\nGroup([ (1,2), (2,3) ])\ngap> Size(G);\n6\ngap> ", "3 [(1,2), (2,3)]"),
        ("gap> a := (1,2);\n(1,2)\ngap> Group(a);\n<permutation group with 1 generator>", "2 [(1,2)]"),
        ("gap> G := DihedralGroup(IsPermGroup, 6);\nGroup([ (1,2,3),\n  (2,3) ])", "3 [(1,2,3), (2,3)]"),
    ];
    assert_reads(Format::Gap, &cases);
}

#[test]
fn gap_faults() {
    assert_refuses(&[
        ("Group([ (1,2)( [...] ) ])", (1, 16), "cut short"),
        ("<permutation group with 2 generators>", (1, 1), "generators"),
        ("Group((1,2),\n (3,4)(4,5));", (2, 8), "the point 4 twice"),
        ("Group(PermList([1,\n  3,3]));", (2, 5), "got 3 twice"),
        ("Group(PermList([1,4,2]));", (1, 19), "from 1 to 3, got 4"),
        ("Group(PermList([1,,2]));", (1, 19), "got `,2"),
        ("Group((0,1));", (1, 8), "from 1 on, got 0"),
        ("Group((1,2,));", (1, 12), "a point"),
        ("Group((1,2\n3));", (2, 1), "`,`"),
        ("Group([(1,2), (3,4)\n", (1, 20), "the end of the text"),
        ("a := (1,2)(3,4)\n", (1, 16), "`;`"),
        ("Group(a);", (1, 7), "`a`"),
        ("Group([(1,2), 3]);", (1, 15), "the integer 3"),
        ("Group((1,2)^2^3);", (1, 14), "`,` or `)`"),
        ("l := [(1,2)]; Remove(l);", (1, 15), "`l`"),
        ("G := DirectProduct(Group((1,2)), Group((1,2)));", (1, 6), "`DirectProduct`"),
        ("l := [(1,2)]; Group(l[2]);", (1, 21), "from 1 to 1"),
        ("Group(PermList([1,3..4]));", (1, 16), "range"),
        ("Print(\"é\"); ?", (1, 13), "`?`"),
    ]);
}

#[test]
fn magma() {
    let printed = "Permutation group H acting on a set of cardinality 9\nOrder = 12\n    = 2^2 * 3\n    \
                   (1, 2,\n        3)\n        (4, 5)\n    (6, 7)\n    Id(H)";
    let cases = [
        ("// (8,9)\nG := PermutationGroup< 5 | (1,2,3), (1,2) >;", "5 [(1,2,3), (1,2)]"),
        ("/* (8,9) */ G<x,y>:=PermutationGroup<3|\\[\n2,3,1]\n,\\[\n2,1,3]\n>;\nprint \"(4);\";", "3 [(1,2,3), (1,2)]"),
        ("H := sub< Sym(6) | [ (1,2), (3,4) ] >; print #H;", "6 [(1,2), (3,4)]"),
        ("S := Sym(4); a := S!(1,2); b := S![1,3,2,4]; G := sub<S | a*b, Id(S)>;", "4 [(1,3,2), ()]"),
        ("G<x,y> := PermutationGroup<3 | (1,2), (2,3)>; H := sub<G | x^y>;", "3 [(1,3)]"),
        ("PermutationGroup<2 | \\[ 2, 1 ]: Order := 2 >", "2 [(1,2)]"),
        ("> G := PermutationGroup<2 | (1,2)>;\n> #G;\n2", "2 [(1,2)]"),
        (printed, "9 [(1,2,3)(4,5), (6,7), ()]"),
        ("Permutation group acting on a set of cardinality 3\nOrder = 1", "3 []"),
    ];
    assert_reads(Format::Magma, &cases);
    assert_refuses(&[
        ("PermutationGroup<3 | (1,4)>;", (1, 22), "degree 3, got 4"),
        ("PermutationGroup<3 | \\[2,1]>;", (1, 22), "3 images, got 2"),
        ("PermutationGroup<3 | (1,2)", (1, 27), "the end of the text"),
        ("PermutationGroup<3 | (1,2)>; /* open", (1, 30), "never closed"),
        ("S := Sym(4); a := S!(1,2);", (1, 6), "one group"),
        ("Permutation group G acting on a set of cardinality 5\nOrder = 120\n", (2, 12), "generators"),
    ]);
}

#[test]
fn meataxe() {
    let cases = [
        ("12 1 3 2\n2\n3\n1\n2\n1\n3", "3 [(1,2,3), (1,2)]"),
        ("12 1 2 1\n2 1\n12 1 3 1\n1 3 2", "3 [(1,2), (2,3)]"),
        (" 2     5     3     3\n     3\n     1\n     2", "3 [(1,3,2)]"),
        ("13 1 2 2\n2\n1", "2 [(1,2)]"),
        ("# two\npermutation degree=3\n2 1 3\npermutation degree=3\n1 3\n2", "3 [(1,2), (2,3)]"),
    ];
    assert_reads(Format::MeatAxe, &cases);
    let images: String = [2, 1].into_iter().chain(3..=100_000).map(|image| format!("{image}\n")).collect();
    for header in ["12     1100000     1", " 2     2100000100000"] {
        assert_eq!(summary(&io::parse(&format!("{header}\n{images}")).unwrap()), "100000 [(1,2)]");
    }
    assert_refuses(&[
        ("12 1 3 1\n2\n1\n", (3, 2), "image 3 of 3"),
        ("12 1 2 1\n2 1 3", (2, 5), "no more images"),
        ("12 1 2 1\n2\n1\n3\n", (4, 1), "header"),
        ("12 1 3 1\n2\n2\n1\n", (3, 1), "twice"),
        ("12 1 200000000 50\n2\n1\n", (3, 2), "image 3 of 200000000"),
        ("1 3 2 2\n01\n20", (1, 1), "matrix"),
        ("matrix field=2 rows=1 cols=1\n1", (1, 1), "matrix"),
    ]);
}

#[test]
fn sage() {
    let session = "sage: G = PermutationGroup(['(1,2)(3,4)', [2,3,1], [(5,)]])\nsage: G.order()\n12";
    let cases = [
        ("PermutationGroup([(1,2),(3,4)])", "4 [(1,2), (3,4)]"),
        ("[[(1,2),(3,4)]]", "4 [(1,2)(3,4)]"),
        (session, "5 [(1,2)(3,4), (1,2,3), ()]"),
        ("gens = [((1,2),(3,4)),\n  \"(1,3)\"]\nG = PermutationGroup(gens)", "4 [(1,2)(3,4), (1,3)]"),
        ("Permutation Group with generators [(1,2)(3,4), ()]", "4 [(1,2)(3,4), ()]"),
        ("Subgroup generated by [(1,2)] of (Permutation Group with generators [(1,2), (3,4)])", "2 [(1,2)]"),
    ];
    assert_reads(Format::Sage, &cases);
    assert_refuses(&[
        ("PermutationGroup([[(1,2),(2,3)]])", (1, 27), "twice"),
        ("PermutationGroup([(1,2)], domain=[4,2,1])", (1, 34), "domain"),
        ("PermutationGroup([(1,2)]).center()", (1, 27), "center"),
    ]);
}

#[test]
fn sympy() {
    let program = "from sympy.combinatorics import *\np = Permutation(0, 1)\nq = Permutation(3)(1, 2)\n\
                   G = PermutationGroup([p*q, q])\nprint(G.order())";
    let cases = [
        ("PermutationGroup(Permutation(1,0,2), Permutation([1,0,2]))", "3 [(1,3,2), (1,2)]"),
        ("PermutationGroup([\n    (4)(0 1),\n    (0 1 2)(3 4)])", "5 [(1,2), (1,2,3)(4,5)]"),
        ("Permutation(0, 1)(1, 2)", "3 [(1,3,2)]"),
        ("Permutation([[0, 1], [1, 2]], size=6)", "6 [(1,3,2)]"),
        (program, "4 [(1,3,2), (2,3)]"),
    ];
    assert_reads(Format::SymPy, &cases);
    assert_refuses(&[("Permutation(0, 1)(2, 3, 2)", (1, 25), "twice"), ("Permutation([1, 3])", (1, 17), "0 to 1")]);
}

#[test]
fn bliss() {
    let run = "Generator: (1,2)(4,5)\nGenerator: (2,3)\nCanonical labeling: (1,9)\nGenerators: 2";
    assert_reads(Format::Bliss, &[(run, "5 [(1,2)(4,5), (2,3)]"), ("Nodes: 1\nGenerators: 0\n|Aut|: 1", "0 []")]);
    assert_refuses(&[
        ("Generator: (1,2)\nGenerators: 2", (2, 1), "got 1"),
        ("Generator: (1,2)\n(3,4)", (2, 1), "Generator:"),
        ("Generator: (1,2)\nGenerator:\n", (2, 11), "a cycle"),
    ]);
}

#[test]
fn nauty() {
    let summary = "2 orbits; grpsize=6; 2 gens; 6 nodes; maxlev=3\ncpu time = 0.00 seconds\n 0:2\n   (3); 3 4 (2);";
    let run = format!("(1 2)\n   (3\n   4)\nlevel 2:  3 orbits; 1 fixed; index 2\n(0 1)\n{summary}");
    assert_reads(Format::Nauty, &[(&run, "5 [(2,3)(4,5), (1,2)]"), ("3 orbits; grpsize=1; 0 gens; 1 node", "3 []")]);
    assert_refuses(&[
        ("(1 2)\nlevel 2:  3 orbits; 1 fixed; index 2\n(0 1)\n", (3, 6), "grpsize"),
        (&format!("(0 1)\n{summary}"), (2, 1), "got 1"),
    ]);
}

#[test]
fn plain() {
    let cases = [
        ("(1,2)\n(3,4)", "4 [(1,2), (3,4)]"),
        ("(1 2) (3 4)  # Group(\n\n(1 3)", "4 [(1,2)(3,4), (1,3)]"),
        ("(1,2), (3,4),\n(5,6)", "6 [(1,2), (3,4), (5,6)]"),
        ("(1,2)\n(0,1)", "3 [(2,3), (1,2)]"),
        ("(1,2)*(2,3)\n(4,5,6)^-1", "6 [(1,3,2), (4,6,5)]"),
        ("2 1 4 3\n1\t2\t4\t3", "4 [(1,2)(3,4), (3,4)]"),
        ("2,3,1\n2,1,3", "3 [(1,2,3), (1,2)]"),
        ("[1, 0], [0, 2,\n 1]", "3 [(1,2), (2,3)]"),
        ("[[2,1,3],[1,3,2]]", "3 [(1,2), (2,3)]"),
        ("()", "0 [()]"),
    ];
    assert_reads(Format::Plain, &cases);
    assert_refuses(&[
        ("", (1, 1), "the end of the text"),
        ("(1,2)\n(3,4", (2, 5), "`,` or `)`"),
        ("(1,-2)", (1, 4), "a point"),
        ("(1,2),", (1, 7), "a permutation"),
        ("(1 2 3,4)       ", (1, 7), "as before"),
        ("(123)(45)", (1, 1), "commas or spaces"),
        ("2 1 3\n2 1", (2, 1), "3 images"),
        ("[1,0]\n[2,1]", (2, 2), "from 0 to 1"),
    ]);
}

#[test]
fn lines_that_may_be_one_wrapped_permutation_need_a_format() {
    for text in ["(1,2)\n  (3,4)", "(1,\n2)\n(3,4)", "(5,6), (1,2)\n(3,4)"] {
        assert!(io::parse(text).unwrap_err().to_string().contains("new generator or the rest"), "{text}");
        assert_eq!(read_as(text, Format::Plain).unwrap().generators.last().unwrap().to_string(), "(3,4)");
    }
    assert_eq!(summary(&read_as("(1,2)\n  (3,4)", Format::Gap).unwrap()), "4 [(1,2)(3,4)]");
    assert_eq!(summary(&io::parse("(1,2)\n  (2,3)").unwrap()), "3 [(1,2), (2,3)]");
}

#[test]
fn a_long_first_generator_does_not_hide_the_format() {
    let points: Vec<_> = (1..=9000).map(|point| point.to_string()).collect();
    let nauty = format!("({})\nlevel 1:  2 orbits\n2 orbits; grpsize=9000; 1 gen; 2 nodes", points.join(" "));
    assert_eq!(io::parse(&nauty).unwrap().degree, 9001);
    assert_eq!(io::parse(&format!("({})\n(9001,9002);", points.join(","))).unwrap().generators.len(), 1);
    assert_eq!(io::parse(&format!("a := ({}); sub<Sym(9500) | a>;", points.join(","))).unwrap().degree, 9500);
}

#[test]
fn json() {
    let cases = [
        ("{\n \"generators\": [\"(1,2)\",\n [1,3,2]],\n \"more\": {\"degree\": [1]}\n}", "3 [(1,2), (2,3)]"),
        (r#"{"generators": [], "degree": 7, "name": null}"#, "7 []"),
        (r#"{"generators": [], "degree": 7.0}"#, "7 []"),
        (r#"{"generators": [], "degree": "7"}"#, "7 []"),
        (r#"{"gener\u0061tors": ["(1,2)\n(3,4)"]}"#, "4 [(1,2)(3,4)]"),
        (r#"["(1,2)", [1,3,2]]"#, "3 [(1,2), (2,3)]"),
    ];
    assert_reads(Format::Json, &cases);
    for order in ["48", "\"48\"", "\"2^4 * 3\""] {
        let record = io::parse(&format!(r#"{{"order": {order}, "name": "a\"é", "generators": []}}"#)).unwrap();
        assert_eq!((record.name.as_deref(), record.order), (Some("a\"é"), Some(48u32.into())));
    }
    assert_refuses(&[
        (r#"{"degree": 2.05}"#, (1, 15), "`,`"),
        (r#"{"degree": 2}"#, (1, 1), "`generators`"),
        (r#"{"generators": ["(1,3)"], "degree": 2}"#, (1, 17), "degree 2, got 3"),
        (r#"{"generators": [[1,0]]}"#, (1, 20), "got 0"),
        (r#"{"generators": [], "generators": []}"#, (1, 34), "twice"),
        (r#"{"generators": [], "order": 1e3}"#, (1, 30), "`,` or `}`"),
        (r#"{"generators": [], "x": [1 2]}"#, (1, 25), "JSON"),
        ("{\"generators\": []}\n{\"generators\": []}", (2, 1), "one record"),
    ]);
}

#[test]
fn single_permutations() {
    let expected = Perm::from_images(vec![1, 2, 0]).unwrap();
    for text in ["(1,2,3)", " ( 1 2 3 )(4)\n", "[2,3,1]", "2 3 1", "(1,2)*(1,3)", "(1,3,2)^-1", "PermList([2,3,1])"] {
        assert_eq!(text.parse(), Ok(expected.clone()), "{text}");
    }
    assert_eq!("()".parse(), Ok(Perm::identity()));
    for text in ["", "(0,1)", "[1,0]", "(1,2), (3,4)", "(1,2", "Group(())", "(12)"] {
        assert!(matches!(text.parse::<Perm>(), Err(Error::Parse { .. })), "{text}");
    }
}

#[test]
fn orders() {
    assert_eq!(io::parse_order(" 2^10*3^3 * 5*7*11 * 23 ^ 1 "), Ok(244_823_040u32.into()));
    assert_eq!(io::parse_order("1267650600228229401496703205376"), Ok((1u128 << 100).into()));
    assert_eq!(io::parse_order("1^99999999999999999999 * 7^0"), Ok(1u32.into()));
    for text in ["", "0", "2*0", "0^0", "-4", "2^", "2*", "1 000", "1e9", "2^3^2", "1_0"] {
        assert!(matches!(io::parse_order(text), Err(Error::Parse { .. })), "{text}");
    }
    for text in ["2^99999999999999999999", "3^4294967296", "2^1000000*2^1000000", &"9".repeat(400_000)] {
        assert!(matches!(io::parse_order(text), Err(Error::TooLarge(_))), "{text:.40}");
    }
}

#[test]
fn format_names_and_extensions() {
    for name in ["gap", "magma", "meataxe", "sage", "sympy", "bliss", "nauty", "plain", "json", "oscar", "mathematica"]
    {
        assert_eq!(name.to_uppercase().parse::<Format>().unwrap().to_string(), name);
    }
    assert!(matches!("xml".parse::<Format>(), Err(Error::InvalidArgument(_))));
    let found = ["a.g", "a.M", "a.m2", "d.g/a.jsonl.gz", "a.gz", "g"].map(|name| Format::from_extension(name.as_ref()));
    assert_eq!(found, [Some(Format::Gap), Some(Format::Magma), Some(Format::MeatAxe), Some(Format::Json), None, None]);
}
