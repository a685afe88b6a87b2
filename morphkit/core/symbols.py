"""The number (label) of each symbol. It is the same in every alphabet, so machines compose.

A symbol of one character has its code point, as in pynini's `utf8` mode. A longer one has a
number made from its spelling. Labels between the two ranges are marks that no text can hold.
Above both lie hidden symbols, which tell the morphs of an unfinished form.
"""

from __future__ import annotations

import unicodedata
import zlib
from collections.abc import Iterable

EPSILON = 0
EDGE = 0x110000
"""The word's edge, `#` in a pattern."""
FIRST_MARK = EDGE + 1
"""Labels from here up to FIRST_LONG are free for the marks of a construction."""
FIRST_LONG = 0x200000
FIRST_HIDDEN = 0x7F200000
FIRST_GENERATED = 0xF0000
"""From here up, pynini numbers its symbols in brackets, anew in each process."""

_HIDDEN = "\ufdd2"
"""A noncharacter, which begins the name of each hidden symbol."""
_long_symbols: dict[int, str] = {}


def nfc(text: str) -> str:
    """The form in which text is stored and shown."""
    return unicodedata.normalize("NFC", text)


def nfd(text: str) -> str:
    """The form in which text is matched, so that an accent can be a symbol of its own."""
    return unicodedata.normalize("NFD", text)


def label_of(symbol: str) -> int:
    symbol = nfc(symbol)
    if len(symbol) == 1 and symbol != "\0":
        return ord(symbol)
    code = zlib.crc32(symbol.encode("utf-8", "surrogatepass"))
    if symbol.startswith(_HIDDEN):
        label = FIRST_HIDDEN + code % 0xD00000
    else:
        label = FIRST_LONG + code % 0x7F000000
    while _long_symbols.setdefault(label, symbol) != symbol:
        label += 1
    return label


def hidden_label(name: str) -> int:
    """That of a symbol which machines treat as any other, and which users never see."""
    return label_of(_HIDDEN + name)


def visible(labels: Iterable[int]) -> tuple[int, ...]:
    return tuple(label for label in labels if label < FIRST_HIDDEN)


def symbol_of(label: int) -> str:
    """The spelling of a label: nothing for ε and for marks."""
    if EPSILON < label < EDGE:
        return chr(label)
    return "#" if label == EDGE else _long_symbols.get(label, "")


def spell(labels: Iterable[int]) -> str:
    return nfc("".join(map(symbol_of, visible(labels))))
