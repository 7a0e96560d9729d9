"""HEART's worksheet."""
