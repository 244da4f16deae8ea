"""Writes the report of the whole run, and the summary for the terminal."""

from firebeta.pipeline.job import Job
from firebeta.reporting.findings import findings_of, summary_text
from firebeta.reporting.report import Picture, report_html
from firebeta.reporting.results import StudyResults
from firebeta.studies.storage import read_table


def write_report(job: Job) -> None:
    root = job.folder.root

    def pictures(key: str) -> list[Picture]:
        return [
            Picture((root / file).read_bytes(), caption) for file, caption in job.folder.notes(key)["figures"].items()
        ]

    findings = [findings_of(StudyResults(root / name)) for name in job.spec["studies"]]
    comparison, validation = (read_table(root / f"{name}.parquet").to_pandas() for name in ("comparison", "validation"))
    figures = {name: pictures(key) for name, key in job.spec["figures"].items()}
    with job.published("report.html") as path:
        path.write_text(
            report_html(findings, figures, comparison, pictures(job.spec["comparison"]), validation), encoding="utf-8"
        )
    job.notes["summary"] = summary_text(findings, validation)
