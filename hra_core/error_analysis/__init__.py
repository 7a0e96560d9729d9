"""The vocabulary of qualitative error analysis. Nothing here has a probability."""
