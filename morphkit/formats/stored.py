"""A machine as its file has it, in the arrays that the lookup loop walks.

To import pynini and build an FST takes longer than to look up thousands of words. So the readers
of the usual files stop here, and an FST is made only when something needs it.
"""

from __future__ import annotations

import math
import struct
from array import array
from typing import TYPE_CHECKING, NamedTuple

from morphkit.formats.binary import damaged, vector_header
from morphkit.lookup.arc_reader import ArcReader

if TYPE_CHECKING:
    from pynini import Fst

MOST_LABELS = 1 << 20
_ARC_BYTES = 16


class Stored(NamedTuple):
    """`lookup.tool_records` describes the states and the arcs."""

    states: array[int]
    arcs: array[int]
    start: int
    reads: list[int]
    """The labels that its arcs read, without 0."""
    writes: list[int]
    has_negative_weights: bool

    def fst(self) -> Fst:
        from pynini import Fst

        arcs, weights, firsts = self.arcs.tobytes(), self.states[:-2:2], self.states[1::2]
        pieces = [vector_header(self.start, len(weights))]
        for weight, first, end in zip(weights, firsts, firsts[1:], strict=False):
            pieces.append(struct.pack("<iq", weight, end - first))
            pieces.append(arcs[_ARC_BYTES * first : _ARC_BYTES * end])
        return Fst.read_from_string(b"".join(pieces))


def stored_by(
    reader: ArcReader, labels: int, states: int, start: int | None = None
) -> Stored | None:
    """What a reader has read; None unless its labels and its states are below these numbers.

    With no `start`, state 0 starts, and the others are numbered as they came.
    """
    odd = array("f", reader.odd_weights().tobytes())
    if not all(weight > -math.inf for weight in odd):
        raise damaged("a weight is not a number")
    used = reader.labels(min(labels, MOST_LABELS))
    tables = used and reader.stored(states, start is None)
    return Stored(*tables, start or 0, *used, bool(odd)) if used and tables else None


def read_vector(
    data: bytes, place: int, states: int, start: int, labels: int
) -> tuple[Stored, int] | None:
    """The states of an OpenFst machine with standard arcs, and where they end, if all is well."""
    if not 0 <= start < states <= (len(data) - place) // 12:
        return None
    reader = ArcReader(data, place, (len(data) - place) // 12)
    stored = stored_by(reader, labels, states, start) if reader.read_vector(states) else None
    return stored and (stored, reader.place)


def stored_fst(fst: Fst, labels: int) -> Stored | None:
    """For a machine with no symbol tables, whose labels are below this number."""
    place = len(vector_header(0, 0))
    found = read_vector(fst.write_to_string(), place, fst.num_states(), fst.start(), labels)
    return found and found[0]
