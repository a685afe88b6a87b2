"""Text that fits: cut to a width, or set in columns."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Lines of cells in columns. An accent takes no room of its own."""

    def width(cell: str) -> int:
        return len(cell) if cell.isascii() else sum(not unicodedata.combining(c) for c in cell)

    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    padded = ([c + " " * (w - width(c)) for c, w in zip(row, widths, strict=True)] for row in rows)
    return "".join("  ".join(cells).rstrip() + "\n" for cells in padded)
