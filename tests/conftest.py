import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """Reads a set of third-party benchmark values, which are not distributed with the project."""
    folder = Path(os.environ.get("FIREBETA_REFERENCE", ROOT.parent / "shared" / "reference"))

    def read(name):
        if not (folder / name).is_file():
            pytest.skip(f"{name} is not distributed with firebeta; set FIREBETA_REFERENCE to its folder")
        return json.loads((folder / name).read_text(encoding="utf-8"))

    return read
