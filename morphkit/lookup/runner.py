"""Runs a derivation forward, one step at a time. Compiled with runner.pxd if possible.

Each step takes a set of forms to a set of forms, so no step is composed with another, any step may
be repeated, and equal forms are merged as they arise. An affix or a copy is a block move, and an
FST is walked depth first with one symbol of lookahead. A step is linear in the form, but for the
wrong guesses of its machine. The runner gives up when it runs out of room or patience.
"""

from __future__ import annotations

from array import array

from morphkit.core.symbols import nfd
from morphkit.lookup import tables
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.lookahead import Lookahead
from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Tables
from morphkit.lookup.texts import Text, lines_of
from morphkit.lookup.trie import trie_of

# Copies of these are C integers in the compiled module.
SEQUENCE, CHOICE, AFFIX, TRANSDUCE = tables.SEQUENCE, tables.CHOICE, tables.AFFIX, tables.TRANSDUCE
FIRST = tables.FIRST
REPLAY, REQUIRE, FORBID, TWO_WAY = tables.REPLAY, tables.REQUIRE, tables.FORBID, tables.TWO_WAY
OPEN, CLOSE, HOLE = tables.OPEN, tables.CLOSE, tables.HOLE
COPY_OPEN, COPY_CLOSE, FIRST_SYMBOL = tables.COPY_OPEN, tables.COPY_CLOSE, tables.FIRST_SYMBOL
MOST_FORMS, MOST_SYMBOLS = 1 << 14, 1 << 26


