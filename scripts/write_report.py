"""The rule write_report. Arguments: the results folder and the job's key."""

from firebeta.pipeline.job import run
from firebeta.pipeline.stages.write_report import write_report

run(write_report)
