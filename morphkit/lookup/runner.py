"""Runs a derivation forward, one step at a time. Compiled with runner.pxd if possible.

Each step takes a set of forms to a set of forms, so no step is composed with another, any step may
be repeated, and equal forms are merged as they arise. An affix or a copy is a block move, and an
FST is walked depth first with one symbol of lookahead. A step is linear in the form, but for the
wrong guesses of its machine. The runner gives up when it runs out of room or patience.
"""

from __future__ import annotations

from array import array

from morphkit.core.symbols import nfd
from morphkit.lookup import records, tables
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.lookahead import Lookahead
from morphkit.lookup.memory import Memory
from morphkit.lookup.structures import Records
from morphkit.lookup.tables import Tables
from morphkit.lookup.texts import Text, lines_of
from morphkit.lookup.trie import trie_of

MOST_FORMS, MOST_SYMBOLS = 1 << 14, 1 << 26


class Runner(Memory):
    """The forms lie on one tape, each ended by a line feed. The latest set is from `first` on."""

    def __init__(self, made: Tables, inventory: Inventory) -> None:
        outline, self._inventory = made.outline, inventory
        spellings = [nfd(s) if outline.composing else s for s in outline.symbols]
        self._spellings, self._symbols = lines_of(spellings), trie_of(spellings[: outline.declared])
        self._has_long_symbols = max(map(len, spellings[: outline.declared]), default=0) > 1
        self._steps = self.ints("steps", array("i", [case.step for case in outline.cases]))
        self._program, self._size = self.ints("program", made.program), len(made.program)
        self._ahead = Lookahead(made.stages)
        self._tape, self._scratch, self._members = Text(), Text(), Text()
        self.forms = records.room_for_forms(self, "forms", MOST_FORMS)
        self._make_room(256)
        self.first = self.count = 0
        self.skips_opaque = False
        self.patience = 0
        """The steps that it may still take. Below 0, it has given up."""

    def _make_room(self, room: int) -> int:
        self._room = room
        self._written = self.resized("written", room)
        self._forks = records.room_for_forks(self, "forks", room)
        return 0

    def run(self, items: Records[records.Item], count: int, text: array[int], finish: int) -> int:
        """The forms of a derivation, after the program at `finish`."""
        self.begin()
        self.patience -= count
        for index in range(count):
            case = items[index].case
            if self.first == self.count:
                break
            if case == tables.A_STEM:
                self._add_stem(items + index, text)
            elif self._steps[case]:  # the program at 0 does nothing
                self._step(self._steps[case], 0)
        return self._step(finish, 0) if finish else 0

    def begin(self) -> int:
        """With the empty form alone."""
        self._tape.size = self.first = self.count = self._members.size = 0
        return self._close(0, 0, 0)

    def tape(self) -> Text:
        return self._tape

    def _single_out(self, form: int) -> int:
        """Make any one form the latest set."""
        self.first = form if form == self.count - 1 else self.count
        return self._keep(form, self.count) if self.first == self.count else 0

    def branch(self, form: int, place: int) -> int:
        """Run the program at `place` on one form."""
        self._single_out(form)
        return self._step(place, 0)

    def extend(self, form: int, stem: records.Item, text: array[int]) -> int:
        """Gives one form with a stem behind it."""
        self._single_out(form)
        self._add_stem(stem, text)
        return self.count - 1

    def add_form(self, start: int, weight: float) -> int:
        """Gives the form that has been written on the tape from `start` on."""
        self._close(start, weight, self.count)
        return self.count - 1

    def are_equal(self, one: int, other: int) -> bool:
        here, there, points = self.forms[one].start, self.forms[other].start, self._tape.points
        size = self.forms[one].end - here
        if size != self.forms[other].end - there:
            return False
        while size and points[here + size - 1] == points[there + size - 1]:
            size -= 1
        return size == 0

    def spell(self, form: int, out: Text) -> int:
        starts, points = self._spellings.starts, self._spellings.points
        for index in range(self.forms[form].start, self.forms[form].end):
            symbol = self._tape.points[index] - tables.FIRST_SYMBOL
            if 0 <= symbol < self._spellings.count:
                if starts[symbol + 1] - starts[symbol] == 2:
                    out.mark(points[starts[symbol]])
                else:
                    self._spellings.copy(symbol, out)
        return 0

    def _close(self, start: int, weight: float, rivals: int) -> int:
        """The tape from `start` on is a form, unless one from the form `rivals` on is the same."""
        end, points = self._tape.size, self._tape.points
        for form in range(rivals, self.count):
            other, index = self.forms[form].start, start
            if self.forms[form].end - other == end - start:
                while index < end and points[index] == points[other + index - start]:
                    index += 1
                if index == end:
                    self.forms[form].weight = min(weight, self.forms[form].weight)
                    self._tape.size = start
                    return 0
        self.patience -= self.count - rivals
        if self.count == MOST_FORMS or end > MOST_SYMBOLS:
            self.patience = -1
            return 0
        self.forms[self.count].start, self.forms[self.count].end = start, end
        self.forms[self.count].weight = weight
        self.count += 1
        return self._tape.mark(tables.END_OF_WORD)

    def _copy(self, start: int, end: int) -> int:
        self._tape.reserve(end - start)
        return self._tape.add(self._tape.points, start, end)

    def _read_symbols(self, text: array[int], start: int, end: int) -> int:
        """Put the symbols of a text, by longest match, into the scratch space."""
        symbols, self._scratch.size = self._symbols, 0
        while start < end:
            node, symbol, index = 0, -1, start
            start += 1
            while index < end:
                node, index = symbols.child(node, text[index]), index + 1
                if node < 0:
                    break
                entry = symbols.entry_at(node)
                if entry >= 0:
                    symbol, start = symbols.entries[entry].value, index
                if not self._has_long_symbols:
                    break
            self._scratch.mark(tables.FIRST_SYMBOL + symbol)
        return 0

    def _add_stem(self, stem: records.Item, text: array[int]) -> int:
        if stem.line >= 0:
            starts = self._inventory.stems.starts
            text, start = self._inventory.stems.points, starts[stem.line]
            self._read_symbols(text, start, starts[stem.line + 1] - 1)
        else:
            self._read_symbols(text, stem.start, stem.end)
        weight = self._inventory.weights[stem.kind]
        first, self.first = self.first, self.count
        for form in range(first, self.first):
            start = self._tape.size
            self._copy(self.forms[form].start, self.forms[form].end)
            self._tape.add(self._scratch.points, 0, self._scratch.size)
            self._close(start, self.forms[form].weight + weight, self.count)
        return 0

    def _at(self, place: int) -> int:
        return self._program[place] if 0 <= place < self._size else -1

    def _step(self, place: int, depth: int) -> int:
        kind, start = self._at(place), place + 2
        end = start + min(self._at(place + 1), self._size)
        self.patience -= 1
        if kind < 0 or not start <= end <= self._size or depth > 150 or self.patience < 0:
            self.patience, self.first = -1, self.count
        elif kind == tables.SEQUENCE:
            for member in range(start, end):
                self._step(self._program[member], depth + 1)
        elif kind == tables.CHOICE or kind == tables.FIRST:
            self._choose(start, end, depth, kind == tables.FIRST)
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
        self._copy(self.forms[form].start, self.forms[form].end)
        return self._close(start, self.forms[form].weight, rivals)

    def _apply(self, kind: int, start: int, end: int, form: int) -> int:
        value, begun = self._at(start), self._tape.size
        if kind == tables.AFFIX and 0 <= value < end - start:
            self._tape.add(self._program, start + 1, start + 1 + value)
            self._copy(self.forms[form].start, self.forms[form].end)
            self._tape.add(self._program, start + 1 + value, end)
            self._close(begun, self.forms[form].weight, self.count)
        elif (
            tables.TRANSDUCE <= kind <= tables.FORBID
            and kind != tables.REPLAY
            and 0 <= value < self._ahead.states
        ):
            has_path = self._walk(value, form, kind != tables.TRANSDUCE)
            if kind != tables.TRANSDUCE and has_path == (kind == tables.REQUIRE):
                self._keep(form, self.count)
        elif kind == tables.REPLAY:
            self._replay(form, value != 0, start + 1, end)
        elif kind == tables.TWO_WAY and 0 < value < 1 << 15 and 0 < self._at(start + 1) < 1 << 15:
            self._run_two_way(start, form)
        elif not self.skips_opaque:
            self.patience = -1
        return 0

    def _replay(self, form: int, holes_first: bool, first_skipped: int, last: int) -> int:
        begun, end = self._tape.size, self.forms[form].end
        opening = closing = self.forms[form].start - 1
        for index in range(self.forms[form].start, end):
            symbol = self._tape.points[index]
            if symbol == tables.HOLE and self._tape.size < MOST_SYMBOLS:
                if holes_first and closing < index:
                    opening = closing = index
                    while closing < end and self._tape.points[closing] != tables.CLOSE:
                        opening = closing if self._tape.points[closing] == tables.OPEN else opening
                        closing += 1
                self._tape.mark(tables.COPY_OPEN)
                for source in range(opening + 1, closing):
                    skipped = first_skipped
                    while skipped < last and self._program[skipped] != self._tape.points[source]:
                        skipped += 1
                    if skipped >= last:
                        self._tape.mark(self._tape.points[source])
                symbol = tables.COPY_CLOSE
            elif not holes_first:
                opening = index if symbol == tables.OPEN else opening
                closing = index if symbol == tables.CLOSE else closing
            self._tape.mark(symbol)
        return self._close(begun, self.forms[form].weight, self.count)

    def _run_two_way(self, start: int, form: int) -> int:
        width, states, begun = self._at(start), self._at(start + 1), self._tape.size
        state, position, end = 0, self.forms[form].start - 1, self.forms[form].end
        moves = states * (end - position + 1.0)  # after so many, it is in a loop
        while self.forms[form].start - 1 <= position <= end and moves > 0 and 0 <= state < states:
            symbol = self._tape.points[position] if position >= self.forms[form].start else 0
            row = self._at(start + 2 + states + state * width + symbol) if symbol < width else 0
            size = self._at(start + row + 2) if 0 < row < self._size else -1
            if not 0 <= size <= self._size - start - row - 3:
                break
            self._tape.add(self._program, start + row + 3, start + row + 3 + size)
            state, move = self._at(start + row), self._at(start + row + 1)
            position, moves = position + (move > 0) - (move < 0), moves - 1
        if position > end and 0 <= state < states and self._at(start + 2 + state) > 0:
            return self._close(begun, self.forms[form].weight, self.first)
        self._tape.size = begun
        return 0

    def _moves(self, row: int, position: int) -> int:
        """Where the moves of a state start, given the symbol at this place on the tape."""
        symbol = self._tape.points[position]
        column = self._ahead.columns[symbol] if 0 <= symbol < self._ahead.characters else 0
        return self._ahead.cells[row + column] or self._ahead.fill(row, column)

    def _walk(self, state: int, form: int, testing: bool) -> int:
        """Add each output of a machine. If `testing`, say with 1 whether it has a path instead, on
        which every copy equals its original."""
        ahead, depth, here = self._ahead, 0, self._forks + 0
        here.position, here.weight = self.forms[form].start, self.forms[form].weight
        here.written = here.original_start = here.original_end = 0
        here.move, here.matched = self._moves(state * ahead.width, here.position), -1
        while depth >= 0 and self.patience >= 0:
            here = self._forks + depth
            move = ahead.moves + here.move
            if move.writes < 0:
                depth -= 1
                continue
            here.move += 1
            if move.row < 0:
                self.patience -= here.written
                if testing:
                    return 1
                begun = self._tape.size
                self._tape.add(self._written, 0, here.written)
                self._close(begun, here.weight + move.weight, self.first)
            elif here.matched < 0 or not move.writes or move.writes == self._copied(here):
                depth = self._take(depth, form, testing)
                if not testing:
                    self._run_on(self._forks + depth)
        return 0

    def _run_on(self, here: records.Fork) -> int:
        """Take moves for as long as there is only one, as there mostly is."""
        number, position, written, weight = here.move, here.position, here.written, here.weight
        for _ in range(self._room - written):
            move = self._ahead.moves + number
            if move.writes < 0 or move.row < 0 or self._ahead.moves[number + 1].writes >= 0:
                break
            self._written[written] = move.writes
            written += move.writes != 0
            position, weight = position + move.advance, weight + move.weight
            number = self._moves(move.row, position)
        self.patience -= written - here.written
        here.move, here.position, here.written, here.weight = number, position, written, weight
        return 0

    def _copied(self, here: records.Fork) -> int:
        """The symbol that has to come next in a copy."""
        if here.matched < here.original_end:
            return self._written[here.matched]
        return tables.COPY_CLOSE

    def _take(self, depth: int, form: int, testing: bool) -> int:
        """Take the move that the fork at this depth has just passed. Gives the new depth."""
        here = self._forks + depth
        move = self._ahead.moves + (here.move - 1)
        writes, weight, position = move.writes, move.weight, here.position + move.advance
        following = self._moves(move.row, position)
        if following == tables.NO_MOVES:
            return depth
        if depth == self._room or here.written == self._room:
            if self._room > 8 * (self.forms[form].end - self.forms[form].start) + 256:
                self.patience = -1
                return depth
            self._make_room(4 * self._room)
            here = self._forks + depth
        if self._ahead.moves[here.move].writes >= 0:
            depth += 1
            self._forks[depth] = self._forks[depth - 1]
            here = self._forks + depth
        if testing and (here.matched >= 0 or writes < tables.FIRST_SYMBOL):
            self._follow_copy(here, writes)
        elif writes:
            self._written[here.written] = writes
            here.written += 1
        here.move, here.position, here.weight = following, position, here.weight + weight
        self.patience -= 1
        return depth

    def _follow_copy(self, here: records.Fork, writes: int) -> None:
        if here.matched >= 0 and writes:
            here.matched = here.matched + 1 if here.matched < here.original_end else -1
        if writes == tables.OPEN:
            here.original_start = here.written
        elif writes == tables.CLOSE:
            here.original_end = here.written
        elif writes == tables.COPY_OPEN:
            here.matched = here.original_start
