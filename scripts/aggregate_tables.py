"""The rule aggregate_tables. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.aggregate_tables import aggregate_tables

run(aggregate_tables)
