"""AT&T text, in the dialects of foma, HFST and OpenFst: a line for each arc and final state."""

from __future__ import annotations

import math
import re
from typing import Literal

import pynini
from pynini import Fst

from morphkit.core.errors import MorphkitError, Where
from morphkit.core.symbols import symbol_of
from morphkit.formats.named import EPSILONS, Named
from morphkit.fst import fsts

Row = tuple[int, list[str]]
"""A line's number and its columns."""

_FIRST_LINE = re.compile(rb"\s*\d+([ \t]+\d+[ \t]|([ \t]+[-+.\deE]+)?[ \t]*([\r\n]|\Z))")
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf(inity)?", re.IGNORECASE)
_LARGEST_WEIGHT = 1e38
_SHAPE = (
    "Write an arc as source, target, input, output and perhaps a weight, with tabs between; "
    "and a final state as its number and perhaps a weight."
)


def looks_att(data: bytes) -> bool:
    """By the first line, in any encoding."""
    return bool(_FIRST_LINE.match(data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")))


def read_att(text: str, name: str) -> Named:
    rows = _rows(text, name)
    arcs = [columns for _, columns in rows if len(columns) > 2]
    width = 3 if _is_acceptor(arcs) else 4
    names = dict.fromkeys(symbol for columns in arcs for symbol in columns[2:width])
    numeric = _are_code_points(list(names))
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
    # OpenFst starts at the first line; foma and HFST start at state 0, wherever it stands.
    fst.set_start(0)
    if states.get(0) and "<eps>" not in names and not numeric:
        marked = any(symbol.startswith("@") and symbol.endswith("@") for symbol in names)
        if marked or not _reaches(fst, states[0]):
            fst.set_start(states[0])
    table = None if numeric else {label: symbol for symbol, label in labels.items()}
    return Named(fst, table, table)


def _rows(text: str, name: str) -> list[Row]:
    rows, ended = [], False
    for line, content in enumerate(text.split("\n"), 1):
        if not content.strip():
            continue
        if content.strip() == "--":
            ended = True
            continue
        if ended:
            fix = "Keep one machine in a file; hfst-split parts them."
            raise MorphkitError("a second machine begins here", Where(name, line), fix)
        columns = _columns(content)
        if len(columns) > 5 or "" in columns:
            cause = "this line has too many columns, or an empty one"
            raise MorphkitError(cause, Where(name, line), f"{_SHAPE} Nothing is written @0@.")
        rows.append((line, columns))
    return rows


def _columns(line: str) -> list[str]:
    if " " not in line:
        return line.strip("\t").split("\t")
    columns = line.lstrip(" \t").rstrip("\t").split("\t")
    if len(columns) < 3 or " " in columns[0].strip() or " " in columns[1].strip():
        return [column for column in re.split("[ \t]+", line) if column]
    while len(columns) > 4 and not columns[-1].strip():
        columns.pop()
    return [column.strip(" ") or column[:1] for column in columns]  # foma writes a space as itself


def _is_acceptor(arcs: list[list[str]]) -> bool:
    """Whether a fourth column is a weight. It can be an output, such as the digit 1."""
    fourth = [columns for columns in arcs if len(columns) > 3]
    if not all(len(columns) == 4 and _NUMBER.fullmatch(columns[3]) for columns in fourth):
        return False
    return len(fourth) < len(arcs) or any("." in row[3] and row[2] != row[3] for row in fourth)


def _are_code_points(names: list[str]) -> bool:
    """As OpenFst prints a machine that has no symbol tables."""
    if not all(re.fullmatch("0|[1-9][0-9]{0,5}", name) for name in names):
        return False
    return any(int(name) >= ord(" ") for name in names)


def _weight(column: str, where: Where) -> float:
    if _NUMBER.fullmatch(column):
        weight = float(column.replace(",", "."))
        if weight > -_LARGEST_WEIGHT:
            return weight if weight < _LARGEST_WEIGHT else math.inf
    raise MorphkitError(f"{column[:40]!r} is not a weight", where, _SHAPE)


def _reaches(fst: Fst, state: int) -> bool:
    only_end = fst.copy()
    for each in range(fst.num_states()):
        only_end.set_final(each, 0 if each == state else math.inf)
    return not fsts.is_empty(only_end)


def att_text(fst: Fst, labels: set[int], dialect: Literal["foma", "hfst"]) -> str:
    """All four columns, with the start as state 0. For foma, the machine must be unweighted."""
    table = pynini.SymbolTable()
    table.add_symbol(EPSILONS[0], 0)
    for label in labels:
        symbol = symbol_of(label)
        if "\n" in symbol or "\r" in symbol or ("\t" in symbol and dialect == "foma"):
            fix = "Take it out of the tags and lemmas, or export with --to openfst."
            raise MorphkitError(f"{dialect}'s text cannot hold the symbol {symbol!r}", fix=fix)
        if dialect == "hfst":
            symbol = symbol.replace(" ", "@_SPACE_@").replace("\t", "@_TAB_@")
        table.add_symbol(symbol, label)
    if fst.start() > 0:
        fst = fsts.compose(fst, fsts.any_string(labels))  # numbers the states from the start
    text: str = fst.print(isymbols=table, osymbols=table, acceptor=False)
    return text
