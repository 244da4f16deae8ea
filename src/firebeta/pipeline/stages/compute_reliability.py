"""Computes the curves of one batch of cases. A case that an earlier batch holds is copied from there."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from firebeta.pipeline.folder import digest
from firebeta.pipeline.job import Job
from firebeta.pipeline.tables import batch_files, store_batch
from firebeta.studies import reliability
from firebeta.studies.batches import Batch
from firebeta.studies.rows import Tables, joined
from firebeta.studies.storage import read_table

_MOST_INDEXED = 500
"""Larger batches hold cases so cheap that looking for them would cost as much as computing them."""


def compute_reliability(job: Job) -> None:
    batch = Batch.from_json(job.spec)
    indexed = batch.cases if len(batch.cases) <= _MOST_INDEXED else []
    names = [digest([case.member, case.row.inputs, case.swept]) for case in indexed]
    missing = dict.fromkeys(range(len(batch.cases)))
    parts = list(_copied(job, names, missing))
    if missing:
        computed = reliability.compute_reliability(replace(batch, cases=[batch.cases[i] for i in missing]))
        parts.append(_renumbered(computed, dict(enumerate(missing))))
    store_batch(job, joined(parts))
    job.notes.update(batch=job.spec["batch"], cases=names, computed=len(missing))


def _copied(job: Job, names: list[str], missing: dict[int, None]) -> Iterator[Tables]:
    """The rows of the cases that finished batches hold. Their numbers are taken out of ``missing``."""
    for key, notes in job.folder.finished_batches().items() if names else ():
        wanted = {names[number]: number for number in missing}
        held = enumerate(notes["cases"] if notes["batch"]["physics"] == job.spec["batch"]["physics"] else ())
        numbers = {theirs: wanted.pop(name) for theirs, name in held if name in wanted}
        if numbers and job.folder.is_done(key):
            yield _renumbered({name: read_table(path) for name, path in batch_files(job.folder, key).items()}, numbers)
            for number in numbers.values():
                del missing[number]


def _renumbered(tables: Tables, numbers: dict[int, int]) -> Tables:
    result = {}
    for name, table in tables.items():
        place = pc.index_in(table["case"], pa.array(list(numbers), pa.int64()))
        cases = pa.array(np.array(list(numbers.values()))).take(place)
        if len(kept := table.set_column(table.column_names.index("case"), "case", cases).filter(place.is_valid())):
            result[name] = kept
    return result
