"""How jobs write figures."""

from collections.abc import Iterable

from firebeta.pipeline.job import Job
from firebeta.reporting.figures.style import Drawing, render


def publish_figures(job: Job, folder: str, drawings: Iterable[Drawing]) -> None:
    """Each as PNG and SVG. Snakemake's own report reads a copy, since it deletes a folder that a rule declares."""
    job.folder.store(job.key).mkdir(parents=True, exist_ok=True)
    job.notes["figures"] = {}
    for drawing in drawings:
        images = render(drawing.figure)
        for kind, data in images.items():
            with job.published(f"{folder}/{drawing.name}.{kind}") as path:
                path.write_bytes(data)
        with job.stored(f"{drawing.name}.png") as path:
            path.write_bytes(images["png"])
        job.notes["figures"][f"{folder}/{drawing.name}.png"] = drawing.caption
