"""Characters that are easily taken for each other. They are suggested, never merged."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

from morphkit.core.symbols import nfd

_GROUPS = (
    "gɡ", ":ː꞉∶：", "'ʼ’‘ʻʹ′ꞌ´`ˈ", "-‐‑‒–—−", "ʔɁɂˀ?", "əǝә", "ɛεє", "ɣγ", "ɸφ", "aɑаα",
    "eе", "oоο", "pр", "cс", "xхχ", "yу", "iıі", "jј", "sѕ", "ŋη", "βꞵß", "ðđɖ", "!ǃ", "|ǀ",
    "~∼˜", " \u00a0\u2009\u202f", "\u0327\u0326", "\u030c\u0306", "\u0361\u035c",
)  # fmt: skip
_PLAIN = {ord(character): group[0] for group in _GROUPS for character in group}


def _skeleton(text: str) -> str:
    return nfd(text).casefold().translate(_PLAIN)


def describe(symbol: str) -> str:
    """A symbol in quotes, with its code points where the eye cannot tell."""
    if symbol.isascii() and symbol.isalnum():
        return f"'{symbol}'"
    codes = ", ".join(f"U+{ord(c):04X} {unicodedata.name(c, '')}".strip() for c in symbol)
    return f"'{symbol}' ({codes})" if symbol.isprintable() else codes


@lru_cache(maxsize=16)
def _by_skeleton(symbols: tuple[str, ...]) -> list[tuple[int, dict[str, str]]]:
    """For each length, longest first: the symbols by their skeletons."""
    sizes = sorted({len(nfd(symbol)) for symbol in symbols}, reverse=True)
    return [(n, {_skeleton(s): s for s in symbols if len(nfd(s)) == n}) for n in sizes]


def lookalike(text: str, start: int, symbols: tuple[str, ...]) -> str | None:
    """The longest symbol that looks like what `text` (in NFD) has at or across `start`."""
    for size, twins in _by_skeleton(symbols):
        for begin in range(max(0, start - size + 1), start + 1):
            if twin := twins.get(_skeleton(text[begin : begin + size])):
                return twin
    return None
