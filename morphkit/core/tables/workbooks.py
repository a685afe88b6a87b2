"""An .xlsx workbook, read as a spreadsheet program shows it.

openpyxl's streaming reader gives the stored values. It tells neither merged cells nor formulas
that were never computed, so a second pass over the chosen sheet's XML finds those.
"""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from datetime import date
from typing import Any, NamedTuple
from xml.etree import ElementTree

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import coordinate_to_tuple

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.phrases import some_of
from morphkit.core.symbols import nfc
from morphkit.core.tables.rows import Row, cell_name, filled, header_index

_MOST_ROWS = 1 << 20
"""No spreadsheet program has more."""


class _Sheet(NamedTuple):
    title: str
    hidden: bool
    rows: list[Row]
    xml: bytes
    dates: list[tuple[int, int]]
    """The line and index of each date that was hardly typed as one."""


def workbook_rows(data: bytes, name: str, column: str) -> list[Row]:
    """The rows of the first visible sheet that has `column`, or else that has anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets, computed = _sheets(data, name)
        if not sheets:
            return []
        sheet = _chosen(sheets, name, column)
        merged, uncomputed = _merges_and_formulas(sheet.xml, computed)
        _empty(sheet.rows, uncomputed, name)
        _report_dates(sheet.dates, name)
        _spread(sheet.rows, merged, header_index(sheet.rows, column), name)
    except (MorphkitError, Warning):
        raise
    except Exception as error:  # openpyxl lets its parsers' errors of every kind through
        fix = "Save it again as .xlsx, or as CSV in UTF-8."
        raise MorphkitError("this is not a readable .xlsx workbook", Where(name), fix) from error
    return filled(sheet.rows) if merged or uncomputed else sheet.rows


def _sheets(data: bytes, name: str) -> tuple[list[_Sheet], bool]:
    """The sheets that hold something, and whether the writer computed its formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.check("file_size", size, "the unpacked workbook", Where(name))
        parts = {part: archive.read(part) for part in archive.namelist()}
    for part, content in parts.items():
        if part.endswith((".xml", ".rels")) and b"<!ENTITY" in content.replace(b"\0", b""):
            raise ValueError("an entity")
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read()
    targets = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
    sheets = []
    for sheet in reader.wb.worksheets:
        sheet.reset_dimensions()
        numbered, cells, has_dates = [], 0, False
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if line > _MOST_ROWS:
                raise ValueError("too many rows")
            # A cell far to the right stands for all the empty ones before it.
            cells += len(values)
            limits.check("file_size", cells, "the unpacked workbook", Where(name))
            if used := [index for index, value in enumerate(values) if value is not None]:
                numbered.append((line, [*map(_cell, values[: used[-1] + 1])]))
                has_dates = has_dates or any(isinstance(values[index], date) for index in used)
        if rows := filled(numbered):
            hidden = sheet.sheet_state != "visible"
            dates = _partial_dates(sheet) if has_dates else []
            sheets.append(_Sheet(sheet.title, hidden, rows, parts[targets[sheet.title]], dates))
    book = parts[reader.parser.workbook_part_name]
    return sheets, not re.search(rb'fullCalcOnLoad="(1|true)"', book)


def _partial_dates(sheet: Any) -> list[tuple[int, int]]:
    """Excel makes a date of the noun classes 1/2, and shows it without its year or its day."""
    return [
        (cell.row, cell.column - 1)
        for row in sheet.iter_rows()
        for cell in row
        if isinstance(cell.value, date) and not {"d", "y"} <= set(cell.number_format.lower())
    ]


def _report_dates(dates: list[tuple[int, int]], name: str) -> None:
    if dates:
        warn(
            "the spreadsheet has made a date of what was typed, as it does of 1/2 or 1-2: "
            + some_of([cell_name(*place) for place in dates]),
            Where(name, dates[0][0]),
            "Give the column the format Text, and type the values again.",
        )


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else nfc(str(value)).replace("_x000D_", "")


