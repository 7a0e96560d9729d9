"""Fault trees as tables."""
