# The two rules that go to a cluster. Each job takes one batch of cases.


rule compute_reliability:
    input:
        lambda wildcards: ancient(session.inputs(f"compute_reliability-{wildcards.digest}")),
    output:
        receipt=session.receipt("compute_reliability-{digest}"),
    log:
        session.log("compute_reliability-{digest}"),
    priority: 3
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: session.memory_mb(f"compute_reliability-{wildcards.digest}", attempt),
        runtime=lambda wildcards, attempt: session.minutes(f"compute_reliability-{wildcards.digest}", attempt),
    params:
        script=session.command("compute_reliability"),
        key="compute_reliability-{digest}",
    shell:
        RUN


rule optimise_designs:
    input:
        lambda wildcards: ancient(session.inputs(f"optimise_designs-{wildcards.digest}")),
    output:
        receipt=session.receipt("optimise_designs-{digest}"),
    log:
        session.log("optimise_designs-{digest}"),
    priority: 2
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: session.memory_mb(f"optimise_designs-{wildcards.digest}", attempt),
        runtime=lambda wildcards, attempt: session.minutes(f"optimise_designs-{wildcards.digest}", attempt),
    params:
        script=session.command("optimise_designs"),
        key="optimise_designs-{digest}",
    shell:
        RUN
