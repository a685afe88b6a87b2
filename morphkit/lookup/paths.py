"""What the walker's paths through one word have done so far. Compiled with paths.pxd.

A path is known by its latest note and by the top of its stack. Each of those points to the one
before, so paths share their common beginning, and a step back has nothing to undo.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import records, tables, walk_records
from morphkit.lookup.gains import Gains
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.memory import Memory
from morphkit.lookup.runner import Runner
from morphkit.lookup.texts import Text

MOST_NOTES = 1 << 20
"""For one word, unless it is so long that a single path may need more."""


class Paths(Memory):
    """Note 0 is the empty path, and the empty stack too."""

    def __init__(self, inventory: Inventory, runner: Runner) -> None:
        self._inventory, self._runner = inventory, runner
        self._room = self._item_room = 256
        self.notes = walk_records.room_for_notes(self, "notes", self._room)
        self.items = records.room_for_items(self, "items", self._item_room)

    def clear(self, longest: int) -> None:
        """A path with more than `longest` notes is taken to be endless."""
        self._count, self._longest = 0, longest

    def add(self, before: int, value: int) -> int:
        """A note with a gain, or with a value that is pushed."""
        if self._count == self._room:
            self._grow()
        self._count += 1
        note = self.notes + self._count
        note.before, note.value, note.entry = before, value, -1
        note.length = self.notes[before].length + 1
        if note.length > self._longest:
            self._runner.patience = -1
        return self._count

    def add_stem(self, before: int, gain: int, entry: int, path: walk_records.Trial) -> int:
        number = self.add(before, gain)
        note = self.notes + number
        note.entry, note.is_guess, note.written = entry, path.is_guess, path.written
        return number

    def _grow(self) -> int:
        if self._room >= max(MOST_NOTES, self._longest):
            self._runner.patience = -1
        self._room *= 2
        self.notes = walk_records.room_for_notes(self, "notes", self._room)
        return 0

    def derive(self, last: int, gains: Gains, with_cases: bool) -> int:
        """Put a path's derivation, or only its stems, into `items`, and its weight into `weight`.
        Gives the number of items."""
        number = count = 0
        while last:
            note = self.notes + last
            count += gains.all[note.value].end - gains.all[note.value].start + 1
            note.after, number, last = number, last, note.before
        if count > self._item_room:
            self._item_room = 2 * count
            self.items = records.room_for_items(self, "items", self._item_room)
        self._first, count, written, weight = number, 0, 0, 0.0
        while number:
            note = self.notes + number
            gain = gains.all + note.value
            for index in range(gain.start, gain.end if with_cases else 0):
                self.items[count].case = gains.cases.points[index]
                count += 1
            weight += gain.weight
            if note.entry >= 0:
                weight += self._put_stem(self.items + count, note, written)
                count, written = count + 1, note.written
            number = note.after
        self.weight = weight
        return count

    def write_analysis(self, last: int, gains: Gains, text: array[int], out: Text) -> int:
        """That of the path whose stems have just been derived."""
        while last and self._inventory.has_before:
            gain = gains.all + self.notes[last].value
            out.add_short(gains.tags.points, gain.before, gain.after)
            last = self.notes[last].before
        number, count = self._first, 0
        while number:
            note = self.notes + number
            gain = gains.all + note.value
            out.add_short(gains.tags.points, gain.after, gain.tags_end)
            if note.entry >= 0:
                stem, count = self.items + count, count + 1
                if stem.line < 0:
                    out.add_short(text, stem.start, stem.end)
                else:
                    self._inventory.lemmas.copy(stem.line, out)
            number = note.after
        return 0

    def _put_stem(self, item: records.Item, note: walk_records.Note, start: int) -> float:
        """Gives its weight."""
        if note.is_guess:
            entry = self._inventory.guesses.entries + note.entry
        else:
            entry = self._inventory.by_stem.entries + note.entry
        item.case, item.kind, item.line = tables.A_STEM, entry.value, entry.line
        item.start, item.end = start, note.written
        return self._inventory.weights[item.kind]
