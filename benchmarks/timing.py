"""What every benchmark shares: a clock and the row that it reports."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    peer: str = ""
    ratio: str = ""
    accuracy: str = ""
    first_call: str = ""
    """Time to compile or load the kernels, which ``ours`` leaves out."""


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least wall-clock time of several calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
