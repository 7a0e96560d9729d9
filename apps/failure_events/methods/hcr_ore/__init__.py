"""HCR/ORE: the lognormal response curve, on the event's timeline."""
