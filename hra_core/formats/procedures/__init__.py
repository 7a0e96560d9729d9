"""Written procedures, as Word files or as text, turned into the rows of a task list."""
