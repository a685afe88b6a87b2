"""AT&T text, a line for each arc and final state, in the dialects of several tools."""

from __future__ import annotations

import math
import re

from pynini import Fst

from morphkit.core.errors import MorphkitError, Where
from morphkit.formats.att_dialects import (
    NUMBER,
    Row,
    are_code_points,
    check_widths,
    dialect_of,
    epsilon_is_nothing,
    is_special,
)
from morphkit.formats.named import LOOKUP_TOOLS, TWOLC_EDGE, Dialect, Named
from morphkit.fst import fsts

_LARGEST_WEIGHT = 1e38
_SHAPE = (
    "Write an arc as source, target, input, output and perhaps a weight, with tabs between; "
    "and a final state as its number and perhaps a weight."
)


def read_att(
    text: str, name: str, dialect: Dialect | None = None, in_grammar: bool = False
) -> list[Named]:
    """One machine, or the sections of an lttoolbox dictionary, or the rules of a twolc file.

    In a grammar, a doubt is settled for the plainest reading, which stored grammars rely on.
    """
    sections = _sections(text, name)
    arcs = [row for rows in sections for row in rows if len(row[1]) > 2]
    dialect = dialect or dialect_of(text, arcs, name, in_grammar)
    if len(sections) > 1 and dialect != "lttoolbox" and TWOLC_EDGE not in text:
        fix = "Keep one machine in a file; hfst-split parts them."
        raise MorphkitError("a second machine begins here", Where(name, sections[1][0][0]), fix)
    check_widths(arcs, dialect, name)
    nothing = "ε" if dialect == "lttoolbox" and epsilon_is_nothing(arcs, name) else ""
    return [_machine(rows, name, dialect, nothing) for rows in sections]


def _machine(rows: list[Row], name: str, dialect: Dialect | None, nothing: str) -> Named:
    width = 3 if dialect == "acceptor" else 4
    names = dict.fromkeys(symbol for _, columns in rows for symbol in columns[2:width])
    numeric = dialect not in LOOKUP_TOOLS and are_code_points(list(names))
    labels = {symbol: int(symbol) if numeric else n for n, symbol in enumerate(names, 1)}

    fst = Fst()
    states: dict[int, int] = {}

    def state(column: str, line: int) -> int:
        if not (column.isascii() and column.isdigit() and len(column) < 20):
            cause = f"{column[:40]!r} is not the number of a state"
            raise MorphkitError(cause, Where(name, line), _SHAPE)
        if (number := int(column)) not in states:
            states[number] = fst.add_state()
        return states[number]

    for line, columns in rows:
        source, size = state(columns[0], line), width if len(columns) > 2 else 1
        weight = _weight(columns[size], Where(name, line)) if len(columns) > size else 0.0
        if size == 1:
            fst.set_final(source, weight)
        elif weight < math.inf:
            reads, writes = labels[columns[2]], labels[columns[:width][-1]]
            fsts.add_arc(fst, source, reads, writes, weight, state(columns[1], line))
    if not states:
        return Named(fst, {}, {})
    if numeric or dialect == "acceptor" or (not dialect and "<eps>" in names):
        dialect = "openfst"
    # OpenFst starts at the first line; foma and HFST start at state 0, wherever it stands.
    fst.set_start(0)
    elsewhere = states.get(0) and dialect != "openfst"
    if elsewhere and (dialect or any(map(is_special, names)) or not _reaches(fst, states[0])):
        fst.set_start(states[0])
    table = {label: "" if symbol == nothing else symbol for symbol, label in labels.items()}
    return Named(fst, None, None) if numeric else Named(fst, table, table, dialect)


def _sections(text: str, name: str) -> list[list[Row]]:
    sections: list[list[Row]] = [[]]
    for line, content in enumerate(text.split("\n"), 1):
        if content.strip() == "--":
            sections.append([])
        elif content.strip():
            columns = _columns(content)
            if len(columns) > 5 or "" in columns:
                cause = "this line has too many columns, or an empty one"
                raise MorphkitError(cause, Where(name, line), f"{_SHAPE} Nothing is written @0@.")
            sections[-1].append((line, columns))
    return [rows for rows in sections if rows] or [[]]


def _columns(line: str) -> list[str]:
    if " " not in line:
        return line.strip("\t").split("\t")
    columns = line.lstrip(" \t").rstrip("\t").split("\t")
    if len(columns) < 3 or " " in columns[0].strip() or " " in columns[1].strip():
        return [column for column in re.split("[ \t]+", line) if column]
    while len(columns) > 4 and not columns[-1].strip():
        columns.pop()
    return [column.strip(" ") or column[:1] for column in columns]  # foma writes a space as itself


def _weight(column: str, where: Where) -> float:
    if NUMBER.fullmatch(column):
        weight = float(column.replace(",", "."))
        if weight > -_LARGEST_WEIGHT:
            return weight if weight < _LARGEST_WEIGHT else math.inf
    raise MorphkitError(f"{column[:40]!r} is not a weight", where, _SHAPE)


def _reaches(fst: Fst, state: int) -> bool:
    only_end = fst.copy()
    for each in range(fst.num_states()):
        only_end.set_final(each, 0 if each == state else math.inf)
    return not fsts.is_empty(only_end)
