"""Hiding experts' names, where the report attributes something and in what people wrote."""
