"""The number (label) of each symbol. It is the same in every alphabet, so machines compose.

A symbol of one character has its code point, as in pynini's `utf8` mode. A longer one has a
number made from its spelling. Labels between the two ranges are marks that no text can hold.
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
    label = FIRST_LONG + zlib.crc32(symbol.encode("utf-8", "surrogatepass")) % 0x7F000000
    while _long_symbols.setdefault(label, symbol) != symbol:
        label += 1
    return label


def symbol_of(label: int) -> str:
    """The spelling of a label: nothing for ε and for marks."""
    if EPSILON < label < EDGE:
        return chr(label)
    return "#" if label == EDGE else _long_symbols.get(label, "")


def spell(labels: Iterable[int]) -> str:
    return nfc("".join(map(symbol_of, labels)))
