"""Fails the run if any case could not be computed, after all else has been written."""

from firebeta.errors import InputError
from firebeta.pipeline.job import Job


def check_cases(job: Job) -> None:
    notes = [job.folder.notes(key) for key in job.spec["aggregates"]]
    if failed := sum(note["failed_cases"] for note in notes):
        raise InputError(
            *(error for note in notes for error in note["errors"]),
            f"Cases that failed: {failed}. All others are complete; the column status gives each cause.",
        )
