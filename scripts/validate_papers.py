"""The rule validate_papers. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("validate_papers")
