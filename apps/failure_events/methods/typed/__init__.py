"""A typed value. It is no calculation, so the core has no module for it."""
