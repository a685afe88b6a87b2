"""A pynini machine as columns of numbers, which Python reads many times faster than its arcs."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

import pywrapfst
from pynini import Fst

from morphkit.fst import fsts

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
