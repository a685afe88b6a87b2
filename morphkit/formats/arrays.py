"""A machine as numpy arrays, on its way to or from OpenFst's binary format.

OpenFst spends about 100 bytes on a state with one arc, and Python more. Here that takes 24, and a
pass over a million states takes milliseconds.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pynini import Fst

from morphkit.formats.binary import vector_header

Array = NDArray[Any]
ARC = np.dtype([("reads", "<i4"), ("writes", "<i4"), ("weight", "<f4"), ("target", "<i4")])

_STATE_WORDS, _ARC_WORDS = 3, 4
"""In a file, each is so many words of four bytes, so all can be placed at once."""
_BLOCK = 50_000
"""Arcs."""


class ArrayFst(NamedTuple):
    """State 0 starts. The arcs of a state follow those of the state before it."""

    finals: Array
    """The final weight of each state, infinite if it has none."""
    counts: Array
    """How many arcs each state has."""
    arcs: Array

    def blocks(self) -> Iterator[tuple[int, ArrayFst]]:
        """A stretch of the states at a time, with the number of its first."""
        ends = np.append(0, self.counts.cumsum())
        cuts = ends.searchsorted(np.arange(_BLOCK, len(self.arcs), _BLOCK)).tolist()
        for first, last in pairwise([0, *cuts, len(self.finals)]):
            arcs = self.arcs[ends[first] : ends[last]]
            yield first, ArrayFst(self.finals[first:last], self.counts[first:last], arcs)

    def labels(self) -> set[int]:
        """Every label that it reads or writes."""
        sides = (block.arcs[side] for _, block in self.blocks() for side in ("reads", "writes"))
        return {label for side in sides for label in np.unique(side).tolist()} - {0}


def ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """The numbers of all these ranges, after the index of the range that each belongs to."""
    origins = np.repeat(np.arange(len(starts)), counts)
    return origins, (starts - counts.cumsum() + counts)[origins] + np.arange(len(origins))


def _state_words(counts: Array) -> Array:
    """For each word in the body of a file, whether it belongs to a state and not to an arc."""
    arcs_before = counts.cumsum(dtype=np.int64) - counts
    heads = _STATE_WORDS * np.arange(len(counts)) + _ARC_WORDS * arcs_before
    found = np.zeros(_STATE_WORDS * len(counts) + _ARC_WORDS * int(counts.sum()), bool)
    for word in range(_STATE_WORDS):
        found[heads + word] = True
    return found


def arrays_of(fst: Fst) -> ArrayFst:
    """For a machine with a start."""
    size, start = fst.num_states(), fst.start()
    counts = np.fromiter(map(fst.num_arcs, range(size)), np.int32, size)
    of_states, data = _state_words(counts), fst.write_to_string()
    words = np.frombuffer(data, "<i4", offset=len(data) - 4 * len(of_states))
    finals, arcs = words[of_states][::_STATE_WORDS].view("<f4"), words[~of_states].view(ARC)
    arcs["target"] = (arcs["target"] - start) % size  # so the start becomes state 0
    arcs = np.roll(arcs, -counts[:start].sum())
    return ArrayFst(np.roll(finals, -start), np.roll(counts, -start), arcs)


def united(machines: Sequence[ArrayFst]) -> ArrayFst:
    """Their union, with an ε-arc from a new start to each."""
    if len(machines) == 1:
        return machines[0]
    starts = np.zeros(len(machines), ARC)
    starts["target"] = np.cumsum([1, *(len(each.finals) for each in machines[:-1])])
    first = ArrayFst(np.full(1, np.inf, "<f4"), np.full(1, len(machines), np.int32), starts)
    whole = ArrayFst(*map(np.concatenate, zip(first, *machines, strict=True)))
    place = len(starts)
    for start, machine in zip(starts["target"], machines, strict=True):
        whole.arcs["target"][place : place + len(machine.arcs)] += start
        place += len(machine.arcs)
    return whole


def _body(machine: ArrayFst) -> Iterator[bytes]:
    for _, (finals, counts, arcs) in machine.blocks():
        of_states = _state_words(counts)
        words = np.empty(len(of_states), "<i4")
        words[of_states] = np.column_stack([finals.view("<i4"), counts, 0 * counts]).ravel()
        words[~of_states] = arcs.view("<i4")
        yield words.tobytes()


def fst_of(machine: ArrayFst, start: int = 0) -> Fst:
    return Fst.read_from_string(
        b"".join([vector_header(start, len(machine.finals)), *_body(machine)])
    )


def binary_file(machine: ArrayFst, symbols: Any) -> Iterator[bytes]:
    """The pieces of an OpenFst file, with a pynini symbol table for both sides."""
    empty = Fst().set_input_symbols(symbols).set_output_symbols(symbols).write_to_string()
    header = vector_header(0, len(machine.finals), has_symbols=True)
    yield header + empty[len(header) :]
    yield from _body(machine)
