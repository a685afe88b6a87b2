"""A table of sequences for the search. Compiled with register.pxd if possible."""

from __future__ import annotations

from morphkit.lookup import search_records, tables
from morphkit.lookup.memory import Memory


class Register(Memory):
    """Numbers sequences of ints, in the order in which they first come.

    It is a hash table that need not be wiped: a slot counts only if its row points back to it.
    """

    def __init__(self) -> None:
        self.count = self._size = self._start = self._key_room = 0
        self._more_keys()
        self._more_rows(32)

    def _more_keys(self) -> int:
        self._key_room = 2 * self._key_room + 256
        self.keys = self.resized("keys", self._key_room)
        return 0

    def _more_rows(self, room: int) -> int:
        self._room, self._mask = room, 4 * room - 1
        self.rows = search_records.room_for_rows(self, "rows", room)
        self._slots = self.zeros("slots", 4 * room)
        for number in range(self.count):
            self.rows[number].slot = -1
        for number in range(self.count):
            slot = self.rows[number].code & self._mask
            while self.rows[self._slots[slot]].slot == slot:
                slot = (slot + 1) & self._mask
            self._slots[slot], self.rows[number].slot = number, slot
        return 0

    def clear(self) -> None:
        self.count = self._size = self._start = 0

    def add(self, key: int) -> int:
        """Add to the open sequence."""
        if self._size == self._key_room:
            self._more_keys()
        self.keys[self._size] = key
        self._size += 1
        return 0

    def add_in_order(self, key: int, fixed: int) -> int:
        """The same, but keep it sorted after its first `fixed` members."""
        self.add(key)
        keys, place = self.keys, self._size - 1
        while place > self._start + fixed and keys[place - 1] > key:
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key
        return 0

    def close(self) -> int:
        """The number of the open sequence."""
        keys, start, end, code = self.keys, self._start, self._size, 0
        for index in range(start, end):
            code = ((code + keys[index] + 1) * 0x2545F491 >> 9) & 0x3FFFFFFF
        slot = code & self._mask
        while (number := self._slots[slot]) < self.count and self.rows[number].slot == slot:
            row = self.rows + number
            if row.code == code and row.end - row.start == end - start:
                index = start
                while index < end and keys[index] == keys[index - start + row.start]:
                    index += 1
                if index == end:
                    self._size = start
                    return number
            slot = (slot + 1) & self._mask
        row = self.rows + self.count
        row.start, row.end, row.code, row.slot, row.value = start, end, code, slot, tables.NO_VALUE
        self._slots[slot], self._start = self.count, end
        self.count += 1
        if self.count == self._room:
            self._more_rows(4 * self._room)
        return self.count - 1

    def pair(self, first: int, second: int) -> int:
        """Close the open sequence with two more."""
        if self._size + 2 > self._key_room:
            self._more_keys()
        self.keys[self._size], self.keys[self._size + 1] = first, second
        self._size += 2
        return self.close()

    def key(self, number: int, index: int) -> int:
        return self.keys[self.rows[number].start + index]
