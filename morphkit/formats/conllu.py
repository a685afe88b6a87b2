"""The tokens of CoNLL-U, the format of the Universal Dependencies treebanks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from morphkit.core.errors import MorphkitError, Where

_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_COLUMNS = 10


def is_content(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith("#")


def looks_conllu(line: str) -> bool:
    """By the first line that is no comment. Nearly enough columns count, so that it is told."""
    columns = line.strip().split("\t")
    return len(columns) >= _COLUMNS - 2 and bool(_ID.fullmatch(columns[0].strip()))


def surface_tokens(lines: Iterable[str], name: str) -> Iterator[str]:
    """The tokens as they are written: a multiword token whole, and no empty nodes."""
    inside = range(0)
    for number, line in enumerate(lines, 1):
        if not is_content(line):
            continue
        columns = line.strip().split("\t")
        match = _ID.fullmatch(columns[0].strip())
        if not match or len(columns) != _COLUMNS:
            raise MorphkitError(
                "this is not a line of CoNLL-U, though the file began as one",
                Where(name, number),
                f"A word's line has its number and {_COLUMNS - 1} more columns, with tabs between.",
            )
        first, kind, last = match.groups()
        if kind == "-":
            inside = range(int(first), int(last) + 1)
        elif kind == ".":
            continue
        elif int(first) in inside:
            inside = range(int(first) + 1, inside.stop)
            continue
        yield columns[1].strip()
