"""Walks a machine of another tool, in one direction. Compiled with tool_walker.pxd if possible.

The search is depth first, as flookup's is, and a flag diacritic is an action on an arc that is
undone on the way back. What saves time is looking ahead: a chain of arcs that read nothing is only
entered if the next symbol can follow it. A state is prepared for that when a word first comes near
it, so a few words need not wait for the whole machine.
"""

from __future__ import annotations

from array import array
from unicodedata import normalize

from morphkit.lookup import tool_records
from morphkit.lookup.memory import COMPILED, Memory
from morphkit.lookup.trie import Trie

_OTHER = tool_records.IDENTITY
"""What a turn reads for a symbol that the machine does not name."""
_SAME, _ANY_OTHER, _DIFFERENT = -1, -2, -3
"""What a turn writes for one: the symbol that it read, any other, or any but that."""
_WORD_END = 0
"""The symbol after a word."""
_AHEAD_BITS = 29
"""Symbols share so many bits of `ahead`. One more is for the end, and one is always set."""
_KNOWN, _ANY_AHEAD = 1 << 30, 0x7FFFFFFF
_NOT_FINAL = 0x7F800000
_POSITIVE, _NEGATIVE, _REQUIRE, _DISALLOW, _UNIFY = b"PNRDU"

_LONGEST_PATH = 4000 if COMPILED else 200
"""Arcs on a path. Each is a call."""
_FURTHEST = 200 if COMPILED else 50
"""Arcs that are looked ahead."""
_STEPS_PER_SYMBOL = 20_000 if COMPILED else 1_000
"""About where the lattices become the faster way."""


def _ahead_bit(symbol: int) -> int:
    return 1 << (_AHEAD_BITS if symbol == _WORD_END else (symbol - _OTHER) % _AHEAD_BITS)


