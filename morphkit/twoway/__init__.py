"""Deterministic two-way transducers: run, invert, make one-way."""
