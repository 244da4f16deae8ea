"""A schedule of 500 members: the example building, repeated with other section factors."""

import csv
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from processes import firebeta
from timing import Row, shown

from firebeta.home import workflow_home


def rows() -> Iterator[Row]:
    examples = workflow_home() / "config" / "examples"
    with (examples / "building.csv").open(encoding="utf-8") as file:
        members = list(csv.DictReader(file))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(examples / "building.yaml", folder)
        with (folder / "building.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(members[0]))
            writer.writeheader()
            writer.writerows(
                {**members[i % len(members)], "case": i, "section_factor_per_m": 70 + 0.4 * i} for i in range(500)
            )
        yield Row(
            "A schedule of 500 members, two cores",
            shown(firebeta(folder, "run", "building.yaml", "--cores", 2).seconds),
        )
