"""The rule optimise_designs. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.optimise_designs import optimise_designs

run(optimise_designs)
