"""The inner loops, interpreted while the work is small, then compiled by Numba and cached.

The cache is keyed on this folder's source, so all that a kernel calls or reads must be here.
"""
