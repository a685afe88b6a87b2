"""The files of foma's `save stack`, once they are unpacked.

They are text: the symbols by number, and then a line for each arc. Unlike `write att`, they keep
the symbols that are on no arc, on which the meaning of "any other symbol" depends.
"""

from __future__ import annotations

import re

from morphkit.core.errors import MorphkitError
from morphkit.formats.named import IDENTITY, UNKNOWN, Named
from morphkit.formats.stored import Stored, stored_by
from morphkit.lookup.arc_reader import ArcReader

_MAGIC = b"##foma-net"
_SIGMA, _STATES, _LAST_LINE = b"\n##sigma##\n", b"##states##\n", b"\n-1 -1 -1 -1 -1\n"
_RESERVED = {1: UNKNOWN, 2: IDENTITY}
_SYMBOL = re.compile(rb"([0-9]{1,9}) ([^\n]+|\n)\n")


def looks_foma(data: bytes) -> bool:
    return data.startswith(_MAGIC)


def _damaged(what: str) -> MorphkitError:
    return MorphkitError(f"this foma file is damaged: {what}", fix="Save or copy it again.")


def read_foma(data: bytes) -> Named:
    if (count := data.count(b"\n##end##\n##foma-net") + 1) > 1:
        raise MorphkitError(
            f"this file holds {count} machines",
            fix="In foma, 'load stack FILE', then 'compose net' or 'union net' to make them one "
            "(or 'pop stack' to drop the last), and 'save stack FILE'.",
        )
    place = data.find(_SIGMA) + len(_SIGMA)
    names = dict(_RESERVED)
    try:
        data[:place].decode()
        while match := _SYMBOL.match(data, place):
            names[int(match[1])], place = match[2].decode(), match.end()
    except UnicodeDecodeError:
        raise _damaged("it is not UTF-8") from None
    names.pop(0, None)
    end = data.find(_LAST_LINE, place) + 1
    if not data.startswith(_STATES, place) or not end:
        raise _damaged("its states are missing or cut short")
    return Named(_machine(data, place + len(_STATES), end, names), names, names, "foma")


def _machine(data: bytes, start: int, end: int, names: dict[int, str]) -> Stored:
    """A line leaves out a state that is that of the line before, and an output like its input."""
    reader = ArcReader(data, start, 2 * data.count(b"\n", start, end))
    if not reader.read_foma(end):
        line = data[data.rfind(b"\n", 0, reader.place) + 1 : data.find(b"\n", reader.place)]
        raise _damaged(f"{line[:40].decode(errors='replace')!r} is no arc")
    stored = stored_by(reader, max(names) + 1, len(data))
    if stored is None or not names.keys() >= {*stored.reads, *stored.writes}:
        raise _damaged("an arc has a symbol or a state that the file does not name")
    return stored
