"""The rule derive_classes. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run

run("derive_classes")
