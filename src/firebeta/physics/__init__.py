"""Fire curves, heat transfer, materials and sections. Knows nothing of probability."""
