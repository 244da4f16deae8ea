"""Joins a study's batches into its result tables, one batch at a time."""

from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from firebeta.pipeline.job import Job
from firebeta.pipeline.tables import batch_files, publish_table, resolved_study
from firebeta.studies.assembly import Assembler
from firebeta.studies.batches import ERROR
from firebeta.studies.storage import open_table, read_table

_ERRORS_NAMED = 10


def aggregate_tables(job: Job) -> None:
    study = resolved_study(job)
    assembler = Assembler(study)
    tables: dict[str, list[tuple[int, Path]]] = {}
    for batch in job.spec["batches"]:
        for key in batch["keys"]:
            for name, path in batch_files(job.folder, key).items():
                tables.setdefault(name, []).append((batch["start"], path))
    errors: dict[int, str] = {}

    def assembled(files: list[tuple[int, Path]], schema: pa.Schema) -> Iterator[pa.Table]:
        for start, path in files:
            part = read_table(path)
            if "status" in part.column_names:
                failed = part.select(["case", "status"]).filter(pc.starts_with(part["status"], ERROR))
                errors.update((start + row["case"], row["status"]) for row in failed.to_pylist())
            yield assembler.assemble(part, start, schema)

    for name, files in tables.items():
        if not name.startswith("_"):
            headers = [(file.schema_arrow, file.metadata.num_rows) for file in (open_table(path) for _, path in files)]
            schema = assembler.schema(schema for schema, _ in headers)
            publish_table(
                job, f"{study.name}/{name}", schema, assembled(files, schema), sum(rows for _, rows in headers)
            )
    named = sorted(errors)[:_ERRORS_NAMED]
    labels = assembler.case_columns(named)["case"].to_pylist()
    job.notes["errors"] = [
        f"{study.name}, case {label}: {errors[case]}" for case, label in zip(named, labels, strict=True)
    ]
    job.notes["failed_cases"] = len(errors)
