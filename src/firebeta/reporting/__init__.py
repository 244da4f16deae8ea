"""Figures, the report and the comparisons, made from result tables."""
