"""Reads optima, ranges and required designs off one batch's curves."""

from firebeta.pipeline.folder import read_json
from firebeta.pipeline.job import Job
from firebeta.pipeline.tables import batch_files, store_batch
from firebeta.studies import optimisation
from firebeta.studies.batches import Batch
from firebeta.studies.storage import read_table


def optimise_designs(job: Job) -> None:
    spec = read_json(job.folder.frozen(job.spec["batch"]))["spec"]
    files = batch_files(job.folder, job.spec["batch"])
    computed = {name: read_table(path) for name, path in files.items() if name in ("reliability", "_states")}
    store_batch(job, optimisation.optimise_designs(Batch.from_json(spec), spec["row_of"], job.spec["asked"], computed))
