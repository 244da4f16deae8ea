"""The bundled members by name. A member's module is loaded only when it is asked for."""

from importlib import import_module

from firebeta.errors import InputError, suggestion
from firebeta.members.base import Member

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
