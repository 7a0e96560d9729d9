"""From human failures, through trees, to a system's risk and what would lower it.

Each module answers one question, from JSON to JSON. `questions` lists them.
See docs/guides/trees.md.
"""
