"""Writes the groups of one tier of a manifest as a folder, with `smallbase make`."""

import json
import math
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .layout import Entry

ORDERS = ("order", "radical", "fitting", "center", "centralizer", "normalizer", "stabilizer")
# The key of each recipe, and the ending of its file.
RECIPES = {"recipe": "g", "normal": "normal.g", "subgroup": "subgroup.g"}
SEED = "1"


def number(order: str) -> int:
    """The value of a decimal number or a product of powers."""
    powers = (factor.partition("^") for factor in order.split("*"))
    return math.prod(int(base) ** int(exponent or 1) for base, _, exponent in powers)


def is_prime(order: int) -> bool:
    """Quick for the order of a simple group: a nonabelian one is even, and an abelian one is at most the degree."""
    return all(order % divisor for divisor in range(2, math.isqrt(order) + 1))


def make(binary: str, recipe: str, path: Path, *options: str) -> None:
    """One seed gives all groups of one degree the same numbering."""
    subprocess.run([binary, "make", recipe, "--relabel", "--seed", SEED, "--output", path, *options], check=True)


def first_points(binary: str, count: int, degree: int, scratch: Path) -> list[int]:
    """The new numbers of the first points. They are the first cycle of a group that moves them among themselves."""
    make(binary, f"Direct(Cyclic({count}),Cyclic({degree - count}))", scratch)
    with scratch.open() as file:
        cycle = re.search(r"\(\d[^)]*", file.read(100 + 12 * count))
    scratch.unlink()
    points = sorted(map(int, re.findall(r"\d+", cycle[0] if cycle else "")))
    if len(points) != count:
        raise ValueError(f"a set of {count} among {degree} points must have from 2 to half of them")
    return points


def write(binary: str, entry: Entry, member: dict[str, Any]) -> None:
    """The answers are written last, so that they vouch for complete files."""
    entry.file("json").unlink(missing_ok=True)
    for key in RECIPES.keys() & member.keys():
        make(binary, member[key], entry.file(RECIPES[key]), "--mix")
    facts: dict[str, Any] = {key: str(number(member[key])) for key in ORDERS if key in member}
    factors = sorted(map(number, member["composition_factors"]))
    facts["nonabelian_factors"] = [str(order) for order in factors if not is_prime(order)]
    if "set" in member:
        facts["set"] = first_points(binary, member["set"], member["degree"], entry.file("set.g"))
    entry.file("json").write_text(json.dumps(facts | {"degree": member["degree"], "member": member}) + "\n")


def write_tier(binary: str, manifest: Path, tier: str, folder: Path, only: Sequence[str] | None) -> list[Entry]:
    """The members of the tier, in the order of their families. Files that are up to date are kept."""
    members = [json.loads(line) for line in manifest.read_text().splitlines() if line.strip()]
    chosen = {own["family"]: own for own in members if own.get("tier") == tier and (not only or own["family"] in only)}
    folder.mkdir(parents=True, exist_ok=True)
    entries = [Entry(folder, family) for family in sorted(chosen)]
    for entry in entries:
        if not (entry.file("json").exists() and entry.facts().get("member") == chosen[entry.name]):
            write(binary, entry, chosen[entry.name])
    return entries
