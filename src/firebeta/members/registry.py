"""The bundled members by name. A member's module is loaded only when it is asked for."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from firebeta.errors import InputError, suggestion
from firebeta.members.base import Member
from firebeta.members.custom import custom_member

BUNDLED = (
    "steel_tie",
    "steel_column",
    "concrete_slab",
    "insulated_beam",
    "heated_beam",
    "concrete_column",
    "timber_joist",
    "eurocode_beam",
    "eurocode_column",
)


def module_of(name: str) -> str:
    return f"firebeta.members.{name}"


def bundled_member(name: str) -> type[Member]:
    """The class of a bundled member: ``steel_tie`` is ``SteelTie`` in the module ``steel_tie``."""
    if name not in BUNDLED:
        raise InputError(f"unknown member '{name}'. {suggestion(name, BUNDLED)}")
    return getattr(import_module(module_of(name)), name.title().replace("_", ""))


def load_member(reference: str, sources: Mapping[str, Mapping[str, Any]]) -> type[Member]:
    """A bundled member, or a user's own from the code that the study holds."""
    return custom_member(sources[reference]) if reference in sources else bundled_member(reference)
