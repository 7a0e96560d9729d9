"""Dependence between human failures, solved as a Boolean function of independent events.

See docs/reference/methods/dependence.md.
"""
