"""Buffered machines as steps of a cascade: filters on words, and transducers."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import pynini
from pynini import Fst

from morphkit.buffered.languages import Language
from morphkit.buffered.marked import words_side
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels, Weighted
from morphkit.fst.marks import HOLE
from morphkit.process.combinators import Chain, Derived, Regular
from morphkit.process.copy.replay import Replay, Unreplay
from morphkit.process.copy.spans import Buffered
from morphkit.process.public import Process
from morphkit.process.step import NotOneWayError, Step

if TYPE_CHECKING:
    from morphkit.buffered.machine import BufferedMachine

_LISTED_BASES = 5_000
"""Up to this many different bases, a filter runs as one FST."""


class Filter(Derived):
    """Lets through the words of a machine, or with `forbid` all others. Weights play no part."""

    guarded: Fst | None = None
    """If it names places: its marked machine with their guards, and with the word's edge."""

    def __init__(self, language: Language, forbid: bool, name: str) -> None:
        super().__init__(language.closed.alphabet, name)
        self.language, self.forbid = language, forbid

    @property
    def machine(self) -> BufferedMachine:
        from morphkit.buffered.machine import machine_of  # which imports this module

        return machine_of(self.language)

    def over_alphabet(self, alphabet: Alphabet) -> Step:
        if all(map(self.alphabet.can_read, alphabet)):
            return self
        foreign = Alphabet(symbol for symbol in alphabet if not self.alphabet.can_read(symbol))
        return Filter(self.language.over(self.language.alphabet | foreign), self.forbid, self.name)

    def expand(self) -> Step:
        count = self.language.closed.count_bases()
        if count is not None and count <= _LISTED_BASES:
            return Regular(self.fst, self.alphabet, self.name)
        return Tested(self.language.closed, self.forbid, self.name)

    def build_fst(self) -> Fst:
        words = self.language.closed.bounded_acceptor()
        if words is None:
            raise NotOneWayError(
                f"'{self.name}' looks for a copy of any length, so it has no FST",
                fix="Give what is copied a longest length, as in (C? V)^C or (.{1,4})^C.",
            )
        if self.forbid:
            words = fsts.difference(fsts.any_string(self.alphabet.labels), words)
        return fsts.minimal(words)

    def why_not(self, labels: Labels) -> str:
        return f"the form {'matches what is forbidden' if self.forbid else 'does not match'}"


class FilterProcess(Process, step=Filter):
    """A `require` or a `forbid`, as programs see it."""

    _step: Filter

    @property
    def machine(self) -> BufferedMachine:
        """It accepts the words that are required, or forbidden."""
        return self._step.machine


class Tested(Step):
    """Tests word by word. Backward, an infinite set is only cut down to a regular bound."""

    exact = False

    def __init__(self, language: Language, forbid: bool, name: str) -> None:
        super().__init__(language.alphabet, name)
        self.language, self.forbid = language, forbid

    @cached_property
    def _bound(self) -> Fst:
        if self.forbid:
            return fsts.any_string(self.alphabet.labels)
        return fsts.unweighted(fsts.inputs(words_side(self.language.marked))).rmepsilon()

    def copier(self) -> Step:
        """Writes every word of the machine, and no weight."""
        return copier(Language(fsts.unweighted(self.language.marked), self.alphabet), self.name)

    def _passed(self, word: Labels) -> list[Weighted]:
        return [(word, 0.0)] if self.language.matcher.accepts_labels(word) != self.forbid else []

    def forward(self, lattice: Fst) -> Fst:
        return lattices.map_strings(self.backward(lattice), self._passed)

    def backward(self, lattice: Fst) -> Fst:
        return fsts.compose(lattice, self._bound)


def copier(language: Language, name: str = "copy") -> Buffered:
    """w → ww: the cascade's own copy, between the machine's template and its marked form."""
    if len(language.folded.counts) > 1:
        raise MorphkitError(
            "a buffered transducer needs the same number of copies of every base",
            fix="Make one for each number of copies.",
        )
    template = fsts.unweighted(language.buffer_template)
    marking = words_side(template, HOLE)
    return Buffered(marking, language.replay(name), pynini.invert(words_side(language.marked)))


class Uncopier(Derived):
    """ww → w: the same three steps, the other way round."""

    def __init__(self, copy: Buffered) -> None:
        super().__init__(copy.alphabet, "undo the copy")
        self._copy = copy

    def expand(self) -> Step:
        body = self._copy.underlying
        steps = [
            Unreplay(step)
            if isinstance(step, Replay)
            else Regular(pynini.invert(step.fst), self.alphabet, self.name)
            for step in reversed(body.parts or [body])
        ]
        return Chain(steps, self.alphabet, self.name)

    def build_fst(self) -> Fst:
        return pynini.invert(self._copy.fst)
