"""The rule compare_studies. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.compare_studies import compare_studies

run(compare_studies)
