"""OpenFst's binary files and archives (FAR).

OpenFst trusts the counts, targets and properties in a file, so a damaged one can crash it. Here a
file is taken apart and checked, and OpenFst only sees a machine that was put together again.
"""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from pynini import Fst

from morphkit.core.errors import MorphkitError
from morphkit.formats.arrays import FST_MAGIC, Array, ArrayFst, fst_of, packed_text
from morphkit.formats.named import IDENTITY, UNKNOWN, Named
from morphkit.fst.utf8 import FIRST_GENERATED

_SYMBOLS = struct.pack("<i", 2125658996)
_TABLE, _LIST = struct.pack("<i", 2125656924), struct.pack("<i", 5656924)
_HAS_INPUT_SYMBOLS, _HAS_OUTPUT_SYMBOLS, _ALIGNED = 1, 2, 4
_WEIGHTS = {"standard": "f", "log": "f", "log64": "d", "tropical64": "d"}


def looks_binary(data: bytes) -> bool:
    return data.startswith((FST_MAGIC, _TABLE, _LIST))


def damaged(what: str) -> MorphkitError:
    return MorphkitError(f"this machine's file is damaged: {what}", fix="Write or copy it again.")


def _arc_type(weight: str, padded: bool = False) -> np.dtype[Any]:
    fields = [("reads", "<i4"), ("writes", "<i4"), ("weight", f"<{weight}"), ("target", "<i4")]
    return np.dtype(fields, align=padded)


class Cursor:
    def __init__(self, data: bytes) -> None:
        self.data, self.place = data, 0

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.place:
            raise damaged("it ends too early")
        self.place += size
        return self.data[self.place - size : self.place]

    def through(self, end: bytes) -> bytes:
        found = self.data.find(end, self.place)
        return self.take(found + len(end) - self.place if found >= 0 else -1)

    def numbers(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.take(struct.calcsize(f"<{layout}")))

    def text(self) -> str:
        try:
            return self.take(*self.numbers("i")).decode()
        except UnicodeDecodeError:
            raise damaged("a name in it is not UTF-8") from None

    def expect(self, magic: bytes, what: str) -> None:
        if self.take(len(magic)) != magic:
            raise damaged(f"{what} is not where it should be")

    def array(self, kind: np.dtype[Any], count: int, aligned: bool) -> Array:
        self.take(-self.place % 16 if aligned else 0)
        return np.frombuffer(self.take(count * kind.itemsize), kind)


def read_binary(data: bytes) -> Named:
    """A machine, or an archive of one machine."""
    cursor = Cursor(data)
    if data.startswith(FST_MAGIC):
        return machine_at(cursor)
    cursor.take(8)
    if data.startswith(_TABLE):
        (count,) = struct.unpack("<q", data[-8:])
        if not 0 <= count <= len(data) // 64:
            raise damaged("its index of machines is wrong")
        machines = [(cursor.text(), machine_at(cursor)) for _ in range(count)]
    else:
        machines = [(key, machine_at(cursor)) for key in iter(cursor.text, "")]
    if len(machines) != 1:
        keys = ", ".join(repr(key) for key, _ in machines[:10])
        raise MorphkitError(
            f"this archive holds {len(machines)} machines" + f" ({keys})" * bool(keys),
            fix="Write the one that you want to a file of its own: "
            'pynini.Far("FILE")["NAME"].write("NAME.fst").',
        )
    return machines[0][1]


def machine_at(cursor: Cursor, one_table: bool = False) -> Named:
    cursor.expect(FST_MAGIC, "the machine")
    kind, arc_kind = cursor.text(), cursor.text()
    version, flags, _, start, states, arc_count = cursor.numbers("iiQqqq")
    if kind not in ("vector", "const"):
        fix = "Convert it with fstconvert --fst_type=vector."
        raise MorphkitError(f"cannot read an OpenFst machine of the type {kind[:40]!r}", fix=fix)
    if arc_kind not in _WEIGHTS:
        fix = f"Save it with one of the arc types {', '.join(_WEIGHTS)}."
        raise MorphkitError(f"cannot read OpenFst arcs of the type {arc_kind[:40]!r}", fix=fix)
    reads = _symbols(cursor) if flags & _HAS_INPUT_SYMBOLS else None
    writes = _symbols(cursor) if flags & _HAS_OUTPUT_SYMBOLS else None
    if kind == "vector":
        finals, counts, arcs = _vector(cursor, _WEIGHTS[arc_kind], states)
    else:
        aligned = version == 1 or bool(flags & _ALIGNED)
        finals, counts, arcs = _const(cursor, _WEIGHTS[arc_kind], states, arc_count, aligned)
    fst = _assembled(start, finals, counts, arcs)
    for table in (reads, writes):
        if table and min(table) >= FIRST_GENERATED:  # pynini.generated_symbols()
            _check_named(np.unique([arcs["reads"], arcs["writes"]]).tolist(), table)
            return Named(fst, None, None, generated=table)
    shared = one_table or np.array_equal(arcs["reads"], arcs["writes"])
    return Named(
        fst,
        _names(arcs["reads"], reads, writes, shared),
        _names(arcs["writes"], writes, reads, shared),
    )


