# Draws from the Parquet files alone.

for number, job in enumerate(session.jobs("plot_study"), 1):

    rule:
        name:
            rule_name(job, number)
        input:
            ancient(session.inputs(job.key)),
        output:
            figures=report(directory(session.stored(job.key)), patterns=["{name}.png"], category=job.study),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        priority: 1
        localrule: True
        params:
            script=session.command("plot_study"),
            key=job.key,
        shell:
            RUN


for job in session.jobs("plot_comparison"):

    rule plot_comparison:
        input:
            ancient(session.inputs(job.key)),
        output:
            figures=report(directory(session.stored(job.key)), patterns=["{name}.png"], category="All studies"),
            receipt=session.receipt(job.key),
        log:
            session.log(job.key),
        priority: 1
        localrule: True
        params:
            script=session.command("plot_comparison"),
            key=job.key,
        shell:
            RUN
