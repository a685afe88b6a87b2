"""Words: the two directions of reading them, and how a report shows them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import nfc

Symbols = tuple[str, ...]
LEFT_TO_RIGHT, RIGHT_TO_LEFT = DIRECTIONS = "left_to_right", "right_to_left"


def written(symbols: Sequence[str], alphabet: Alphabet) -> str:
    """The symbols run together, or with spaces where they would be read back as others."""
    text = nfc("".join(symbols))
    if alphabet.can_read(text) and alphabet.split(text) == list(symbols):
        return text
    return " ".join(symbols)


def plainest_first(symbols: Iterable[str]) -> tuple[str, ...]:
    """In their own order, but single letters before the rest: the first one stands for all."""
    return tuple(sorted(symbols, key=lambda symbol: (len(symbol), not symbol.isalpha())))
