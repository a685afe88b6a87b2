"""Rewrite rules, and the scanner that finds the matches of copies."""
