"""Finite-state morphology for languages that copy."""
