"""The rule validate_papers. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.validate_papers import validate_papers

run(validate_papers)
