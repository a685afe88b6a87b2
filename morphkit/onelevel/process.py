"""A one-level grammar as a process."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import LimitError, MorphkitError, blame
from morphkit.core.results import check_limit
from morphkit.core.symbols import nfc
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels
from morphkit.onelevel.guided_walks import guided_fst, guided_machines
from morphkit.onelevel.listed_walks import count_rows, listed_fst, listed_table
from morphkit.onelevel.origins import alignment_of
from morphkit.onelevel.structures import Structure, structures_of
from morphkit.onelevel.walker import Walker
from morphkit.onelevel.wordform import Wordform
from morphkit.process.alignment import Alignment
from morphkit.process.combinators import Regular
from morphkit.process.public import Process
from morphkit.process.step import NotOneWayError, Step
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.one_way import within_states

_SHOWN = 6
"""The most structures in a line of a trace."""
_WORTH_BUILDING = 5_000
"""The limit on states for its FST."""


class OneLevelStep(Step):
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

    @cached_property
    def _walker(self) -> Walker | None:
        """None if no stem has a word."""
        system, constraint = self.wordform.system, self.wordform.constraint
        return Walker(system, constraint) if constraint.arcs and system.bases.outline.arcs else None

    @cached_property
    def as_machines(self) -> Step:
        """The same relation by finite machines. Raises `MorphkitError` if none are found."""
        walker, alphabet = self._walker, self.alphabet
        if walker is None or walker.only_writes:
            return Regular(walker.fst() if walker else Fst(), alphabet, self.name)
        if count_rows(walker) is None:
            return guided_machines(walker, alphabet, self.name)
        return TwoWayStep(listed_table(walker, alphabet.symbols), self.name, alphabet.classes)

    def build_fst(self) -> Fst:
        """The lookup asks every step for this, so one that would be large is refused early."""
        try:
            with within_states(_WORTH_BUILDING):
                machines = self.as_machines
                if isinstance(machines, TwoWayStep) and self._walker:
                    return listed_fst(self._walker)
                return guided_fst(machines) if machines.parts else machines.fst
        except LimitError:
            cause = f"the one-way transducer of '{self.name}', if it has one, would be large"
        except MorphkitError as error:
            cause = f"'{self.name}' compiles to no one-way transducer: {error.cause}"
        raise NotOneWayError(cause, self.where)

    @property
    def fst_if_any(self) -> Fst | None:
        return self._fst_or_none

    @cached_property
    def _fst_or_none(self) -> Fst | None:
        """A refusal is remembered too."""
        return super().fst_if_any

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        return alignment_of(self.wordform, word, output)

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
