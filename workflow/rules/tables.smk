# Joins batches into each study's tables, and derives what needs all of its cases.

for number, job in enumerate(session.jobs("aggregate_tables"), 1):

    rule:
        name:
            rule_name(job, number)
        input:
            ancient(session.inputs(job.key)),
        output:
            reliability=session.result(job.study, "reliability.parquet"),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        localrule: True
        params:
            script=session.command("aggregate_tables"),
            key=job.key,
        shell:
            RUN


for number, job in enumerate(session.jobs("derive_classes"), 1):

    rule:
        name:
            rule_name(job, number)
        input:
            ancient(session.inputs(job.key)),
        output:
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        localrule: True
        params:
            script=session.command("derive_classes"),
            key=job.key,
        shell:
            RUN


for number, job in enumerate(session.jobs("write_schedule"), 1):

    rule:
        name:
            rule_name(job, number)
        input:
            ancient(session.inputs(job.key)),
        output:
            workbook=session.result(job.study, "schedule.xlsx"),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        localrule: True
        params:
            script=session.command("write_schedule"),
            key=job.key,
        shell:
            RUN
