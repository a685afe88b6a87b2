"""The semigroups of machines, and their classes."""
