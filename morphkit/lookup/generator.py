"""Generation: the analysis is read with the cells, and each derivation that fits is run.

Compiled with generator.pxd if possible. The search is depth first, and linear in the analysis
unless its tags can be divided in several ways. It gives up on a loop without tags.
"""

from __future__ import annotations

from array import array

from morphkit.lookup.found import Found
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.memory import Memory
from morphkit.lookup.runner import Runner
from morphkit.lookup.tables import Tables
from morphkit.lookup.texts import Text
from morphkit.lookup.trie import Trie


class Generator(Memory):
    def __init__(self, tables: Tables, inventory: Inventory, runner: Runner, found: Found) -> None:
        self._inventory, self._runner, self._found = inventory, runner, found
        self._phonology, self._is_all_listed = (
            tables.outline.phonology,
            tables.outline.is_all_listed,
        )
        self._items, self._pending = Text(), Text()
        self._may_follow = self.zeros("may follow", 256)  # characters that share a place cost time
        self._may_follow[10] = 1
        for number, case in enumerate(tables.outline.cases):
            first = self._inventory.tags.points[self._inventory.tags.starts[2 * number + 1]]
            for place in range(256) if case.target < 0 and not case.after else [first & 255]:
                self._may_follow[place] = 1

    def _wait(self, cell: int, left: int, right: int, guessed: int) -> int:
        """Note a way on. The caller adds its item: a case, or the first three numbers of a stem."""
        self._pending.reserve(8)
        points, top = self._pending.points, self._pending.size
        points[top], points[top + 1], points[top + 2] = cell, left, right
        points[top + 3], points[top + 4] = guessed, self._items.size
        self._pending.size += 8
        return top + 5

    def generate(self, text: array[int], start: int, end: int) -> int:
        """text[end] is a line feed."""
        inventory, pending, items, runner = (
            self._inventory,
            self._pending,
            self._items,
            self._runner,
        )
        pending.size = items.size = 0
        for left in range(start, end if inventory.has_before else start):
            if text[left] == 43:  # after a +, the lemma may start
                self._stems(0, text, left + 1, left + 1, end, 0)
        self._stems(0, text, start, start, end, 0)
        while pending.size and runner.patience >= 0:
            runner.patience -= 4
            pending.size -= 8
            top = pending.size
            cell, left, right = (
                pending.points[top],
                pending.points[top + 1],
                pending.points[top + 2],
            )
            guessed, items.size = pending.points[top + 3], pending.points[top + 4]
            if pending.points[top + 5] < 0:
                items.add(pending.points, top + 5, top + 8)
                items.mark(right)
            else:
                items.mark(pending.points[top + 5])
            if inventory.cells[cell] and left == start and right == end:
                self._run(text, guessed)
            if inventory.cells[cell + 1] >= inventory.cases:
                self._stems(cell, text, left, right, end, guessed)
            else:
                self._cases(cell, text, start, left, right, guessed)
        return 0

    def _cases(
        self, cell: int, text: array[int], start: int, left: int, right: int, guessed: int
    ) -> int:
        cells, starts = self._inventory.cells, self._inventory.tags.starts
        tags, lowest = self._inventory.tags.points, cells[cell + 1]
        count = min(cells[cell + 2], self._inventory.cells_size - cell - 3)
        for case in range(max(lowest, 0), min(lowest + count, self._inventory.cases)):
            target = cells[cell + 3 + case - lowest]
            if target < 0:
                continue
            index, after = starts[2 * case + 1], right
            while tags[index] != 10 and tags[index] == text[after]:
                index, after = index + 1, after + 1
            if tags[index] != 10:
                continue
            index, before = starts[2 * case + 1] - 1, left
            while (
                index > starts[2 * case] and before > start and tags[index - 1] == text[before - 1]
            ):
                index, before = index - 1, before - 1
            if index == starts[2 * case]:
                item = self._wait(target, before, after, guessed)
                self._pending.points[item] = case
        return 0

    def _stems(
        self, cell: int, text: array[int], left: int, right: int, end: int, guessed: int
    ) -> int:
        self._lemmas(self._inventory.by_lemma, cell, text, left, right, end, guessed)
        if self._inventory.guesses.count:
            self._lemmas(self._inventory.guesses, cell, text, left, right, end, 1)
        return 0

    def _lemmas(
        self, trie: Trie, cell: int, text: array[int], left: int, right: int, end: int, guessed: int
    ) -> int:
        """Each lemma that the text goes on with."""
        inventory, node = self._inventory, 0
        for split in range(right, end + 1):
            entry = trie.nodes[node + 1] if self._may_follow[text[split] & 255] else -1
            last = trie.entries[entry] if entry >= 0 else entry
            while entry < last:
                kind, line = trie.entries[entry + 1], trie.entries[entry + 2]
                target = inventory.following(cell, inventory.cases + inventory.groups[kind])
                if target >= 0 and (
                    line >= 0
                    or not inventory.is_listed(text, right, split, inventory.lexicons[kind])
                ):
                    item = self._wait(target, left, split, guessed)
                    self._pending.points[item] = -1 - kind
                    self._pending.points[item + 1] = -1 if inventory.plain else line
                    self._pending.points[item + 2] = right
                entry += 3
            node = trie.child(node, text[split])
            if node < 0:
                break
        return 0

    def _run(self, text: array[int], guessed: int) -> int:
        runner, found, items = self._runner, self._found, self._items
        runner.skips_opaque = self._is_all_listed and not guessed
        runner.run(items.points, items.size, text, self._phonology)
        for form in range(runner.first, runner.count):
            runner.spell(form, found.texts)
            found.note(items.points, items.size, text)
            found.finish(runner.weights[form], guessed)
        return 0
