"""Gathers the rows of many cases into Arrow tables."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np
import pyarrow as pa

Tables = dict[str, pa.Table]
_Block = tuple[int, Mapping[str, Any]]


class Rows:
    """Blocks of rows by table. Within a block, a single value stands for the whole column."""

    def __init__(self) -> None:
        self._blocks: dict[str, list[_Block]] = {}

    def add(self, table: str, count: int, columns: Mapping[str, Any]) -> None:
        for name, value in columns.items():
            if isinstance(value, list | np.ndarray) and np.size(value) != 1 and len(value) != count:
                raise ValueError(f"the column '{name}' has {len(value)} values for {count} rows")
        self._blocks.setdefault(table, []).append((count, columns))

    def extend(self, other: "Rows", case: int) -> None:
        for table, blocks in other._blocks.items():
            self._blocks.setdefault(table, []).extend((count, {"case": case, **columns}) for count, columns in blocks)

    def tables(self) -> Tables:
        return {name: _table(blocks) for name, blocks in self._blocks.items()}


def _table(blocks: list[_Block]) -> pa.Table:
    names: list[str] = []
    for layout in dict.fromkeys(tuple(columns) for _, columns in blocks):
        names = merged_names(names, list(layout))
    return pa.table({name: _column(name, blocks) for name in names})


def joined(parts: list[Tables]) -> Tables:
    """The tables of several sets of cases as one, in the order of the cases."""
    tables = {}
    for name in dict.fromkeys(name for part in parts for name in part):
        own = [part[name] for part in parts if name in part]
        names = reduce(merged_names, (table.column_names for table in own))
        tables[name] = pa.concat_tables(own, promote_options="default").select(names).sort_by("case")
    return tables


def merged_names(known: list[str], more: list[str]) -> list[str]:
    """Both lists of columns as one, each new name placed after the one that it follows in ``more``."""
    names = list(known)
    for place, name in enumerate(more):
        if name not in names:
            names.insert(names.index(more[place - 1]) + 1 if place else 0, name)
    return names


def _column(name: str, blocks: list[_Block]) -> pa.Array:
    """NaN and empty text become nulls."""
    given = next((c[name] for _, c in blocks if c.get(name) is not None), np.nan)
    sample = given[0] if isinstance(given, list) and given else given
    if isinstance(sample, np.ndarray) and isinstance(given, list):
        return pa.array([item for count, c in blocks for item in c.get(name) or [None] * count], pa.list_(pa.float64()))
    values = np.empty(sum(count for count, _ in blocks), dtype=object if isinstance(sample, str) else float)
    start, missing = 0, None if isinstance(sample, str) else np.nan
    for count, columns in blocks:
        value = columns.get(name)
        values[start : start + count] = missing if value is None else value
        start += count
    if isinstance(sample, str):
        return pa.array([text or None for text in values], pa.string())
    array = pa.array(values, mask=np.isnan(values))
    return (
        array.cast(pa.int64())
        if name in ("case", "evaluations")
        else array.cast(pa.bool_())
        if isinstance(sample, bool)
        else array
    )
