//! Scripts with statements that are not evaluated: the group is right, or refused at the line that it depends on.

use smallbase::io::{self, Format};
use smallbase::{Error, Group};

use crate::{assert_reads, first, reader, summary};

const S3: &str = "3 [(1,2), (1,2,3)]";

/// Each piece, put in place of the `@@` of the frame, leaves the group as it is.
#[track_caller]
fn assert_harmless(format: Format, frame: &str, pieces: &[&str]) {
    pieces.iter().for_each(|piece| assert_reads(format, &[(&frame.replace("@@", piece), S3)]));
}

/// Each piece gets the group refused at the piece's last line, or at the first line of its last statement.
#[track_caller]
fn assert_spoils(frame: &str, pieces: &[&str]) {
    let start = frame[..frame.find("@@").unwrap()].lines().count() + 1;
    for piece in pieces {
        let text = frame.replace("@@", piece);
        let result = io::parse(&text);
        let Err(Error::Parse { line, .. }) = result else { panic!("{text} gave {result:?}") };
        assert!((start..start + piece.lines().count()).contains(&line), "{text} gave {result:?}");
    }
}

const GAP_LIST: &str = "l := [(1,2), (1,2,3)];\n@@\nG := Group(l);";
const GAP_GROUP: &str = "G := Group((1,2), (1,2,3));\n@@";

#[test]
fn gap_statements_that_change_nothing() {
    let pieces = [
        "time;",
        "Print(Length(l), '\"', \"; Add(l\", \"\"\" \" \"\"\");",
        "n := Size(Orbit(Centre(x), 1));",
        "for g in l do Print(Foo(g), \"\\n\"); od;",
        "m := List(l, x -> x^2);",
        "if IsEmpty(l) then Error(); elif l = [] then k := 1; fi;",
        "f := function(l) local G; G := 1; Add(l, ()); return G; end;; f([]);",
        "f := function() l := []; end;",
        "r := rec(l := Foo());",
        "repeat i := Foo(l[1]); until i > 3;",
    ];
    assert_harmless(Format::Gap, GAP_LIST, &pieces);
    let pieces = ["FittingSubgroup(G);", "F := FittingSubgroup(G); Size(F);", "quit;\nG := Group(());", "x := 1/2;"];
    assert_harmless(Format::Gap, GAP_GROUP, &pieces);
    let cases = [
        ("l := [(1,2)]; m := l; Add(m, (1,2,3)); G := Group(l); Add(l, (4,5));", S3),
        ("gap> G := Foo();;\ngap> GeneratorsOfGroup(G);\n[ (1,2),\n  (1,2,3) ]", S3),
        ("n := 3;; Group((1,n-1)(n), (n-2,2,n));", S3),
        (" GAP 4\n Try '?help'\ngap> G := Group((1,2), (1,2,3));;\ngap> x;\nError, not in any function", S3),
        ("l := []; Append(l, [(1,2), (1,2,3)]);", S3),
        ("l := [(1,2), (1,2,3)]; G := Group(l); Sort(l);", S3),
        ("Read(\"tools.g\"); G := Group((1,2), (1,2,3));", S3),
        ("Some.Perms := [PermList([2,1]), (1,2,3)];", S3),
        ("r := rec(a := (1,2)); r.b := (1,2,3); r.c := Foo(); Group(r.a, r.b);", S3),
        ("n := 3; Group((1,2), PermList(Concatenation([[2..n-1], [n, 1]])));", S3),
        ("gap> G := Group((1,2), (1,2,3));;\ngap> r := Foo();\nrec( a := 1,\n  G := 2 )\ngap> time;\n3", S3),
    ];
    assert_reads(Format::Gap, &cases);
}

#[test]
fn gap_statements_that_may_change_the_group() {
    let pieces = [
        "Add(l, Foo());",
        "Remove(l);",
        "l[1] := ();",
        "l{[1]} := [()];",
        "Unbind(l[2]);",
        "m := l; Remove(m);",
        "m := [l]; Remove(m[1]);",
        "m := [l, Foo()]; Remove(m[1]);",
        "r := rec(x := l); Remove(r.x);",
        "for m in [l] do Remove(m); od;",
        "for i in [1..2] do Add(l, (4,5)); od;",
        "for l in Foo() do od;",
        "if Foo() then l := []; fi;",
        "Print(Remove(l));",
        "Remove(First([l], x -> true));",
        "Remove(Maximum(l, l));",
        "Remove(List([1], i -> l)[1]);",
        "r := rec(); r.f := function() return l; end; Remove(r.f());",
        "f := function() Remove(l); end;\nf();",
        "f := function() l := []; end;\ng := function() f(); end;\nPerform([1], g);",
        "r := rec(f := function() l := []; end);\nr.f();",
        "f := x -> Remove(l);\nf(1);",
        "Size := function(x) Remove(x); end;\nSize(l);",
        "Read(\"more.g\");",
        "f := function() Read(\"more.g\"); end;\nf();",
    ];
    assert_spoils(GAP_LIST, &pieces);
    let pieces = [
        "G := DerivedSubgroup(G);",
        "H := Group(Foo());",
        "H := DirectProduct(G, G);",
        "H := MathieuGroup(11);",
        "H := Group((1,2), (3,3));",
        "while Foo() do G := Centre(G); od;",
        "Unbind(G);",
        "H := Gro",
        "if Foo() then",
    ];
    assert_spoils(GAP_GROUP, &pieces);
    assert_spoils("a := (1,2);\n@@", &["b := Foo();", "(3,3);", "b := (3,4)"]);
    assert_spoils("l := [(1,2)];\n@@", &["m := [(3,4), Foo()];", "Print(Size(Group(l[1]*Foo())));"]);
}

