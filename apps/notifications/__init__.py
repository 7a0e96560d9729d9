"""Telling people what has happened in their studies, in a list and by mail."""
