"""Digests of the package's own code, so that a stored result is reused only with the code that made it."""

import hashlib
import re
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent
_IMPORT = re.compile(r"^\s*(?:from (firebeta[\w.]*) import (\([^)]*\)|.*)|import (firebeta[\w.]*))", re.M)


def _file(module: str) -> Path | None:
    base = _ROOT.joinpath(*module.split(".")[1:])
    return next((p for p in (base / "__init__.py", base.with_suffix(".py")) if p.is_file()), None)


@cache
def _read(module: str) -> tuple[str, tuple[str, ...]]:
    """A module's text, and the package's modules that it imports, inside functions too."""
    path = _file(module)
    if path is None:
        return "", ()
    text = path.read_text(encoding="utf-8")
    named = []
    for parent, names, plain in _IMPORT.findall(text):
        named += [plain] if plain else [parent, *(f"{parent}.{n}" for n in re.findall(r"\w+", names))]
    return text, tuple(name for name in named if _file(name))


def imported_by(*modules: str) -> list[str]:
    """These modules, and every module of the package that they import, directly or not."""
    seen: set[str] = set()
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in seen:
            seen.add(module)
            waiting += _read(module)[1]
    return sorted(seen)


@cache
def code_digest(*modules: str) -> str:
    """A digest of the text of these modules and all that they import. Paths and dates play no part."""
    digest = hashlib.sha256()
    for module in imported_by(*modules):
        digest.update(f"{module}\0{_read(module)[0]}\0".encode())
    return digest.hexdigest()[:16]
