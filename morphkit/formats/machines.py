"""Reading a machine file of any format, told apart by content."""

from __future__ import annotations

from morphkit.formats.oneway_files import read_one_way
from morphkit.oneway.process import Process


def read_machine(data: bytes, name: str) -> Process | None:
    """The machine in a file; None if the file does not look like one."""
    return read_one_way(data, name)
