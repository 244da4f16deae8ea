"""Writes a study's required designs as a workbook."""

from firebeta.pipeline.job import Job
from firebeta.reporting.results import StudyResults
from firebeta.reporting.workbook import write_workbook


def write_schedule(job: Job) -> None:
    name = job.spec["study"]
    with job.published(f"{name}/schedule.xlsx") as path:
        write_workbook(StudyResults(job.folder.root / name, most_cases=None), path)
