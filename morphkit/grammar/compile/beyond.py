"""The words that may have gone round a loop more often than the analyser is laid out for.

They are left to the lattices, so the set should be small and must miss none. It keeps only what a
word has to hold as a subsequence: two hyphens, say, after two copies. Affixes cannot take that
away, and by Higman's lemma (1952) the sets stop growing under the other steps. Each round composes
each such step with a small acceptor; a set that grows large gives way to all words.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.fst import fsts
from morphkit.grammar.compile.programs import approximation
from morphkit.process.approximation import ImageBound
from morphkit.process.step import Step

_EFFORT = 5_000
"""States."""


class _Bound(ImageBound):
    def opaque(self, step: Step, forms: Fst) -> Fst:
        machine = None if step.children else approximation(step)
        return super().opaque(step, forms) if machine is None else fsts.image(forms, machine)


def after_more_than(uses: int, looping: Sequence[Step], others: Sequence[Step], last: Step) -> Fst:
    """Holds every word for which the `looping` steps were used more often, then the `last` one."""
    labels, bound = last.alphabet.labels, _Bound()

    def holding(sets: list[Fst]) -> Fst:
        within = fsts.compose(fsts.minimal(fsts.union(sets)), fsts.any_string(labels))
        return fsts.minimal(fsts.ignoring(within, labels))

    def closed(forms: Fst) -> Fst:
        while True:
            more = holding([forms, *(bound.through(step, forms) for step in [*looping, *others])])
            if fsts.is_empty(fsts.difference(more, forms)):
                return forms
            forms = more

    with suppress(LimitError), limits.limits(max_states=_EFFORT):
        forms = fsts.any_string(labels)
        for _ in range(uses + 1):
            forms = closed(holding([bound.through(step, forms) for step in looping]))
        return holding([bound.through(last, forms)])
    return fsts.any_string(labels)
