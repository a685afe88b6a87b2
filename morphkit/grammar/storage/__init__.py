"""Loading grammars, compiled files and the cache."""
