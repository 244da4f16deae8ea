"""The rule resolve_study. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("resolve_study")