#[test]
fn a_function_that_the_script_defines_is_not_the_builtin() {
    let texts = [
        "Inverse := function(x) return x; end;\nGroup(Inverse((1,2,3)));",
        "def PermutationGroup(x): pass\nPermutationGroup([Permutation(0, 1)])",
        "from mine import Permutation\nPermutationGroup([Permutation(0, 1)])",
    ];
    texts.into_iter().for_each(|text| assert!(matches!(io::parse(text), Err(Error::Parse { .. })), "{text}"));
}

#[test]
fn exponents_of_any_size_and_in_any_brackets() {
    let cases = [
        ("a^((2))", "(1,3)(2,4)(5,7,6)"),
        ("a^e", "(1,3)(2,4)(5,7,6)"),
        ("a^((1)+(2))", "(1,4,3,2)"),
        ("a^(-(2))", "(1,3)(2,4)(5,6,7)"),
        ("a^(10^1000)", "(5,6,7)"),
        ("a^-100000000000000000000000001", "(1,4,3,2)(5,6,7)"),
        ("a^(2^64/2^63)", "(1,3)(2,4)(5,7,6)"),
        ("a^1201", "(1,2,3,4)(5,6,7)"),
    ];
    for (expression, expected) in cases {
        let record = io::parse(&format!("a := (1,2,3,4)(5,6,7);; e := (2);; Group({expression});")).unwrap();
        assert_eq!(record.generators[0].to_string(), expected, "{expression}");
    }
    assert!(matches!(io::parse("Group((1,2)^(10^(10^9)));"), Err(Error::TooLarge(_))));
}

/// Each took time quadratic in its length, or might.
#[test]
fn long_lines_and_many_statements() {
    let word = format!("a := (1,2,3);; Group((1,2), {}a);", "a^(-1)*".repeat(150_000));
    let calls =
        format!("f := function() k := 1; end; {} Group((1,2), (1,2,3));", "f(); Read(x); y := z;".repeat(20_000));
    assert_eq!([word, calls].map(|text| summary(&io::parse(&text).unwrap())), [S3; 2]);
    let deep = format!("l := [()]; {} Group(l);", "l := [l, l];".repeat(100_000));
    assert!(matches!(io::parse(&deep), Err(Error::TooLarge(_))));
}

#[test]
fn millions_of_generators_obey_the_memory_limit() {
    let text = format!("l := [(1,2)]; {}", "l := Concatenation(l, l);".repeat(18));
    assert!(matches!(first(reader(&text).memory_limit(30 << 20)), Err(Error::MemoryLimit { .. })));
    assert_eq!(io::parse(&text).unwrap().generators.len(), 1 << 18);
}

