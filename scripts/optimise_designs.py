"""The rule optimise_designs. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("optimise_designs")
