"""Learning a readable grammar from a table of examples."""
