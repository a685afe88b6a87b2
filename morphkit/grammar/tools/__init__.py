"""What is done with a loaded grammar: test, trace, lint, paradigm, coverage, export."""
