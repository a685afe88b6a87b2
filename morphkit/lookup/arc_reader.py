"""Reads the arcs of other tools' files. Compiled with arc_reader.pxd if possible.

Python takes a second for the 300,000 arcs of a large analyser, and the tools a tenth. So the loops
over arcs are here, and `formats` reads all else. Nothing in a file is trusted: every number is
checked before it is used as an index.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable

from morphkit.lookup import tool_records
from morphkit.lookup.memory import Memory

_INFINITE_BITS = 0x7F800000
"""The bits of an infinite weight."""
_NO_SYMBOL = 0xFFFF
_TAB, _LINE_FEED, _SPACE, _MINUS, _ZERO = b"\t\n -0"


def _short_at(data: bytes, place: int) -> int:
    return data[place] + 256 * data[place + 1]


def _int_at(data: bytes, place: int) -> int:
    return _short_at(data, place) + 65536 * ((_short_at(data, place + 2) ^ 0x8000) - 0x8000)


class ArcReader(Memory):
    """Use one of the `read_` methods, and then `stored`. Each tells whether all was well."""

    def __init__(self, data: bytes, place: int, most_rows: int) -> None:
        self._file, self._size, self.place = data, len(data), place
        self._data = data
        self._rows = tool_records.room_for_file_rows(self, "rows", most_rows)
        self._count, self._most, self._states = 0, most_rows, 1

    def _add(self, source: int, reads: int, writes: int, weight: int, target: int) -> bool:
        if self._count == self._most or source < 0:
            return False
        row = self._rows + self._count
        row.source, row.reads, row.writes = source, reads, writes
        row.weight, row.target = weight, target
        self._states = max(self._states, source + 1, target + 1)
        self._count += weight != _INFINITE_BITS or target < 0  # no path can take such an arc
        return True

    def _number(self) -> int:
        """Up to nine digits, or -1 if there is none. The text ends in a line feed."""
        data, start, number = self._data, self.place, 0
        place = start
        while place < start + 9 and 0 <= data[place] - _ZERO <= 9:
            number = 10 * number + data[place] - _ZERO
            place += 1
        self.place = place
        return number if place > start else -1

    def _skips(self, character: int) -> bool:
        is_there = self._data[self.place] == character
        self.place += is_there
        return is_there

    def read_foma(self, end: int) -> bool:
        """Lines of [source] reads [writes] target [is final], up to the line feed before `end`.

        If one is wrong, `place` is in it.
        """
        numbers, source = self.zeros("numbers", 5), 0
        while self.place < end:
            count = 0
            while count < 5 and (count == 0 or self._skips(_SPACE)):
                sign = -1 if self._skips(_MINUS) else 1
                number = self._number()
                if number < 0:
                    return False
                numbers[count] = sign * number
                count += 1
            first = 1 if count > 3 else 0
            last = count - 1 - first
            if count < 2 or self._data[self.place] != _LINE_FEED:
                return False
            if first:
                source = numbers[0]
                if numbers[count - 1] == 1 and not self._add(source, 0, 0, 0, -1):
                    return False
            reads, writes, target = numbers[first], numbers[last - 1], numbers[last]
            if target >= 0 and not self._add(source, reads, writes, 0, target):
                return False
            self.place += 1
        return True

    def read_att(self, meaning: Callable[[bytes, bool], tuple[int, int, int]]) -> bool:
        """Lines of a source and, for an arc, a tab and a target; and then the rest.

        `meaning` is given a rest and whether it is an arc's, and gives the input, the output and
        the weight, which must be finite. The text ends in a line feed.
        """
        # Few lines differ in their rest. For each hash: where one was seen last, and in which row.
        data, places, rows = self._data, self.zeros("places", 4096), self.zeros("seen", 4096)
        while self.place < self._size:
            if self._skips(_LINE_FEED):
                continue
            source = self._number()
            start = self.place
            target = self._number() if self._skips(_TAB) else -1
            if target >= 0 and data[self.place] == _TAB:
                start = self.place
            else:
                target = -1
            end, code = start, 0
            while data[end] != _LINE_FEED:
                end, code = end + 1, (31 * code + data[end]) & 4095
            self.place, row = end, self._rows + rows[code]
            if (
                places[code]
                and (row.target < 0) == (target < 0)
                and self._same(places[code], start)
            ):
                reads, writes, weight = row.reads, row.writes, row.weight
            else:
                reads, writes, weight = meaning(self._file[start:end], target >= 0)
                places[code], rows[code] = start, self._count
            if not self._add(source, reads, writes, weight, target):
                return False
        return True

    def _same(self, one: int, other: int) -> bool:
        """Whether two lines end alike from these places on."""
        while self._data[one] == self._data[other] and self._data[one] != _LINE_FEED:
            one, other = one + 1, other + 1
        return self._data[one] == self._data[other]

    def read_vector(self, states: int) -> bool:
        """OpenFst's states: a final weight, a long count, and that many arcs of four numbers."""
        data = self._data
        for source in range(states):
            if self._size - self.place < 12 or _int_at(data, self.place + 8):
                return False
            weight, count = _int_at(data, self.place), _int_at(data, self.place + 4)
            self.place += 12
            if not 0 <= count <= (self._size - self.place) // 16:
                return False
            if weight != _INFINITE_BITS and not self._add(source, 0, 0, weight, -1):
                return False
            for _ in range(count):
                reads, writes = _int_at(data, self.place), _int_at(data, self.place + 4)
                weight, target = _int_at(data, self.place + 8), _int_at(data, self.place + 12)
                if not 0 <= target < states or not self._add(source, reads, writes, weight, target):
                    return False
                self.place += 16
        self._states = max(states, 1)
        return True

    def read_optimised(self, index_rows: int, arc_rows: int, width: int, silent: bytes) -> bool:
        """HFST's two tables, which `formats.hfst` describes. The file holds all their rows.

        A state is numbered by its row, those of the arc table after those of the index. `silent`
        has a byte for each symbol, which is 1 for nothing and for a flag.
        """
        data, index, size = self._data, self.place, index_rows + arc_rows
        self._index_rows, self._arc_rows, self._width = index_rows, arc_rows, width
        self._table, self._silent = index + 6 * index_rows, silent
        # For each state of the index, a chain of the rows that say where its arcs begin.
        first_run, next_run = self.zeros("first", index_rows), self.zeros("next", index_rows)
        for row in range(index_rows - 1, 0, -1):
            symbol = _short_at(data, index + 6 * row)
            if symbol != _NO_SYMBOL and symbol < row and _int_at(data, index + 6 * row + 2) < 0:
                next_run[row], first_run[row - 1 - symbol] = first_run[row - 1 - symbol], row
        queue, is_queued = self.zeros("queue", size), self.zeros("is queued", size)
        is_queued[0], done, waiting, is_well = 1, 0, 1, index_rows > 0
        while is_well and done < waiting:
            state, start = queue[done], self._count
            if state >= index_rows:
                place = self._table + width * (state - index_rows)
                if _int_at(data, place) == -1 and _int_at(data, place + 4) == 1:
                    is_well = self._add(
                        state, 0, 0, _int_at(data, place + 8) if width > 8 else 0, -1
                    )
                is_well = is_well and self._add_run(state, state - index_rows + 1, -1)
            else:
                weight, row = _int_at(data, index + 6 * state + 2), first_run[state]
                if _short_at(data, index + 6 * state) == _NO_SYMBOL and weight != -1:
                    is_well = self._add(state, 0, 0, weight if width > 8 else 0, -1)
                while is_well and row:
                    run = _int_at(data, index + 6 * row + 2) & 0x7FFFFFFF
                    is_well, row = self._add_run(state, run, row - 1 - state), next_run[row]
            for row in range(start, self._count):
                target = self._rows[row].target
                if target >= 0 and not is_queued[target]:
                    queue[waiting], is_queued[target] = target, 1
                    waiting += 1
            done += 1
        return is_well

    def _add_run(self, state: int, first: int, symbol: int) -> bool:
        """The arcs from this row on that read the symbol; or, for -1, any."""
        data, symbols = self._data, len(self._silent)
        for row in range(first, self._arc_rows):
            place = self._table + self._width * row
            reads, writes = _short_at(data, place), _short_at(data, place + 2)
            # Flag diacritics are filed with the arcs that read nothing.
            is_filed = symbol == 0 and reads < symbols and self._silent[reads] != 0
            if reads == _NO_SYMBOL or not (symbol < 0 or symbol == reads or is_filed):
                break
            target = _int_at(data, place + 4)
            if target >= self._index_rows or (target < 0 and target & 0x7FFFFFFF >= self._arc_rows):
                return False
            target = target if target >= 0 else self._index_rows + (target & 0x7FFFFFFF)
            weight = _int_at(data, place + 8) if self._width > 8 else 0
            if not self._add(state, reads, writes, weight, target):
                return False
        return True

    def stored(self, most_states: int, renumbers: bool) -> tuple[array[int], array[int]] | None:
        """The states and the arcs; None if a state has a number past the most.

        With `renumbers`, state 0 stays, and the others are numbered as they first come.
        """
        rows = self._rows
        if self._states > most_states:
            return None
        size = self._renumber() if renumbers else self._states
        state_array = array("i", [_INFINITE_BITS, 0]) * (size + 1)
        states = tool_records.stored_states_in(self, "states", state_array)
        for index in range(self._count):
            states[rows[index].source].first += rows[index].target >= 0
            if rows[index].target < 0:
                states[rows[index].source].final_weight = rows[index].weight
        for state in range(size):
            states[state + 1].first += states[state].first
        # `first` is now where a state's arcs end. They are filled in from there backward.
        arc_array = array("i", [0, 0, 0, 0]) * states[size].first
        arcs = tool_records.stored_arcs_in(self, "arcs", arc_array)
        for index in range(self._count - 1, -1, -1):
            row = rows + index
            if row.target >= 0:
                states[row.source].first -= 1
                arc = arcs + states[row.source].first
                arc.reads, arc.writes = row.reads, row.writes
                arc.weight, arc.target = row.weight, row.target
        return state_array, arc_array

    def _renumber(self) -> int:
        numbers, size = self.zeros("numbers", self._states), 1
        for index in range(self._count):
            row = self._rows + index
            if row.source and not numbers[row.source]:
                numbers[row.source], size = size, size + 1
            if row.target > 0 and not numbers[row.target]:
                numbers[row.target], size = size, size + 1
            row.source = numbers[row.source]
            row.target = numbers[row.target] if row.target >= 0 else -1
        return size

    def labels(self, bound: int) -> tuple[list[int], list[int]] | None:
        """Those that are read and those that are written; None if one is not below the bound."""
        sides = self.zeros("sides", bound)
        for index in range(self._count):
            row = self._rows + index
            if not (0 <= row.reads < bound and 0 <= row.writes < bound):
                return None
            sides[row.reads] |= 1
            sides[row.writes] |= 2
        reads, writes = [], []
        for label in range(1, bound):
            if sides[label] & 1:
                reads.append(label)
            if sides[label] & 2:
                writes.append(label)
        return reads, writes

    def odd_weights(self) -> array[int]:
        """Those that are negative or no number."""
        found = array("i")
        for index in range(self._count):
            weight = self._rows[index].weight
            if weight > _INFINITE_BITS or (weight < 0 and weight & 0x7FFFFFFF):
                found.append(weight)
        return found
