"""The rule check_cases. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.check_cases import check_cases

run(check_cases)
