"""Tables as people save them: commas, semicolons, tabs or .xlsx, with a title above or not."""

from __future__ import annotations

import csv
import io
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.symbols import nfc
from morphkit.core.text import decode

_DELIMITERS = "\t,;"
_TITLE_ROWS = 20
"""How far down a header is looked for."""


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table(NamedTuple):
    header: list[str] | None
    """None if no row near the top holds the column that was asked for."""
    rows: list[Row]


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_table(data: bytes, name: str, column: str) -> Table:
    """The rows below the header, which is the first row that holds `column`, in any case.

    Cells are trimmed and blank rows dropped. Without a header, all rows are returned.
    """
    if is_workbook(data):
        sheets = _sheets(data, name)
        tables = [_below_header(rows, column) for rows in sheets]
        return next((table for table in tables if table.header), tables[0])
    text = decode(data, name)
    head = text.split("\n", 10 * _TITLE_ROWS)[: 10 * _TITLE_ROWS]
    delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(head, delimiter, column))
    if head[0].startswith("sep=") and len(head[0].strip(" ")) == 5:  # Excel's own hint
        delimiter, text = head[0][4], text[len(head[0]) :]
    return _below_header(_rows(text, delimiter, name), column)


def _fit(lines: list[str], delimiter: str, column: str) -> tuple[int, int]:
    """How well a delimiter reads the lines: the width of the header, then the rows alike."""
    rows = [[cell.strip(' "').casefold() for cell in line.split(delimiter)] for line in lines]
    header = max((len(row) for row in rows if column in row), default=0)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return header, max(widths.values(), default=0)


def _rows(text: str, delimiter: str, name: str) -> list[Row]:
    plain = enumerate((line.split(delimiter) for line in text.split("\n")), 1)
    if '"' not in text:
        return _filled(plain)
    # A quote that is never closed swallows the rest of the file, and so this last row too.
    reader = csv.reader(io.StringIO(text + "\nend"), delimiter=delimiter, skipinitialspace=True)
    numbered: list[tuple[int, list[str]]] = []
    line, last = 1, text.count("\n") + 2
    with suppress(csv.Error):
        for cells in reader:
            if line == last:
                return _filled(numbered)
            numbered.append((line, cells))
            start, line = line, reader.line_num + 1
        line = start
    if delimiter == "\t":  # where a lone quote is commonly just a character
        return _filled(plain)
    fix = 'Close the quote, or write a " inside a cell as "".'
    raise MorphkitError("a quoted cell does not end", Where(name, line), fix)


def _filled(numbered: Iterable[tuple[int, Sequence[str]]]) -> list[Row]:
    rows = []
    for line, raw in numbered:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def _below_header(rows: list[Row], column: str) -> Table:
    headers = [
        index
        for index, row in enumerate(rows[:_TITLE_ROWS])
        if column in (cell.casefold() for cell in row.cells)
    ]
    if not headers:
        return Table(None, rows)
    return Table(rows[headers[0]].cells, rows[headers[0] + 1 :])


def _sheets(data: bytes, name: str) -> list[list[Row]]:
    import zipfile

    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limits.check("file_size", unpacked, "the unpacked workbook", Where(name))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                values = sheet.iter_rows(values_only=True)
                sheets.append(_filled(enumerate(([*map(_cell, row)] for row in values), 1)))
    except MorphkitError:
        raise
    except Exception as error:  # openpyxl lets its parsers' errors of every kind through
        fix = "Save it again as .xlsx, or as CSV in UTF-8."
        raise MorphkitError("this is not a readable .xlsx workbook", Where(name), fix) from error
    return sheets or [[]]


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else nfc(str(value))


def tsv(rows: Iterable[Sequence[object]]) -> str:
    """A table for a spreadsheet. A cell that it would run as a formula gets a leading '."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter="\t", lineterminator="\n")
    for row in rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@") else cell
            for cell in row
        )
    return out.getvalue()
