"""Pairwise comparisons."""
