"""A hash table from pairs of numbers to numbers. Compiled with pairs.pxd if possible."""

from __future__ import annotations

from morphkit.lookup import walk_records
from morphkit.lookup.memory import Memory


class PairTable(Memory):
    """Open addressing, at most half full. No value is 0."""

    def __init__(self) -> None:
        self._count, self._mask = 0, 255
        self._slots = walk_records.room_for_slots(self, "slots 255", self._mask)

    def _slot(self, first: int, second: int) -> walk_records.Slot:
        """The one that has this pair, or else the free one where it belongs."""
        mixed = first
        mixed = (mixed * 1640531527 + second) & 0x7FFFFFFF
        place = (mixed * 1640531527 >> 20) & self._mask
        slot = self._slots + place
        while slot.value and (slot.first != first or slot.second != second):
            place = (place + 1) & self._mask
            slot = self._slots + place
        return slot

    def get(self, first: int, second: int) -> int:
        """0 for a pair that it lacks."""
        return self._slot(first, second).value

    def put(self, first: int, second: int, value: int) -> int:
        """For a pair that it lacks."""
        slot = self._slot(first, second)
        slot.first, slot.second, slot.value = first, second, value
        self._count += 1
        if 2 * self._count > self._mask:
            self._grow()
        return 0

    def _grow(self) -> int:
        old, mask = self._slots, self._mask
        self._count, self._mask = 0, 2 * mask + 1
        self._slots = walk_records.room_for_slots(self, f"slots {self._mask}", self._mask)
        for place in range(mask + 1):
            if old[place].value:
                self.put(old[place].first, old[place].second, old[place].value)
        self.zeros(f"slots {mask}", 0)
        return 0
