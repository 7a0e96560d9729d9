"""Slow requests, which are carried out in a process of their own."""
