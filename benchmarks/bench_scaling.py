"""Time and memory as the cases, and the samples, grow tenfold."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from processes import Usage, firebeta, tie_grid
from timing import Row, shown


def row(work: str, usage: Usage) -> Row:
    return Row(f"{work}, two cores", f"{shown(usage.seconds)}, largest process {usage.megabytes:.0f} MB")


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for cases in (10_000, 100_000):
            yield row(
                f"{cases:,} cases of `steel_tie` by `fosm`",
                firebeta(folder, "run", tie_grid(folder, cases), "--cores", 2, "--out", cases),
            )
        for samples in (1_000_000, 10_000_000):
            (folder / "counted.yaml").write_text(
                f"{{member: eurocode_beam, method: monte_carlo, samples: {samples}, design: [10, 20, 30, 40]}}"
            )
            yield row(
                f"{samples:,} samples of `eurocode_beam` at 4 designs",
                firebeta(folder, "run", "counted.yaml", "--cores", 2, "--out", samples),
            )
