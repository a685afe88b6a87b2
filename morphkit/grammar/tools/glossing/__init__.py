"""Interlinear glosses, found from the derivation of each word."""
