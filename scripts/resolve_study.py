"""The rule resolve_study. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.resolve_study import resolve_study

run(resolve_study)
