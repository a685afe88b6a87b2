"""Determinises and minimises a machine for the compiler. Compiled with minimiser.pxd if possible.

Compiled, `lattices` does this several times as fast as OpenFst, whose algorithms allow for any
weights. Here the two labels and the weight of an arc count as one symbol, as in `fsts.optimized`.

A machine is given in the numbers of OpenFst's `vector` format. A state is its final weight, its
number of arcs in two ints, and the arcs. An arc is what it reads and writes, its weight and its
target. A weight is the bits of a float.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import tables
from morphkit.lookup.lattices import Lattices
from morphkit.lookup.memory import Memory
from morphkit.lookup.register import Register
from morphkit.lookup.texts import Text


class Minimiser(Memory):
    """A final weight is an arc with the labels -1, into a last state."""

    def minimised(
        self, machine: array[int], states: int, start: int, patience: int
    ) -> tuple[bytes, int] | None:
        """The new machine, which starts in state 0, and its number of states. None if that takes
        more than `patience` steps. Every state of the old one must lead to a final state."""
        numbers = self.ints("machine", machine)
        self._codes, self._symbols = Register(), Text()
        self._code(0, 0, 0)  # an arc that does nothing has symbol 0
        self._encode(numbers, states)
        self._lattices = Lattices(
            self._codes.count, 1 << 30
        )  # they are merged while they are decoded
        self._lattices.clear(patience)
        self._draft(numbers, states, start)
        stretch = self._lattices.finished(0, -1)
        if stretch < 0:
            return None
        first = self._lattices.select(stretch)
        self._lattices.classify(first)
        return None if self._lattices.patience < 0 else self._decoded(first)

    def _code(self, reads: int, writes: int, weight: int) -> int:
        self._codes.add(reads)
        return self._codes.pair(writes, weight)

    def _encode(self, numbers: array[int], states: int) -> int:
        place = 0
        for _ in range(states):
            if numbers[place] != tables.NEVER:
                self._symbols.mark(self._code(-1, -1, numbers[place]))
            count, place = numbers[place + 1], place + 3
            for _ in range(count):
                self._symbols.mark(
                    self._code(numbers[place], numbers[place + 1], numbers[place + 2])
                )
                place += 4
        return 0

    def _draft(self, numbers: array[int], states: int, start: int) -> int:
        """State n is node n + 1."""
        lattices, symbols, place, arc = self._lattices, self._symbols.points, 0, 0
        lattices.add_node(False)
        lattices.add_edge(0, start + 1)
        for state in range(states):
            lattices.add_node(False)
            lattices.nodes[state + 1].is_live = True
            if numbers[place] != tables.NEVER:
                lattices.add_edge(symbols[arc], states + 1)
                arc += 1
            count, place = numbers[place + 1], place + 3
            for _ in range(count):
                lattices.add_edge(symbols[arc], numbers[place + 3] + 1)
                arc, place = arc + 1, place + 4
        return lattices.add_node(True)

    def _decoded(self, first: int) -> tuple[bytes, int]:
        """A state for each class, but for that of the last state."""
        lattices, out, classes = self._lattices, Text(), self._lattices.classes
        last = count = 0
        for node in range(first, lattices.count):
            last = classes[node - first] if lattices.is_end(node) else last
        for node in range(first, lattices.count):
            if classes[node - first] == count:
                count += 1
                if not lattices.is_end(node):
                    self._add_state(node, first, last, out)
        return self.packed(out.points, 0, out.size), count - 1

    def _add_state(self, node: int, first: int, last: int, out: Text) -> int:
        lattices, codes, state = self._lattices, self._codes, out.size
        out.mark(tables.NEVER)
        out.mark(0)
        out.mark(0)
        for edge in range(lattices.nodes[node].first, lattices.nodes[node].end):
            key = codes.rows[lattices.edges[edge].symbol].start
            if codes.keys[key] < 0:
                out.points[state] = _lighter(out.points[state], codes.keys[key + 2])
            else:
                target = lattices.classes[lattices.edges[edge].target - first]
                out.add(codes.keys, key, key + 3)
                out.mark(target - 1 if target > last else target)
                out.points[state + 1] += 1
        return 0


def _lighter(one: int, other: int) -> int:
    """The bits of floats are in the order of their values, but reversed for two negative ones."""
    return max(one, other) if one < 0 and other < 0 else min(one, other)
