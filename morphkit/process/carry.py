"""A note on each symbol, such as its morph, taken through a cascade to one form that it makes.

A word may have very many forms, and only one is asked about. So the steps run forward on lattices,
without notes. From the form, the best input of each step is then found backward, and only these
pairs of words are aligned. It costs about as much as generating the word and analysing it once.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import pynini
from pynini import Fst

from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels, Weighted
from morphkit.process.alignment import Alignment
from morphkit.process.combinators import Derived
from morphkit.process.step import Step
from morphkit.process.walk import Walk

Note = TypeVar("Note")
Noting = Callable[[list[Note]], list[Note]]


@dataclass(frozen=True)
class Noted(Generic[Note]):
    """Some forms, and the way back from each to the one that it was made of."""

    lattice: Fst
    back: Callable[[Labels], tuple[Noted[Note], Labels, Noting[Note]]] | None = None

    @classmethod
    def nothing(cls) -> Noted[Note]:
        return cls(fsts.linear([]))

    def followed_by(self, labels: Sequence[int], notes: list[Note], weight: float) -> Noted[Note]:
        lattice = fsts.concat(self.lattice, fsts.linear(labels, weight)).rmepsilon()
        return Noted(lattice, lambda f: (self, f[: len(f) - len(labels)], lambda old: old + notes))

    def notes(self, form: Labels) -> list[Note]:
        """Those of one of the forms, by the best way to make it."""
        forms, history = self, []
        while forms.back:
            forms, form, noting = forms.back(form)
            history.append(noting)
        notes: list[Note] = []
        for noting in reversed(history):
            notes = noting(notes)
        return notes


def best_of(lattice: Fst) -> Weighted | None:
    return next(iter(lattices.all_strings(pynini.shortestpath(lattice))), None)


def _weight(form: Labels, lattice: Fst) -> float:
    best = best_of(fsts.compose(fsts.linear(form), lattice))
    return best[1] if best else math.inf


def _input_for(output: Labels, step: Step, inputs: Fst) -> Labels:
    if not fsts.has(inputs, pynini.STRING):
        if step.exact:
            inputs = fsts.compose(inputs, step.backward(fsts.linear(output)))
        else:
            return min(
                lattices.sample(inputs),
                key=lambda each: _weight(output, step.forward(fsts.linear(*each))),
            )[0]
    best = best_of(inputs)
    assert best is not None
    return best[0]


class Carry(Walk[Noted[Note]]):
    def __init__(self, pass_on: Callable[[Step, Alignment, list[Note]], list[Note]]) -> None:
        """`pass_on` gives the notes of a step's output from those of its input."""
        self._pass_on = pass_on

    def through(self, step: Step, forms: Noted[Note]) -> Noted[Note]:
        return forms if forms.lattice.start() < 0 else step.walked(self, forms)

    def first(self, step: Derived, forms: Noted[Note]) -> Noted[Note]:
        if fsts.has(forms.lattice, pynini.STRING):  # then no domain need be built
            tries = (self.through(child, forms) for child in step.children)
            return next((way for way in tries if not fsts.is_empty(way.lattice)), Noted(Fst()))
        return self.through(step.body, forms)

    def trial(self, step: Step, forms: Noted[Note]) -> Noted[Note]:
        ways, words = [], lattices.sample(forms.lattice)
        for child in step.children:
            ways.append(self.through(child, Noted(lattices.lattice_of(words), forms.back)))
            words = [w for w in words if fsts.is_empty(child.forward(fsts.linear(w[0])))]
        return self.merged(ways)

    def derived(self, step: Derived, forms: Noted[Note]) -> Noted[Note]:
        return self.through(step.body, forms) if step.children else self.opaque(step, forms)

    def opaque(self, step: Step, forms: Noted[Note]) -> Noted[Note]:
        def back(output: Labels) -> tuple[Noted[Note], Labels, Noting[Note]]:
            word = _input_for(output, step, forms.lattice)
            return forms, word, lambda old: self._pass_on(step, step.aligned(word, output), old)

        return Noted(step.forward(forms.lattice), back)

    def merged(self, ways: list[Noted[Note]]) -> Noted[Note]:
        ways = [way for way in ways if not fsts.is_empty(way.lattice)]
        if len(ways) < 2:
            return ways[0] if ways else Noted(Fst())

        def back(form: Labels) -> tuple[Noted[Note], Labels, Noting[Note]]:
            return min(ways, key=lambda way: _weight(form, way.lattice)), form, list

        return Noted(fsts.optimized(fsts.union(way.lattice for way in ways)), back)
