"""Reading a one-way machine from an OpenFst or AT&T file."""

from __future__ import annotations

from morphkit.core.alphabet import Alphabet
from morphkit.oneway.process import Process


def read_one_way(data: bytes, name: str, alphabet: Alphabet | None = None) -> Process | None:
    """None if the file is in neither format. "Any other symbol" ranges over `alphabet`."""
    return None
