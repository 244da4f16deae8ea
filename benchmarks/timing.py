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
    """Time to compile the kernels, which ``ours`` leaves out."""


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least wall-clock time of several calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def shown(time_s: float) -> str:
    unit, scale = ("s", 1.0) if time_s >= 1 else ("ms", 1e3) if time_s >= 1e-3 else ("µs", 1e6)
    return f"{time_s * scale:.3g} {unit}"


def times(peer_s: float, ours_s: float) -> str:
    return f"{float(f'{peer_s / ours_s:.2g}'):g}×"
