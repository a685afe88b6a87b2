"""Text with tabs, commas or semicolons between its cells.

A spreadsheet puts quotes around a cell that holds a separator or a line break (RFC 4180). A person
types a quote as a ditto mark, a stress mark or an inch. The `csv` module takes every such quote for
a spreadsheet's, and so joins all the rows up to the next one. Here each opening quote is judged by
how it closes and by what it would enclose, and a doubtful one is reported. No stretch of text is
scanned more than a few times, so the cost is linear.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.phrases import some_of
from morphkit.core.tables.rows import TITLE_ROWS, Row, filled

_DELIMITERS = "\t,;"
_QUOTED = re.compile(r' *"([^"]*(?:""[^"]*)*)"(?!")')
_DOUBLE_IT = 'Close the quote, or put the cell in quotes and write each " inside it as "".'


def delimited_rows(text: str, name: str, column: str, delimiter: str = "") -> list[Row]:
    """The rows of a text. Unless the delimiter is given, the header with `column` tells it."""
    head = text.split("\n", 10 * TITLE_ROWS)[: 10 * TITLE_ROWS]
    if hint := re.fullmatch(r'"?sep=([^"])"?[ \t,;]*', head[0]):  # Excel's own
        delimiter, text, head = hint[1], text[len(head[0]) :], head[1:]
    delimiter = delimiter or _delimiter(head, column)
    if '"' not in text:
        return filled(enumerate((line.split(delimiter) for line in text.split("\n")), 1))
    width = _header_width(head, delimiter, column) or _usual_width(head, delimiter)
    scanner = _Scanner(text, name, delimiter, width)
    rows = filled(scanner.rows())
    scanner.report()
    return rows


def _header_width(lines: list[str], delimiter: str, column: str) -> int:
    rows = (line.rstrip(delimiter + " ").casefold().split(delimiter) for line in lines)
    headers = (row for row in rows if column in (cell.strip().strip('"') for cell in row))
    return max(map(len, headers), default=0)


def _usual_width(lines: list[str], delimiter: str) -> int:
    widths = Counter(line.rstrip(delimiter + " ").count(delimiter) + 1 for line in lines if line)
    return max(widths, key=widths.__getitem__, default=1)


def _delimiter(lines: list[str], column: str) -> str:
    widths = {each: _header_width(lines, each, column) for each in _DELIMITERS}
    if max(widths.values()) > 1:
        return max(widths, key=widths.__getitem__)
    # Commas and semicolons also stand inside cells, but seldom in the first; tabs never do.
    votes: Counter[str] = Counter()
    for line in lines:
        bare = re.sub(r'"[^"\t]*"', "x", line).strip(_DELIMITERS + " ")
        if found := re.search("\t", bare) or re.search("[,;]", bare):
            votes[found[0]] += 1
    if not votes:  # one column, perhaps with empty ones beside it
        votes.update(each for line in lines for each in _DELIMITERS if line.strip(" ")[-1:] == each)
    return max(_DELIMITERS, key=votes.__getitem__)


class _Scanner:
    def __init__(self, text: str, name: str, delimiter: str, width: int) -> None:
        self._text, self._name, self._delimiter, self._width = text, name, delimiter, width
        self._rest_of_cell = re.compile(f"[^\n{re.escape(delimiter)}]*")
        self._line = 1
        self._stray: list[int] = []
        self._joined: list[tuple[int, int]] = []

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        text, position = self._text, 0
        while position < len(text):
            first, end = self._line, text.find("\n", position)
            end = len(text) if end < 0 else end
            if '"' not in (line := text[position:end]):
                cells = line.split(self._delimiter)
            else:
                cells, end = [], position - 1
                fits = line.rstrip().count(self._delimiter) + 1 == self._width
                while not cells or text.startswith(self._delimiter, end):
                    cell, end = self._cell(end + 1, fits)
                    cells.append(cell)
            yield first, cells
            position = end + 1
            self._line += 1

    def _end_of_cell(self, start: int) -> int:
        match = self._rest_of_cell.match(self._text, start)
        return match.end() if match else start

    def _cell(self, start: int, fits: bool) -> tuple[str, int]:
        """A cell and its end. `fits`: if quotes are ignored, its line is as wide as the table."""
        text, delimiter = self._text, self._delimiter
        plain_end = self._end_of_cell(start)
        plain = text[start:plain_end]
        if not plain.lstrip(" ").startswith('"'):
            return plain, plain_end
        quoted, alone = _QUOTED.match(text, start), plain.strip() == '"'
        inside, after = (quoted[1], quoted.end()) if quoted else ("", plain_end)
        end = self._end_of_cell(after)
        breaks = inside.count("\n")
        if not quoted or text[after:end].strip():
            if delimiter != "\t" and not (alone and (fits or self._stray)):
                if quoted and not breaks:
                    return text[start:end], end  # "big, old" house
                where = Where(self._name, self._line)
                raise MorphkitError("a quoted cell does not end", where, _DOUBLE_IT)
            if alone:
                self._stray.append(self._line)
            return plain, plain_end
        if delimiter in inside:
            dittos = alone and inside.rstrip(" ").endswith(delimiter)
            if (breaks or fits or dittos) if delimiter == "\t" else dittos and (breaks or fits):
                self._stray.append(self._line)
                return plain, plain_end
        if breaks and self._holds_a_row(inside, end):
            self._joined.append((self._line, self._line + breaks))
        self._line += breaks
        return inside.replace('""', '"'), end

    def _holds_a_row(self, inside: str, end: int) -> bool:
        """Whether a line that a quoted cell runs into has the cells of a row."""
        *middle, last = (line.count(self._delimiter) + 1 for line in inside.split("\n")[1:])
        if self._width in middle:
            return True
        if last == 1 and self._width > 1:
            return False
        rest = self._text[end : end + 1000].partition("\n")[0]
        return last + rest.count(self._delimiter) == self._width

    def report(self) -> None:
        if self._stray:
            lines = [*map(str, dict.fromkeys(self._stray))]
            warn(
                f'the " on line{"s" * (len(lines) > 1)} {some_of(lines)} is read as a character: '
                "it neither quotes a cell nor repeats the one above",
                Where(self._name, self._stray[0]),
                'For a ditto mark, write the value again. For a cell that is just ", write """".',
            )
        if self._joined:
            spans = [f"{first} to {last}" for first, last in self._joined]
            warn(
                f"a quoted cell runs over several rows, so lines {some_of(spans)} are read as one",
                Where(self._name, self._joined[0][0]),
                f"If it is one cell, take out its line breaks. If not: {_DOUBLE_IT}",
            )
