"""Times GAP under the conditions that suit it best.

The clock counts processor time and leaves out starting and reading. GAP knows the order of the group unless that is
the question, builds its chains by the random method with a 10% chance of error, and is credited with the fastest
route that gives the right answer.
"""

import contextlib
import hashlib
import json
import os
import re
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence

from .layout import SECOND, Entry
from .timing import Timing

# Each route is the body of a function. The likely winner is first, since its time caps the others.
ROUTES = {
    "order": ["Size(G); return G;"],
    "radical": ["return SolvableRadical(G);"],
    "fitting": [
        "local pc; pc := IsomorphismPcGroup(SolvableRadical(G)); return PreImage(pc, FittingSubgroup(Range(pc)));",
        "return FittingSubgroup(G);",
        "return FittingSubgroup(SolvableRadical(G));",
    ],
    "center": ["return Centre(G);", "return CentralizerNormalCSPG(G, G);"],
    "centralizer": ["return CentralizerNormalCSPG(G, N);", "return Centralizer(G, N);"],
    "composition": ["return CompositionSeries(G);"],
    "normalizer": ["return Normalizer(G, N);"],
    "stabilizer": ["return Stabilizer(G, S, OnSets);"],
}
FACTOR_ORDERS = (
    "SortedList(Filtered(List([2 .. Length(found)], i -> Size(found[i - 1]) / Size(found[i])), k -> not IsPrimeInt(k)))"
)
# The marks are printed in two pieces, so that an echo of the input does not hold them.
PROGRAM = """\
BreakOnError := false;;
SetPrintFormattingStatus("*stdout*", false);;
DefaultStabChainOptions.random := 900;;
{load}
route := function() {route} end;;
measure := function()
  local start, found, orders;
  Print("@", "start\\n");
  start := Runtime();
  found := route();
  orders := {orders};
  Print("@", "end ", Runtime() - start, " ", orders, "\\n");
end;;
measure();;
QUIT;
"""
# Seconds that a later route may run beyond the best time, which is processor time while a cap is wall time.
GRACE = 0.25


class GapError(Exception):
    """GAP does not get as far as the computation."""


def program(entry: Entry, task: str, route: str) -> str:
    def read(ending: str) -> str:
        return f"Read({json.dumps(str(entry.file(ending).resolve()), ensure_ascii=False)});;"

    load = [read(SECOND[task]), "N := G;;"] if task in SECOND else []
    if task == "stabilizer":
        load.append(f"S := {entry.facts()['set']};;")
    load.append(read("g"))
    if task != "order":
        load.append(f"SetSize(G, {entry.facts()['order']});;")
    orders = FACTOR_ORDERS if task == "composition" else "[Size(found)]"
    return PROGRAM.format(load="\n".join(load), route=route, orders=orders)


def run(command: Sequence[str], text: str, cap: float) -> str | None:
    """What GAP prints after the start mark, or None if the cap passes first."""
    with tempfile.TemporaryFile("w+") as script:
        script.write(text)
        script.seek(0)
        # The command may be a wrapper, so GAP gets a process group that can be ended as a whole.
        gap = subprocess.Popen(
            command, stdin=script, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, process_group=0
        )
    stopped = threading.Event()

    def stop() -> None:
        stopped.set()
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(gap.pid, signal.SIGKILL)

    alarm = threading.Timer(cap, stop)
    with gap:
        assert gap.stdout
        try:
            preamble = ""
            while "@start" not in (line := gap.stdout.readline()):
                preamble += line
                if not line or "Error" in line:
                    raise GapError(f"GAP stops before the computation: {preamble.strip()[-500:] or 'no output'}")
            alarm.start()
            output: str = gap.stdout.read()
            return None if stopped.is_set() and "@end" not in output else output
        finally:
            alarm.cancel()
            stop()


def time_route(command: Sequence[str], entry: Entry, task: str, route: str, cap: float) -> Timing:
    output = run(command, program(entry, task, route), cap)
    if output is None:
        return Timing("capped", cap)
    if not (mark := re.search(r"@end (\d+) \[(.*?)\]", output)):
        return Timing("failed")
    if re.findall(r"\d+", mark[2]) != entry.answer(task):
        return Timing("wrong")
    return Timing("ok", max(1, int(mark[1])) / 1000)


def time_best_route(command: Sequence[str], entry: Entry, task: str, cap: float) -> Timing:
    timings = []
    for route in ROUTES[task]:
        timings.append(time_route(command, entry, task, route, cap))
        if timings[-1].status == "ok":
            cap = min(cap, timings[-1].seconds + GRACE)
    return min(timings, key=lambda timing: (["ok", "capped", "wrong", "failed"].index(timing.status), timing.seconds))


def fingerprint(command: Sequence[str], entry: Entry, task: str) -> str:
    """A digest of all that a time depends on, but for the machine."""
    digest = hashlib.sha256(repr((list(command), PROGRAM, ROUTES[task], entry.facts())).encode())
    for ending in ["g", SECOND[task]] if task in SECOND else ["g"]:
        with entry.file(ending).open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


def time_gap(command: Sequence[str], entry: Entry, task: str, cap: float) -> Timing:
    """GAP's best time. NAME.TASK.gap-seconds keeps it until the input or the command changes, or the cap grows."""
    cache, key = entry.file(f"{task}.gap-seconds"), fingerprint(command, entry, task)
    with contextlib.suppress(FileNotFoundError, ValueError):
        kept_key, kept_cap, status, seconds = json.loads(cache.read_text())
        if kept_key == key and (status == "ok" or kept_cap >= cap):
            return Timing(status, seconds)
    timing = time_best_route(command, entry, task, cap)
    if timing.status in ("ok", "capped"):
        cache.write_text(json.dumps([key, cap, timing.status, timing.seconds]) + "\n")
    return timing
