"""THERP's worksheet, with its steps."""
