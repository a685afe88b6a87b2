"""Subsequentiality, semigroups and their classes."""
