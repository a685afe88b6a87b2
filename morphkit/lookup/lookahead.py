"""The arcs worth trying from a state, given the next character. Compiled with lookahead.pxd.

A list is made when a word first needs it, so loading costs nothing. It ends with -1.
"""

from __future__ import annotations

from morphkit.lookup.tables import Machine
from morphkit.lookup.trie import grown, zeros


class Lookahead:
    def __init__(self, machine: Machine, reads: int) -> None:
        """`reads` is the place in an arc of the character that the walk reads."""
        self._firsts, self._arcs, self._reads = machine.firsts, machine.arcs or zeros(1), reads
        characters, states = {10, *machine.arcs[reads::4]}, len(machine.firsts)
        self._columns = zeros(max(characters) + 1)  # column 0 is for all other characters
        for column, character in enumerate(sorted(characters - {0}), 1):
            self._columns[character] = column
        self._width = len(characters) + 1
        self._cells = zeros(states * self._width)
        self.lists = zeros(1024)
        self.lists[0] = self.lists[1] = -1  # 1 is the empty list; a cell with 0 is not made yet
        self._lists_size = 2
        self._seen, self._pending, self._search = zeros(states), zeros(states + 1), 0

    def cell(self, state: int, character: int) -> int:
        """Where the list for this state and character starts in `lists`; 1 if it is empty."""
        column = self._columns[character] if character < len(self._columns) else 0
        if not column:
            return 1
        cell = self._cells[state * self._width + column]
        if not cell:
            cell = self._cells[state * self._width + column] = self._list_arcs(state, character)
        return cell

    def _list_arcs(self, state: int, character: int) -> int:
        start = self._lists_size
        needed = start + max(self._firsts[state + 1] - self._firsts[state], 0) + 1
        if needed > len(self.lists):
            self.lists = grown(self.lists, needed)
        for arc in range(self._firsts[state], self._firsts[state + 1]):
            reads = self._arcs[4 * arc + self._reads]
            if reads == character or (
                reads == 0 and self._leads_to(self._arcs[4 * arc + 3], character)
            ):
                self.lists[self._lists_size] = arc
                self._lists_size += 1
        if self._lists_size == start:
            return 1
        self.lists[self._lists_size] = -1
        self._lists_size += 1
        return start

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
