"""Figures that follow from the axes of a study."""
