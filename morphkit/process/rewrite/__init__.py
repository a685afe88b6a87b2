"""Rewrite rules, and the scanner that copies share with them."""
