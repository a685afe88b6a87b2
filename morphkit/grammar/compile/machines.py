"""pynini machines as the flat arrays of the lookup loop."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterable
from itertools import accumulate

import pynini
import pywrapfst
from pynini import Fst

from morphkit.core import limits
from morphkit.core.graphs import Numbering
from morphkit.core.symbols import FIRST_MARK
from morphkit.fst import fsts
from morphkit.lookup import tables
from morphkit.lookup.lookahead import Lookahead
from morphkit.process.actions import Action

_STATE_BYTES, _ARC_BYTES = 20, 16
_ENDING = tables.END_OF_WORD, tables.END_OF_WORD


class Flattened:
    """Machines that are added become states of one."""

    def __init__(self) -> None:
        self._machine = tables.Machine(
            array("i", [0]),
            array("i"),
            array("d"),
            array("i", (tables.DONE, 0, 0)),
            array("i"),
            array("i"),
        )
        self._places: dict[tuple[Action, ...], int] = {(): 0}

    def actions(self, actions: tuple[Action, ...]) -> int:
        if actions not in self._places:
            self._places[actions] = len(self._machine.actions) // tables.ACTION_SIZE
            self._machine.actions.extend(
                n for each in (*actions, (tables.DONE, 0, 0)) for n in each
            )
        return self._places[actions]

    def add(self, fst: Fst, meaning: Callable[[int, int], tuple[int, int, int]]) -> int:
        """Gives its start. `meaning` has, for two labels, what the arc reads, writes and does."""
        firsts, arcs, weights, _, needs, nexts = self._machine
        start = len(needs)
        # The end of the word becomes an arc, into a last state that leads nowhere.
        ended = fsts.concat(fst, fsts.linear([tables.END_OF_WORD])) if fst.start() >= 0 else Fst()
        counts, labels, costs = _arrays(_in_order(ended))
        pairs = [*zip(labels[0::4], labels[1::4], strict=True)]
        meanings = {pair: meaning(*pair) for pair in dict.fromkeys(pairs) if pair != _ENDING}
        meanings[_ENDING] = tables.END_OF_WORD, 0, 0
        for column, values in enumerate(zip(*map(meanings.__getitem__, pairs), strict=True)):
            labels[column::4] = array("i", values)
        labels[3::4] = array("i", [start + target for target in labels[3::4]])
        firsts.extend([*accumulate(counts, initial=len(weights))][1:])
        arcs.extend(labels)
        weights.extend(iter(costs))
        needs.extend([0] * len(counts))
        nexts.extend([0] * len(counts))
        return start

    def finished(self) -> tables.Machine:
        if not self._machine.needs:
            self.add(Fst(), lambda *_: (0, 0, 0))
        width = len(set(self._machine.arcs[:: tables.ARC_SIZE])) + 2
        if len(self._machine.needs) * width > tables.MOST_CELLS:
            raise limits.exceeded("states", "the machine, with so large an alphabet,")
        Lookahead(self._machine).complete()
        return self._machine


def _in_order(fst: Fst) -> Fst:
    """Without ε-arcs, and numbered breadth first from the start, so that neighbours lie close."""
    if fst.start() < 0:
        return fsts.linear([]).set_final(0, math.inf)
    codes = pynini.EncodeMapper("standard", encode_labels=True, encode_weights=True)
    return pynini.determinize(fst.rmepsilon().encode(codes)).decode(codes)


def _arrays(fst: Fst) -> tuple[array[int], array[int], array[float]]:
    """The arcs of each state, four numbers for each arc, and its weight, from OpenFst's own
    layout."""
    data = pywrapfst.convert(fst, "const").write_to_string()
    split = len(data) - _ARC_BYTES * fsts.count_arcs(fst)
    states = array("i", data[split - _STATE_BYTES * fst.num_states() : split])
    return states[2::5], array("i", data[split:]), array("f", data[split:])[2::4]


def acceptor_of(sets: Iterable[tuple[int, Fst]]) -> tables.Acceptor:
    """One deterministic acceptor for sets of strings of characters, which tells their numbers."""
    marked = (fsts.concat(words, fsts.linear([FIRST_MARK + number])) for number, words in sets)
    graph = fsts.graph_of(fsts.minimal(fsts.union(marked)))
    if graph.start < 0:
        return tables.Acceptor([[]], [[]])
    states = Numbering(graph.start)
    moves = [
        [(arc.reads, states[arc.target]) for arc in graph.arcs[state] if arc.reads < FIRST_MARK]
        for state in states.order
    ]
    rows = (graph.arcs[state] for state in states.order)
    values = [[arc.reads - FIRST_MARK for arc in row if arc.reads >= FIRST_MARK] for row in rows]
    return tables.Acceptor(moves, values)
