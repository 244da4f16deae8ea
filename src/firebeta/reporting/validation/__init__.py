"""The comparison with the published results: their values are data, and ours are looked up in result tables."""
