"""Phonological features: their chart, and the natural classes that they name."""