#[test]
fn magma() {
    let frame = "S := Sym(3); L := [S!(1,2), S![2,3,1]];\n@@\nG := sub<S | L>;";
    let pieces = [
        "\"A title\nGroup(\"; assert #L eq 2; Foo(L);",
        "M := L; Append(~M, Id(S));",
        "f := function(x) L := []; return x; end function; y := f(1);",
        "procedure p(~L) L := []; end procedure; K := []; p(~K);",
        "for x in L do if x eq x then print x; end if; end for;",
        "case 1: when 1: y := 2; end case;",
        "# A comment; it says nothing\n#L;",
    ];
    assert_harmless(Format::Magma, frame, &pieces);
    let pieces = [
        "Prune(~L);",
        "L[1] := Id(S);",
        "L cat:= Foo();",
        "_, L := Foo();",
        "for i := 1 to 2 do Append(~L, Id(S)); end for;",
        "b := exists(L){x : x in Foo()};",
        "delete L;",
        "load \"more.m\";",
    ];
    assert_spoils(frame, &pieces);
    let frame = "G := PermutationGroup<3 | (1,2), (1,2,3)>;\n@@";
    let pieces = ["AssertAttribute(G, \"Order\", 2 * 3);", "G`Order := 6;", "G`Order := Foo();", "time Centre(G);"];
    assert_harmless(Format::Magma, frame, &pieces);
    assert_spoils(
        frame,
        &[
            "G := Centre(G);",
            "H := sub<G | Random(G)>;",
            "G<x> := Foo();",
            "H := sub<G | G.1, G.1, G.2>; K := sub<H | H.2>;",
            "Foo(~G);",
        ],
    );
    let printed = "Permutation group acting on a set of cardinality 3\n    (1, 2)\n    (1, 2, 3)";
    let cases = [
        ("> G := PermutationGroup<3 | (1,2), (1,2,3)>;\n> for i in [1] do\nfor> i;\nfor> end for;\n1", S3),
        ("G := Sym(3);\n#G; H := sub<G | (1,2)>;", "3 [(1,2)]"),
        ("G := SymmetricGroup(3);\n# G; H := sub<G | (1,2)>;", "3 [(1,2)]"),
        ("PermutationGroup<3 | [[2,1,3], [2,3,1]]>;", S3),
        ("S := Sym(3); L := [S | (1,2)]; Append(~L, S!(1,2,3)); H, f := sub<S | L cat []>;", S3),
        ("G<a,b> := PermutationGroup<3 | (1,2), (1,2,3)>; sub<G | {(a,b)}>;", "3 [(1,3,2)]"),
        ("s := Foo(); s`Top := PermutationGroup<3 | (1,2), (1,2,3) : Order := 6>; s`Curve := Bar();", S3),
        (
            "> G := PermutationGroup<3 | (1,2),\n> (1,2,3)>;\n> Centre(G);\nPermutation group acting on a set of cardinality 3\nOrder = 1",
            S3,
        ),
        (&format!("> G := Foo();\n> G;\n{printed}"), S3),
    ];
    assert_reads(Format::Magma, &cases);
}

#[test]
fn sympy() {
    let frame = "l = [Permutation(0, 1), Permutation([1, 2, 0])]\n@@\nG = PermutationGroup(l)\nG.center()";
    let pieces = [
        "Permutation.print_cyclic = False",
        "for p in l:\n    if p.order() > 1:\n\n        print(f'{p} (', len(l))\nelse: pass",
        "def f(l):\n    '''It's l = [].'''\n    l.pop()\n    G = 1\nf([1])",
        "squares = [p**2 for p in l]",
        "import numpy as np; from os import (path,\n  sep)",
    ];
    assert_harmless(Format::SymPy, frame, &pieces);
    let pieces = [
        "l.pop()",
        "print(l.pop())",
        "[l][0].pop()",
        "list(l for i in [1])[0].pop()",
        "it's\nl = []\nit's",
        "m = l; m.clear()",
        "l += foo()",
        "l[0] = foo()",
        "del l[0]",
        "x, l = foo()",
        "shuffle(l)",
        "for i in range(2):\n    l.append(foo(i))",
        "if foo():\n    pass\nelse:\n    l = []",
        "def f():\n    global l\n    l = []\nf()",
        "def f(): l.pop()\nf()",
        "f = lambda: l.pop()\nf()",
        "with foo() as l: pass",
        "print(l := [])",
        "exec(text)",
        "from mine import *",
    ];
    assert_spoils(frame, &pieces);
    let cases = [
        (
            ">>> G = PermutationGroup(\n...     Permutation(0, 1),\n...     Permutation(0, 1, 2))\n>>> G.center()\nPermutationGroup([\n    (2)])",
            S3,
        ),
        (
            "In [1]: G = PermutationGroup(Permutation(0, 1),\n   ...: ~Permutation(0, 2, 1))\n\nIn [2]: G.order()\nOut[2]: 6",
            S3,
        ),
        (
            "from sympy.combinatorics import Permutation as P\nif __name__ == '__main__':\n    l = [P(0, 1)]\n    l.append(P(0, 2, 1)**2)",
            S3,
        ),
        (
            "import sympy.combinatorics as c\na, b = c.Permutation(0, 1), c.Permutation(*range(3))\nc.PermutationGroup(a, b)",
            S3,
        ),
        ("[(0 1), (2)(0 1 2)]", S3),
    ];
    assert_reads(Format::SymPy, &cases);
    assert!(io::parse("n = 8 // 2\nPermutationGroup(Permutation(0, n))").is_err());
}

