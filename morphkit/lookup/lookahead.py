"""The arcs worth trying from a state, given the next character. Compiled with lookahead.pxd.

A list is made when a word first needs it, from the lists behind the arcs that read nothing, so
loading costs nothing. Where such an arc has only one way on, the two become one move. Sets of
characters are bits, of which column c has bit c % 31.
"""

from __future__ import annotations

from morphkit.lookup import records, tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Machine

ALL = 0x7FFFFFFF


class Lookahead(Memory):
    def __init__(self, machine: Machine) -> None:
        self._firsts = self.ints("firsts", machine.firsts)
        self._arcs = records.arcs_in(self, "arcs", machine.arcs)
        self._needs, self._nexts = self.ints("needs", machine.needs), self.ints("n", machine.nexts)
        self.actions = records.actions_in(self, "actions", machine.actions)
        self.weights, self.states = self.doubles("weights", machine.weights), len(machine.needs)
        self._number_columns(len(machine.weights))
        if self.states * self.width > tables.MOST_CELLS:
            raise MemoryError
        self.cells = self.zeros("cells", self.states * self.width)
        self._size, self._room = 2, 1024
        self.moves = records.room_for_moves(self, "moves", self._room)
        self.moves[0].writes = self.moves[1].writes = -1  # NO_MOVES; a cell with 0 is not made yet

    def _number_columns(self, arcs: int) -> int:
        """Column 0 is for all characters that no arc reads."""
        self.characters = tables.END_OF_WORD + 1
        for arc in range(arcs):
            self.characters = max(self.characters, self._arcs[arc].reads + 1)
        self.columns = self.zeros("columns", self.characters)
        self.columns[tables.END_OF_WORD] = self.width = 1
        for arc in range(arcs):
            self.columns[self._arcs[arc].reads] = 1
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
                    reads, target = self._arcs[arc].reads, self._arcs[arc].target
                    own = 1 << self.columns[reads] % 31 if reads else 0
                    needs &= 0 if reads == tables.END_OF_WORD else own | self._needs[target]
                    nexts |= own if reads else self._nexts[target]
                is_changed = (
                    is_changed or needs != self._needs[state] or nexts != self._nexts[state]
                )
                self._needs[state], self._nexts[state] = needs, nexts

    def fill(self, row: int, column: int) -> int:
        """Make the list for a cell. Gives the cell: where the list starts, or NO_MOVES."""
        return self._fill(row // self.width, column, 0)

    def _fill(self, state: int, column: int, depth: int) -> int:
        cell, bit = state * self.width + column, 1 << column % 31
        first, last = self._firsts[state], self._firsts[state + 1] if column else 0
        self.cells[cell] = -1  # on a loop that reads nothing, a list is used before it is known
        for arc in range(first, last if depth < 100 else 0):
            target = self._arcs[arc].target
            if not self._arcs[arc].reads and self._nexts[target] & bit:  # noqa: SIM102
                if not self.cells[target * self.width + column]:
                    self._fill(target, column, depth + 1)
        start = end = self._size
        if start + last - first + 1 > self._room:
            self._room = 2 * (start + last - first + 1)
            self.moves = records.room_for_moves(self, "moves", self._room)
        for arc in range(first, last):
            reads, target = self._arcs[arc].reads, self._arcs[arc].target
            onward = 0 if reads else self.cells[target * self.width + column]
            if (
                self.columns[reads] == column
                if reads
                else onward != tables.NO_MOVES and self._nexts[target] & bit
            ):
                self._enter(arc, self.moves + end)
                if onward > tables.NO_MOVES:
                    self._go_on(self.moves + end, onward)
                end += 1
        if end > start:
            self.moves[end].writes = -1
            self._size = end + 1
        self.cells[cell] = start if end > start else tables.NO_MOVES
        return self.cells[cell]

    def _enter(self, number: int, move: records.Move) -> None:
        arc = self._arcs + number
        action, is_last = arc.actions, arc.reads == tables.END_OF_WORD
        move.writes, move.weight = arc.writes, self.weights[number]
        move.what, move.value = self.actions[action].what, self.actions[action].value
        if tables.DONE < move.what < tables.START_RECORDING:
            action += 1
        move.actions = action if self.actions[action].what else 0
        move.row = -1 if is_last else arc.target * self.width
        move.advance = arc.reads != 0 and not is_last
        move.needs = 0 if is_last else self._needs[arc.target]
        move.seconds = self._nexts[arc.target] if move.advance else ALL

    def _go_on(self, move: records.Move, onward: int) -> None:
        """Let a move that reads nothing know what follows it, and take that in if it can."""
        then, end = self.moves + onward, onward
        move.seconds = 0
        while self.moves[end].writes >= 0:
            move.seconds |= self.moves[end].seconds
            end += 1
        if (
            end == onward + 1
            and then.row >= 0
            and not (move.what and then.what)
            and not (move.writes and (then.writes or tables.STEM <= then.what <= tables.BEGIN))
            and not (then.writes and tables.STEM <= move.what <= tables.BEGIN)
        ):
            if then.what:
                move.what, move.value, move.actions = then.what, then.value, then.actions
            move.writes, move.weight = move.writes or then.writes, move.weight + then.weight
            move.row, move.needs, move.advance = then.row, then.needs, then.advance
