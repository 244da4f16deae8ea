"""The rule plot_comparison. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("plot_comparison")
