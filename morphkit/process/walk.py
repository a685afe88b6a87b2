"""The one walk over a tree of steps.

Tracing, exporting, tabulating, bounding and glossing all take something through a cascade: a
lattice, a transducer under construction, symbols with their owners. Each is a `Walk` that says
what to do at the leaves. `Step.walked` picks the method, so no walk asks what kind a step is.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Generic, TypeVar

from morphkit.core import limits

if TYPE_CHECKING:
    from morphkit.process.combinators import Chain, Derived
    from morphkit.process.copy.replay import Replay
    from morphkit.process.step import Step

Forms = TypeVar("Forms")
Note = TypeVar("Note")


class Walk(Generic[Forms]):
    """By default it goes down to FSTs, replays and steps that can only be run."""

    def through(self, step: Step, forms: Forms) -> Forms:
        return step.walked(self, forms)

    def in_order(self, steps: Iterable[Step], forms: Forms) -> Forms:
        for step in steps:
            forms = self.through(step, forms)
        return forms

    def sequence(self, step: Chain, forms: Forms) -> Forms:
        return self.in_order(step.children, forms)

    def choice(self, step: Step, forms: Forms) -> Forms:
        """Every one of the children that applies."""
        return self.merged([self.through(child, forms) for child in step.children])

    def first(self, step: Derived, forms: Forms) -> Forms:
        """The first of the children that applies."""
        return self.derived(step, forms)

    def trial(self, step: Step, forms: Forms) -> Forms:
        """What a `first` comes down to if its children can only be tried on each word."""
        return self.opaque(step, forms)

    def derived(self, step: Derived, forms: Forms) -> Forms:
        return self.through(step.body, forms)

    def transducer(self, step: Step, forms: Forms) -> Forms:
        """A step whose `fst` is at hand."""
        return self.opaque(step, forms)

    def replay(self, step: Replay, forms: Forms) -> Forms:
        return self.opaque(step, forms)

    def opaque(self, step: Step, forms: Forms) -> Forms:
        """A step that can only be run."""
        raise NotImplementedError

    def merged(self, ways: list[Forms]) -> Forms:
        raise NotImplementedError


Noted = dict[tuple[str, ...], Sequence[Note]]
"""Forms, each with a note on every symbol."""


class Carry(Walk[Noted[Note]]):
    """Takes a note on each symbol, such as its morph or its place, to the symbols made from it."""

    def __init__(self, left: Note, right: Note) -> None:
        """These two are the notes of what is added at the edges."""
        self._left, self._right = left, right

    def through(self, step: Step, forms: Noted[Note]) -> Noted[Note]:
        forms = step.as_written.walked(self, forms)
        limits.check("results", len(forms), "the number of results")
        return forms

    def first(self, step: Derived, forms: Noted[Note]) -> Noted[Note]:
        tries = ((self.through(c, dict([each])) for c in step.children) for each in forms.items())
        return self.merged([next(filter(None, ways), {}) for ways in tries])

    def derived(self, step: Derived, forms: Noted[Note]) -> Noted[Note]:
        return self.opaque(step, forms)

    def opaque(self, step: Step, forms: Noted[Note]) -> Noted[Note]:
        made: Noted[Note] = {}
        for form in forms.items():
            symbols, notes = _respelled(*form, step)
            if alignment := step.aligned(symbols):
                sources = [self._left, *notes, self._right]
                made[tuple(alignment.symbols)] = [sources[place] for place in alignment.origins]
        return made

    def merged(self, ways: list[Noted[Note]]) -> Noted[Note]:
        return {form: notes for way in ways for form, notes in way.items()}


def _respelled(
    symbols: Sequence[str], notes: Sequence[Note], step: Step
) -> tuple[Sequence[str], Sequence[Note]]:
    """A machine from a file may divide the same text into other symbols."""
    text = "".join(symbols)
    if all(symbol in step.inputs for symbol in symbols) or not step.inputs.can_read(text):
        return symbols, notes
    by_character = [note for symbol, note in zip(symbols, notes, strict=True) for _ in symbol]
    symbols, kept, start = step.inputs.split(text), [], 0
    for symbol in symbols:
        kept.append(by_character[min(start, len(by_character) - 1)])
        start += len(symbol)
    return symbols, kept
