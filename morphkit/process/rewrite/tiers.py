"""A rule on a tier: it sees some symbols, and the others pass by as if they were not there.

This is the projection of Heinz, Rawal and Tanner (2011). The rule's machine is built for the tier
alone, and then lets the other symbols pass wherever it is about to read. On a tier of marks, a
bearer without one is given a placeholder for as long as the rule runs, so that a mark can spread to
it. The machine is at most six times as large, and four times that with placeholders.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.core.notation.riding import BARE, DOTTED_CIRCLE, Riding
from morphkit.core.patterns import (
    Replacement,
    Symbols,
    items_of,
    nodes_of,
    one_symbol,
    symbols,
)
from morphkit.core.symbols import EDGE, FIRST_HIDDEN, symbol_of
from morphkit.fst import fsts

# What has just happened, which says whether the rule may write and what becomes of a mark.
_FREE = 0
_PASSED = 1  # a symbol that the rule does not see: it must read before it writes again
_BEARING = 2  # a bearer was written for one that was read, and its marks come next
_MARKED = 3  # more was written after that, so those marks must be over
_GONE = 4  # a bearer was read, and none has been written for it yet
_LOSING = 5  # none was, and its marks are being dropped


def names_bare(replacement: Replacement, alphabet: Alphabet) -> bool:
    nodes = (node for pattern in replacement.patterns for node in nodes_of(pattern))
    named = any(isinstance(node, Symbols) and BARE in node.labels for node in nodes)
    return named and DOTTED_CIRCLE not in alphabet


class Projection:
    """Raises `MorphkitError` for a replacement that could not work on this tier."""

    def __init__(
        self, tier: Sequence[int], replacements: Sequence[Replacement], alphabet: Alphabet
    ) -> None:
        self._alphabet, self._riding = alphabet, Riding(alphabet)
        self._own = [each for each in self._riding.tiers if not each[0].isdisjoint(tier)]
        self.replacements = [
            each if items_of(each.target) else replace(each, target=self._bare(each))
            for each in replacements
        ]
        self.fills = any(names_bare(each, alphabet) for each in self.replacements)
        if self.fills:
            self._bare(replacements[0])
        self.labels = [*tier, *[BARE] * self.fills]
        """What the rule sees."""
        for each in self.replacements:
            for item in (
                i for side in (each.target, each.left, each.right) for i in items_of(side)
            ):
                if (found := one_symbol(item)) and {*self.labels, EDGE}.isdisjoint(found):
                    raise MorphkitError(
                        f"'{symbol_of(found[0])}' is not on the tier, so the rule cannot see it",
                        where_of(each.text),
                        "Take it out of the rule, or add it to 'tier' with |.",
                    )

    def _bare(self, replacement: Replacement) -> Symbols:
        if len(self._own) != 1:
            raise MorphkitError(
                f"'{replacement.text}' does not say where in the word it writes",
                where_of(replacement.text),
                f"On a tier, 0 and {DOTTED_CIRCLE} before the arrow are a bearer without a mark, "
                "so 'tier' must name one tier of 'marks'. To insert after a, write a -> a b.",
            )
        return symbols([BARE])

    def in_words(self, machine: Fst) -> Fst:
        """A machine for the tier as one for whole words."""
        passing = self.passing(machine)
        return fsts.optimized(fsts.compose(self.filling(), passing) if self.fills else passing)

    def passing(self, machine: Fst) -> Fst:
        """The same for words that `filling` has been through.

        The marks of a bearer go to the first one that is written in its place, or are lost.
        """
        graph = fsts.graph_of(machine)
        unseen = [label for label in self._alphabet.labels if label not in self.labels]
        marks, bearers = self._riding.marks, self._riding.bearers

        def arcs(here: tuple[int, int]) -> fsts.Arcs[tuple[int, int]]:
            state, phase = here
            for label in unseen:
                if label not in marks:
                    yield label, label, 0, (state, _PASSED)
                elif phase in (_GONE, _LOSING):
                    yield label, 0, 0, (state, _LOSING)
                elif phase != _MARKED:
                    yield label, label, 0, (state, _BEARING if phase == _BEARING else _PASSED)
            for reads, writes, weight, target in graph.arcs[state]:
                if reads >= FIRST_HIDDEN:
                    after = phase
                elif reads in bearers or (phase == _GONE and not reads):
                    after = _BEARING if writes in bearers else _GONE
                elif reads:
                    after = _FREE
                elif phase in (_PASSED, _LOSING):
                    continue
                else:
                    after = _FREE if phase == _FREE else _MARKED
                yield (
                    reads,
                    0 if self.fills and writes == BARE else writes,
                    weight,
                    (target, after),
                )

        start = graph.start, _FREE
        return fsts.explore(start, arcs, lambda here: graph.finals.get(here[0]))

    def filling(self) -> Fst:
        """Writes BARE after each bearer that has no mark of the tier."""
        (marks, bearers, _), riders = self._own[0], self._riding.marks
        free, filling, filled, marked = range(4)

        def arcs(state: int) -> Iterator[tuple[int, int, float, int]]:
            if state == filling:
                yield 0, BARE, 0, filled
                return
            for label in self._alphabet.labels:
                if label in marks:
                    targets = [free] * (state != filled)
                elif label in riders:
                    targets = [state]
                else:
                    targets = [filling, marked] if label in bearers else [free]
                    targets *= state != marked
                yield from ((label, label, 0, target) for target in targets)

        return fsts.explore(free, arcs, lambda state: 0 if state in (free, filled) else None)
