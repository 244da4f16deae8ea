# Writes each study as it was understood, and its cases.

for number, job in enumerate(session.jobs("resolve_study"), 1):

    rule:
        name:
            rule_name(job, number)
        input:
            ancient(session.inputs(job.key)),
        output:
            cases=session.result(job.study, "cases.parquet"),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        localrule: True
        params:
            script=session.command("resolve_study"),
            key=job.key,
        shell:
            RUN
