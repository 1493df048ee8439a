"""The time of a pass on this machine."""

import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

SOURCE = Path(__file__).with_name("pass.rs")


def pass_seconds(degrees: Iterable[int]) -> dict[int, float]:
    """For each degree, the seconds of one plain product of two random permutations."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "pass")
        subprocess.run(["rustc", "--edition=2021", "-Copt-level=3", "-o", program, SOURCE], check=True)
        return {degree: float(subprocess.check_output([program, str(degree)])) for degree in sorted(set(degrees))}
