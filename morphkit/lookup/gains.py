"""What hops add to a derivation: cases and a weight. Compiled with gains.pxd if possible."""

from __future__ import annotations

from morphkit.lookup import walk_records
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.memory import Memory
from morphkit.lookup.pairs import PairTable
from morphkit.lookup.texts import Text


class Gains(Memory):
    """Many hops gain the same, and share one record. Gain 0 is nothing."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory, self._known = inventory, PairTable()
        self.cases, self.tags = Text(), Text()
        self.count, self._room = 1, 256
        self.all = walk_records.room_for_gains(self, "gains", self._room)

    def _add(self, start: int, weight: float) -> int:
        """A gain with the cases from this one on."""
        if self.count == self._room:
            self._room *= 2
            self.all = walk_records.room_for_gains(self, "gains", self._room)
        gain = self.all + self.count
        gain.start, gain.end, gain.weight = start, self.cases.size, weight
        gain.before = self.tags.size
        for index in range(gain.end - 1, start - 1, -1):
            self._inventory.befores.copy(self.cases.points[index], self.tags)
        gain.after = self.tags.size
        for index in range(start, gain.end):
            self._inventory.afters.copy(self.cases.points[index], self.tags)
        gain.tags_end = self.tags.size
        self.count += 1
        return self.count - 1

    def of_arc(self, case: int, weight: float) -> int:
        """`case` is -1 for none."""
        if case < 0 and weight == 0:
            return 0
        rough = int(weight * 4096) if -1e5 < weight < 1e5 else 0
        known = self._known.get(-2 - case, rough)
        if known and self.all[known].weight == weight:
            return known
        start = self.cases.size
        if case >= 0:
            self.cases.mark(case)
        gain = self._add(start, weight)
        if not known:
            self._known.put(-2 - case, rough, gain)
        return gain

    def in_a_row(self, first: int, second: int) -> int:
        if not (first and second):
            return first or second
        gain = self._known.get(first, second)
        if not gain:
            one, other, start = self.all + first, self.all + second, self.cases.size
            self.cases.reserve(one.end - one.start + other.end - other.start)
            self.cases.add(self.cases.points, one.start, one.end)
            self.cases.add(self.cases.points, other.start, other.end)
            gain = self._add(start, one.weight + other.weight)
            self._known.put(first, second, gain)
        return gain
