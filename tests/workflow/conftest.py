import os
import subprocess
import sys
from pathlib import Path

import pytest

from firebeta.pipeline.folder import ResultsFolder
from firebeta.studies.storage import read_table


class Runner:
    """Runs the command line in a folder, as a user would."""

    def __init__(self, folder):
        self.folder, self.out = folder, folder / "results"

    def write(self, **files):
        for name, text in files.items():
            (self.folder / ".".join(name.rsplit("_", 1))).write_text(text, encoding="utf-8")

    def start(self, *arguments, prefix=(), python=sys.executable, **environment):
        return subprocess.Popen(
            [*prefix, python, "-m", "firebeta", *map(str, arguments)],
            cwd=self.folder,
            env={**os.environ, **environment},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            start_new_session=True,
        )

    def __call__(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        output = process.communicate(timeout=600)[0]
        assert process.returncode == status, output
        assert "Traceback" not in output
        return output

    def finished(self):
        """Each finished job, with when it finished."""
        return {path.stem: path.stat().st_mtime_ns for path in (self.out / ".firebeta" / "done").glob("*.json")}

    def rules_run_by(self, *arguments, **options):
        """Runs a command, and returns the rule of each job that it ran."""
        before = self.finished()
        self(*arguments, **options)
        self.new = [key for key, when in self.finished().items() if before.get(key) != when]
        return sorted(key.partition("-")[0] for key in self.new)

    def cases_computed(self):
        """By the command that ``rules_run_by`` last ran."""
        return sum(ResultsFolder(self.out).notes(key).get("computed", 0) for key in self.new)

    def tables(self, out=None):
        root = Path(out or self.out)
        return {str(path.relative_to(root)): read_table(path) for path in root.glob("[!.]*/*.parquet")}

    def frame(self, name):
        return read_table(self.out / f"{name}.parquet").to_pandas()


@pytest.fixture
def cli(tmp_path):
    folder = tmp_path / "a folder"
    folder.mkdir()
    return Runner(folder)


@pytest.fixture
def slow_member():
    """A member that fails for ``trouble`` = 1, and for 2 waits until the file ``go`` stands beside it."""
    return """
import pathlib, time
from firebeta import DesignVariable, Input, Member

HERE = pathlib.Path(__file__).parent

class Bar(Member):
    design = DesignVariable("size", range(1, 10))
    inputs = [Input("load", {"distribution": "normal", "mean": 1, "std": 1}), Input("trouble", 0)]

    def resistance(self, x):
        if x.trouble == 1:
            raise ZeroDivisionError("no good")
        for _ in range(2400 if x.trouble == 2 else 0):
            (HERE / "waiting").touch()
            if (HERE / "go").exists():
                break
            time.sleep(0.05)
        return 1.0 * x.size

    def load_effect(self, x):
        return x.load

    def cost(self, x):
        return 0.001 * x.size
"""


@pytest.fixture
def wait_for():
    import time

    def wait(condition, seconds=180):
        end = time.monotonic() + seconds
        while not (found := condition()):
            assert time.monotonic() < end, "what the test waited for did not happen"
            time.sleep(0.01)
        return found

    return wait
