"""All that the app knows of the made-up method."""
