"""Generation: the analysis is read with the cells, and each derivation that fits is run.

Compiled with generator.pxd if possible. The search is depth first, and linear in the analysis
unless its tags can be divided in several ways. It gives up on a loop without tags.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import records, tables
from morphkit.lookup.found import Found
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.memory import Memory
from morphkit.lookup.runner import Runner
from morphkit.lookup.tables import Tables
from morphkit.lookup.trie import Trie


class Generator(Memory):
    def __init__(self, made: Tables, inventory: Inventory, runner: Runner, found: Found) -> None:
        self._inventory, self._runner, self._found = inventory, runner, found
        self._phonology, self._is_all_listed = made.outline.phonology, made.outline.is_all_listed
        self._make_room(64)
        # Which characters may follow a lemma. Those that share a place only cost time.
        self._may_follow = self.zeros("may follow", 256)
        self._may_follow[tables.END_OF_WORD] = 1
        for number, case in enumerate(made.outline.cases):
            first = self._inventory.afters.points[self._inventory.afters.starts[number]]
            for place in range(256) if case.target < 0 and not case.after else [first & 255]:
                self._may_follow[place] = 1

    def _make_room(self, room: int) -> int:
        self._room = room
        self._pending = records.room_for_readings(self, "pending", room)
        self._items = records.room_for_items(self, "items", room)
        return 0

    def generate(self, text: array[int], start: int, end: int) -> int:
        """text[end] is a line feed."""
        self._text, self._start, self._end = text, start, end
        self._waiting = self._length = self._guessed = 0
        for left in range(start, end if self._inventory.has_before else start):
            if text[left] == ord("+"):  # after it, the lemma may start
                self._read_stem(0, left + 1, left + 1)
        self._read_stem(0, start, start)
        while self._waiting and self._runner.patience >= 0:
            self._runner.patience -= 4
            self._waiting -= 1
            self._go_on(self._pending + self._waiting)
        return 0

    def _go_on(self, reading: records.Reading) -> int:
        cell, left, right = reading.cell, reading.left, reading.right
        item = self._items + reading.length
        item.case, item.kind, item.line = reading.case, reading.kind, reading.line
        item.start, item.end = reading.start, right
        self._length, self._guessed = reading.length + 1, reading.guessed
        if self._inventory.cells[cell].is_final and left == self._start and right == self._end:
            self._run()
        if self._inventory.cells[cell].lowest >= self._inventory.cases:
            return self._read_stem(cell, left, right)
        return self._read_case(cell, left, right)

    def _wait(self, cell: int, left: int, right: int, case: int) -> records.Reading:
        """Note a way on. For a stem, the caller fills in the rest."""
        if self._waiting == self._room or self._length == self._room:
            self._make_room(4 * self._room)
        reading = self._pending + self._waiting
        reading.cell, reading.left, reading.right, reading.case = cell, left, right, case
        reading.guessed, reading.length = self._guessed != 0, self._length
        self._waiting += 1
        return reading

    def _read_case(self, cell: int, left: int, right: int) -> int:
        """Each case whose tags stand on both sides of what has been read."""
        state, text = self._inventory.cells + cell, self._text
        tags, starts = self._inventory.afters.points, self._inventory.afters.starts
        for case in range(state.lowest, min(state.lowest + state.count, self._inventory.cases)):
            target = self._inventory.targets[state.first + case - state.lowest]
            if target < 0:
                continue
            index, after = starts[case], right
            while tags[index] != tables.END_OF_WORD and tags[index] == text[after]:
                index, after = index + 1, after + 1
            if tags[index] == tables.END_OF_WORD:
                before = self._before(case, left) if self._inventory.has_before else left
                if before >= 0:
                    self._wait(target, before, after, case)
        return 0

    def _before(self, case: int, left: int) -> int:
        """Where the case's tags before the lemma start, if they end at `left`; or else -1."""
        tags, starts = self._inventory.befores.points, self._inventory.befores.starts
        for index in range(starts[case + 1] - 2, starts[case] - 1, -1):
            left -= 1
            if left < self._start or self._text[left] != tags[index]:
                return -1
        return left

    def _read_stem(self, cell: int, left: int, right: int) -> int:
        self._read_lemma(self._inventory.by_lemma, cell, left, right)
        if self._inventory.guesses.count:
            self._read_lemma(self._inventory.guesses, cell, left, right)
        return 0

    def _read_lemma(self, trie: Trie, cell: int, left: int, right: int) -> int:
        """Each lemma of the trie that the text goes on with."""
        inventory, text, node = self._inventory, self._text, 0
        for split in range(right, self._end + 1):
            first = trie.entry_at(node) if self._may_follow[text[split] & 255] else -1
            for entry in range(first, trie.end_of(first) if first >= 0 else first):
                kind, line = trie.entries[entry].value, trie.entries[entry].line
                target, is_guess = inventory.after_stem(cell, kind), line == tables.GUESSED_LEMMA
                if target >= 0 and not (
                    is_guess and inventory.is_listed(text, right, split, inventory.lexicons[kind])
                ):
                    reading = self._wait(target, left, split, tables.A_STEM)
                    reading.kind, reading.start = kind, right
                    reading.line = line
                    reading.guessed = reading.guessed or is_guess
            node = trie.child(node, text[split])
            if node < 0:
                break
        return 0

    def _run(self) -> int:
        runner, found = self._runner, self._found
        runner.skips_opaque = self._is_all_listed and not self._guessed
        runner.run(self._items, self._length, self._text, self._phonology)
        for form in range(runner.first, runner.count):
            runner.spell(form, found.texts)
            found.note(self._items, self._length, self._text)
            found.finish(runner.forms[form].weight, self._guessed)
        return 0
