"""The rule plot_comparison. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.plot_comparison import plot_comparison

run(plot_comparison)
