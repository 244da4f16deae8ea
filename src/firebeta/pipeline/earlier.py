"""Which results of earlier runs may stay in the folder although this run does not include their study."""

import json
from pathlib import Path
from typing import Any

from firebeta.pipeline.folder import fingerprint, read_json, write_text
from firebeta.pipeline.plan import Plan


def earlier_studies(plan: Plan) -> dict[str, list[str]]:
    """The jobs of each study that stays, by its name. This run's studies are recorded for later ones.

    Running an unrelated study leaves the others alone. A study goes when its file has been changed or deleted,
    or when it was run together with one of this run's studies and has now been left out.
    """
    record = plan.folder.work / "studies.json"
    files = {str(path) for path, _ in plan.files.values()}
    kept: dict[str, Any] = {
        name: entry
        for name, entry in (read_json(record) or {}).items()
        if not set(entry["together"]) & set(plan.files)
        and entry["file"] not in files
        and fingerprint(Path(entry["file"])) == entry["mark"]
    }
    present = {
        name: {"file": str(path), "mark": mark, "together": list(plan.files), "jobs": plan.keys_of(name)}
        for name, (path, mark) in plan.files.items()
    }
    write_text(record, json.dumps({**kept, **present}))
    return {name: entry["jobs"] for name, entry in kept.items()}
