"""Calculations that are too slow for a request. docs/operations/runs.md describes their life."""
