"""The bundled set, from nothing to the report."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

from processes import firebeta
from timing import Row, shown


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name, patch.dict(os.environ, NUMBA_CACHE_DIR=f"{name}/kernels"):
        folder = Path(name)
        cold, two, one = (
            firebeta(folder, "run", "--cores", cores, "--out", k).seconds for k, cores in enumerate((2, 2, 1))
        )
        ratio = f"{one / two:.2f}×"
        yield Row(
            "The bundled set, two cores", shown(two), f"one core: {shown(one)}", ratio, "", f"{shown(cold)} in all"
        )
