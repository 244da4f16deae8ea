"""The rule plot_study. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.plot_study import plot_study

run(plot_study)
