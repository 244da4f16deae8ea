# `snakemake --cores N` runs the studies of config/config.yaml into results/.
# `--config studies=PATH` runs another file or folder, and `--config out=DIR` writes elsewhere.

from snakemake.utils import min_version

from firebeta.pipeline.session import Session

min_version("9.27")

session = Session(config, workflow.is_main_process, queued=workflow.resource_settings.nodes is not None)


# Not `ancient`: Snakemake would then forget this rule whenever it is forced to rerun one job.
rule all:
    default_target: True
    input:
        session.everything(),
    localrule: True


include: "workflow/rules/common.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/batches.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/overview.smk"


onstart:
    session.start(remote=workflow.non_local_exec)


onsuccess:
    session.summarise()


onerror:
    session.summarise()
