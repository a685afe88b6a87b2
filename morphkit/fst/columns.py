"""A pynini machine as columns of numbers, which Python reads many times faster than its arcs."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import pywrapfst
from pynini import Fst

from morphkit.fst import fsts
from morphkit.lookup.memory import within

# In OpenFst's `const` format, the states and then the arcs end the file, as rows of 4-byte numbers.
_STATE_FIELDS, _ARC_FIELDS, _BYTES = 5, 4, 4
_ARC_COUNT = 2
_READS, _WRITES, _WEIGHT, _TARGET = range(_ARC_FIELDS)


class ArcColumns(NamedTuple):
    """The arcs of state s are numbered from firsts[s] to firsts[s + 1]."""

    firsts: array[int]
    reads: array[int]
    writes: array[int]
    weights: array[float]
    targets: array[int]

    def arcs_of(self, state: int) -> range:
        return range(self.firsts[state], self.firsts[state + 1])

    def leaving(self, state: int) -> Iterator[tuple[int, int, float, int]]:
        """What each arc of a state reads and writes, its weight and its target."""
        arcs = slice(self.firsts[state], self.firsts[state + 1])
        columns = self.reads[arcs], self.writes[arcs], self.weights[arcs], self.targets[arcs]
        return zip(*columns, strict=True)

    def source_of(self, arc: int) -> int:
        return bisect_right(self.firsts, arc) - 1


def columns_of(fst: Fst) -> ArcColumns:
    data = pywrapfst.convert(fst, "const").write_to_string()
    split = len(data) - _ARC_FIELDS * _BYTES * fsts.count_arcs(fst)
    states = array("i", data[split - _STATE_FIELDS * _BYTES * fst.num_states() : split])
    arcs = array("i", data[split:])
    return ArcColumns(
        array("i", accumulate(states[_ARC_COUNT::_STATE_FIELDS], initial=0)),
        arcs[_READS::_ARC_FIELDS],
        arcs[_WRITES::_ARC_FIELDS],
        array("f", data[split:])[_WEIGHT::_ARC_FIELDS],
        arcs[_TARGET::_ARC_FIELDS],
    )


def has_negative_weight(fst: Fst) -> bool:
    """The states end the file too in its usual format, and there only a weight can have a sign."""
    data, size = fst.write_to_string(), len(Fst().write_to_string())
    return not within(array("i", data[size:]), 0, 1, 0, 1 << 31)
