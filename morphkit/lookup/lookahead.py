"""The arcs worth trying from a state, given the next character. Compiled with lookahead.pxd.

A list is made when a word first needs it, by a search along the arcs that read nothing, so loading
costs nothing. It has eight numbers for each arc, and a -1 ends it: what the arc writes, its first
action and that action's value, where its actions on buffers are, the row of its target (-1 at the
end of the word), whether it reads, what its target needs, and its number.
"""

from __future__ import annotations

from morphkit.lookup import tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Machine


class Lookahead(Memory):
    def __init__(self, machine: Machine) -> None:
        self._firsts, self._arcs = self.ints("firsts", machine.firsts), self.ints("a", machine.arcs)
        self._needs = self.ints("needs", machine.needs)
        self.actions = self.ints("actions", machine.actions)
        self.weights = self.doubles("weights", machine.weights)
        self.states, self._first_buffered = len(machine.needs), tables.START_RECORDING
        self._number_columns(len(machine.weights))
        if self.states * self.width > tables.MOST_CELLS:
            raise MemoryError
        self.cells = self.zeros("cells", self.states * self.width)
        self._size, self._room = 2, 1024
        self.lists = self.zeros("lists", self._room)
        self.lists[0] = self.lists[1] = -1  # 1 is the empty list; a cell with 0 is not made yet
        self._seen = self.zeros("seen", self.states)
        self._pending, self._search = self.zeros("pending", self.states + 1), 0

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

    def needs(self) -> None:
        """Fill in the machine's `needs`, by sweeps until none changes. Columns share 31 bits."""
        for state in range(self.states):
            self._needs[state] = 0x7FFFFFFF
        is_changed = True
        while is_changed:
            is_changed = False
            for state in range(self.states - 1, -1, -1):
                common = 0x7FFFFFFF
                for arc in range(self._firsts[state], self._firsts[state + 1]):
                    reads, onward = self._arcs[4 * arc], self._needs[self._arcs[4 * arc + 3]]
                    own = 1 << self.columns[reads] % 31 if reads else 0
                    common &= 0 if reads == 10 else own | onward
                is_changed = is_changed or common != self._needs[state]
                self._needs[state] = common

    def fill(self, row: int, column: int) -> int:
        """Make the list for a cell. Gives the cell: where the list starts, or 1 if it is empty."""
        state, start = row // self.width, self._size
        needed = start + 8 * max(self._firsts[state + 1] - self._firsts[state], 0) + 1
        if needed > self._room:
            self._room = 2 * needed
            self.lists = self.grown("lists", self.lists, start, self._room)
        end, lists = start, self.lists
        for arc in range(self._firsts[state], self._firsts[state + 1] if column else 0):
            reads, target = self._arcs[4 * arc], self._arcs[4 * arc + 3]
            if self.columns[reads] == column or (reads == 0 and self._leads_to(target, column)):
                action = 3 * self._arcs[4 * arc + 2]
                what = self.actions[action]
                lists[end], lists[end + 1] = self._arcs[4 * arc + 1], what
                lists[end + 2] = self.actions[action + 2]
                action += 3 * (0 < what < self._first_buffered)
                lists[end + 3] = action if self.actions[action] else 0
                lists[end + 4] = -1 if reads == 10 else target * self.width
                lists[end + 5] = reads != 0 and reads != 10
                lists[end + 6] = 0 if reads == 10 else self._needs[target]
                lists[end + 7] = arc
                end += 8
        if end > start:
            lists[end] = -1
            self._size = end + 1
        self.cells[row + column] = start if end > start else 1
        return self.cells[row + column]

    def _leads_to(self, state: int, column: int) -> bool:
        """Whether a character of this column can be the next one read from this state."""
        self._search += 1
        self._seen[state] = self._search
        self._pending[0] = state
        top = 1
        while top:
            top -= 1
            state = self._pending[top]
            known = self.cells[state * self.width + column]
            if known > 1:
                return True
            for arc in range(self._firsts[state], 0 if known else self._firsts[state + 1]):
                reads, target = self._arcs[4 * arc], self._arcs[4 * arc + 3]
                if self.columns[reads] == column:
                    return True
                if reads == 0 and self._seen[target] != self._search:
                    self._seen[target] = self._search
                    self._pending[top] = target
                    top += 1
        return False
