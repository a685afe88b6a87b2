"""Diagrams, tables and reports."""
