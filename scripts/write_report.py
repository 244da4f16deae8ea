"""The rule write_report. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("write_report")
