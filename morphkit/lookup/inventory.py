"""The stems and cases of a grammar, and derivations made of them. Compiled with inventory.pxd."""

from __future__ import annotations

from array import array

from morphkit.core.symbols import nfd
from morphkit.lookup import records, tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.structures import Records
from morphkit.lookup.tables import Acceptor, Tables
from morphkit.lookup.texts import Lines, Text, lines_of
from morphkit.lookup.trie import TrieMaker, as_trie


class Inventory(Memory):
    """`lexicons`, `groups` and `weights` have a number for each kind of stem. `befores` and
    `afters` have a line for each case: its tags on that side of the lemma."""

    def __init__(self, made: Tables, analysing: bool) -> None:
        stems, outline = made.stems, made.outline
        form = nfd if outline.composing else str
        self.cases = len(outline.cases)
        self.befores = lines_of([form(case.before) for case in outline.cases])
        self.afters = lines_of([form(case.after) for case in outline.cases])
        self.has_before = self.befores.starts[self.cases] > self.cases
        self.cells = records.cells_in(self, "cells", made.cells.states)
        self.targets = self.ints("targets", made.cells.targets)
        self.lexicons = self.ints("lexicons", stems.lexicons)
        self.groups = self.ints("groups", stems.groups)
        self.weights = self.doubles("weights", stems.weights)
        self.guesses = as_trie(outline.guesses, stems.lexicons)
        self.plain = not stems.lemmas
        self.stems = Lines(stems.texts)
        self.lemmas = self.stems if self.plain else Lines(stems.lemmas)
        self.by_stem = self.by_lemma = as_trie(Acceptor([[]], [[]]))
        if analysing or self.plain:
            maker = TrieMaker(self.stems.count, stems.lexicons, self.lemmas)
            self.by_stem = self.by_lemma = maker.of_lines(self.stems, array("i"), stems.kinds)
        if not self.plain and (self.guesses.count or not analysing):
            maker = TrieMaker(self.stems.count, stems.lexicons, self.stems)
            self.by_lemma = maker.of_lines(self.lemmas, stems.by_lemma, stems.kinds)

    def following(self, cell: int, label: int) -> int:
        """The state of the cells after a label, or -1."""
        state = self.cells + cell
        place = label - state.lowest
        return self.targets[state.first + place] if 0 <= place < state.count else -1

    def after_stem(self, cell: int, kind: int) -> int:
        """The state of the cells after a stem of this kind, or -1."""
        return self.following(cell, self.cases + self.groups[kind])

    def is_listed(self, text: array[int], start: int, end: int, lexicon: int) -> bool:
        """A listed lemma is never guessed in its own lexicon."""
        entry = self.by_lemma.find(text, start, end)
        last = self.by_lemma.end_of(entry)
        while entry < last and self.lexicons[self.by_lemma.entries[entry].value] != lexicon:
            entry += 1
        return entry < last

    def write_lemma(self, stem: records.Item, text: array[int], out: Text) -> int:
        if stem.line < 0:
            return out.add(text, stem.start, stem.end)
        return self.lemmas.copy(stem.line, out)

    def write_analysis(
        self, items: Records[records.Item], count: int, text: array[int], out: Text
    ) -> int:
        for index in range(count - 1 if self.has_before else -1, -1, -1):
            if items[index].case != tables.A_STEM:
                self.befores.copy(items[index].case, out)
        for index in range(count):
            case = items[index].case
            if case == tables.A_STEM:
                self.write_lemma(items + index, text, out)
            else:
                self.afters.copy(case, out)
        return 0