#[test]
fn sage() {
    let cases = [
        (
            "sage: G = PermutationGroup([(1,2),\n....: (1,2,3)])\nsage: G.center()\nSubgroup generated by [()] of (a group)",
            S3,
        ),
        ("G = PermutationGroup(['(1,2)', [2,3,1]])\nedges = [(1,2), (2,3)]\nR.<x> = QQ[]", S3),
        ("S = SymmetricGroup(3)\nH = S.subgroup([S((1,2)), S('(1,3,2)')^-1])", S3),
        ("print(PermutationGroup([(1,2), (1,2,3)]).order())", S3),
        ("PermutationGroup([Permutation([2,1]), Permutation([2,3,1])])", S3),
        ("PermutationGroup([(1,2)], domain=range(1, 5))", "4 [(1,2)]"),
        ("PermutationGroup([(1,2)], domain=[2,0,1])", "3 [(2,3)]"),
        ("Permutation Group with generators [(1,2), (0,1)(2,3)]", "4 [(2,3), (1,2)(3,4)]"),
        ("sage: G = graph.automorphism_group()\nsage: G\nPermutation Group with generators [(0,1), (0,1,2)]", S3),
    ];
    assert_reads(Format::Sage, &cases);
    let pieces = [
        "H = PermutationGroup([(2,4)], domain=[2,4])",
        "H = PermutationGroup([[2,1,3]], domain=[3,2,1])",
        "H = G.subgroup([G.gens()[0]])",
        "G = G.center()",
        "sage: H = graph.automorphism_group()\nsage: H.center()\nSubgroup generated by [()] of (a group)",
        "G.<a,b> = FreeGroup()",
        "load('more.sage')",
    ];
    assert_spoils("G = PermutationGroup([(1,2), (1,2,3)])\n@@", &pieces);
}

#[test]
fn oscar() {
    let cases = [
        (
            "julia> G = @permutation_group(4, (1,2), (1,2,3))\nPermutation group of degree 4\n\njulia> G[1]\n(1,2)",
            "4 [(1,2), (1,2,3)]",
        ),
        ("using Oscar\n#= G = 1\n=#\nl = [cperm([1,2])]\npush!(l, cperm(1:3))\nG = permutation_group(3, l)", S3),
        ("S = symmetric_group(3); H, _ = sub(S, [S([2,1,3]), inv(perm(S, [3,1,2]))])", S3),
        ("a = @perm (1,2)\nb = cperm([1,2], [1,3])\npermutation_group(3, [a, b])", S3),
        ("l = @perm 3 [(1,2), (1,2,3)]", S3),
    ];
    assert_reads(Format::Oscar, &cases);
    let frame = "l = [cperm([1,2]), cperm([[1,2,3]])]\n@@\nG = permutation_group(3, l)";
    assert_harmless(Format::Oscar, frame, &["for g in l\n  println(order(g))\nend", "k = [g^2 for g in l if true]"]);
    let pieces =
        ["pop!(l)", "for i in 1:2\n  push!(l, foo(i))\nend", "f() = pop!(l)\nf()", "l =\n  foo()", "include(\"a\")"];
    assert_spoils(frame, &pieces);
}

#[test]
fn mathematica() {
    let cases = [
        ("PermutationGroup[{Cycles[{{1, 2}}],\n  Cycles[{{1, 2, 3}}]}]", S3),
        ("(* Group( (* *) *) a = Cycles[{{1,2}}]; l = {a};\nAppendTo[l, PermutationPower[{3,1,2}, -1]];", S3),
        ("a = Cycles[{{1,2}}]; PermutationGroup[{a, PermutationProduct[a, Cycles[{{1,3}}]]}]", S3),
        (
            "In[1]:= g = GraphAutomorphismGroup[x]\nOut[1]= PermutationGroup[{Cycles[{{1,2}}], Cycles[{{1,2,3}}]}]\nIn[2]:= GroupOrder[g]\nOut[2]= 6",
            S3,
        ),
        ("{Cycles[{}], Cycles[{{1,2},{3,4}}]}", "4 [(), (1,2)(3,4)]"),
    ];
    assert_reads(Format::Mathematica, &cases);
    let frame = "l = {Cycles[{{1,2}}], Cycles[{{1,2,3}}]};\n@@\ng = PermutationGroup[l];\ng // GroupOrder";
    assert_harmless(Format::Mathematica, frame, &["k = PermutationOrder[#] & /@ l", "Foo[l]; m = l; m[[1]] = 2"]);
    let pieces =
        ["Do[AppendTo[l, f[i]], {i, 2}]", "If[x, l = {}]", "l[[1]] = f[]", "f[x_] := (l = x)\nf[{}]", "<< more`"];
    assert_spoils(frame, &pieces);
}

#[test]
fn a_list_keeps_its_value_in_magma_and_is_shared_in_gap() {
    let order = |text| Group::parse(text).unwrap().order().unwrap();
    assert_eq!(order("l := [(1,2)]; m := l; Add(m, (3,4)); Group(l);"), 4u32.into());
    assert_eq!(order("S := Sym(4); l := [S!(1,2)]; m := l; Append(~m, S!(3,4)); sub<S | l>;"), 2u32.into());
}
