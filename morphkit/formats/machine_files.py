"""Telling the format of a one-way machine's file, and reading it.

The readers that need numpy or pynini are imported on need. The usual files need neither.
"""

from __future__ import annotations

import gzip
import io
import zlib

from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.core.text import decode
from morphkit.formats.att_table import looks_att, read_att_table
from morphkit.formats.binary import looks_binary
from morphkit.formats.foma import looks_foma, read_foma
from morphkit.formats.hfst import looks_hfst, read_hfst
from morphkit.formats.named import Dialect, Named

_GZIP = b"\x1f\x8b"


def looks_one_way(data: bytes) -> bool:
    formats = looks_foma, looks_hfst, looks_binary, looks_att
    return data.startswith(_GZIP) or any(looks(data) for looks in formats)


def machines_in(data: bytes, name: str, dialect: Dialect | None, in_grammar: bool) -> list[Named]:
    """Usually one; none if the file is in no such format."""
    packed = data.startswith(_GZIP)
    data = _unpacked(data) if packed else data
    if looks_foma(data):
        return [read_foma(data)]
    if looks_hfst(data):
        return read_hfst(data)
    if looks_binary(data) and b"\0" in data[:8]:
        from morphkit.formats.openfst import read_binary

        return [read_binary(data)]
    if looks_att(data):
        text = decode(data, name)
        if machine := read_att_table(text, name, dialect):
            return [machine]
        from morphkit.formats.att import read_att

        return read_att(text, name, dialect, in_grammar)
    if packed:
        raise MorphkitError("this file is compressed, and holds no machine", fix="Unpack it.")
    return []


def usual_machine(data: bytes, name: str, dialect: Dialect | None) -> Named | None:
    """The machine in a file of foma's or HFST's, if that can be had without pynini and warnings."""
    data = _unpacked(data) if data.startswith(_GZIP) else data
    if looks_foma(data):
        return read_foma(data)
    if looks_hfst(data):
        machine, *others = read_hfst(data)
        return None if others else machine
    return read_att_table(decode(data, name), name, dialect) if looks_att(data) else None


def _unpacked(data: bytes) -> bytes:
    blocks: list[bytes] = []
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while block := file.read(1 << 20):
                limits.check("file_size", (len(blocks) << 20) + len(block), "unpacked, the file")
                blocks.append(block)
    except (OSError, EOFError, zlib.error):
        cause = "this compressed file is damaged"
        raise MorphkitError(cause, fix="Save or copy it again.") from None
    return b"".join(blocks)
