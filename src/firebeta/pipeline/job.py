"""What a job's script runs inside: its frozen input, and the only way in which it writes files."""

import gc
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from firebeta.errors import InputError
from firebeta.pipeline.folder import ResultsFolder, fingerprint, read_json, replacing, write_text

PREFIX = "firebeta: "
"""Starts each line that is meant for the user, among those of Snakemake."""


class Job:
    def __init__(self, folder: ResultsFolder, key: str) -> None:
        self.folder, self.key = folder, key
        frozen = read_json(folder.frozen(key))
        if frozen is None:
            raise InputError(f"{folder.frozen(key)} is missing, as a later run has replaced this one. Run again.")
        self.spec: dict[str, Any] = frozen["spec"]
        self.notes: dict[str, Any] = {}
        self._files: dict[str, str | None] = {}

    @contextmanager
    def stored(self, name: str) -> Iterator[Path]:
        """Where to write a file that only later jobs read."""
        with self._writing(self.folder.store(self.key) / name) as partial:
            yield partial

    @contextmanager
    def published(self, name: str) -> Iterator[Path]:
        """Where to write the result file that has this path in the results folder."""
        path = self.folder.root / name
        exists = os.path.lexists(path)
        if name not in self.folder.claimed(self.key):
            if exists:
                raise InputError(in_the_way(path))
            self.folder.add_claim(self.key, name)
        with self._writing(path) as partial:
            yield partial

    @contextmanager
    def _writing(self, path: Path) -> Iterator[Path]:
        with replacing(path) as partial:
            yield partial
            self._files[path.relative_to(self.folder.root).as_posix()] = fingerprint(partial)
            # A job can outlive a run that was killed. The next run withdraws its input if it is out of date.
            if not self.folder.frozen(self.key).exists():
                raise InputError("a later run has replaced this one, so this job's result is dropped.")

    def finish(self) -> None:
        write_text(self.folder.receipt(self.key), json.dumps({"files": self._files, "notes": self.notes}))


def in_the_way(path: Path) -> str:
    return f"{path} exists and was not made by firebeta, so it is left alone. Move it, or choose another folder."


def explain(error: OSError, root: Path) -> str:
    remedy = "Free some space or check the permissions, then run again."
    return f"cannot use {error.filename or root}: {error.strerror or error}. {remedy}"


def tell(*lines: str) -> None:
    print(*(PREFIX + line for line in lines), sep="\n", file=sys.stderr, flush=True)


def run(rule: str) -> NoReturn:
    """Runs the stage of this name, for the results folder and the job's key on the command line."""
    root, key = sys.argv[1:]
    # Most jobs are short: collecting garbage during the imports, and unloading them, would take a fifth.
    gc.set_threshold(200_000)
    stage = getattr(import_module(f"firebeta.pipeline.stages.{rule}"), rule)
    with ending_on_errors(Path(root), status=1):
        job = Job(ResultsFolder(Path(root)), key)
        stage(job)
        job.finish()
    sys.stdout.flush()
    os._exit(0)


@contextmanager
def ending_on_errors(root: Path, status: int) -> Iterator[None]:
    """Ends the process with a message. It cannot raise SystemExit, to which Snakemake would add a traceback."""
    try:
        yield
    except InputError as error:
        tell(*error.problems)
        os._exit(status)
    except OSError as error:
        tell(explain(error, root.resolve()))
        os._exit(status)
