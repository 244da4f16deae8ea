"""The rule write_schedule. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.write_schedule import write_schedule

run(write_schedule)
