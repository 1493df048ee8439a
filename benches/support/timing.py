"""The outcome of a timed run."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["ok", "capped", "wrong", "failed"]


@dataclass(frozen=True)
class Timing:
    """`seconds` is the time of a right answer, or the cap that a run did not finish within."""

    status: Status
    seconds: float = 0.0
    megabytes: float = 0.0

    def __str__(self) -> str:
        return {"ok": f"{self.seconds:.3f}", "capped": f">{self.seconds:g}"}.get(self.status, self.status)
