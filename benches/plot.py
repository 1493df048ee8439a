#!/usr/bin/env python3
"""Draws time against degree, on logarithmic axes, from the CSV files of compare.py.

    python3 benches/plot.py s.csv m.csv l.csv --task radical --output scaling.svg

The background is transparent and the colours suit light and dark pages. The same input gives the same bytes.
"""

import argparse
import csv
import itertools
import sys
from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from support.layout import TASKS

# Seconds by degree.
Times = dict[int, float]

# Each has a contrast of about 3:1 or more against both white and black.
INK = "#7d8590"
COLOURS = ("#2f81f7", "#d9730d", "#2da44e", "#e5534b", "#a371f7", "#1b9aaa", "#db61a2", "#a68a0d", "#a0785a")
DASHES = ("-", "--", "-.", (0, (6, 1, 1, 1, 1, 1)))
GAP_MARKERS = {"ok": ("o", "GAP"), "capped": ("^", "GAP, stopped at the cap")}
LEGEND_ROWS = 24


def read_rows(paths: Sequence[Path], task: str) -> list[dict[str, str]]:
    return [row for path in paths for row in csv.DictReader(path.read_text().splitlines()) if row["task"] == task]


def times(rows: Sequence[dict[str, str]], prefix: str, status: str) -> Times:
    """The times with one status of the program whose columns have the prefix. A later row replaces an earlier one."""
    found = {int(row["degree"]): float(row[f"{prefix}seconds"]) for row in rows if row[f"{prefix}status"] == status}
    return dict(sorted(found.items()))


def draw_families(axes: Axes, rows: Sequence[dict[str, str]]) -> None:
    styles = itertools.cycle(itertools.product(DASHES, COLOURS))
    for family, (dashes, colour) in zip(sorted({row["family"] for row in rows}), styles, strict=False):
        own = [row for row in rows if row["family"] == family]
        if ours := times(own, "", "ok"):
            axes.plot(list(ours), list(ours.values()), ls=dashes, lw=1.1, marker=".", color=colour, label=family)
        for status, (marker, _) in GAP_MARKERS.items():
            if gap := times(own, "gap_", status):
                axes.plot(list(gap), list(gap.values()), ls="", marker=marker, ms=5, mfc="none", color=colour)


def draw_guide(axes: Axes, rows: Sequence[dict[str, str]]) -> None:
    """A line of slope 1 just below all of smallbase's times."""
    points = [(int(row["degree"]), float(row["seconds"])) for row in rows if row["status"] == "ok"]
    rate = min(seconds / degree for degree, seconds in points) / 2
    ends = [min(points)[0], max(points)[0]]
    axes.plot(ends, [rate * degree for degree in ends], ls=":", color=INK, label="slope 1: linear time")


def draw_legend(axes: Axes, rows: Sequence[dict[str, str]]) -> None:
    handles, _ = axes.get_legend_handles_labels()
    for status, (marker, label) in GAP_MARKERS.items():
        if times(rows, "gap_", status):
            handles.append(Line2D([], [], ls="", marker=marker, ms=5, mfc="none", color=INK, label=label))
    columns = -(-len(handles) // LEGEND_ROWS)
    axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), ncols=columns, frameon=False, fontsize=8)


def plot(rows: Sequence[dict[str, str]], task: str, output: Path) -> None:
    matplotlib.rcdefaults()
    matplotlib.rc("svg", fonttype="none", hashsalt="smallbase")
    matplotlib.rc("text", color=INK)
    matplotlib.rc("axes", edgecolor=INK, labelcolor=INK)
    matplotlib.rc("xtick", color=INK)
    matplotlib.rc("ytick", color=INK)
    figure = Figure(figsize=(7, 5))
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", xlabel="degree", ylabel="seconds", title=f"smallbase {task}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.minorticks_off()
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(color=INK, alpha=0.25, linewidth=0.5)
    draw_families(axes, rows)
    draw_guide(axes, rows)
    draw_legend(axes, rows)
    unstamped = {"Date": None, "Creator": None} if output.suffix == ".svg" else None
    figure.savefig(output, transparent=True, bbox_inches="tight", metadata=unstamped)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tables", nargs="+", type=Path, metavar="CSV")
    parser.add_argument("--task", choices=TASKS, default="radical", help="(default: %(default)s)")
    parser.add_argument("--output", type=Path, default="scaling.svg", help="an SVG or PNG file (default: %(default)s)")
    args = parser.parse_args()
    try:
        rows = read_rows(args.tables, args.task)
        if not times(rows, "", "ok"):
            raise ValueError(f"the tables have no time of smallbase for the task {args.task}")
        plot(rows, args.task, args.output)
    except KeyError as column:
        sys.exit(f"plot.py: a table lacks the column {column}")
    except (OSError, ValueError) as error:
        sys.exit(f"plot.py: {error}")


if __name__ == "__main__":
    main()
