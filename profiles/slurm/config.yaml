# Needs the extra `slurm`. docs/cluster.md says how to add an account and a partition.
executor: slurm
jobs: 200
local-cores: 2
retries: 2
latency-wait: 60
# squeue also works on clusters without accounting, where the plugin's default, sacct, would wait for ever.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10
