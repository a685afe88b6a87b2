"""The catalogue of copying patterns, on SQLite."""
