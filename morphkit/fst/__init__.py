"""Helpers over pynini. Nothing here knows of processes."""
