"""The editors of the trees."""
