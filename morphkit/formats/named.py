"""What the readers of one-way machines give: a machine, and its file's names for the labels."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Literal, NamedTuple, get_args

if TYPE_CHECKING:
    from pynini import Fst

    from morphkit.formats.stored import Stored

IDENTITY = "@_IDENTITY_SYMBOL_@"
UNKNOWN = "@_UNKNOWN_SYMBOL_@"
TWOLC_EDGE = "@#@"
EPSILONS = ("@0@", "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>")
FLAG = re.compile(r"@([PNRDCUE])\.([^.@]+)(?:\.([^@]*))?@")
"""A flag diacritic: its operator, its feature and perhaps a value."""
MOST_FLAGS = 20_000

Dialect = Literal["foma", "hfst", "lttoolbox", "openfst", "acceptor"]
DIALECTS: tuple[Dialect, ...] = get_args(Dialect)
LOOKUP_TOOLS = ("foma", "hfst", "lttoolbox")

_SPACES = ("<space>", "<SPACE>")
_ESCAPES = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}


class Named(NamedTuple):
    """A side without names holds bytes or code points, as in pynini."""

    machine: Fst | Stored
    reads: dict[int, str] | None
    writes: dict[int, str] | None
    tool: Dialect | None = "openfst"
    """Whose conventions it follows; None where AT&T text does not show."""
    generated: dict[int, str] | None = None
    """The names of pynini's bracketed symbols, on a side that has no other names."""


def unescaped(name: str, tool: Dialect | None = None) -> str:
    """The text that a symbol's name stands for."""
    if tool in LOOKUP_TOOLS and name.startswith("<"):
        return name  # <eps> and <space> are OpenFst's habit; elsewhere they are tags
    if name in EPSILONS:
        return ""
    for escape, character in _ESCAPES.items():
        name = name.replace(escape, character)
    return " " if name in _SPACES else name


def is_flag(name: str) -> bool:
    return bool(FLAG.fullmatch(name))


def is_safe_name(symbol: str) -> bool:
    """Whether every tool takes a symbol of several characters for just that text."""
    special = symbol.count("@") > 1 or unescaped(symbol) != symbol
    return not special and len(symbol) <= 50 and not any(map(str.isspace, symbol))
