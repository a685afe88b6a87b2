"""A one-level grammar as a process."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import blame
from morphkit.core.results import check_limit
from morphkit.core.symbols import nfc
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels
from morphkit.onelevel.structures import Structure, structures_of
from morphkit.onelevel.wordform import Wordform
from morphkit.process.public import Process
from morphkit.process.step import Step

_SHOWN = 6
"""The most structures in a line of a trace."""


class OneLevelStep(Step):
    without_origins = "Draw the base of a stem with --base STEM; 'morphkit trace' shows its path."
    exact = False

    def __init__(self, wordform: Wordform, name: str) -> None:
        super().__init__(wordform.system.notation.alphabet, name)
        self.wordform = wordform

    def structures(self, stem: Iterable[int]) -> Iterator[Structure]:
        system = self.wordform.system
        words = self.wordform.words(tuple(stem))
        return structures_of(system.space, words, system.declaration.costs)

    def forward(self, lattice: Fst) -> Fst:
        with blame(self.where, self.name):
            found = [self._spelled(*stem) for stem in lattices.sample(lattice)]
        return found[0] if len(found) == 1 else fsts.union(found).rmepsilon()

    def _spelled(self, stem: Labels, weight: float) -> Fst:
        words, segments_in = self.wordform.words(stem), self.wordform.system.space.segments_in
        arcs = (
            (state, label, target)
            for state, row in enumerate(words.arcs)
            for symbols, _, target in row
            for label in segments_in(symbols) or (0,)
        )
        fst = fsts.acceptor_of(len(words.arcs), arcs, ())
        for state in words.finals:
            fst.set_final(state, weight or None)
        return fst.rmepsilon()

    def backward(self, lattice: Fst) -> Fst:
        if not fsts.has(lattice, pynini.NO_EPSILONS):
            lattice = lattice.copy().rmepsilon()
        with blame(self.where, self.name):
            return self.wordform.unwinder.stems(lattice)

    def why_not(self, labels: Labels) -> str:
        return self.wordform.why_not(labels)

    def details(self, lattice: Fst) -> list[tuple[str, tuple[str, ...]]]:
        stems = islice(lattices.shortest_strings(lattice), _SHOWN)
        found = [each for stem, _ in stems for each in islice(self.structures(stem), _SHOWN + 1)]
        lines = {"path": map(str, found), "syllables": (each.syllables for each in found)}
        distinct = {title: [*filter(None, dict.fromkeys(forms))] for title, forms in lines.items()}
        return [
            (title, (*forms[:_SHOWN], *["…"] * (len(forms) > _SHOWN)))
            for title, forms in distinct.items()
            if forms
        ]


@explains_arguments
class OneLevel(Process, step=OneLevelStep):
    """A `one_level` process, as `Grammar.process` gives it. It takes a stem to its words."""

    _step: OneLevelStep

    def structures(self, stem: str, *, limit: int | None = None) -> list[Structure]:
        """The words for a stem with their skips, repeats, syllables and stress.

        The shortest paths come first, and at most `limit` (by default 100) of them.
        """
        step, size = self._step, check_limit(limit)
        limits.check("word_length", len(stem), "the word")
        with blame(step.where, step.name):
            return list(islice(step.structures(step.alphabet.read(nfc(stem))), size))
