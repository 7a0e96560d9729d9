"""What the text formats of plant models share."""
