"""The rule compare_studies. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("compare_studies")
