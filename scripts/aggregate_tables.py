"""The rule aggregate_tables. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("aggregate_tables")
