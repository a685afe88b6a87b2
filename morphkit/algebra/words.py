"""Words: the two directions of reading them, and how a report shows them."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import nfc

Symbols = tuple[str, ...]
LEFT_TO_RIGHT, RIGHT_TO_LEFT = DIRECTIONS = "left_to_right", "right_to_left"
_WIDTH = 100
_WITHOUT_BEARER = re.compile(r"(?<![^ '(\[])(?=[\u0300-\u036f\u1dc0-\u1dff])")
"""Before an accent that would land on a space, a quote or a bracket."""


def written(symbols: Sequence[str], alphabet: Alphabet) -> str:
    """The symbols run together, or with spaces where they would be read back as others."""
    text = nfc("".join(symbols))
    if alphabet.can_read(text) and alphabet.split(text) == list(symbols):
        return text
    return " ".join(symbols)


def plainest_first(symbols: Iterable[str]) -> tuple[str, ...]:
    """In their own order, but single letters before the rest: the first one stands for all."""
    return tuple(sorted(symbols, key=lambda symbol: (len(symbol), not symbol.isalpha())))


def quoted(symbol: str, alphabet: Alphabet) -> str:
    """A symbol as a pattern."""
    if symbol.isalpha() and symbol not in alphabet.classes:
        return symbol
    return "'" + symbol.replace("'", "''") + "'"


def pattern_of(symbols: Sequence[str], alphabet: Alphabet) -> str:
    """A pattern for any one of these symbols, with the names of the classes among them."""
    left, choices = set(symbols), []
    for name, members in sorted(alphabet.classes.items(), key=lambda each: -len(each[1])):
        if len(members) > 1 and left.issuperset(members):
            left.difference_update(members)
            choices.append(name)
    choices += (quoted(symbol, alphabet) for symbol in symbols if symbol in left)
    return f"({'|'.join(choices)})" if choices[1:] else choices[0]


def split(word: str, alphabet: Alphabet) -> Symbols:
    """The other way round from `written`. Raises `UnknownSymbolError`."""
    pieces = [word] if " " in alphabet else word.split()
    return tuple(symbol for piece in pieces for symbol in alphabet.split(piece))


def wrapped(text: str, depth: int = 1, hanging: bool = True) -> str:
    indent, text = "  " * depth, _WITHOUT_BEARER.sub("◌", text)
    if len(indent + text) <= _WIDTH:
        return indent + text
    whole_words = textwrap.TextWrapper(
        _WIDTH, indent, indent + "  " * hanging, break_long_words=False, break_on_hyphens=False
    )
    return whole_words.fill(text)
