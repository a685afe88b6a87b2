"""AT&T text just as foma and HFST write it, read in bulk. `att` reads any other.

After their states, few lines differ. So the compiled loop reads the numbers, and each different
rest of a line is looked at once, which is also enough to tell the dialect.
"""

from __future__ import annotations

import re
import struct
from functools import cache

from morphkit.core.graphs import Numbering
from morphkit.formats.att_dialects import NUMBER, Row, dialect_of
from morphkit.formats.named import Dialect, Named
from morphkit.formats.stored import stored_by
from morphkit.lookup.arc_reader import ArcReader

_FIRST_LINE = re.compile(rb"\s*\d+([ \t]+\d+[ \t]|([ \t]+[-+.\deE]+)?[ \t]*([\r\n]|\Z))")
_SYMBOL = r"\t( |[^\t ](?:[^\t]*[^\t ])?)"
_WEIGHT = r"(?:\t(-?[0-9]{1,20}(?:\.[0-9]+)?(?:e-[0-9]+)?))?"
_OF_ARC, _OF_FINAL = re.compile(_SYMBOL * 2 + _WEIGHT), re.compile(_WEIGHT)


class _IrregularError(Exception):
    pass


def looks_att(data: bytes) -> bool:
    """By the first line, in any encoding."""
    return bool(_FIRST_LINE.match(data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")))


def read_att_table(text: str, name: str, dialect: Dialect | None) -> Named | None:
    """None if a line has any other shape, or if there could be a doubt about the dialect."""
    if not text.startswith("0\t") or dialect not in (None, "foma", "hfst"):
        return None
    labels: Numbering[str] = Numbering("")
    arcs: list[Row] = []

    @cache
    def meaning(rest: bytes, is_arc: bool) -> tuple[int, int, int]:
        match = (_OF_ARC if is_arc else _OF_FINAL).fullmatch(rest.decode())
        if match is None:
            raise _IrregularError
        *symbols, weight = match.groups()
        (bits,) = struct.unpack("<i", struct.pack("<f", float(weight or 0)))
        if not is_arc:
            return 0, 0, bits
        arcs.append((0, ["0", "0", *filter(None, match.groups())]))
        return labels[symbols[0]], labels[symbols[1]], bits

    data = text.encode() + b"\n"
    if len(data) >> 31:  # the loop keeps places as C ints
        return None
    reader = ArcReader(data, 0, data.count(b"\n"))
    try:
        if not reader.read_att(meaning) or (not dialect and _is_doubtful(arcs, labels)):
            return None
    except _IrregularError:
        return None
    stored, table = stored_by(reader, len(labels), len(data)), dict(enumerate(labels.order[1:], 1))
    return stored and Named(stored, table, table, dialect or dialect_of("", arcs, name, False))


def _is_doubtful(arcs: list[Row], labels: Numbering[str]) -> bool:
    """Whether it may be an acceptor with weights, or OpenFst's, or lt-print's."""
    has_only_numbers = all(NUMBER.fullmatch(columns[3]) for _, columns in arcs)
    return has_only_numbers or "<eps>" in labels or ("ε" in labels and "@0@" not in labels)
