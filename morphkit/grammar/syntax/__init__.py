"""YAML with positions, the schema, and the checked description."""
