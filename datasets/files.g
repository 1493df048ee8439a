# The small groups, which are saved as files. build.g reads this.

OnNonzeroVectors := function(M)
  local space;
  space := DefaultFieldOfMatrixGroup(M)^DimensionOfMatrixGroup(M);
  return Action(M, Filtered(AsSSortedList(space), v -> not IsZero(v)), OnRight);
end;

OnOwnElements := G -> Action(G, AsSSortedList(G), OnRight);

OnCosetsOf := {G, H} -> Action(G, RightTransversal(G, H), OnRight);

# The group that acts as G and as H at once, where their generators correspond.
SideBySide := function(G, H)
  local points, shift;
  points := [1 .. LargestMovedPoint(H)];
  shift := MappingPermListList(points, points + LargestMovedPoint(G));
  return Group(ListN(GeneratorsOfGroup(G), GeneratorsOfGroup(H), {g, h} -> g * h^shift));
end;

# G x G on the elements of G, by multiplication from both sides, with the inversion where asked.
FromBothSides := function(G, inversion)
  local elements, generators;
  elements := AsSSortedList(G);
  generators := Concatenation(List(GeneratorsOfGroup(G),
    g -> [Permutation(g, elements, OnRight), Permutation(g, elements, OnLeftInverse)]));
  if inversion then
    Add(generators, PermList(List(elements, x -> PositionSorted(elements, x^-1))));
  fi;
  return Group(generators);
end;

S := SymmetricGroup;
A := AlternatingGroup;

# Simple and almost simple.
AddFile("petersen", "S5 on the vertices of the Petersen graph", Action(S(5), Combinations([1 .. 5], 2), OnSets));
AddFile("pgammal-2-9", "the automorphism group of A6 on the projective line over F_9", PGammaL(2, 9));
AddFile("m11", "the Mathieu group M11", MathieuGroup(11));
AddFile("m22-pairs", "the Mathieu group M22 on pairs", Action(MathieuGroup(22), Combinations([1 .. 22], 2), OnSets));
AddFile("sz-8", "the Suzuki group Sz(8) on its ovoid", SuzukiGroup(IsPermGroup, 8));
AddFile("psu-3-5", "the unitary group U3(5) on projective points", PSU(3, 5));
AddFile("a7-cosets", "A7 on the cosets of a 7-cycle", OnCosetsOf(A(7), Group((1,2,3,4,5,6,7))));
AddFile("a5-diagonal", "A5 wr C2 in diagonal action", FromBothSides(A(5), true));

# Solvable.
AddFile("s4-wr-s3", "S4 wr S3 in imprimitive action", WreathProduct(S(4), S(3)));
AddFile("sylow-2-s32", "a Sylow 2-subgroup of S32", SylowSubgroup(S(32), 2));
AddFile("sylow-3-s27", "a Sylow 3-subgroup of S27", SylowSubgroup(S(27), 3));
AddFile("gl-2-3-regular", "GL(2,3) in regular action", OnOwnElements(GL(2, 3)));
AddFile("extraspecial-243", "an extraspecial group of order 3^5 in regular action",
  OnOwnElements(ExtraspecialGroup(3^5, "+")));
AddFile("borel-3-7", "the triangular matrices in GL(3,7) on nonzero vectors", OnNonzeroVectors(Group(List([
  [[3,0,0], [0,1,0], [0,0,1]], [[1,0,0], [0,3,0], [0,0,1]], [[1,0,0], [0,1,0], [0,0,3]],
  [[1,1,0], [0,1,0], [0,0,1]], [[1,0,0], [0,1,1], [0,0,1]]], matrix -> matrix * Z(7)^0))));

# Mixed.
AddFile("sl-2-5-regular", "the nonsplit extension SL(2,5) in regular action", OnOwnElements(SL(2, 5)));
AddFile("sl-2-5-central", "the central product of two copies of SL(2,5)", FromBothSides(SL(2, 5), false));
AddFile("gu-3-3", "GU(3,3) on nonzero vectors", OnNonzeroVectors(GU(3, 3)));
AddFile("sextet", "the normalizer 2^6:3.S6 of a sextet in M24",
  CallFuncList(function(M)
    local sextet;
    # Each tetrad with the first makes an octad, which five of its points determine.
    sextet := Set([5 .. 24], x -> Set(Concatenation([x],
      First(Orbits(Stabilizer(M, [1, 2, 3, 4, x], OnTuples), [1 .. 24]), orbit -> Length(orbit) = 3))));
    return Stabilizer(M, Union(sextet, [[1 .. 4]]), OnSetsDisjointSets);
  end, [MathieuGroup(24)]));
AddFile("s5-s4-subdirect", "the pairs of equal sign in S5 x S4, with the first factor on pairs of points",
  SideBySide(
    Action(Group((1,2), (1,2,3,4,5), (1,2)), Combinations([1 .. 5], 2), OnSets),
    Group((1,2), (), (1,2,3,4))));
AddFile("parabolic-4-3", "the stabilizer of a point in GL(4,3) on nonzero vectors",
  OnNonzeroVectors(Stabilizer(GL(4, 3), [1,0,0,0] * Z(3)^0, OnLines)));
