"""Draws the figures that fit a study's axes."""

from firebeta.pipeline.job import Job
from firebeta.pipeline.pictures import publish_figures
from firebeta.reporting.figures.catalogue import study_figures
from firebeta.reporting.results import StudyResults


def plot_study(job: Job) -> None:
    name = job.spec["study"]
    publish_figures(job, f"{name}/figures", study_figures(StudyResults(job.folder.root / name)))
