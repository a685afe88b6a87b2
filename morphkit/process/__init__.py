"""The notion of a step of a cascade, and the steps that need no more than pynini."""
