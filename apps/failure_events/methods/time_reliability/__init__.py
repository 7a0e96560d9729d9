"""The steps of time-based HRA, from stored rows to the core and back to the page."""
