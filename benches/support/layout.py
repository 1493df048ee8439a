"""A folder of groups: NAME.g, the answers in NAME.json, and for some NAME.normal.g and NAME.subgroup.g."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TIERS = ("xs", "s", "m", "l")
TASKS = ("order", "radical", "fitting", "center", "centralizer", "composition", "normalizer", "stabilizer")
# The ending of the file with the second group of a task.
SECOND = {"centralizer": "normal.g", "normalizer": "subgroup.g"}


@dataclass(frozen=True)
class Entry:
    """The files of one group."""

    folder: Path
    name: str

    def file(self, ending: str) -> Path:
        return self.folder / f"{self.name}.{ending}"

    def facts(self) -> dict[str, Any]:
        return dict(json.loads(self.file("json").read_text()))

    def answer(self, task: str) -> list[str] | None:
        """The orders that a task should find, or None where it does not apply."""
        facts = self.facts()
        if task == "composition":
            return list(facts["nonabelian_factors"])
        return [facts[task]] if task in facts else None


def entries(folder: Path) -> list[Entry]:
    """The groups of a folder, by name."""
    found = (Entry(folder, path.stem) for path in sorted(folder.glob("*.json")))
    return [entry for entry in found if entry.file("g").exists()]


def comma_list(text: str) -> list[str]:
    return text.split(",")
