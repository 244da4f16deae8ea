# Each job's key is a digest of its frozen input and its code, and is part of the name of its receipt. A change
# therefore shows as a missing output, and dates can be ignored: that is why every input is `ancient`.

RUN = "NUMBA_NUM_THREADS={threads} {params.script} {params.key} </dev/null 2>&1 | tee {log:q} >&2"


wildcard_constraints:
    digest="[0-9a-f]+",


def rule_name(job, number):
    """A study has rules of its own, named after it where its name allows."""
    name = f"{job.rule}_{job.study}"
    return name if name.isascii() and name.isidentifier() else f"{job.rule}__{number}"
