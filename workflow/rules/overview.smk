# What covers the whole run.

for job in session.jobs("validate_papers"):

    rule validate_papers:
        input:
            ancient(session.inputs(job.key)),
        output:
            table=session.result("validation.parquet"),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        localrule: True
        params:
            script=session.command("validate_papers"),
            key=job.key,
        shell:
            RUN


for job in session.jobs("compare_studies"):

    rule compare_studies:
        input:
            ancient(session.inputs(job.key)),
        output:
            table=session.result("comparison.parquet"),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        priority: 1
        localrule: True
        params:
            script=session.command("compare_studies"),
            key=job.key,
        shell:
            RUN


for job in session.jobs("write_report"):

    rule write_report:
        input:
            ancient(session.inputs(job.key)),
        output:
            page=report(session.result("report.html"), category="All studies"),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        localrule: True
        params:
            script=session.command("write_report"),
            key=job.key,
        shell:
            RUN


for job in session.jobs("check_cases"):

    rule check_cases:
        input:
            ancient(session.inputs(job.key)),
        output:
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        localrule: True
        params:
            script=session.command("check_cases"),
            key=job.key,
        shell:
            RUN
