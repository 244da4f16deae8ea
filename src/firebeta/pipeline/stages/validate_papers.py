"""Sets the papers' numbers beside those of this run."""

from firebeta.pipeline.job import Job
from firebeta.pipeline.tables import publish_table
from firebeta.reporting.results import StudyResults
from firebeta.reporting.validation.table import validation_table


def validate_papers(job: Job) -> None:
    table = validation_table([StudyResults(job.folder.root / name) for name in job.spec["studies"]])
    publish_table(job, "validation", table.schema, [table], len(table))
