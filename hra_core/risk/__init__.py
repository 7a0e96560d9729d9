"""From human failures, through trees, to a system's risk and what would lower it.

Each module answers one question, from JSON to JSON. See docs/reference/methods/risk.md.
"""
