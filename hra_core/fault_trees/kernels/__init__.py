"""The inner loops, compiled by Numba on first use and cached on disk.

The cache is keyed on this folder's source, so all that a kernel calls or reads must be here.
"""
