"""The arcs worth trying from a state, given the next character. Compiled with lookahead.pxd.

A list is made when a word first needs it, so loading costs nothing. For each arc it holds: the
character written, the actions, the row of the target (-1 at the end of the word), and twice the
arc's number, plus 1 if it reads a character. A -1 ends the list.
"""

from __future__ import annotations

from morphkit.lookup.tables import Machine
from morphkit.lookup.trie import grown, zeros


class Lookahead:
    def __init__(self, machine: Machine, reads: int) -> None:
        """`reads` is the place in an arc of the character that the walk reads."""
        self._firsts, self._arcs, self._reads = machine.firsts, machine.arcs or zeros(1), reads
        characters, states = {10, *machine.arcs[reads::4]}, len(machine.firsts)
        self.columns = zeros(max(characters) + 1)  # column 0 is for all other characters
        for column, character in enumerate(sorted(characters - {0}), 1):
            self.columns[character] = column
        self._width = len(characters) + 1
        self.cells = zeros(states * self._width)
        self.lists = zeros(1024)
        self.lists[0] = self.lists[1] = -1  # 1 is the empty list; a cell with 0 is not made yet
        self._lists_size = 2
        self._seen, self._pending, self._search = zeros(states), zeros(states + 1), 0

    def column(self, character: int) -> int:
        return self.columns[character] if character < len(self.columns) else 0

    def fill(self, row: int, character: int) -> int:
        """Make the list for a cell. Gives the cell: where the list starts, or 1 if it is empty."""
        state, column, start = row // self._width, self.column(character), self._lists_size
        needed = start + 4 * max(self._firsts[state + 1] - self._firsts[state], 0) + 1
        if needed > len(self.lists):
            self.lists = grown(self.lists, needed)
        end = start
        for arc in range(self._firsts[state], self._firsts[state + 1] if column else 0):
            reads, target = self._arcs[4 * arc + self._reads], self._arcs[4 * arc + 3]
            if reads == character or (reads == 0 and self._leads_to(target, character)):
                self.lists[end] = self._arcs[4 * arc + 1 - self._reads]
                self.lists[end + 1] = self._arcs[4 * arc + 2]
                self.lists[end + 2] = -1 if reads == 10 else target * self._width
                self.lists[end + 3] = 2 * arc + (reads != 0)
                end += 4
        if end > start:
            self.lists[end] = -1
            self._lists_size = end + 1
        self.cells[row + column] = start if end > start else 1
        return self.cells[row + column]

    def _leads_to(self, state: int, character: int) -> bool:
        """Whether the character can be the next one read from this state."""
        self._search += 1
        self._seen[state] = self._search
        self._pending[0] = state
        top = 1
        while top:
            top -= 1
            state = self._pending[top]
            for arc in range(self._firsts[state], self._firsts[state + 1]):
                reads, target = self._arcs[4 * arc + self._reads], self._arcs[4 * arc + 3]
                if reads == character:
                    return True
                if reads == 0 and self._seen[target] != self._search:
                    self._seen[target] = self._search
                    self._pending[top] = target
                    top += 1
        return False
