"""Grammars: from YAML to a checked description to a cascade."""
