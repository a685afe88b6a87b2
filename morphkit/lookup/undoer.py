"""Runs a step backward on a stretch. Compiled with undoer.pxd if possible.

A transducer is composed with the stretch, but only until it keeps the rest of a form as it is, so a
step at the start of a word costs the same however long the word is. A copy is read in step with its
original, as in `process.copy.replay`. No step is undone twice on one stretch.
"""

from __future__ import annotations

from morphkit.lookup import search_records, tables
from morphkit.lookup.lattices import Lattices, Register
from morphkit.lookup.memory import Memory
from morphkit.lookup.search_tables import SearchTables
from morphkit.lookup.texts import Text


class Undoer(Memory):
    def __init__(self, made: SearchTables, lattices: Lattices) -> None:
        self._lattices = lattices
        self._steps = search_records.inverses_in(self, "steps", made.steps)
        self._numbers = self.ints("numbers", made.numbers)
        self._states = search_records.states_in(self, "states", made.states)
        self._transitions = search_records.transitions_in(self, "transitions", made.transitions)
        self._known, self._drafted, self._guesses = Register(), Register(), Text()
        self.results = Text()
        """A stack of stretches."""
        self.merges = False
        """Whether equal sets of forms are made one stretch. That is slow, but closes loops."""

    def clear(self) -> None:
        self.results.size, self.merges = 0, False
        self._known.clear()

    def undo(self, number: int, stretch: int) -> int:
        """Push stretches that together hold the step's inputs for these outputs."""
        step, lattices = self._steps + number, self._lattices
        if step.kind == tables.UNDO_SUFFIX:
            stretch = lattices.without_suffix(stretch, self._numbers, step.first, step.end)
        elif step.kind == tables.UNDO_PREFIX:
            stretch = lattices.without_prefix(stretch, self._numbers, step.first, step.end)
        elif step.kind == tables.UNDO_EACH:
            return self._each(step, stretch)
        elif step.kind == tables.UNDO_ANY:
            for member in range(step.first, step.end):
                self.undo(self._numbers[member], stretch)
            return 0
        else:
            known = self._known.pair(number, stretch)
            if self._known.rows[known].value == tables.NO_VALUE:
                self._known.rows[known].value = self._rebuilt(step, stretch)
            stretch = self._known.rows[known].value
        return self.results.mark(stretch) if stretch >= 0 and lattices.patience >= 0 else 0

    def _each(self, step: search_records.Inverse, stretch: int) -> int:
        results, bottom = self.results, self.results.size
        results.mark(stretch)
        for member in range(step.first, step.end):
            top = results.size
            for index in range(bottom, top):
                self.undo(self._numbers[member], results.points[index])
            size = bottom
            for index in range(top, results.size):
                earlier = bottom
                while earlier < size and results.points[earlier] != results.points[index]:
                    earlier += 1
                if earlier == size:
                    results.points[size] = results.points[index]
                    size += 1
            self._lattices.patience -= (results.size - top) * (size - bottom)
            results.size = size
            if size == bottom:
                break
        return 0

    def _rebuilt(self, step: search_records.Inverse, stretch: int) -> int:
        lattices, draft = self._lattices, self._lattices.count
        self._drafted.clear()
        if step.kind == tables.UNDO_MACHINE:
            self._compose(step.value, lattices.select(stretch))
        else:
            self._match_copy(step, lattices.select(stretch))
        stretch = lattices.finished(draft, stretch)
        return lattices.earliest(stretch) if self.merges and stretch >= 0 else stretch

    # A transducer. A node of the draft is a node of the stretch with a state.

    def _compose(self, start: int, node: int) -> int:
        lattices, drafted, draft = self._lattices, self._drafted, self._lattices.count
        transitions = self._transitions
        drafted.pair(node, start)
        while lattices.count == draft or (
            lattices.count - draft < drafted.count and lattices.patience >= 0
        ):
            key = drafted.rows[lattices.count - draft].start
            node, state = drafted.keys[key], self._states + drafted.keys[key + 1]
            lattices.add_node(state.is_final and lattices.is_end(node))
            first = state.first
            while first < state.end and not transitions[first].reads:
                self._follow(transitions + first, node, draft)
                first += 1
            for edge in range(lattices.nodes[node].first, lattices.nodes[node].end):
                symbol, target = lattices.edges[edge].symbol, lattices.edges[edge].target
                place = self._first_reading(first, state.end, symbol)
                while place < state.end and transitions[place].reads == symbol:
                    self._follow(transitions + place, target, draft)
                    place += 1
        return 0

    def _first_reading(self, first: int, end: int, symbol: int) -> int:
        """Where the transitions for a symbol start, if there are any."""
        count = end - first
        while count > 1:
            half = count >> 1
            first += half if self._transitions[first + half - 1].reads < symbol else 0
            count -= half
        return first

    def _follow(self, transition: search_records.Transition, node: int, draft: int) -> int:
        is_shared = self._states[transition.target].keeps_rest and not self.merges
        if not (is_shared and self._lattices.nodes[node].is_plain):
            node = draft + self._drafted.pair(node, transition.target)
        return self._lattices.add_edge(transition.writes, node)

    # A copy. A node of the draft is a mode, a node of the stretch, and two nodes in the copy.

    def _match_copy(self, step: search_records.Inverse, start: int) -> int:
        """Keep the forms in which the first copy of each original equals it, and leave a HOLE."""
        lattices, drafted, draft = self._lattices, self._drafted, self._lattices.count
        guessed = tables.COPY_CLOSE if step.value else tables.COPY_OPEN
        self._guesses.size = 0
        for index in range(lattices.reach(start)):
            if lattices.following(lattices.reached[index], guessed) >= 0:
                self._guesses.mark(lattices.reached[index])
        self._drafted_node(tables.OUTSIDE, start, 0, 0)
        while lattices.count == draft or (
            lattices.count - draft < drafted.count and lattices.patience >= 0
        ):
            key = drafted.rows[lattices.count - draft].start
            mode, node = drafted.keys[key], drafted.keys[key + 1]
            guess, twin = drafted.keys[key + 2], drafted.keys[key + 3]
            lattices.add_node(mode == tables.OUTSIDE and lattices.is_end(node))
            for edge in range(lattices.nodes[node].first, lattices.nodes[node].end):
                symbol, target = lattices.edges[edge].symbol, lattices.edges[edge].target
                if mode == tables.INSIDE:
                    self._in_step(step, symbol, target, guess, twin, draft)
                elif step.value:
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
            if self._numbers[index] == symbol:  # copies leave it out
                return self._go(symbol, draft, tables.INSIDE, target, guess, twin)
        if symbol == tables.CLOSE and step.value:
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
