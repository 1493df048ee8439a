# Writes manifest.jsonl and groups/. Run it in this folder: gap -q build.g
#
# A group of files.g is saved as a file, and GAP computes its answers. A group of recipes.g or
# benchmark.g is a name for Group::named, and its answers come from the formulas in formulas.g.

# The orders of the composition factors, ascending.
FactorOrders := function(G)
  local series;
  series := CompositionSeries(G);
  return SortedList(List([2 .. Length(series)], i -> Size(series[i - 1]) / Size(series[i])));
end;

AskGap := G -> rec(
  degree := LargestMovedPoint(G),
  order := Size(G),
  radical := Size(SolvableRadical(G)),
  fitting := Size(FittingSubgroup(G)),
  center := Size(Centre(G)),
  factors := FactorOrders(G));

Quoted := text -> Concatenation("\"", text, "\"");

# Decimal where that is short, and else a product of prime powers.
OrderText := function(n)
  local power;
  if n < 10^20 then
    return Quoted(String(n));
  fi;
  power := function(pair)
    if pair[2] = 1 then
      return String(pair[1]);
    fi;
    return Concatenation(String(pair[1]), "^", String(pair[2]));
  end;
  return Quoted(JoinStringsWithSeparator(List(Collected(Factors(n)), power), "*"));
end;

# `further` has pairs of a key and its value as JSON.
ManifestLine := function(name, key, value, answers, further, source)
  return Concatenation(
    "{\"name\": ", Quoted(name), ", ", Quoted(key), ": ", Quoted(value), ", \"degree\": ", String(answers.degree),
    ", \"order\": ", OrderText(answers.order), ", \"radical\": ", OrderText(answers.radical),
    ", \"fitting\": ", OrderText(answers.fitting), ", \"center\": ", OrderText(answers.center),
    ", \"composition_factors\": [", JoinStringsWithSeparator(List(SortedList(answers.factors), OrderText), ", "),
    "], ", Concatenation(List(further, pair -> Concatenation(Quoted(pair[1]), ": ", pair[2], ", "))),
    "\"source\": ", Quoted(source), "}\n");
end;

# Pairs of a degree and a line of the manifest.
Entries := [];

AddFile := function(name, description, G)
  local file, answers, cycles, source;
  file := Concatenation("groups/", name, ".g");
  cycles := List(GeneratorsOfGroup(G), generator -> Filtered(String(generator), c -> c <> ' '));
  FileString(file, Concatenation("# ", description, "\nG := Group([\n", JoinStringsWithSeparator(cycles, ",\n"), "\n]);\n"));
  # Asked of the saved text, so that GAP knows nothing but the generators.
  answers := AskGap(Group(List(cycles, EvalString)));
  source := Concatenation("GAP ", GAPInfo.Version, ", asked by build.g: ", description);
  Add(Entries, [answers.degree, ManifestLine(name, "file", file, answers, [], source)]);
end;

AddRecipe := function(known)
  local source;
  source := Concatenation("formula: ", known.formula);
  Add(Entries, [known.degree, ManifestLine(known.name, "recipe", known.name, known, known.further, source)]);
end;

Read("formulas.g");
Read("files.g");
Read("recipes.g");
Read("benchmark.g");

Sort(Entries);
FileString("manifest.jsonl", Concatenation(List(Entries, entry -> entry[2])));
Print(Length(Entries), " groups\n");
QUIT;
