"""The rule compute_reliability. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("compute_reliability")
