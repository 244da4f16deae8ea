"""The results folder, and firebeta's record of what it made there.

``.firebeta`` holds, by each job's key: its frozen input (``jobs``), the result files that it is about to write
(``claims``), and the files that it finished, with their fingerprints (``done``). A job counts as done only
while every one of those files is intact.
"""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

WORK = ".firebeta"
_HASHED_WHOLE = 32 << 20


def digest(value: Any) -> str:
    return hashlib.sha256((value if isinstance(value, str) else json.dumps(value)).encode()).hexdigest()[:24]


def fingerprint(path: Path) -> str | None:
    """The size and a digest: of all of a file, or of the two ends of a large one. ``None`` if it is not there."""
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = hashlib.sha256(file.read(_HASHED_WHOLE if size <= _HASHED_WHOLE else 1 << 20))
            if size > _HASHED_WHOLE:
                file.seek(-(1 << 20), os.SEEK_END)
                content.update(file.read())
    except OSError:
        return None
    return f"{size}:{content.hexdigest()[:24]}"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name that becomes ``path`` when the block ends, so that no partial file ever has the real one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8")


def read_json(path: Path) -> Any:
    """``None`` for a file that is missing or damaged."""
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None


class ResultsFolder:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.work = root / WORK

    def frozen(self, key: str) -> Path:
        return self.work / "jobs" / f"{key}.json"

    def claim(self, key: str) -> Path:
        return self.work / "claims" / f"{key}.txt"

    def receipt(self, key: str) -> Path:
        return self.work / "done" / f"{key}.json"

    def store(self, key: str) -> Path:
        """The folder of a job's own files, such as a batch's tables."""
        return self.work / "store" / key

    def log(self, key: str) -> Path:
        return self.work / "logs" / f"{key}.log"

    def notes(self, key: str) -> dict[str, Any]:
        return (read_json(self.receipt(key)) or {}).get("notes", {})

    def is_done(self, key: str) -> bool:
        receipt = read_json(self.receipt(key))
        files = receipt.get("files") if isinstance(receipt, dict) else None
        return isinstance(files, dict) and all(fingerprint(self.root / name) == mark for name, mark in files.items())

    def finished_batches(self) -> dict[str, dict[str, Any]]:
        """The notes of every reliability job that has a receipt, by its key."""
        keys = sorted(path.stem for path in (self.work / "done").glob("compute_reliability-*.json"))
        return {key: notes for key in keys if (notes := self.notes(key))}

    def add_claim(self, key: str, name: str) -> None:
        """Appended, since a job that outlived a killed run may be claiming the same files."""
        self.claim(key).parent.mkdir(exist_ok=True)
        with self.claim(key).open("a", encoding="utf-8") as file:
            file.write(f"\n{name}\t")

    def claimed(self, key: str) -> list[str]:
        """A job's result files. A line cut short is not one, nor is a name that leads out of the folder."""
        try:
            lines = self.claim(key).read_text(encoding="utf-8", errors="replace").split("\n")
        except FileNotFoundError:
            return []
        names = [Path(line[:-1]) for line in lines if line.endswith("\t")]
        return [name.as_posix() for name in names if not name.is_absolute() and ".." not in name.parts]

    def claims(self) -> dict[str, list[str]]:
        return {path.stem: self.claimed(path.stem) for path in (self.work / "claims").glob("*.txt")}
