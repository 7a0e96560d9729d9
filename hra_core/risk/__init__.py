"""From human failures, through trees, to a system's risk and what would lower it.

Each module answers one question, from its type in `inputs` to its type in `results`.
See docs/reference/methods/risk.md.
"""
