"""Optimising the analyser's machines, which is most of the work of compiling."""

from __future__ import annotations

import struct
import sys
from array import array

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.fst import fsts
from morphkit.lookup.memory import COMPILED
from morphkit.lookup.minimiser import Minimiser

_FEW_STATES = 200
"""Below this size, OpenFst is as quick."""
_STEPS_PER_STATE, _MOST_STEPS = 200, 15_000_000
"""Of determinising, for each state that the limit allows, and in all."""

# The header of a file ends with its properties, its start, and its numbers of states and of arcs.
_HEADER_END = struct.Struct("<Qqqq")
_HEADER = Fst().write_to_string()[: -_HEADER_END.size]
_PROPERTIES = (pynini.EXPANDED | pynini.MUTABLE).value


def shrunk(machine: Fst) -> Fst:
    """As `fsts.optimized`, for a machine without dead ends. An ε-arc with a weight may stay."""
    states = machine.num_states()
    if states < _FEW_STATES or not COMPILED or sys.byteorder != "little":
        return fsts.optimized(machine)
    numbers = array("i")
    numbers.frombytes(memoryview(machine.write_to_string())[len(_HEADER) + _HEADER_END.size :])
    patience = 2 * len(numbers) + min(_STEPS_PER_STATE * limits.limit("states"), _MOST_STEPS)
    result = Minimiser().minimised(numbers, states, machine.start(), patience)
    if result is None:
        raise limits.exceeded("states", "the machine")
    data, states = result
    limits.check("states", states, "the machine")
    limits.spend(len(numbers) // 8)  # about half its arcs
    return Fst.read_from_string(_HEADER + _HEADER_END.pack(_PROPERTIES, 0, states, 0) + data)
