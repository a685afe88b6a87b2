"""Figures of machines, runs and grammars, and their DOT and TikZ."""
