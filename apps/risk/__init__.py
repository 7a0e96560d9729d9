"""The questions of risk: headlines, cut sets, dependence, uncertainty, and what to fix first."""
