"""Times the smallbase command from start to exit, reading included, and tells it nothing about the group."""

import contextlib
import json
import os
import signal
import statistics
import sys
import tempfile
import threading
import time

from .layout import SECOND, Entry
from .timing import Timing

BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


def orders(report: bytes, task: str) -> list[str]:
    """The orders in a JSON report, as `Entry.answer` has them."""
    result = json.loads(report)
    if task == "composition":
        return sorted((factor["order"] for factor in result["factors"] if not factor["abelian"]), key=int)
    return [result["order"]]


def run(command: list[str], cap: float) -> tuple[Timing, bytes]:
    """One process and its output. The system counts this script's own few megabytes as a floor of the peak memory."""

    def stop() -> None:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)

    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        pid = os.posix_spawnp(command[0], command, os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, output.fileno(), 1)])
        alarm = threading.Timer(cap, stop)
        alarm.start()
        try:
            _, status, usage = os.wait4(pid, 0)
            seconds = time.perf_counter() - start
        finally:
            alarm.cancel()
        if status != 0:
            return (Timing("capped", cap) if seconds >= cap else Timing("failed")), b""
        output.seek(0)
        return Timing("ok", seconds, usage.ru_maxrss * BYTES_PER_RSS_UNIT / 1e6), output.read()


def time_smallbase(binary: str, entry: Entry, task: str, *, cap: float, runs: int, threads: int | None) -> Timing:
    """The median time and the greatest memory over the seeds 1 to `runs`, or the first run that went amiss."""
    command = [binary, task, str(entry.file("g")), "--json"]
    if task in SECOND:
        command += ["--of", str(entry.file(SECOND[task]))]
    if task == "stabilizer":
        command += ["--set", ",".join(map(str, entry.facts()["set"]))]
    if threads:
        command += ["--threads", str(threads)]
    timings = []
    for seed in range(1, runs + 1):
        timing, report = run([*command, "--seed", str(seed)], cap)
        if timing.status != "ok":
            return timing
        try:
            if orders(report, task) != entry.answer(task):
                return Timing("wrong")
        except (ValueError, KeyError):
            return Timing("failed")
        timings.append(timing)
    return Timing("ok", statistics.median(t.seconds for t in timings), max(t.megabytes for t in timings))
