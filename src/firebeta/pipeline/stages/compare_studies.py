"""Puts the optima of all studies on common axes."""

from firebeta.pipeline.job import Job
from firebeta.pipeline.tables import publish_table
from firebeta.reporting.comparison import comparison_table
from firebeta.reporting.results import StudyResults


def compare_studies(job: Job) -> None:
    table = comparison_table([StudyResults(job.folder.root / name) for name in job.spec["studies"]])
    publish_table(job, "comparison", table.schema, [table], len(table))
