"""The rule compute_reliability. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.compute_reliability import compute_reliability

run(compute_reliability)
