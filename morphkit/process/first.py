"""The first of several processes that applies.

This is priority union (Karttunen 1998): an option takes what the domains before it leave over. It
costs one complement for each option. Where a domain is not regular, the options are tried in turn
on each word.
"""

from __future__ import annotations

from collections.abc import Sequence

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels, Weighted
from morphkit.process.combinators import Chain, Choice, Derived, Regular
from morphkit.process.step import Step
from morphkit.process.walk import Forms, Walk


class First(Derived):
    """Each option, limited to the words that lie outside the domains of those before it."""

    def __init__(self, options: Sequence[Step], alphabet: Alphabet, name: str) -> None:
        super().__init__(alphabet, name)
        self.children = tuple(options)

    def walked(self, walk: Walk[Forms], forms: Forms) -> Forms:
        return walk.first(self, forms)

    def expand(self) -> Step:
        alphabet, name = self.alphabet, self.name
        if not all(option.exact for option in self.children[:-1]):
            return _FirstByTrial(self.children, alphabet, name)
        remaining = fsts.any_string(alphabet.labels)
        limited = []
        for index, option in enumerate(self.children):
            if index:
                taken = self._taken_by(self.children[index - 1])
                remaining = fsts.minimal(fsts.difference(remaining, taken))
            limited.append(Chain([Regular(remaining, alphabet, name), option], alphabet, name))
        return Choice(limited, alphabet, name)

    def _taken_by(self, option: Step) -> Fst:
        return option.domain


class _FirstByTrial(Choice):
    """For options whose domains are not regular."""

    def __init__(self, options: Sequence[Step], alphabet: Alphabet, name: str) -> None:
        super().__init__(options, alphabet, name)
        self.exact = False

    def walked(self, walk: Walk[Forms], forms: Forms) -> Forms:
        return walk.trial(self, forms)

    def forward(self, lattice: Fst) -> Fst:
        return lattices.map_strings(lattice, self._first_outputs)

    def _first_outputs(self, word: Labels) -> list[Weighted]:
        outputs = (lattices.sample(option.forward(fsts.linear(word))) for option in self.children)
        return next(filter(None, outputs), [])
