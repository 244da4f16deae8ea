"""Cost optima, acceptable ranges, classes, targets and partial factors, all read off curves."""
