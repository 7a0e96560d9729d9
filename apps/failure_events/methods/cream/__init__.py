"""CREAM: an event that stands for a task of the study."""
