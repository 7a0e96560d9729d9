"""Diagnosis and execution, each from another worksheet of the event."""
