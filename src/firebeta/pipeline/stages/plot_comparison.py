"""Draws the comparison of all studies."""

from firebeta.pipeline.job import Job
from firebeta.pipeline.pictures import publish_figures
from firebeta.reporting.figures.across_studies import comparison_figures
from firebeta.studies.storage import read_table


def plot_comparison(job: Job) -> None:
    publish_figures(job, "figures", comparison_figures(read_table(job.folder.root / "comparison.parquet").to_pandas()))
