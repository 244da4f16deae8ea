# Snakemake applies this profile to every run, beside any that --profile names.
scheduler: greedy
# A job's key says whether it is up to date, so Snakemake's own triggers are not needed.
rerun-triggers: mtime
# A job writes its receipt last, so one that has a receipt is complete even if Snakemake was killed before it knew.
ignore-incomplete: true
# firebeta locks the results folder itself, with a lock that does not outlive a killed run.
nolock: true
keep-going: true