def _symbols(cursor: Cursor) -> dict[int, str]:
    cursor.expect(_SYMBOLS, "a symbol table")
    cursor.text()
    _, count = cursor.numbers("qq")
    entries = [(cursor.text(), cursor.numbers("q")[0]) for _ in range(count)]
    return {label: name for name, label in entries if 0 < label < 1 << 31}


def _vector(cursor: Cursor, weight: str, states: int) -> tuple[Array, Array, Array]:
    kind = _arc_type(weight)
    finals: list[float] = []
    blocks = []
    # A machine that was written to a pipe does not say how many states it has.
    while cursor.place < len(cursor.data) if states == -1 else len(finals) < states:
        final, count = cursor.numbers(f"{weight}q")
        finals.append(final)
        blocks.append(cursor.take(count * kind.itemsize))
    counts = np.array([*map(len, blocks)], np.int64) // kind.itemsize
    return np.array(finals), counts, np.frombuffer(b"".join(blocks), kind)


def _const(
    cursor: Cursor, weight: str, states: int, arc_count: int, aligned: bool
) -> tuple[Array, Array, Array]:
    fields = [("final", f"<{weight}"), ("first", "<u4"), ("count", "<u4"), ("epsilons", "<u8")]
    rows = cursor.array(np.dtype(fields), states, aligned)
    arcs = cursor.array(_arc_type(weight, padded=True), arc_count, aligned)
    counts = rows["count"].astype(np.int64)
    if counts.sum() != len(arcs) or not np.array_equal(counts.cumsum() - counts, rows["first"]):
        raise damaged("its states and its arcs do not agree")
    return rows["final"], counts, arcs


def _assembled(start: int, finals: Array, counts: Array, arcs: Array) -> Fst:
    states = len(finals)
    if not -1 <= start < states or np.any((arcs["target"] < 0) | (arcs["target"] >= states)):
        raise damaged("it names a state that it does not have")
    if np.any((arcs["reads"] < 0) | (arcs["writes"] < 0)):
        raise damaged("a label is negative")
    with np.errstate(all="ignore"):
        finals, arcs = finals.astype("<f4"), arcs.astype(_arc_type("f"))
        if not (np.all(finals > -np.inf) and np.all(arcs["weight"] > -np.inf)):
            raise damaged("a weight is not a number")
    passable = arcs["weight"] < np.inf
    sources = np.repeat(np.arange(states), counts)[passable]
    counts = np.bincount(sources, minlength=states)
    return fst_of(ArrayFst(finals, counts, arcs[passable]), start)


def _names(
    column: Array, table: dict[int, str] | None, other: dict[int, str] | None, shared: bool
) -> dict[int, str] | None:
    """The names of one side's labels, from its own table or, where that fits, the other side's."""
    labels = [label for label in np.unique(column).tolist() if label]
    no_text = max(labels, default=0) < ord(" ")
    if table is None and (shared or no_text):
        table = other
    if table is None and not labels:
        return {}
    if table is None and not no_text:
        _check_named(labels, {})
        return None
    if nameless := [label for label in labels if not (table or {}).get(label)]:
        raise MorphkitError(
            f"the machine's label {nameless[0]} has no name",
            fix="Save the machine with symbol tables that name every label "
            "(fstcompile --keep_isymbols --keep_osymbols; in pynini, set_input_symbols).",
        )
    assert table
    # "Any other symbol" is other than all that the table names, on an arc or not.
    is_open = any(table[label] in (IDENTITY, UNKNOWN) for label in labels)
    return table if is_open else {label: table[label] for label in labels}


def _check_named(labels: list[int], generated: dict[int, str]) -> None:
    for label in labels:
        if label >= FIRST_GENERATED and not generated.get(label):
            raise MorphkitError(
                f"the machine's label {label} has no name: pynini leaves the names of "
                "symbols in brackets, such as [+N], out of the file",
                fix="Save it with fst.set_input_symbols(pynini.generated_symbols()).write(FILE).",
            )


def archive(key: str, content: Iterable[bytes]) -> Iterator[bytes]:
    """A FAR of one machine. pynini's own writer takes only a path, and cannot report a failure."""
    head = _TABLE + struct.pack("<i", 1)
    yield head + packed_text(key)
    yield from content
    yield struct.pack("<qqq", 1, len(head), 1)
