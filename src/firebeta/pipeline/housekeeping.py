"""Before a run computes anything, the results folder is cleared of all that is not right for its plan."""

import glob
import json
import os
import shutil
import time
from contextlib import suppress
from pathlib import Path

from firebeta.errors import InputError
from firebeta.pipeline.earlier import earlier_studies
from firebeta.pipeline.folder import ResultsFolder, fingerprint, read_json, write_text
from firebeta.pipeline.job import in_the_way
from firebeta.pipeline.plan import Plan

_BATCH_RULES = ("compute_reliability-", "optimise_designs-")
_KEEP_UNUSED_DAYS = 30


def withdraw_damaged(plan: Plan) -> None:
    """Makes each job whose files are missing or changed look undone. Safe without the lock."""
    for key in plan.jobs:
        receipt = plan.folder.receipt(key)
        if receipt.exists() and not plan.folder.is_done(key):
            with suppress(OSError):
                receipt.replace(receipt.with_suffix(".damaged"))


def prepare(plan: Plan) -> list[str]:
    """Removes outdated results and freezes each job's input. Needs the lock; returns what to tell the user."""
    folder, claims = plan.folder, plan.folder.claims()
    ours = {name for names in claims.values() for name in names}
    blocked = [
        folder.root / name for name in plan.result_files if name not in ours and os.path.lexists(folder.root / name)
    ]
    parents = {parent for name in plan.result_files for parent in Path(name).parents}
    blocked += [folder.root / parent for parent in sorted(parents) if (folder.root / parent).is_file()]
    if blocked:
        raise InputError(*(in_the_way(path.resolve()) for path in blocked[:10]))

    for path in (folder.work / "jobs").glob("*"):
        if path.stem not in plan.jobs:
            path.unlink()
    earlier = earlier_studies(plan)
    wanted = {*plan.jobs, *(key for keys in earlier.values() for key in keys)}
    outdated = {key: names for key, names in claims.items() if key not in wanted or not folder.receipt(key).exists()}
    messages = [message for key, names in outdated.items() for message in _unpublish(folder, key, names)]
    for key in outdated.keys() - plan.jobs.keys():
        folder.claim(key).unlink()
    dropped = {Path(name).parts[0] for names in outdated.values() for name in names if name.endswith("/study.json")}
    if dropped := dropped - {job.study for job in plan.jobs.values()}:
        messages.append(
            f"removed the results of {', '.join(sorted(dropped))}, which this run does not include. Their finished "
            f"batches are kept for {_KEEP_UNUSED_DAYS} days, so running them again is quick."
        )
    if earlier:
        messages.append(
            f"the results of {', '.join(earlier)} stay from earlier runs, but are not in this run's report."
        )
    _prune(folder, wanted)
    for key, job in plan.jobs.items():
        frozen = folder.frozen(key)
        if not frozen.is_file() or frozen.read_bytes() != job.frozen.encode():
            write_text(frozen, job.frozen)
    return messages


def _unpublish(folder: ResultsFolder, key: str, names: list[str]) -> list[str]:
    receipt = folder.receipt(key)
    made = (read_json(receipt) or read_json(receipt.with_suffix(".damaged")) or {}).get("files", {})
    if receipt.exists():
        receipt.replace(receipt.with_suffix(".damaged"))
    messages = []
    for name in names:
        path = folder.root / name
        if path.is_file() and name in made and fingerprint(path) != made[name]:
            kept = folder.work / "changed" / time.strftime("%Y%m%d-%H%M%S") / name
            kept.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(path, kept)
            messages.append(f"{name} was changed after firebeta wrote it. That version is now {kept.resolve()}.")
        for leftover in (path, *path.parent.glob(f".{glob.escape(path.name)}.*.part")):
            if leftover.is_file():
                leftover.unlink()
        for parent in Path(name).parents[:-1]:
            with suppress(OSError):  # it stays while anything else is in it
                (folder.root / parent).rmdir()
    return messages


def _prune(folder: ResultsFolder, wanted: set[str]) -> None:
    """Deletes the internal files of jobs that are not wanted. Finished batches wait, in case an edit is undone."""
    now = time.time()
    record = folder.work / "unused.json"
    since = read_json(record) or {}
    unused = {p.stem: since.get(p.stem, now) for p in (folder.work / "done").glob("*.json") if p.stem not in wanted}
    waiting = {k: t for k, t in unused.items() if k.startswith(_BATCH_RULES) and now - t < _KEEP_UNUSED_DAYS * 86400}
    for part in ("done", "store", "logs"):
        for path in (folder.work / part).glob("*"):
            if path.suffix == ".damaged" or (path.stem not in wanted and path.stem not in waiting):
                shutil.rmtree(path, ignore_errors=True) if path.is_dir() else path.unlink(missing_ok=True)
    if waiting != since:
        write_text(record, json.dumps(waiting))
