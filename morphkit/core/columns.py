"""Text that fits: cut to a width, or set in columns."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

_GAP = "  "


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _room(character: str) -> int:
    is_hangul_tail = "\u1160" <= character <= "\u11ff"
    if is_hangul_tail or unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def width(text: str) -> int:
    """On a terminal, where an accent takes no room of its own and a Chinese character two."""
    return len(text) if text.isascii() else sum(map(_room, text))


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Lines of cells in columns."""
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    padded = ([c + " " * (w - width(c)) for c, w in zip(row, widths, strict=True)] for row in rows)
    return "".join(_GAP.join(cells).rstrip() + "\n" for cells in padded)


def wrapped(columns: Sequence[Sequence[str]], most: int) -> str:
    """Columns side by side. Those past the width `most` go on below, after an empty line."""
    blocks: list[list[Sequence[str]]] = []
    used = 0
    for column in columns:
        size = max(map(width, column))
        if not blocks or used + size > most:
            blocks.append([])
            used = 0
        blocks[-1].append(column)
        used += size + len(_GAP)
    return "\n".join(aligned([*zip(*block, strict=True)]) for block in blocks)
