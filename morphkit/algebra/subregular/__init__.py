"""The classes that phonologists use: ISL, OSL, SL, SP, their tier-based forms, and C-OSL."""
