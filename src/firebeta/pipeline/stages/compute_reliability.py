"""Computes the curves of one batch of cases."""

from firebeta.pipeline.job import Job
from firebeta.pipeline.tables import store_batch
from firebeta.studies import reliability
from firebeta.studies.batches import Batch


def compute_reliability(job: Job) -> None:
    store_batch(job, reliability.compute_reliability(Batch.from_json(job.spec)))
    job.notes["batch"] = job.spec["batch"]
