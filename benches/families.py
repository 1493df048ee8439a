#!/usr/bin/env python3
"""Writes large permutation groups, with answers that come from formulas.

The tiers s, m and l have about 10^4, 10^5 and 10^6 points. Tier xs has a few hundred, so that GAP can confirm every
formula at once. A family gives NAME.g, NAME.json and, if it has a chosen normal subgroup, NAME.normal.g. The points
get random labels and the generators are random elements. Files that the same call has written before are kept.
"""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from support.actions import Perm
from support.catalog import FAMILIES, PARAMETERS
from support.layout import TIERS, Entry, comma_list
from support.sample import Sample

MIXING_ROUNDS = 12


def mixed(generators: Sequence[Perm], rng: np.random.Generator) -> list[Perm]:
    """As many other generators of the same group: each round multiplies each by another one."""
    perms, count = list(generators), len(generators)
    if count > 1:
        for _ in range(MIXING_ROUNDS):
            for target in rng.permutation(count):
                other = (target + rng.integers(1, count)) % count
                perms[target] = perms[other][perms[target]]
    return perms


def write_generators(path: Path, generators: Sequence[Perm], labels: Perm) -> None:
    """Writes GAP text in which point i is called `labels[i] + 1`."""
    by_label = np.argsort(labels)
    with path.open("w") as file:
        for index, perm in enumerate(generators):
            images = json.dumps((labels[perm[by_label]] + 1).tolist(), separators=(",", ":"))
            file.write(f"{',' if index else 'G := Group(['}\nPermList({images})")
        file.write("\n]);\n")


def write_sample(entry: Entry, sample: Sample, recipe: str, rng: np.random.Generator) -> None:
    """The answers are written last, so that they vouch for complete files."""
    entry.file("json").unlink(missing_ok=True)
    labels = rng.permutation(len(sample.generators[0]))
    facts = {
        "recipe": recipe,
        "degree": len(labels),
        "order": str(sample.order),
        "radical": str(sample.radical),
        "fitting": str(sample.fitting),
        "center": str(sample.center),
        "nonabelian_factors": [str(order) for order in sorted(sample.factors)],
    }
    write_generators(entry.file("g"), mixed(sample.generators, rng), labels)
    if sample.normal:
        write_generators(entry.file("normal.g"), mixed(sample.normal.generators, rng), labels)
        facts["centralizer"] = str(sample.normal.centralizer)
    entry.file("json").write_text(json.dumps(facts) + "\n")


def arguments() -> argparse.Namespace:
    summaries = [f"  {name:16}{(family.__doc__ or '').splitlines()[0]}" for name, family in FAMILIES.items()]
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["families:", *summaries]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("tier", choices=TIERS)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="of labels and generators (default: 1)")
    parser.add_argument("--only", type=comma_list, default=list(FAMILIES), metavar="A,B", help="these families")
    args = parser.parse_args()
    if unknown := [name for name in args.only if name not in FAMILIES]:
        parser.error(f"no family is called {unknown[0]}; there are {', '.join(FAMILIES)}")
    if args.seed < 0:
        parser.error("the seed must not be negative")
    return args


def main() -> None:
    args = arguments()
    args.folder.mkdir(parents=True, exist_ok=True)
    for name in args.only:
        family, entry = FAMILIES[name], Entry(args.folder, name)
        parameter = PARAMETERS[family][TIERS.index(args.tier)]
        recipe = f"{name}({parameter}), seed {args.seed}"
        if not (entry.file("g").exists() and entry.file("json").exists() and entry.facts().get("recipe") == recipe):
            write_sample(entry, family(parameter), recipe, np.random.default_rng(args.seed))


if __name__ == "__main__":
    main()
