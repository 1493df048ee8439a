"""The results of a comparison, as Markdown and as CSV."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from .timing import Timing

HEADER = """\
| Group | Task | Degree | GAP (s) | smallbase (s) | Ratio | Passes | MB |
|---|---|--:|--:|--:|--:|--:|--:|"""
COLUMNS = ("family", "task", "degree", "status", "seconds", "megabytes", "passes", "gap_status", "gap_seconds")


@dataclass(frozen=True)
class Result:
    """One task on one group."""

    family: str
    task: str
    degree: int
    pass_seconds: float
    ours: Timing
    gap: Timing | None

    @property
    def passes(self) -> float | None:
        """None for a long base, where the time does not go into passes."""
        counts = self.ours.status == "ok" and not self.family.startswith("long_")
        return self.ours.seconds / self.pass_seconds if counts else None

    @property
    def ratio(self) -> float | None:
        """GAP's time over ours; a lower bound where GAP is capped."""
        if self.ours.status == "ok" and self.gap and self.gap.seconds:
            return self.gap.seconds / self.ours.seconds
        return None


def table_line(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def mean_ratio(results: Sequence[Result]) -> str:
    ratios = [result.ratio for result in results if result.ratio]
    is_bound = any(result.ratio and result.gap and result.gap.status == "capped" for result in results)
    return f"{'>' if is_bound else ''}{geometric_mean(ratios):,.1f}" if ratios else ""


def mean_passes(results: Sequence[Result]) -> str:
    passes = [result.passes for result in results if result.passes]
    return f"{geometric_mean(passes):,.0f}" if passes else ""


def row(result: Result) -> str:
    memory = f"{result.ours.megabytes:,.0f}" if result.ours.megabytes else ""
    case = result.family, result.task, f"{result.degree:,}"
    return table_line(*case, result.gap or "", result.ours, mean_ratio([result]), mean_passes([result]), memory)


def summary(results: Sequence[Result]) -> list[str]:
    """The last rows of the table, and remarks below it."""
    parts = {result.task: [other for other in results if other.task == result.task] for result in results}
    if len(parts) > 1:
        parts["all"] = list(results)
    lines = [
        table_line("**geometric mean**", task, "", "", "", mean_ratio(part), mean_passes(part), "")
        for task, part in parts.items()
    ]
    lines.append("")
    if compared := [result for result in results if result.ratio]:
        weakest = min(compared, key=lambda result: result.ratio or 0)
        lines.append(f"The least ratio is {mean_ratio([weakest])} ({weakest.family}, {weakest.task}).")
    if missing := sum(result.ours.status != "ok" for result in results):
        lines.append(f"The means leave out {missing} of {len(results)} cases, where smallbase has no right answer.")
    if missing := sum(result.gap is not None and not result.gap.seconds for result in results):
        lines.append(f"The ratios leave out {missing} of {len(results)} cases, where GAP fails or is wrong.")
    return lines


def write_csv(path: Path, results: Sequence[Result]) -> None:
    def number(value: float | None) -> str:
        return f"{value:.6g}" if value else ""

    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for result in results:
            ours = result.ours.status, *map(number, (result.ours.seconds, result.ours.megabytes, result.passes))
            gap = (result.gap.status, number(result.gap.seconds)) if result.gap else ("", "")
            writer.writerow((result.family, result.task, result.degree, *ours, *gap))
