"""`features: ipa`: the table of segments that comes with panphon (Mortensen and others 2016).

The table is read as a file, like any chart. So a compiled grammar carries it and needs no panphon,
and no grammar waits for panphon's own imports.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from importlib.util import find_spec

from morphkit.core.errors import MorphkitError, Where
from morphkit.core.symbols import nfd
from morphkit.grammar.syntax.sources import Sources

_TABLE = "ipa_all.csv"
_TYPED = str.maketrans({"g": "ɡ", ":": "ː", "'": "ʼ", "’": "ʼ"})
_LIGATURES = {"ʦ": "ts", "ʣ": "dz", "ʧ": "tʃ", "ʤ": "dʒ", "ʨ": "tɕ", "ʥ": "dʑ"}
_TIE = "\u0361"


def ipa_rows(
    symbols: Iterable[str], sources: Sources, where: Where | None
) -> tuple[list[str], dict[str, list[str]]]:
    """The names of the features, and the values of those symbols that the table has."""
    header, *lines = nfd(sources.read(_path(sources, where)).decode()).splitlines()
    table = dict(line.split(",", 1) for line in reversed(lines) if line)
    rows = {}
    for symbol in symbols:
        if spelling := next((each for each in _spellings(symbol) if each in table), None):
            rows[symbol] = table[spelling].split(",")
    return header.split(",")[1:], rows


def _spellings(symbol: str) -> Iterator[str]:
    """As it is; with the IPA's own g, colon and apostrophe; with the tie bar of an affricate."""
    yield nfd(symbol)
    yield (typed := nfd(symbol).translate(_TYPED).translate(str.maketrans(_LIGATURES)))
    yield typed[:1] + _TIE + typed[1:]


def _path(sources: Sources, where: Where | None) -> str:
    for path in sources.files:
        if "panphon" in path and path.endswith(_TABLE):
            return path
    package = find_spec("panphon")
    for folder in (package and package.submodule_search_locations) or ():
        if os.path.exists(path := os.path.join(folder, "data", _TABLE)):
            return path
    raise MorphkitError(
        "'features: ipa' needs the package panphon, which is not installed",
        where,
        'Install it with: pip install "morphkit[ipa]" (or pip install panphon).',
    )
