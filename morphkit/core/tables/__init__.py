"""Tables as people save them: commas, semicolons, tabs or .xlsx, with a title above or not."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from morphkit.core.errors import Where, warn
from morphkit.core.phrases import some_of
from morphkit.core.tables.delimited import delimited_rows
from morphkit.core.tables.rows import Row, cell_name, filled, header_index
from morphkit.core.text import decode

_FAILED_FORMULA = re.compile(
    r"#(N/[AD]|NV|Н/Д|GETTING_DATA|[¡¿]?[A-ZÀ-ÝА-Я]{3,12}(/0)?[!?])|Err:5\d\d"
)
"""Such as #REF! and #NAME?. In a CSV file they are in the language of the program: #WERT!."""


class Table(NamedTuple):
    header: list[str] | None
    """None if no row near the top holds the column that was asked for."""
    rows: list[Row]


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_table(data: bytes, name: str, column: str, delimiter: str = "") -> Table:
    """The rows below the header, which is the first row that holds `column`, in any case.

    Cells are trimmed and blank rows dropped. Without a header, all rows are returned. Raises
    MorphkitError for what is no table, and warns, with the line, where it had to choose a reading.
    """
    column = column.casefold()
    if is_workbook(data):
        from morphkit.core.tables.workbooks import workbook_rows

        rows = _without_failures(workbook_rows(data, name, column), name)
    else:
        text = decode(data, name)
        rows = delimited_rows(text, name, column, delimiter)
        if ("#" in text or "Err:" in text) and _FAILED_FORMULA.search(text):
            rows = _without_failures(rows, name)
    index = header_index(rows, column)
    if index is None:
        return Table(None, rows)
    if index and _is_like_a_row(rows[index - 1], rows[index]):
        warn(
            f"this line is taken for the header, since it holds '{column}', "
            "so the rows above it are left out",
            Where(name, rows[index].line),
            "If they are a title, put an empty line under them. If not, put a header above them.",
        )
    return Table(rows[index].cells, rows[index + 1 :])


def _is_like_a_row(above: Row, header: Row) -> bool:
    if above.line + 1 < header.line or above.cells[0].startswith("#"):
        return False
    return len(above.cells) >= len(header.cells) and (
        len(header.cells) > 1 or " " not in above.cells[0]
    )


def _without_failures(rows: list[Row], name: str) -> list[Row]:
    """Empty the cells in which a spreadsheet says that it has no value."""
    failed = []
    for line, cells in rows:
        for index, cell in enumerate(cells):
            if _FAILED_FORMULA.fullmatch(cell):
                failed.append((line, f"{cell} in {cell_name(line, index)}"))
                cells[index] = ""
    if not failed:
        return rows
    warn(
        f"a spreadsheet's error is read as an empty cell: {some_of([each for _, each in failed])}",
        Where(name, failed[0][0]),
        "Mend the formula, or type the value. Type ' before a value that begins with - or =.",
    )
    return filled(rows)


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
