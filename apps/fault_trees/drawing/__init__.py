"""Geometry for the diagrams of trees."""
