"""The rows of a table, and the search for its header."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

TITLE_ROWS = 20
"""How far down a header is looked for."""


class Row(NamedTuple):
    line: int
    cells: list[str]


def filled(numbered: Iterable[tuple[int, Sequence[str]]]) -> list[Row]:
    """The rows that hold something, with trimmed cells and no empty ones at the end."""
    rows = []
    for line, raw in numbered:
        cells = [*map(str.strip, raw)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def header_index(rows: Sequence[Row], column: str) -> int | None:
    """The first row near the top that holds `column`, in any case."""
    for index, row in enumerate(rows[:TITLE_ROWS]):
        if column in map(str.casefold, row.cells):
            return index
    return None


def cell_name(line: int, index: int) -> str:
    """As a spreadsheet calls it: B3 is the cell with index 1 on line 3."""
    letters, number = "", index + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{line}"
