"""The one walk over a tree of steps.

Tracing, exporting, tabulating, bounding and glossing all take something through a cascade: a
lattice, a transducer under construction, symbols with their owners. Each is a `Walk` that says
what to do at the leaves. `Step.walked` picks the method, so a walk seldom asks for the kind.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from morphkit.process.combinators import Chain, Derived
    from morphkit.process.copy.replay import Replay
    from morphkit.process.step import Step

Forms = TypeVar("Forms")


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
