"""Runs a step backward on a stretch. Compiled with undoer.pxd if possible.

A transducer is composed with the stretch, but only until it keeps the rest of a form as it is, so a
step at the start of a word costs the same however long the word is. A copy is read in step with its
original, as in `process.copy.replay`. No step is undone twice on one stretch.
"""

from __future__ import annotations

from morphkit.lookup import search_records, tables
from morphkit.lookup.lattices import Lattices
from morphkit.lookup.memory import Memory
from morphkit.lookup.register import Register
from morphkit.lookup.steps import Steps
from morphkit.lookup.texts import Text


class Undoer(Memory):
    def __init__(self, steps: Steps, lattices: Lattices) -> None:
        self._steps, self._lattices = steps, lattices
        self._known, self._drafted, self._guesses = Register(), Register(), Text()
        self.merges = False
        """Whether equal sets of forms are made one stretch. That is slow, but closes loops."""

    def clear(self) -> None:
        self.merges = False
        self._known.clear()

    def undo(self, number: int, stretch: int) -> int:
        """The stretch of a step's inputs for these outputs, or -1."""
        step, symbols = self._steps.inverses + number, self._steps.symbols
        if step.kind == tables.UNDO_SUFFIX:
            return self._lattices.without_suffix(stretch, symbols, step.first, step.end)
        if step.kind == tables.UNDO_PREFIX:
            return self._lattices.without_prefix(stretch, symbols, step.first, step.end)
        known = self._known.pair(number, stretch)
        if self._known.rows[known].value == tables.NO_VALUE:
            self._known.rows[known].value = self._rebuilt(step, stretch)
        return self._known.rows[known].value

    def _rebuilt(self, step: search_records.Inverse, stretch: int) -> int:
        lattices, draft = self._lattices, self._lattices.count
        self._drafted.clear()
        if step.kind == tables.UNDO_MACHINE:
            self._compose(step.start, lattices.select(stretch))
        elif step.kind == tables.UNDO_DOUBLING:
            self._halve(step, lattices.select(stretch))
        else:
            self._match_copy(step, lattices.select(stretch))
        stretch = lattices.finished(draft, stretch)
        return lattices.earliest(stretch) if self.merges and stretch >= 0 else stretch

    def _next_key(self, draft: int) -> int:
        """Where the key of the draft's next node starts; -1 if there is none, or no patience."""
        done = self._lattices.count - draft
        if done and (done == self._drafted.count or self._lattices.patience < 0):
            return -1
        return self._drafted.rows[done].start

    # A transducer. A node of the draft is a node of the stretch with a state.

    def _compose(self, start: int, node: int) -> int:
        lattices, drafted, draft = self._lattices, self._drafted, self._lattices.count
        drafted.pair(node, start)
        while (key := self._next_key(draft)) >= 0:
            node, state = drafted.keys[key], drafted.keys[key + 1]
            lattices.add_node(self._steps.states[state].is_final and lattices.is_end(node))
            row = state * self._steps.width
            self._follow(row, node, draft)
            for edge in range(lattices.nodes[node].first, lattices.nodes[node].end):
                self._follow(row + lattices.edges[edge].symbol, lattices.edges[edge].target, draft)
        return 0

    def _follow(self, cell: int, node: int, draft: int) -> int:
        """Each transition for one state and symbol."""
        steps = self._steps
        for number in range(steps.firsts[cell], steps.firsts[cell + 1]):
            transition, target = steps.transitions + number, node
            if self.merges or not steps.states[transition.target].keeps_rest:
                target = draft + self._drafted.pair(node, transition.target)
            self._lattices.add_edge(transition.writes, target)
        return 0

    # A doubling. A node of the draft is the end of the first half, and a node in each half.

    def _halve(self, step: search_records.Inverse, start: int) -> int:
        lattices, drafted, draft = self._lattices, self._drafted, self._lattices.count
        count = lattices.reach(start)
        self._guesses.size = 0
        self._guesses.add(lattices.reached, 0, count)
        self._drafted_node(tables.OUTSIDE, start, 0, 0)
        lattices.add_node(False)
        for index in range(count):
            middle = twin = self._guesses.points[index]
            for place in range(step.first, step.end):
                twin = lattices.following(twin, self._steps.symbols[place]) if twin >= 0 else twin
            if twin >= 0:
                self._in_both_halves(start, middle, twin, draft)
        while (key := self._next_key(draft)) >= 0:
            node, middle, twin = drafted.keys[key + 1], drafted.keys[key + 2], drafted.keys[key + 3]
            lattices.add_node(node == middle and lattices.is_end(twin))
            self._in_both_halves(node, middle, twin, draft)
        return 0

    def _in_both_halves(self, node: int, middle: int, twin: int, draft: int) -> int:
        lattices = self._lattices
        for edge in range(lattices.nodes[node].first, lattices.nodes[node].end):
            symbol = lattices.edges[edge].symbol
            if (after := lattices.following(twin, symbol)) >= 0:
                self._go(symbol, draft, tables.INSIDE, lattices.edges[edge].target, middle, after)
        return 0

    # A copy. A node of the draft is a mode, a node of the stretch, and two nodes in the copy.

    def _match_copy(self, step: search_records.Inverse, start: int) -> int:
        """Keep the forms in which the first copy of each original equals it, and leave a HOLE."""
        lattices, drafted, draft = self._lattices, self._drafted, self._lattices.count
        is_before = step.kind == tables.UNDO_COPY_BEFORE
        guessed = tables.COPY_CLOSE if is_before else tables.COPY_OPEN
        self._guesses.size = 0
        for index in range(lattices.reach(start)):
            if lattices.following(lattices.reached[index], guessed) >= 0:
                self._guesses.mark(lattices.reached[index])
        self._drafted_node(tables.OUTSIDE, start, 0, 0)
        while (key := self._next_key(draft)) >= 0:
            mode, node = drafted.keys[key], drafted.keys[key + 1]
            guess, twin = drafted.keys[key + 2], drafted.keys[key + 3]
            lattices.add_node(mode == tables.OUTSIDE and lattices.is_end(node))
            for edge in range(lattices.nodes[node].first, lattices.nodes[node].end):
                symbol, target = lattices.edges[edge].symbol, lattices.edges[edge].target
                if mode == tables.INSIDE:
                    self._in_step(step, symbol, target, guess, twin, draft)
                elif is_before:
                    self._before_original(mode, symbol, target, guess, twin, draft)
                elif mode == tables.BETWEEN and symbol == tables.COPY_OPEN:
                    if node == guess:
                        self._go(tables.HOLE, draft, tables.OUTSIDE, twin, 0, 0)
                elif mode == tables.OUTSIDE and symbol == tables.OPEN:
                    for index in range(self._guesses.size):
                        opening = self._guesses.points[index]
                        copy = lattices.following(opening, tables.COPY_OPEN)
                        self._go(symbol, draft, tables.INSIDE, target, opening, copy)
                else:
                    self._go(symbol, draft, mode, target, guess, twin)
        return 0

    def _before_original(
        self, mode: int, symbol: int, target: int, guess: int, twin: int, draft: int
    ) -> int:
        """Where copies come first, it is guessed where one ends, and checked at the original."""
        if mode == tables.OUTSIDE and symbol == tables.COPY_OPEN:
            for index in range(self._guesses.size):
                closing = self._guesses.points[index]
                after = self._lattices.following(closing, tables.COPY_CLOSE)
                self._go(tables.HOLE, draft, tables.BETWEEN, after, closing, target)
        elif mode == tables.BETWEEN and symbol == tables.OPEN:
            self._go(symbol, draft, tables.INSIDE, target, guess, twin)
        else:
            self._go(symbol, draft, mode, target, guess, twin)
        return 0

    def _in_step(
        self,
        step: search_records.Inverse,
        symbol: int,
        target: int,
        guess: int,
        twin: int,
        draft: int,
    ) -> int:
        """Read a symbol of an original, and the same after `twin` in its copy."""
        for index in range(step.first, step.end):
            if self._steps.symbols[index] == symbol:  # copies leave it out
                return self._go(symbol, draft, tables.INSIDE, target, guess, twin)
        if symbol == tables.CLOSE and step.kind == tables.UNDO_COPY_BEFORE:
            return self._go(symbol, draft, tables.OUTSIDE, target, 0, 0) if twin == guess else 0
        is_closed = symbol == tables.CLOSE
        twin = self._lattices.following(twin, tables.COPY_CLOSE if is_closed else symbol)
        if twin < 0:
            return 0
        mode = tables.BETWEEN if is_closed else tables.INSIDE
        return self._go(symbol, draft, mode, target, guess, twin)

    def _go(self, symbol: int, draft: int, mode: int, node: int, guess: int, twin: int) -> int:
        return self._lattices.add_edge(symbol, draft + self._drafted_node(mode, node, guess, twin))

    def _drafted_node(self, mode: int, node: int, guess: int, twin: int) -> int:
        self._drafted.add(mode)
        self._drafted.add(node)
        return self._drafted.pair(guess, twin)
