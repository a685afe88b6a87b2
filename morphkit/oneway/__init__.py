"""One-way machines on pynini, and the notion of a process that every layer shares."""