def _chosen(sheets: list[_Sheet], name: str, column: str) -> _Sheet:
    visible = [sheet for sheet in sheets if not sheet.hidden] or sheets
    headed = [sheet for sheet in sheets if header_index(sheet.rows, column) is not None]
    candidates = [sheet for sheet in headed if sheet in visible]
    chosen = (candidates or visible)[0]
    rivals = candidates or headed or visible
    if others := [f"'{sheet.title}'" for sheet in rivals if sheet is not chosen]:
        fix = "Put all the rows on one visible sheet, or save each sheet as a file of its own."
        warn(f"only the sheet '{chosen.title}' is read, not {some_of(others)}", Where(name), fix)
    elif chosen.hidden:
        cause = f"the hidden sheet '{chosen.title}' is read, since the others are empty"
        warn(cause, Where(name), "Unhide it.")
    return chosen


def _merges_and_formulas(xml: bytes, computed: bool) -> tuple[list[str], list[tuple[int, int]]]:
    """The merged ranges, and the line and index of each formula with no stored value."""
    merged: list[str] = []
    uncomputed: list[tuple[int, int]] = []
    if not re.search(rb"[<:](mergeCell|f)[\s/>]", xml):
        return merged, uncomputed
    line = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}mergeCell"):
            merged.append(element.attrib["ref"])
        elif element.tag.endswith("}row"):
            line, number = int(element.get("r", line + 1)), 0
            for cell in element:
                number = coordinate_to_tuple(cell.attrib["r"])[1] if cell.get("r") else number + 1
                parts = {part.tag.rpartition("}")[2]: part.text for part in cell}
                is_text = cell.get("t") in ("str", "inlineStr") and len(parts) > 1
                # Programs that cannot compute store nothing, or a 0 and a request to recompute.
                stand_ins = (None,) if computed else (None, "0")
                if "f" in parts and not is_text and parts.get("v") in stand_ins:
                    uncomputed.append((line, number - 1))
            element.clear()
    return merged, uncomputed


def _empty(rows: list[Row], uncomputed: list[tuple[int, int]], name: str) -> None:
    if not uncomputed:
        return
    by_line = dict(rows)
    for line, index in uncomputed:
        if index < len(by_line.get(line, ())):
            by_line[line][index] = ""
    names = some_of([cell_name(*place) for place in uncomputed])
    what = "are formulas" if len(uncomputed) > 1 else "is a formula"
    warn(
        f"{names} {what} with no stored value, and read as empty",
        Where(name, uncomputed[0][0]),
        "Open the workbook in Excel or LibreOffice, let it recalculate, and save it.",
    )


def _spread(rows: list[Row], merged: list[str], header: int | None, name: str) -> None:
    """Give the value of a merged cell to every cell that it covers, below the header."""
    lines = [row.line for row in rows]
    width = max(len(row.cells) for row in rows) if header is None else len(rows[header].cells)
    headings, covered = [], 0
    for span in merged:
        corners = span.split(":")
        (top, left), (bottom, right) = map(coordinate_to_tuple, (corners[0], corners[-1]))
        first, right = bisect_left(lines, top), min(right, width)
        if top not in lines[first : first + 1] or (header is not None and first <= header):
            continue
        if left == 1 and right == width > 1:
            if header is not None:
                headings.append(top)
                rows[first].cells.clear()
            continue
        value = "".join(rows[first].cells[left - 1 : left])
        for _, cells in rows[first : bisect_right(lines, bottom)]:
            covered += right
            limits.check("file_size", 8 * covered, "the unpacked workbook", Where(name))
            cells += [""] * (right - len(cells))
            cells[left - 1 : right] = [value] * (right - left + 1)
    if headings:
        warn(
            "a cell that is merged across the whole table is taken for a heading, and left out: "
            + some_of([cell_name(line, 0) for line in sorted(headings)]),
            Where(name, min(headings)),
            "Delete its row; or, if it is no heading, unmerge it.",
        )
