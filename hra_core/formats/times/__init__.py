"""Times, and the designs that ask for them."""
