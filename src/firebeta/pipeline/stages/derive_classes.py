"""Derives a study's classes and calibrated factors from its tables."""

from firebeta.pipeline.job import Job
from firebeta.pipeline.tables import publish_table, resolved_study
from firebeta.studies import families
from firebeta.studies.storage import read_table


def derive_classes(job: Job) -> None:
    study = resolved_study(job)
    names = ("reliability", "refinement", "optimum", "partial_factors")
    files = {name: job.folder.root / study.name / f"{name}.parquet" for name in names}
    tables = {name: read_table(file) for name, file in files.items() if file.exists()}
    for name, table in families.derive_classes(study, tables).items():
        publish_table(job, f"{study.name}/{name}", table.schema, [table], len(table))
