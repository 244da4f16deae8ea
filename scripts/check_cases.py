"""The rule check_cases. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("check_cases")
