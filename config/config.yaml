# The studies that `snakemake` and `firebeta run` compute when none is named.
# Each entry is a study file or a folder of them, relative to this file.
studies:
  - studies
