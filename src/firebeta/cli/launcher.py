"""The child of ``firebeta run``. It loads Snakemake while its parent checks the studies, then runs it."""

import gc
import json
import os
import sys
import threading


def _end_with_parent() -> None:
    """The parent holds our standard input open. If it is killed, this run must not keep the results folder."""
    while os.read(0, 1):
        pass
    os._exit(1)


if __name__ == "__main__":
    gc.set_threshold(200_000)
    from snakemake.cli import main

    if line := sys.stdin.readline():
        threading.Thread(target=_end_with_parent, daemon=True).start()
        sys.argv = ["snakemake", *json.loads(line)]
        main()
