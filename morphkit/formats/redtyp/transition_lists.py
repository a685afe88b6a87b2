"""Reading two-way machines that are listed transition by transition.

RedTyp writes `state,input,state,output,move` under one of two headers. Hayden's study writes
`transitions = [(…), …]`, which looks like Python and is only ever read as text.
"""

from __future__ import annotations

import re
import sys

from morphkit.core.errors import MorphkitError, Where, blame, warn
from morphkit.core.located import located
from morphkit.formats.redtyp.recipes import only_start, with_initial_value
from morphkit.twoway.public import TwoWay
from morphkit.twoway.table import Row

_ROW = re.compile(r"([^,]+),(\s*,\s*|[^,]+),([^,]+),(.*),\s*([-+−]?[0-9]+)")
_HEADER = re.compile(r"(?i)(initial\s+states|final\s+states|initial\s+value)(?:\s+are)?\s*=(.*)")
_STATE_LINE = re.compile(r"([0-9]+)\s+(\S.*)")

_OPENING = re.compile(r"transitions\s*=\s*\[")
_GAP = r"(?:\s|\#[^\n]*)*+"
_VALUE = r"""('(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+"|[-+]?[0-9]+)"""
_TUPLE = re.compile(r"\(\s*" + r"\s*,\s*".join([_VALUE] * 5) + rf"\s*(?:,\s*)?\){_GAP},?{_GAP}")
_SPACE = re.compile(_GAP)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)")


def looks_like_list(first_line: str) -> bool:
    starts_bare = re.fullmatch(r"\w+ *, *# *,[^:]*,.*, *[-+]?[01]", first_line)
    return bool(first_line.startswith('"""') or _HEADER.match(first_line) or starts_bare)


def looks_like_tuples(first_line: str) -> bool:
    return bool(re.match(r"transitions\s*=", first_line))


def read_list(text: str, file: str, name: str, first_line: int = 1) -> TwoWay:
    """Without a header, state 0 is initial and state 1 final, as RedTyp numbers them."""
    header: dict[str, list[str]] = {}
    names: dict[str, str] = {}
    found: list[tuple[Where, tuple[str, ...]]] = []
    in_preamble, section = False, ""
    for number, line in enumerate(map(str.strip, text.split("\n")), first_line):
        where = Where(file, number)
        if line.startswith('"""') or (in_preamble and line.endswith('"""')):
            in_preamble ^= line.count('"""') % 2 == 1
        elif setting := _HEADER.fullmatch(line):
            values = (value.strip(" '\"") for value in setting[2].strip(" []").split(","))
            header[" ".join(setting[1].lower().split())] = list(filter(None, values))
        elif in_preamble:
            if title := re.match(r"(?i)the (initial states|final states) are", line):
                header[section := title[1].lower()] = []
            elif re.match("(?i)these get mapped", line):
                section = "names"
            elif (state := _STATE_LINE.fullmatch(line)) and section:
                names[state[1]] = state[2]
                header.setdefault(section, []).append(state[1])
        elif line and not line.startswith("#"):
            if not (row := _ROW.fullmatch(line)):
                fix = "Write state,input,state,output,move, as in: 2,p,3,p,1"
                raise MorphkitError("this line is not a transition", where, fix)
            found.append((where, tuple(map(str.strip, row.groups()))))
    if not found:
        fix = 'Close the header with """.' if in_preamble else "List one on each line."
        raise MorphkitError("the file lists no transitions", Where(file), fix)
    unnamed = {row[index] for _, row in found for index in (0, 2)} - set(names)
    if len({*names.values(), *unnamed}) < len(names) + len(unnamed):
        names = {}

    def named(state: str) -> str:
        return names.get(state, state)

    rows: list[Row] = []
    seen: dict[tuple[str, ...], Where] = {}
    for where, fields in found:
        if (first := seen.setdefault(fields, where)) != where:
            warn(f"this repeats line {first.line}, and is read once", where)
        source, symbol, target, output, move = fields
        rows.append((located(named(source), where), symbol, named(target), output, move))
    start = named(only_start(header.get("initial states", ["0"]), Where(file)))
    start = with_initial_value(rows, start, ",".join(header.get("initial value", ())))
    with blame(Where(file)):
        return TwoWay(rows, start, map(named, header.get("final states", ["1"])), name=name)


def read_tuples(text: str, file: str, name: str, first_line: int = 1) -> TwoWay:
    """State 0 is initial and state 1 final."""

    def skip_space(start: int) -> int:
        return next(_SPACE.finditer(text, start)).end()

    def mistake(cause: str, at: int) -> MorphkitError:
        line = first_line + text.count("\n", 0, at)
        fix = "Write transitions = [('0', '#', '2', '', '1'), …] and nothing else."
        return MorphkitError(cause, Where(file, line, at - text.rfind("\n", 0, at)), fix)

    opening = _OPENING.match(text, skip_space(0))
    if not opening:
        raise mistake("the list of transitions does not start here", skip_space(0))
    rows: list[Row] = []
    position = skip_space(opening.end())
    where = Where(file, first_line + text.count("\n", 0, position))
    while match := _TUPLE.match(text, position):
        state, symbol, target, output, move = map(_unquoted, match.groups())
        rows.append((located(state, where), symbol, target, output, move))
        position = match.end()
        if "\n" in match[0]:
            where = Where(file, where.line + match[0].count("\n"))
    if not text.startswith("]", position):
        raise mistake("expected five values in brackets, or the closing ]", position)
    if (end := skip_space(position + 1)) < len(text):
        raise mistake("something follows the list of transitions", end)
    with blame(Where(file)):
        return TwoWay(rows, "0", "1", name=name)


def _unquoted(value: str) -> str:
    value = value[1:-1] if value[0] in "'\"" else value
    return _ESCAPE.sub(_unescaped, value) if "\\" in value else value


def _unescaped(escape: re.Match[str]) -> str:
    if len(escape[1]) == 1:
        return escape[1] if escape[1] in "\\'\"" else escape[0]
    code = int(escape[1][1:], 16)
    return chr(code) if code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else escape[0]
