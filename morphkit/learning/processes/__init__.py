"""Learning one process from pairs of base and form."""
