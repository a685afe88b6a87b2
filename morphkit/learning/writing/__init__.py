"""Writing what is learnt as a grammar file that a person can read."""