class ToolWalker(Memory):
    def __init__(
        self,
        machine: tuple[array[int], array[int], int],
        meanings: array[int],
        names: list[str],
        backward: bool,
        as_foma: bool,
    ) -> None:
        """`machine` has the states, the arcs and the start, and `meanings` a record for each label.

        `names` spells the symbols. Those that are added to it later are other symbols.
        """
        states, arcs, self._start = machine
        self._size = len(states) // 2 - 1
        self._states = tool_records.stored_states_in(self, "states", states)
        self._arcs = tool_records.stored_arcs_in(self, "arcs", arcs)
        self._final_weights = memoryview(states).cast("B").cast("f")[::2]
        self._weights = memoryview(arcs).cast("B").cast("f")[2::4]
        self._meanings = tool_records.meanings_in(self, "meanings", meanings)
        self._names, self._named = names, len(names)
        self._backward, self._as_foma, self._has_invented = backward, as_foma, False
        self._junctions = tool_records.room_for_junctions(self, "junctions", self._size)
        self._used, self._room = 0, 4096
        self._turns = tool_records.room_for_junction_turns(self, "turns", self._room)
        self._path = tool_records.room_for_junction_visits(self, "path", _LONGEST_PATH + 1)
        self._word = self.zeros("word", _LONGEST_PATH + 1)
        self._classes = self.zeros("classes", _LONGEST_PATH + 1)  # the word as turns read it
        self._bits = self.zeros("bits", _LONGEST_PATH + 1)
        self._values = self.zeros("values", len(meanings))  # negative for "anything but"

    def is_trim(self) -> bool:
        """Whether every arc is found to lie on a path from the start to an end."""
        states, arcs, size = self._states, self._arcs, self._size
        is_reached, is_live = self.zeros("reached", size), self.zeros("live", size)
        is_reached[self._start] = 1
        for _ in range(100):  # passes; with the numbering of any tool, a few are enough
            for state in range(size):
                if is_reached[state] == 1:
                    is_reached[state] = 2  # and its arcs are followed
                    for arc in range(states[state].first, states[state + 1].first):
                        is_reached[arcs[arc].target] = is_reached[arcs[arc].target] or 1
            is_done = True
            for state in range(size - 1, -1, -1):
                if not is_live[state]:
                    is_live[state] = states[state].final_weight != _NOT_FINAL
                    for arc in range(states[state].first, states[state + 1].first):
                        is_live[state] |= is_live[arcs[arc].target]
                if is_reached[state] or states[state].first < states[state + 1].first:
                    is_done = is_done and is_reached[state] == 2 and is_live[state] == 1
            if is_done:
                return True
        return False

    # Preparing a state.

    def _ahead(self, state: int, distance: int) -> int:
        junction = self._junctions + state
        if junction.ahead:
            return junction.ahead
        if distance == _FURTHEST:
            return _ANY_AHEAD
        junction.ahead = _ANY_AHEAD  # for a loop that comes back here
        self._lay_out(state)
        ahead = _KNOWN | (_ahead_bit(_WORD_END) if junction.is_final else 0)
        for turn in range(junction.reading, junction.end):
            ahead |= _ahead_bit(self._turns[turn].reads)
        for turn in range(junction.silent, junction.reading):
            ahead |= self._ahead(self._turns[turn].target, distance + 1)
        junction.ahead = ahead
        return ahead

    def _lay_out(self, state: int) -> int:
        junction = self._junctions + state
        first, end = self._states[state].first, self._states[state + 1].first
        if self._used + end - first >= self._room:
            self._room = 2 * (self._used + end - first)
            self._turns = tool_records.room_for_junction_turns(self, "turns", self._room)
        junction.is_final = self._states[state].final_weight != _NOT_FINAL
        junction.silent = junction.reading = self._used
        back = self._used + end - first
        junction.end = self._used = back
        for index in range(first, end):
            arc = self._arcs + index
            label = arc.writes if self._backward else arc.reads
            reads = self._meanings[label].symbol
            writes = self._meanings[arc.reads if self._backward else arc.writes].symbol
            if reads:
                back -= 1
                turn = self._turns + back
                turn.reads = max(reads, _OTHER)
            else:
                turn = self._turns + junction.reading
                turn.reads, junction.reading = label, junction.reading + 1
            if writes < 0:
                writes = (
                    _ANY_OTHER if writes != reads else _SAME if writes == _OTHER else _DIFFERENT
                )
            turn.writes, turn.target, turn.ahead = writes, arc.target, 0
            turn.weight = self._weights[index] if arc.weight else 0.0
        self._sort(junction.reading, junction.end)
        return 0

    def _sort(self, first: int, end: int) -> None:
        """Shell's sort. The turn at `end` is free to hold one."""
        gap, turns = 1, self._turns
        while gap < (end - first) // 4:
            gap = 3 * gap + 1
        while gap:
            for index in range(first + gap, end):
                turns[end] = turns[index]
                place = index
                while place - gap >= first and turns[place - gap].reads > turns[end].reads:
                    turns[place] = turns[place - gap]
                    place -= gap
                turns[place] = turns[end]
            gap //= 3

    # Looking a word up.

    def look_up(
        self, words: list[str], spellings: Trie, symbols: list[int]
    ) -> list[dict[str, float] | str | None]:
        """The `results` of each word by longest match in NFD, where each spelling has its symbol.

        A word is given back if it cannot be divided so, or if "any other symbol" is written for it.
        """
        answers: list[dict[str, float] | str | None] = []
        for word in words:
            is_read = self._read(normalize("NFD", word), spellings, symbols)
            found = self.results([]) if is_read else None
            answers.append(found if is_read and not self._has_invented else word)
        return answers

    def _read(self, word: str, spellings: Trie, symbols: list[int]) -> bool:
        start, size, self._length = 0, len(word), 0
        while start < size:
            node, entry, place = 0, -1, start
            while node >= 0 and place < size:
                node, place = spellings.child(node, ord(word[place])), place + 1
                if node >= 0 and spellings.entry_at(node) >= 0:
                    entry, start = spellings.entry_at(node), place
            if entry < 0:
                return False
            self._append(symbols[spellings.entries[entry].value])
        return True

    def take(self, symbols: list[int]) -> None:
        """Take a word that is divided already."""
        self._length = 0
        for symbol in symbols:
            self._append(symbol)

    def _append(self, symbol: int) -> None:
        if self._length < _LONGEST_PATH:
            self._word[self._length] = symbol
            self._classes[self._length] = symbol if symbol < self._named else _OTHER
            self._bits[self._length] = _ahead_bit(self._classes[self._length])
            self._length += 1

    def results(self, others: list[int]) -> dict[str, float] | None:
        """The best weight of each result for the word taken, by its text in NFC.

        None if there may be infinitely many, or if the search takes too long. `others` are the
        symbols that "any other symbol" may write.
        """
        self._found: dict[str, float] = {}
        self._others, self._has_looped, self._has_invented = others, False, False
        self._classes[self._length], self._bits[self._length] = _WORD_END, _ahead_bit(_WORD_END)
        self._patience = _STEPS_PER_SYMBOL * min(self._length + 4, 50)
        self._walk(self._start, 0, 1, 0.0)
        return None if self._patience < 0 or (self._has_looped and self._found) else self._found

    def _walk(self, state: int, position: int, depth: int, weight: float) -> int:
        self._patience = self._patience - 1 if depth < _LONGEST_PATH else -1
        junction, visit = self._junctions + state, self._path + depth
        if not junction.ahead:
            self._ahead(state, 0)
        visit.position, visit.earlier, visit.feature = position, junction.visit, 0
        if self._patience < 0 or (junction.visit and self._is_loop(depth)):
            return 0
        junction.visit, symbol, bit = depth, self._classes[position], self._bits[position]
        for index in range(junction.silent, junction.reading):
            if self._leads_to(index, bit) and self._passes(self._turns[index].reads, depth):
                self._follow(index, position, depth, weight)
                self._values[visit.feature], visit.feature = visit.former, 0
        if symbol != _WORD_END:
            index, bit = self._first_reading(state, symbol), self._bits[position + 1]
            while index < junction.end and self._turns[index].reads == symbol:
                if self._leads_to(index, bit):
                    self._follow(index, position + 1, depth, weight)
                index += 1
        elif junction.is_final:
            self._arrive(state, depth, weight)
        junction.visit = visit.earlier
        return 0

    def _first_reading(self, state: int, symbol: int) -> int:
        low, high = self._junctions[state].reading, self._junctions[state].end
        while low < high:
            middle = (low + high) >> 1
            if self._turns[middle].reads < symbol:
                low = middle + 1
            else:
                high = middle
        return low

    def _leads_to(self, index: int, bit: int) -> bool:
        if not self._turns[index].ahead:
            ahead = self._ahead(self._turns[index].target, 0)  # it may move the turns
            self._turns[index].ahead = ahead
        return self._turns[index].ahead & bit != 0

    def _passes(self, label: int, depth: int) -> bool:
        """Whether the label is no flag that blocks the path. If it sets a feature, that is done."""
        flag = self._meanings + label
        operator, value, now = flag.operator, flag.value, self._values[flag.feature]
        is_allowed = now < 0 and now != -value  # by "anything but" another value
        if operator in (_REQUIRE, _DISALLOW):
            is_set = now == value if value else now != 0
            if operator == _REQUIRE:
                return is_set
            return not (is_set or (self._as_foma and is_allowed))
        if operator == _UNIFY and now and now != value and not is_allowed:
            return False
        self._path[depth].feature, self._path[depth].former = flag.feature, now
        self._values[flag.feature] = (
            value if operator in (_POSITIVE, _UNIFY) else -value if operator == _NEGATIVE else 0
        )
        return True

    def _follow(self, index: int, position: int, depth: int, weight: float) -> int:
        turn, visit = self._turns + index, self._path + depth
        writes, target, weight = turn.writes, turn.target, weight + turn.weight
        if writes >= _SAME:
            visit.writes = self._word[visit.position] if writes == _SAME else writes
            return self._walk(target, position, depth + 1, weight)
        self._has_invented = True
        for other in self._others:
            if writes == _ANY_OTHER or other != self._word[visit.position]:
                visit.writes = other
                self._walk(target, position, depth + 1, weight)
        return 0

    def _is_loop(self, depth: int) -> bool:
        """Whether the path was here before, at this place in the word and with these features."""
        path = self._path
        earlier = path[depth].earlier
        while earlier and path[earlier].position == path[depth].position:
            if not self._has_changed(earlier, depth):
                for between in range(earlier, depth):
                    self._has_looped = self._has_looped or path[between].writes != 0
                return True
            earlier = path[earlier].earlier
        return False

    def _has_changed(self, start: int, end: int) -> bool:
        """Whether a feature differs from what it was at an earlier depth."""
        path = self._path
        for depth in range(start, end):
            feature, first = path[depth].feature, start
            while path[first].feature != feature:
                first += 1
            self._patience -= 1 + (first - start) // 8
            if feature and path[first].former != self._values[feature]:
                return True
        return False

    def _arrive(self, state: int, depth: int, weight: float) -> int:
        written = []
        for earlier in range(1, depth):
            if self._path[earlier].writes:
                written.append(self._names[self._path[earlier].writes])
        text = normalize("NFC", "".join(written))
        if self._states[state].final_weight:
            weight += self._final_weights[state]
        if text not in self._found or weight < self._found[text]:
            self._found[text] = weight
        self._patience -= 10 + 2 * depth
        if self._has_looped or not -1e38 < weight < 1e38:  # past that, OpenFst's sums overflow
            self._patience = -1
        return 0
