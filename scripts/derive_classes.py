"""The rule derive_classes. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.derive_classes import derive_classes

run(derive_classes)
