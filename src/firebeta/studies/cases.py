"""The cases of a study: each row of its schedule crossed with every combination of its sweep."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from firebeta.studies.study import Row, Study

_NO_ROW = Row(label="")


@dataclass(frozen=True)
class Case:
    member: str
    row: Row
    swept: Mapping[str, Any]
    inputs: Mapping[str, Any]
    """The study's inputs, overridden by the row's and the sweep's. In a study of several members, some may
    belong to another member."""


def case_at(study: Study, index: int) -> Case:
    """The case with this number, counted from zero. The last axis of the sweep changes fastest."""
    swept = {}
    for name, values in reversed(list(study.sweep.items())):
        index, place = divmod(index, len(values))
        swept[name] = values[place]
    row = study.rows[index] if study.rows else _NO_ROW
    own = {**row.inputs, **swept}
    # An input given whole also drops the study's changes to single parameters of it.
    inherited = {key: value for key, value in study.inputs.items() if key.partition(".")[0] not in own}
    return Case(row.member or study.member, row, swept, {**inherited, **own})


def cases_of(study: Study, start: int = 0, stop: int | None = None) -> Iterator[Case]:
    return (case_at(study, i) for i in range(start, study.case_count if stop is None else stop))