class Runner(Memory):
    """The forms lie on one tape, each ended by a line feed. The latest set is from `first` on."""

    def __init__(self, made: Tables, inventory: Inventory) -> None:
        outline, self._inventory = made.outline, inventory
        spellings = [nfd(s) if outline.composing else s for s in outline.symbols]
        self._spellings, self._symbols = lines_of(spellings), trie_of(spellings[: outline.declared])
        self._steps = self.ints("steps", array("i", [case.step for case in outline.cases]))
        self._program, self._size = self.ints("program", made.program), len(made.program)
        self._ahead = Lookahead(made.stages)
        self._tape, self._scratch, self._members = Text(), Text(), Text()
        self._starts, self._ends = self.zeros("starts", MOST_FORMS), self.zeros("ends", MOST_FORMS)
        self.weights = self.doubles("weights", array("d", [0]) * MOST_FORMS)
        self._make_room(256)
        self.first = self.count = 0
        self.skips_opaque = False
        self.patience = 0
        """The steps that it may still take. Below 0, it has given up."""

    def _make_room(self, room: int) -> int:
        self._room = room
        self._written, self._stack = self.zeros("written", room), self.zeros("stack", 6 * room)
        self._stack_weights = self.doubles("stack weights", array("d", [0]) * room)
        return 0

    def run(self, items: array[int], size: int, text: array[int], finish: int) -> int:
        """The forms of a derivation, after the program at `finish`."""
        self._tape.size = self.first = self.count = self._members.size = item = 0
        self._close(0, 0, 0)
        self.patience -= size
        while item < size and self.first < self.count:
            if items[item] < 0:
                self._add_stem(items, item, text)
            elif self._steps[items[item]]:  # the program at 0 does nothing
                self._step(self._steps[items[item]], 0)
            item += 1 if items[item] >= 0 else 4
        return self._step(finish, 0) if finish else 0

    def spell(self, form: int, out: Text) -> int:
        starts, points, known = (
            self._spellings.starts,
            self._spellings.points,
            self._spellings.count,
        )
        for index in range(self._starts[form], self._ends[form]):
            symbol = self._tape.points[index] - FIRST_SYMBOL
            if 0 <= symbol < known:
                if starts[symbol + 1] - starts[symbol] == 2:
                    out.mark(points[starts[symbol]])
                else:
                    self._spellings.copy(symbol, out)
        return 0

    def _close(self, start: int, weight: float, rivals: int) -> int:
        """The tape from `start` on is a form, unless one from the form `rivals` on is the same."""
        end, points = self._tape.size, self._tape.points
        for form in range(rivals, self.count):
            other, index = self._starts[form], start
            if self._ends[form] - other == end - start:
                while index < end and points[index] == points[other + index - start]:
                    index += 1
                if index == end:
                    self.weights[form] = min(weight, self.weights[form])
                    self._tape.size = start
                    return 0
        self.patience -= self.count - rivals
        if self.count == MOST_FORMS or end > MOST_SYMBOLS:
            self.patience = -1
            return 0
        self._starts[self.count], self._ends[self.count] = start, end
        self.weights[self.count] = weight
        self.count += 1
        return self._tape.mark(10)

    def _copy(self, start: int, end: int) -> int:
        self._tape.reserve(end - start)
        return self._tape.add(self._tape.points, start, end)

    def _add_stem(self, items: array[int], item: int, text: array[int]) -> int:
        inventory, symbols, line = self._inventory, self._symbols, items[item + 1]
        start, end = items[item + 2], items[item + 3]
        if line >= 0:
            text = inventory.stems.points
            start, end = inventory.stems.starts[line], inventory.stems.starts[line + 1] - 1
        self._scratch.size = 0
        while start < end:  # by longest match
            node, symbol, index = 0, -1, start
            start += 1
            while index < end and node >= 0 and (node == 0 or symbols.nodes[node]):
                node, index = symbols.child(node, text[index]), index + 1
                if node >= 0 and symbols.nodes[node + 1] >= 0:
                    symbol, start = symbols.entries[symbols.nodes[node + 1] + 1], index
            self._scratch.mark(FIRST_SYMBOL + symbol)
        first, self.first = self.first, self.count
        for form in range(first, self.first):
            start = self._tape.size
            self._copy(self._starts[form], self._ends[form])
            self._tape.add(self._scratch.points, 0, self._scratch.size)
            self._close(start, self.weights[form] + inventory.weights[-1 - items[item]], self.count)
        return 0

    def _at(self, place: int) -> int:
        return self._program[place] if 0 <= place < self._size else -1

    def _step(self, place: int, depth: int) -> int:
        kind, start, end = (
            self._at(place),
            place + 2,
            place + 2 + min(self._at(place + 1), self._size),
        )
        self.patience -= 1
        if kind < 0 or not start <= end <= self._size or depth > 150 or self.patience < 0:
            self.patience, self.first = -1, self.count
        elif kind == SEQUENCE:
            for member in range(start, end):
                self._step(self._program[member], depth + 1)
        elif kind == CHOICE or kind == FIRST:  # noqa: SIM109 (a tuple would be built each time)
            self._choose(start, end, depth, kind == FIRST)
        else:
            first, self.first = self.first, self.count
            for form in range(first, self.first):
                self._apply(kind, start, end, form)
        return 0

    def _choose(self, start: int, end: int, depth: int, only_first: bool) -> int:
        first, last, bottom = self.first, self.count, self._members.size
        for given in range(first, last):
            for member in range(start, end):
                self.first = self.count
                self._keep(given, self.count)
                self._step(self._program[member], depth + 1)
                for form in range(self.first, self.count):
                    self._members.mark(form)
                if only_first and self.first < self.count:
                    break
        self.first = self.count
        for member in range(bottom, self._members.size):
            self._keep(self._members.points[member], self.first)
        self._members.size = bottom
        return 0

    def _keep(self, form: int, rivals: int) -> int:
        start = self._tape.size
        self._copy(self._starts[form], self._ends[form])
        return self._close(start, self.weights[form], rivals)

    def _apply(self, kind: int, start: int, end: int, form: int) -> int:
        value, begun = self._at(start), self._tape.size
        if kind == AFFIX and 0 <= value < end - start:
            self._tape.add(self._program, start + 1, start + 1 + value)
            self._copy(self._starts[form], self._ends[form])
            self._tape.add(self._program, start + 1 + value, end)
            self._close(begun, self.weights[form], self.count)
        elif TRANSDUCE <= kind <= FORBID and kind != REPLAY and 0 <= value < self._ahead.states:
            while (outcome := self._walk(value, form, kind != TRANSDUCE)) == 2:
                if self._room > 8 * (self._ends[form] - self._starts[form]) + 256:
                    self.patience = -1
                    return 0
                self._make_room(4 * self._room)  # a second try finds some forms again
            if kind != TRANSDUCE and outcome == (kind == REQUIRE):
                self._keep(form, self.count)
        elif kind == REPLAY:
            self._replay(form, value != 0, start + 1, end)
        elif kind == TWO_WAY and 0 < value < 1 << 15 and 0 < self._at(start + 1) < 1 << 15:
            self._run_two_way(start, form)
        elif not self.skips_opaque:
            self.patience = -1
        return 0

    def _replay(self, form: int, holes_first: bool, first_skipped: int, last: int) -> int:
        begun, end = self._tape.size, self._ends[form]
        opening = closing = self._starts[form] - 1
        for index in range(self._starts[form], end):
            symbol = self._tape.points[index]
            if symbol == HOLE and self._tape.size < MOST_SYMBOLS:
                if holes_first and closing < index:
                    opening = closing = index
                    while closing < end and self._tape.points[closing] != CLOSE:
                        opening = closing if self._tape.points[closing] == OPEN else opening
                        closing += 1
                self._tape.mark(COPY_OPEN)
                for source in range(opening + 1, closing):
                    skipped = first_skipped
                    while skipped < last and self._program[skipped] != self._tape.points[source]:
                        skipped += 1
                    if skipped >= last:
                        self._tape.mark(self._tape.points[source])
                symbol = COPY_CLOSE
            elif not holes_first:
                opening = index if symbol == OPEN else opening
                closing = index if symbol == CLOSE else closing
            self._tape.mark(symbol)
        return self._close(begun, self.weights[form], self.count)

    def _run_two_way(self, start: int, form: int) -> int:
        width, states, begun = self._at(start), self._at(start + 1), self._tape.size
        state, position, end = 0, self._starts[form] - 1, self._ends[form]
        moves = states * (end - position + 1.0)  # after so many, it is in a loop
        while self._starts[form] - 1 <= position <= end and moves > 0 and 0 <= state < states:
            symbol = self._tape.points[position] if position >= self._starts[form] else 0
            row = self._at(start + 2 + states + state * width + symbol) if symbol < width else 0
            size = self._at(start + row + 2) if 0 < row < self._size else -1
            if not 0 <= size <= self._size - start - row - 3:
                break
            self._tape.add(self._program, start + row + 3, start + row + 3 + size)
            state, move = self._at(start + row), self._at(start + row + 1)
            position, moves = position + (move > 0) - (move < 0), moves - 1
        if position > end and 0 <= state < states and self._at(start + 2 + state) > 0:
            return self._close(begun, self.weights[form], self.first)
        self._tape.size = begun
        return 0

    def _cell(self, ahead: Lookahead, row: int, symbol: int) -> int:
        column = ahead.columns[symbol] if 0 <= symbol < ahead.characters else 0
        return ahead.cells[row + column] or ahead.fill(row, column)

    def _walk(self, state: int, form: int, testing: bool) -> int:
        """Add each output of a machine. If `testing`, say with 1 whether it has a path instead, on
        which every copy equals its base. Gives 2 if there was too little room."""
        ahead, written, stack = self._ahead, self._written, self._stack
        position, weight, patience = self._starts[form], self.weights[form], self.patience
        size = depth = base = base_end = 0
        matched = -1
        cursor = self._cell(ahead, state * ahead.width, self._tape.points[position])
        while patience >= 0:
            writes = ahead.lists[cursor]
            if writes < 0:
                if not depth:
                    break
                depth -= 1
                cursor, position = stack[6 * depth], stack[6 * depth + 1]
                size, weight = stack[6 * depth + 2], self._stack_weights[depth]
                base, base_end = stack[6 * depth + 3], stack[6 * depth + 4]
                matched = stack[6 * depth + 5]
                continue
            row, after = ahead.lists[cursor + 4], position + (ahead.lists[cursor + 5] & 1)
            cost = (
                ahead.weights[(ahead.lists[cursor + 5] >> 1) - 1]
                if ahead.lists[cursor + 5] > 1
                else 0
            )
            cursor += 8
            if row < 0:
                self.patience = patience - size
                if testing:
                    return 1
                begun = self._tape.size
                self._tape.add(written, 0, size)
                self._close(begun, weight + cost, self.first)
                patience = self.patience
                continue
            if matched >= 0 and 0 != writes != (
                written[matched] if matched < base_end else COPY_CLOSE
            ):
                continue
            following = self._cell(ahead, row, self._tape.points[after])
            if following == 1:
                continue
            if depth == self._room or size == self._room:
                return 2
            if ahead.lists[cursor] >= 0:
                stack[6 * depth], stack[6 * depth + 1] = cursor, position
                stack[6 * depth + 2], self._stack_weights[depth] = size, weight
                stack[6 * depth + 3], stack[6 * depth + 4] = base, base_end
                stack[6 * depth + 5] = matched
                depth += 1
            if testing and (matched >= 0 or writes < FIRST_SYMBOL):
                if matched >= 0 and writes:
                    matched = matched + 1 if matched < base_end else -1
                base = size if writes == OPEN else base
                base_end = size if writes == CLOSE else base_end
                matched = base if writes == COPY_OPEN else matched
            elif writes:
                written[size] = writes
                size += 1
            cursor, position, weight, patience = following, after, weight + cost, patience - 1
        self.patience = patience
        return 0
