"""A chart of distinctive features as people save it: a row for each symbol, under a header.

Consonants and vowels often stand in blocks of their own, each under its own features.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.features.chart import MINUS_SIGNS, UNSPECIFIED
from morphkit.core.patterns import GREEK
from morphkit.core.symbols import nfc
from morphkit.core.tables import read_table
from morphkit.core.tables.rows import Row

Columns = dict[str, dict[str, str]]
"""Feature → symbol → value."""

_SIGNS = frozenset("+-")
_SPELLINGS = dict.fromkeys(MINUS_SIGNS + "\uff0d", "-") | {"\uff0b": "+", "": "0", "0.0": "0"}
_DECORATION = re.compile(r"^\[?(±|\+/[-−])? *|\]$")
"""A feature may be headed [±voice]."""
_REMARKS = re.compile("(note|remark|comment|example|description)s?", re.IGNORECASE)
"""As a feature, such a column would tell all symbols apart, so that none could become another."""


def value_of(text: str) -> str:
    text = re.sub(f"^'(?=[{MINUS_SIGNS}+])", "", text)  # which keeps a spreadsheet from a formula
    return _SPELLINGS.get(text) or nfc(text)


def check_name(name: str, what: str, where: Where | None) -> None:
    if not name or name in GREEK or re.search(r"[\[\]=]", name):
        fix = f"Rename it. It cannot be empty, hold [, ] or =, or be one of {' '.join(GREEK)}."
        raise MorphkitError(f"'{name}' cannot be {what}", where, fix)


def read_chart(data: bytes, name: str, alphabet: Alphabet) -> Columns:
    """A chart may serve several languages, so rows for other symbols are passed over."""
    columns: Columns = {}
    lines: dict[tuple[str, str], int] = {}
    for header, rows in _blocks(read_table(data, name, "\0").rows, name, alphabet):
        features = _features(header, name)
        for symbol, row in rows:
            where = Where(name, row.line)
            for feature, cell in zip_longest(features, row.cells[1:], fillvalue=""):
                if cell and not feature:
                    fix = "Write the feature's name above it. Put a cell with a comma in quotes."
                    raise MorphkitError(f"'{cell}' stands in a column without a name", where, fix)
                if feature and not _REMARKS.fullmatch(feature):
                    column, value = columns.setdefault(feature, {}), value_of(cell)
                    first = lines.setdefault((feature, symbol), row.line)
                    if column.setdefault(symbol, value) != value:
                        fix = f"It stands on line {first} already: delete one of the two rows."
                        raise MorphkitError(f"'{symbol}' has two different rows", where, fix)
    for feature, column in columns.items():
        for symbol, doubt in _slips(column):
            cause = f"'{symbol}' has the value '{column[symbol]}' for '{feature}', {doubt}"
            fix = "If that is a slip, correct the cell."
            warn(cause, Where(name, lines[feature, symbol]), fix)
            break
    return columns


def _features(header: Row, name: str) -> list[str]:
    features = [_DECORATION.sub("", cell) for cell in header.cells[1:]]
    where, seen = Where(name, header.line), set()
    for feature in filter(None, features):
        check_name(feature, "the name of a feature", where)
        if feature in seen:
            cause = f"the chart has two columns '{feature}'"
            raise MorphkitError(cause, where, "Rename or delete one of them.")
        seen.add(feature)
    return features


def _slips(column: dict[str, str]) -> Iterator[tuple[str, str]]:
    """The symbols whose value is one of its own, though it seems to be meant as another."""
    signed, spellings = not _SIGNS.isdisjoint(column.values()), dict[str, str]()
    for symbol, value in column.items():
        if signed and re.fullmatch(r"[-_+−]+", value) and value not in (*_SIGNS, "+-", "-+"):
            yield symbol, "which is neither + nor -"
        elif (other := spellings.setdefault(value.casefold(), value)) != value:
            yield symbol, f"which is not the same as '{other}'"


def _symbol_of(row: Row, alphabet: Alphabet) -> str | None:
    cell = row.cells[0]
    spellings = cell, value_of(cell), re.sub(r"^[/\[](.+)[/\]]$", r"\1", cell)
    return next((nfc(each) for each in spellings if cell and each in alphabet), None)


def _signed(row: Row) -> set[int]:
    """The columns in which it has + or -."""
    return {index for index, cell in enumerate(row.cells) if index and value_of(cell) in _SIGNS}


def _blocks(
    rows: list[Row], name: str, alphabet: Alphabet
) -> Iterator[tuple[Row, list[tuple[str, Row]]]]:
    """Each header with the rows of our symbols under it."""
    first = next((n for n, row in enumerate(rows) if _symbol_of(row, alphabet)), len(rows))
    above = [row for row in rows[:first] if not _signed(row)]
    header = max(above, key=lambda row: len(row.cells), default=Row(0, []))
    if first == len(rows) or len(header.cells) < 2:
        raise _no_chart(
            header, first < len(rows), Where(name, rows[0].line if rows else 0), alphabet
        )
    block: list[tuple[str, Row]] = []
    signed: set[int] = set()
    for row in rows[first:]:
        if symbol := _symbol_of(row, alphabet):
            block.append((symbol, row))
            signed |= _signed(row)
        elif _is_header(row, header, signed):
            if block:
                yield header, block
            header, block, signed = row, [], set()
    if block:
        yield header, block


def _is_header(row: Row, header: Row, signed: set[int]) -> bool:
    """Whether it names features, and is not the row of another language's sound.

    It begins with a word, or as the last header does; or it has a name in a column of + and -.
    """
    titles = {index for index, cell in enumerate(row.cells) if index and cell}
    if not titles or _signed(row) or UNSPECIFIED in row.cells:
        return False
    corner = row.cells[0].casefold()
    is_word = re.search("[a-z]{5}", corner) or corner == header.cells[0].casefold()
    return bool(is_word or titles & signed)


def _no_chart(header: Row, has_symbols: bool, where: Where, alphabet: Alphabet) -> MorphkitError:
    fix = (
        "Write the names of the features in the first row, and a symbol at the start of each other."
    )
    if has_symbols:
        return MorphkitError("the chart has no row of features above its symbols", where, fix)
    if sum(cell in alphabet for cell in header.cells) > 1:
        fix = "Its symbols stand in a row. Turn the table, so that each has a row of its own."
    return MorphkitError("no row of the chart begins with a symbol of the alphabet", where, fix)
