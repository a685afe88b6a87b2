"""The stems and cases of a grammar, and derivations made of them. Compiled with inventory.pxd.

A derivation is a row of numbers. A case is its number. A stem is four: -1 less its kind; its line
among the stems, or below 0 if it is its own lemma; and for that event where it starts and ends in
the text that it was found in.
"""

from __future__ import annotations

from array import array

from morphkit.core.symbols import nfd
from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Tables
from morphkit.lookup.texts import Lines, Text, lines_of
from morphkit.lookup.trie import Trie, as_trie


class Inventory(Memory):
    def __init__(self, tables: Tables, analysing: bool) -> None:
        stems, outline = tables.stems, tables.outline
        form = nfd if outline.composing else str
        self.cases = len(outline.cases)
        self.tags = lines_of([form(side) for case in outline.cases for side in case[:2]])
        self.has_before = any([case.before for case in outline.cases])  # noqa: C419
        self.cells, self.cells_size = self.ints("cells", tables.cells), len(tables.cells)
        self.lexicons = self.ints("lexicons", stems.lexicons)
        self.groups = self.ints("groups", stems.groups)
        self.weights = self.doubles("weights", stems.weights)
        self.guesses = as_trie(outline.guesses)
        self.plain = not stems.lemmas
        self.stems = self.lemmas = Lines(stems.texts)
        # With one kind too, one entry stands for all, and spares misses of the processor's cache.
        alike = self.plain and stems.kinds[:1] * len(stems.kinds) == stems.kinds
        self.by_stem = self.by_lemma = as_trie(outline.guesses._replace(moves=[[]], values=[[]]))
        if analysing or self.plain:
            self.by_stem = self.by_lemma = Trie().fill(self.stems, array("i"), stems.kinds, alike)
        if not self.plain:
            self.lemmas = Lines(stems.lemmas)
            if self.guesses.count or not analysing:
                self.by_lemma = Trie().fill(self.lemmas, stems.by_lemma, stems.kinds, False)

    def following(self, cell: int, label: int) -> int:
        """The state of the cells after a label, or -1."""
        place = label - self.cells[cell + 1]
        if 0 <= place < self.cells[cell + 2] and cell + 3 + place < self.cells_size:
            return self.cells[cell + 3 + place]
        return -1

    def is_listed(self, text: array[int], start: int, end: int, lexicon: int) -> bool:
        """A listed lemma is never guessed in its own lexicon."""
        entry = self.by_lemma.find(text, start, end)
        last = self.by_lemma.entries[entry] if entry >= 0 else entry
        while entry < last and self.lexicons[self.by_lemma.entries[entry + 1]] != lexicon:
            entry += 3
        return entry < last

    def write_lemma(self, items: array[int], item: int, text: array[int], out: Text) -> int:
        if items[item + 1] < 0:
            return out.add(text, items[item + 2], items[item + 3])
        return self.lemmas.copy(items[item + 1], out)

    def write_analysis(self, items: array[int], size: int, text: array[int], out: Text) -> int:
        starts, end = self.tags.starts, out.size
        item = 0
        while self.has_before and item < size:
            if items[item] >= 0:
                end += starts[2 * items[item] + 1] - starts[2 * items[item]] - 1
            item += 1 if items[item] >= 0 else 4
        out.reserve(end - out.size)
        out.size, item = end, 0
        while item < size:
            line = 2 * items[item]
            if line < 0:
                self.write_lemma(items, item, text, out)
                item += 4
                continue
            if starts[line + 2] - starts[line + 1] > 1:
                out.add(self.tags.points, starts[line + 1], starts[line + 2] - 1)
            for index in range(starts[line + 1] - 2, starts[line] - 1, -1):
                end -= 1
                out.points[end] = self.tags.points[index]
            item += 1
        return 0
