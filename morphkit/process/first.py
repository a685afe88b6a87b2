"""The first of several processes that applies."""

from __future__ import annotations

from collections.abc import Sequence

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels, Weighted
from morphkit.process.combinators import Chain, Choice, Derived, Regular
from morphkit.process.step import Process


class First(Derived):
    """Each option, limited to the words that lie outside the domains of those before it."""

    def __init__(self, options: Sequence[Process], alphabet: Alphabet, name: str) -> None:
        super().__init__(alphabet, name)
        self.options = options

    def _expand(self) -> Process:
        alphabet, name = self._alphabet, self.name
        if not all(option._exact for option in self.options[:-1]):
            return _FirstByTrial(self.options, alphabet, name)
        remaining = fsts.any_string(alphabet.labels)
        limited = []
        for index, option in enumerate(self.options):
            if index:
                remaining = fsts.minimal(
                    fsts.difference(remaining, self.options[index - 1]._domain)
                )
            limited.append(Chain([Regular(remaining, alphabet, name), option], alphabet, name))
        return Choice(limited, alphabet, name)


class _FirstByTrial(Choice):
    """For options whose domains are not regular."""

    def __init__(self, options: Sequence[Process], alphabet: Alphabet, name: str) -> None:
        super().__init__(options, alphabet, name)
        self._exact = False

    def _forward(self, lattice: Fst) -> Fst:
        return lattices.map_strings(lattice, self._first_outputs)

    def _first_outputs(self, word: Labels) -> list[Weighted]:
        outputs = (lattices.sample(option._forward(fsts.linear(word))) for option in self._members)
        return next(filter(None, outputs), [])
