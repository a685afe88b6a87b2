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
from morphkit.core.symbols import FIRST_GENERATED
from morphkit.formats.arrays import Array, ArrayFst, fst_of
from morphkit.formats.binary import (
    FAR_MAGIC,
    FST_MAGIC,
    WEIGHTS,
    Cursor,
    check_named,
    damaged,
    names_of,
    packed_text,
    read_header,
)
from morphkit.formats.named import Named


def _arc_type(weight: str, padded: bool = False) -> np.dtype[Any]:
    fields = [("reads", "<i4"), ("writes", "<i4"), ("weight", f"<{weight}"), ("target", "<i4")]
    return np.dtype(fields, align=padded)


def _array(cursor: Cursor, kind: np.dtype[Any], count: int, aligned: bool) -> Array:
    cursor.take(-cursor.place % 16 if aligned else 0)
    return np.frombuffer(cursor.take(count * kind.itemsize), kind)


def read_binary(data: bytes) -> Named:
    """A machine, or an archive of one machine."""
    cursor = Cursor(data)
    if data.startswith(FST_MAGIC):
        return machine_at(cursor)
    cursor.take(8)
    if data.startswith(FAR_MAGIC):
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
    kind, arc_kind, is_aligned, start, states, arc_count, reads, writes = read_header(cursor)
    if kind == "vector":
        finals, counts, arcs = _vector(cursor, WEIGHTS[arc_kind], states)
    else:
        finals, counts, arcs = _const(cursor, WEIGHTS[arc_kind], states, arc_count, is_aligned)
    fst = _assembled(start, finals, counts, arcs)
    for table in (reads, writes):
        if table and min(table) >= FIRST_GENERATED:  # pynini.generated_symbols()
            check_named(np.unique([arcs["reads"], arcs["writes"]]).tolist(), table)
            return Named(fst, None, None, generated=table)
    shared = one_table or np.array_equal(arcs["reads"], arcs["writes"])
    read, written = (np.setdiff1d(arcs[side], [0]).tolist() for side in ("reads", "writes"))
    return Named(
        fst, names_of(read, reads, writes, shared), names_of(written, writes, reads, shared)
    )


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
    rows = _array(cursor, np.dtype(fields), states, aligned)
    arcs = _array(cursor, _arc_type(weight, padded=True), arc_count, aligned)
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


def archive(key: str, content: Iterable[bytes]) -> Iterator[bytes]:
    """A FAR of one machine. pynini's own writer takes only a path, and cannot report a failure."""
    head = FAR_MAGIC + struct.pack("<i", 1)
    yield head + packed_text(key)
    yield from content
    yield struct.pack("<qqq", 1, len(head), 1)
