"""Experts' and the analyst's ratings."""
