"""SPAR-H's worksheet."""
