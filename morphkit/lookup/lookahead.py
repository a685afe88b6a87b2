"""The arcs worth trying from a state, given the next character. Compiled with lookahead.pxd.

A list is made when a word first needs it, from the lists behind the arcs that read nothing, so
loading costs nothing. Where such an arc has only one way on, the two become one entry. An entry is
eight numbers, and a -1 ends the list: what it writes; its first action and that action's value;
where its actions on buffers are; the row of its target, or -1 at the end of the word; twice one
more than the arc that has its weight, if any, plus 1 if it reads; the characters that the rest of
the word must hold; and those that may stand second. Sets of characters are bits, of which column c
has bit c % 31.
"""

from __future__ import annotations

from morphkit.lookup import tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Machine

# Copies of these are C integers in the compiled module.
STEM, BEGIN, START_RECORDING, ALL = tables.STEM, tables.BEGIN, tables.START_RECORDING, 0x7FFFFFFF


class Lookahead(Memory):
    def __init__(self, machine: Machine) -> None:
        self._firsts, self._arcs = self.ints("firsts", machine.firsts), self.ints("a", machine.arcs)
        self._needs, self._nexts = self.ints("needs", machine.needs), self.ints("n", machine.nexts)
        self.actions = self.ints("actions", machine.actions)
        self.weights, self.states = self.doubles("weights", machine.weights), len(machine.needs)
        self._number_columns(len(machine.weights))
        if self.states * self.width > tables.MOST_CELLS:
            raise MemoryError
        self.cells = self.zeros("cells", self.states * self.width)
        self._size, self._room = 2, 1024
        self.lists = self.zeros("lists", self._room)
        self.lists[0] = self.lists[1] = -1  # 1 is the empty list; a cell with 0 is not made yet

    def _number_columns(self, arcs: int) -> int:
        """Column 0 is for all characters that no arc reads."""
        self.characters = 11
        for arc in range(arcs):
            self.characters = max(self.characters, self._arcs[4 * arc] + 1)
        self.columns = self.zeros("columns", self.characters)
        self.columns[10] = self.width = 1
        for arc in range(arcs):
            self.columns[self._arcs[4 * arc]] = 1
        self.columns[0] = 0
        for character in range(self.characters):
            if self.columns[character]:
                self.columns[character] = self.width
                self.width += 1
        return 0

    def complete(self) -> None:
        """Fill in the machine's `needs` and `nexts`, by sweeps until none changes."""
        for state in range(self.states):
            self._needs[state] = ALL
        is_changed = True
        while is_changed:
            is_changed = False
            for state in range(self.states - 1, -1, -1):
                needs, nexts = ALL, 0
                for arc in range(self._firsts[state], self._firsts[state + 1]):
                    reads, target = self._arcs[4 * arc], self._arcs[4 * arc + 3]
                    own = 1 << self.columns[reads] % 31 if reads else 0
                    needs &= 0 if reads == 10 else own | self._needs[target]
                    nexts |= own if reads else self._nexts[target]
                is_changed = (
                    is_changed or needs != self._needs[state] or nexts != self._nexts[state]
                )
                self._needs[state], self._nexts[state] = needs, nexts

    def fill(self, row: int, column: int) -> int:
        """Make the list for a cell. Gives the cell: where the list starts, or 1 if it is empty."""
        return self._fill(row // self.width, column, 0)

    def _fill(self, state: int, column: int, depth: int) -> int:
        cell, bit = state * self.width + column, 1 << column % 31
        first, last = self._firsts[state], self._firsts[state + 1] if column else 0
        self.cells[cell] = -1  # on a loop that reads nothing, a list is used before it is known
        for arc in range(first, last if depth < 100 else 0):
            target = self._arcs[4 * arc + 3]
            if not self._arcs[4 * arc] and self._nexts[target] & bit:  # noqa: SIM102
                if not self.cells[target * self.width + column]:
                    self._fill(target, column, depth + 1)
        start = end = self._size
        if start + 8 * (last - first) + 1 > self._room:
            self._room = 2 * (start + 8 * (last - first) + 1)
            self.lists = self.grown("lists", self.lists, start, self._room)
        for arc in range(first, last):
            reads, target = self._arcs[4 * arc], self._arcs[4 * arc + 3]
            onward = 0 if reads else self.cells[target * self.width + column]
            if (
                self.columns[reads] == column
                if reads
                else onward != 1 and self._nexts[target] & bit
            ):
                self._enter(arc, end)
                if onward > 1:
                    self._go_on(end, onward)
                end += 8
        if end > start:
            self.lists[end] = -1
            self._size = end + 1
        self.cells[cell] = start if end > start else 1
        return self.cells[cell]

    def _enter(self, arc: int, entry: int) -> None:
        lists, action = self.lists, 3 * self._arcs[4 * arc + 2]
        reads, target, what = self._arcs[4 * arc], self._arcs[4 * arc + 3], self.actions[action]
        lists[entry], lists[entry + 1] = self._arcs[4 * arc + 1], what
        lists[entry + 2] = self.actions[action + 2]
        action += 3 * (0 < what < START_RECORDING)
        lists[entry + 3] = action if self.actions[action] else 0
        lists[entry + 4] = -1 if reads == 10 else target * self.width
        lists[entry + 5] = 2 * (arc + 1) * (self.weights[arc] != 0) + (reads != 0 and reads != 10)
        lists[entry + 6] = 0 if reads == 10 else self._needs[target]
        lists[entry + 7] = self._nexts[target] if reads and reads != 10 else ALL

    def _go_on(self, entry: int, onward: int) -> None:
        """Let an entry that reads nothing know what follows it, and take that in if it can."""
        lists, other = self.lists, onward
        lists[entry + 7] = 0
        while lists[other] >= 0:
            lists[entry + 7] |= lists[other + 7]
            other += 8
        what, then = lists[entry + 1], lists[onward + 1]
        if (
            other == onward + 8
            and lists[onward + 4] >= 0
            and not (what and then)
            and not (lists[entry] and (lists[onward] or STEM <= then <= BEGIN))
            and not (lists[onward] and STEM <= what <= BEGIN)
            and not (lists[entry + 5] > 1 and lists[onward + 5] > 1)
        ):
            for place in range(4 if then else 1):
                lists[entry + place] = lists[onward + place] or lists[entry + place] * (not place)
            lists[entry + 4], lists[entry + 6] = lists[onward + 4], lists[onward + 6]
            lists[entry + 5] |= lists[onward + 5]
