"""A million cases at ten design values each: the plan, the whole run, and the aggregation alone."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pyarrow.parquet as pq
from processes import firebeta, measured, tie_grid
from timing import Row, shown

from firebeta.home import workflow_home


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        plan = firebeta(folder, "run", tie_grid(folder, 1_000_000, "cost: {r: 5000}\n"), "--", "--dry-run")
        jobs = re.findall(r"^total +(\d+)", (folder / "output.log").read_text(), re.M)[0]
        yield Row("A million cases of `steel_tie` with a cost: the plan", f"{shown(plan.seconds)}, {jobs} jobs")

        run = firebeta(folder, "run", tie_grid(folder, 1_000_000), "--cores", 2)
        count = pq.ParquetFile(folder / "results" / "grid" / "reliability.parquet").metadata.num_rows
        yield Row(
            f"The same without a cost, to {count:,} rows, two cores",
            f"{shown(run.seconds)}, largest process {run.megabytes:.0f} MB",
        )
        key = next(folder.glob("results/.firebeta/jobs/aggregate_tables-*")).stem
        alone = measured(folder, workflow_home() / "scripts" / "aggregate_tables.py", "results", key)
        yield Row("Its aggregation alone", f"{shown(alone.seconds)}, {alone.megabytes:.0f} MB")
