"""Telling the dialect of AT&T text.

No file says which tool wrote it. Most show it by a habit; where two readings remain, a warning
says which one was taken.
"""

from __future__ import annotations

import re

from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.formats.named import EPSILONS, TWOLC_EDGE, Dialect

Row = tuple[int, list[str]]
"""A line's number and its columns."""

NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf(inity)?", re.IGNORECASE)
_LT_PRINT = re.compile(r"[.,][0-9]{6}\t$", re.M)
"""lt-print ends each arc with a tab."""
_SIX_DECIMALS = re.compile(r"-?[0-9]+[.,][0-9]{6}")
_GREEK = re.compile("[α-δζ-ω]")


def is_special(symbol: str) -> bool:
    return len(symbol) > 2 and symbol[0] == symbol[-1] == "@"


def _doubt(cause: str, where: Where, taken: Dialect, other: Dialect) -> None:
    fix = (
        f"Give apply, test, coverage or export --dialect {taken} if that is right, and --dialect "
        f"{other} if not.\n  In a grammar, write {{fst: FILE, dialect: {other}}}."
    )
    warn(cause, where, fix)


def dialect_of(text: str, arcs: list[Row], name: str, in_grammar: bool) -> Dialect | None:
    if not arcs:
        return None
    if _is_acceptor(arcs, name, in_grammar):
        return "acceptor"
    if not all(len(columns) == 5 and _SIX_DECIMALS.fullmatch(columns[4]) for _, columns in arcs):
        return None
    names = {symbol for _, columns in arcs for symbol in columns[2:4]}
    if "<eps>" in names or are_code_points(list(names)):
        return None
    if _LT_PRINT.search(text) and TWOLC_EDGE not in names:
        return "lttoolbox"
    tagged = any(re.fullmatch("<.+>", symbol) for symbol in names)
    if "ε" in names and tagged and names.isdisjoint(EPSILONS):
        where = Where(name, next(line for line, columns in arcs if "ε" in columns))
        if in_grammar or any(columns[2:4] == ["ε", "ε"] for _, columns in arcs):
            _doubt("ε is read as a letter, not as lt-print's nothing", where, "hfst", "lttoolbox")
        else:
            _doubt("ε is read as lt-print's nothing, not as a letter", where, "lttoolbox", "hfst")
            return "lttoolbox"
    return "hfst"


def epsilon_is_nothing(arcs: list[Row], name: str) -> bool:
    """lt-print writes ε for nothing and for the Greek letter alike, unless it is given -H."""
    names = {symbol for _, columns in arcs for symbol in columns[2:4]}
    if "ε" not in names or "@0@" in names:
        return False
    if any(map(_GREEK.fullmatch, names)):
        where = Where(name, next(line for line, columns in arcs if "ε" in columns))
        cause = "every ε is read as nothing, though the machine has other Greek letters"
        warn(cause, where, "To keep the letter ε, print the machine with lt-print -H.")
    return True


def _is_acceptor(arcs: list[Row], name: str, in_grammar: bool) -> bool:
    """Whether a fourth column is a weight. It can be an output, such as the digit 1."""
    fourth = [columns for _, columns in arcs if len(columns) > 3]
    if not all(len(columns) == 4 and NUMBER.fullmatch(columns[3]) for columns in fourth):
        return False
    if len(fourth) < len(arcs) or any("." in row[3] and row[2] != row[3] for row in fourth):
        return True
    # OpenFst leaves out a weight of 0, and knows none of the names between two @.
    if any(row[3] in ("0", row[2]) or is_special(row[2]) for row in fourth):
        return False
    if are_code_points([symbol for row in fourth for symbol in row[2:]]):
        return any(int(row[3]) < ord("\t") for row in fourth)  # no machine writes these
    where = Where(name, arcs[0][0])
    if in_grammar or any(row[2].isdigit() for row in fourth):
        _doubt("the fourth column is read as outputs, not as weights", where, "foma", "acceptor")
        return False
    _doubt("the fourth column is read as weights, not as outputs", where, "acceptor", "foma")
    return True


def check_widths(arcs: list[Row], dialect: Dialect | None, name: str) -> None:
    for line, columns in arcs if dialect == "acceptor" else ():
        if len(columns) == 5:
            cause = "this arc has an input, an output and a weight, so this is no acceptor"
            raise MorphkitError(cause, Where(name, line), "Name another dialect, or none.")


def are_code_points(names: list[str]) -> bool:
    """As OpenFst prints a machine that has no symbol tables."""
    if not all(re.fullmatch("0|[1-9][0-9]{0,5}", name) for name in names):
        return False
    return any(int(name) >= ord(" ") for name in names)
