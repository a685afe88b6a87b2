"""A one-level grammar as a process."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import blame
from morphkit.core.results import check_limit
from morphkit.core.symbols import nfc
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels
from morphkit.onelevel.structures import Structure, structures_of
from morphkit.onelevel.wordform import Wordform
from morphkit.process.step import Process

_SHOWN = 6
"""The most structures in a line of a trace."""


class OneLevel(Process):
    """A `one_level` process, as `Grammar.process` gives it. It takes a stem to its words."""

    _exact = False

    def __init__(self, wordform: Wordform, name: str) -> None:
        super().__init__(wordform.system.notation.alphabet, name)
        self._wordform = wordform

    def structures(self, stem: str, *, limit: int | None = None) -> list[Structure]:
        """The words for a stem with their skips, repeats, syllables and stress.

        The shortest paths come first, and at most `limit` (by default 100) of them.
        """
        size = check_limit(limit)
        limits.check("word_length", len(stem), "the word")
        with blame(self._where, self.name):
            return list(islice(self._structures(self._alphabet.read(nfc(stem))), size))

    def _structures(self, stem: Iterable[int]) -> Iterator[Structure]:
        system = self._wordform.system
        words = self._wordform.words(tuple(stem))
        return structures_of(system.space, words, system.declaration.costs)

    def _forward(self, lattice: Fst) -> Fst:
        with blame(self._where, self.name):
            found = [self._spelled(*stem) for stem in lattices.sample(lattice)]
        return found[0] if len(found) == 1 else fsts.union(found).rmepsilon()

    def _spelled(self, stem: Labels, weight: float) -> Fst:
        words, segments_in = self._wordform.words(stem), self._wordform.system.space.segments_in
        fst = Fst()
        if not words.arcs:
            return fst
        fst.add_states(len(words.arcs))
        for state, row in enumerate(words.arcs):
            for symbols, _, target in row:
                for label in segments_in(symbols) or (0,):
                    fsts.add_arc(fst, state, label, label, 0, target)
        for state in words.finals:
            fst.set_final(state, weight or None)
        return fst.set_start(0).rmepsilon()

    def _backward(self, lattice: Fst) -> Fst:
        if not fsts.has(lattice, pynini.NO_EPSILONS):
            lattice = lattice.copy().rmepsilon()
        with blame(self._where, self.name):
            return self._wordform.unwinder.stems(lattice)

    def _why_not(self, labels: Labels) -> str:
        return self._wordform.why_not(labels)

    def _details(self, lattice: Fst) -> list[tuple[str, tuple[str, ...]]]:
        stems = islice(lattices.shortest_strings(lattice), _SHOWN)
        found = [each for stem, _ in stems for each in islice(self._structures(stem), _SHOWN + 1)]
        lines = {"path": map(str, found), "syllables": (each.syllables for each in found)}
        distinct = {title: [*filter(None, dict.fromkeys(forms))] for title, forms in lines.items()}
        return [
            (title, (*forms[:_SHOWN], *["…"] * (len(forms) > _SHOWN)))
            for title, forms in distinct.items()
            if forms
        ]
