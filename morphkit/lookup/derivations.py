"""The derivations of one word's results, kept for glossing. Compiled with derivations.pxd."""

from __future__ import annotations

from array import array

from morphkit.lookup import gloss_records, records, tables
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.memory import Memory
from morphkit.lookup.structures import Records
from morphkit.lookup.texts import Text


class Derivations(Memory):
    """`of` has one for each outcome. The lemma of each stem lies in `lemmas`, from its item's
    start to its end."""

    def __init__(self, inventory: Inventory, most: int) -> None:
        self.inventory, self.lemmas = inventory, Text()
        self.of = gloss_records.room_for_kept_derivations(self, "of", most + 1)
        self._size = self._room = 0

    def clear(self) -> None:
        self._size = self.lemmas.size = 0

    def keep(
        self,
        outcome: int,
        items: Records[records.Item],
        count: int,
        text: array[int],
        weight: float,
    ) -> int:
        if self._size + count > self._room:
            self._room = 2 * (self._size + count)
            self.items = records.room_for_items(self, "items", self._room)
            self._chosen = records.room_for_items(self, "chosen", self._room)
        kept = self.of + outcome
        kept.first, kept.count, kept.is_guessed, kept.weight = self._size, count, False, weight
        for index in range(count):
            self.items[self._size] = items[index]
            item = self.items + self._size
            self._size += 1
            if item.case == tables.A_STEM:
                kept.is_guessed = kept.is_guessed or item.line == tables.GUESSED_LEMMA
                item.start = self.lemmas.size
                self.inventory.write_lemma(items + index, text, self.lemmas)
                item.end = self.lemmas.size
        return 0

    def items_of(self, outcome: int) -> Records[records.Item]:
        """They are valid until the next call."""
        for index in range(self.of[outcome].count):
            self._chosen[index] = self.items[self.of[outcome].first + index]
        return self._chosen

    def have_same_lemma(self, one: records.Item, other: records.Item) -> bool:
        size, points = one.end - one.start, self.lemmas.points
        if size != other.end - other.start:
            return False
        while size and points[one.start + size - 1] == points[other.start + size - 1]:
            size -= 1
        return size == 0

    def shared(self, one: int, other: int) -> int:
        """With how many equal items two derivations begin."""
        most = min(self.of[one].count, self.of[other].count)
        for index in range(most):
            left = self.items + (self.of[one].first + index)
            right = self.items + (self.of[other].first + index)
            if left.case != right.case or (
                left.case == tables.A_STEM
                and not (
                    left.kind == right.kind
                    and left.line == right.line
                    and self.have_same_lemma(left, right)
                )
            ):
                return index
        return most
