"""HCR's worksheet."""
