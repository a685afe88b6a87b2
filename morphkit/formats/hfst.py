"""HFST's binary files: a header before each machine, which is in the format of some library.

The optimised-lookup format (.hfstol) has two tables. A state with few arcs is a row of the arc
table, followed by its arcs. Any other is a row of the index, and the row n + 1 further down says
where its arcs for the input symbol n begin, if that row names n; so the states can interleave.
"""

from __future__ import annotations

import math
import struct
from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from pynini import Fst

from morphkit.core.errors import MorphkitError
from morphkit.formats.flags import is_flag
from morphkit.formats.foma import read_foma
from morphkit.formats.named import TWOLC_EDGE, Named
from morphkit.formats.openfst import Cursor, damaged, machine_at
from morphkit.fst import fsts

_MAGIC = b"HFST\0"
_NO_SYMBOL, _NO_ROW, _ARC_TABLE = 0xFFFF, 0xFFFFFFFF, 1 << 31


def looks_hfst(data: bytes) -> bool:
    return data.startswith(_MAGIC)


def read_hfst(data: bytes) -> list[Named]:
    """One machine, or the rules of a twolc file."""
    cursor = Cursor(data)
    machines: list[Named] = []
    while data.startswith(_MAGIC, cursor.place):
        if machines and TWOLC_EDGE not in (machines[-1].reads or {}).values():
            raise MorphkitError("this file holds several machines", fix="Part them: hfst-split.")
        cursor.take(len(_MAGIC))
        fields = cursor.take(cursor.numbers("H")[0] + 1)[1:].split(b"\0")
        kind = dict(zip(fields[::2], fields[1::2], strict=False)).get(b"type", b"")
        machines.append(_machine(cursor, kind)._replace(tool="hfst"))
    return machines


def _machine(cursor: Cursor, kind: bytes) -> Named:
    if kind.endswith(b"_OPENFST"):
        return machine_at(cursor, one_table=True)
    if kind == b"FOMA":
        return read_foma(cursor.through(b"\n##end##\n"))
    if kind in (b"HFST_OL", b"HFST_OLW"):
        return _OptimisedLookup(cursor).machine()
    raise MorphkitError(
        f"cannot read an HFST machine of the type {kind[:40].decode(errors='replace')!r}",
        fix="Convert it with hfst-fst2fst -t FILE -o NEW.hfst, and name the new file.",
    )


class _OptimisedLookup:
    def __init__(self, cursor: Cursor) -> None:
        _, symbols, index_rows, arc_rows, _, _, self._weighted = cursor.numbers("HHIIIII")
        cursor.take(8 * 4)  # properties, which are not believed
        try:
            self._names = [cursor.through(b"\0")[:-1].decode() for _ in range(symbols)]
        except UnicodeDecodeError:
            raise damaged("a name in it is not UTF-8") from None
        self._silent = {0} | {n for n, name in enumerate(self._names) if is_flag(name)}
        self._index = [*struct.iter_unpack("<HI", cursor.take(6 * index_rows))]
        layout = struct.Struct("<HHIf" if self._weighted else "<HHI")
        self._arcs = [*layout.iter_unpack(cursor.take(layout.size * arc_rows))]
        self._runs: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for row, (symbol, target) in enumerate(self._index):
            if symbol != _NO_SYMBOL and target >= _ARC_TABLE:
                self._runs[row - 1 - symbol].append((symbol, target - _ARC_TABLE))

    def machine(self) -> Named:
        fst = Fst()
        numbers, places = {0: fst.add_state()}, [0]
        spare = 2 * len(self._arcs)  # each arc is met once, unless the tables are wrong
        try:
            for source, place in enumerate(places):
                fst.set_final(source, _checked(self._final(place)))
                for reads, writes, target, *weight in self._leaving(place):
                    if (spare := spare - 1) < 0 or max(reads, writes) >= len(self._names):
                        raise damaged("its tables do not agree")
                    if target not in numbers:
                        numbers[target] = fst.add_state()
                        places.append(target)
                    if (cost := _checked(sum(weight))) < math.inf:
                        fsts.add_arc(fst, source, reads, writes, cost, numbers[target])
        except IndexError:
            raise damaged("it names a state that it does not have") from None
        names = dict(enumerate(self._names[1:], 1))
        return Named(fst.set_start(0), names, names)

    def _final(self, place: int) -> float:
        if place >= _ARC_TABLE:
            *head, weight = (*self._arcs[place - _ARC_TABLE], 0.0)[:4]
            return float(weight) if head == [_NO_SYMBOL, _NO_SYMBOL, 1] else math.inf
        symbol, bits = self._index[place]
        if symbol != _NO_SYMBOL or bits == _NO_ROW:
            return math.inf
        return float(struct.unpack("<f", struct.pack("<I", bits))[0]) if self._weighted else 0.0

    def _leaving(self, place: int) -> Iterator[tuple[int, ...]]:
        runs = [(None, place - _ARC_TABLE + 1)] if place >= _ARC_TABLE else self._runs[place]
        for symbol, first in runs:
            for row in count(first):
                reads = self._arcs[row][0] if row < len(self._arcs) else _NO_SYMBOL
                # Flag diacritics are filed with the arcs that read nothing.
                belongs = symbol in (None, reads) or (symbol == 0 and reads in self._silent)
                if reads == _NO_SYMBOL or not belongs:
                    break
                yield self._arcs[row]


def _checked(weight: float) -> float:
    if not weight > -math.inf:
        raise damaged("a weight is not a number")
    return weight
