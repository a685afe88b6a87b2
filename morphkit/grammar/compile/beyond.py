"""Sets that hold every word which the analyser's machine lacks.

Such words go to the search, which is slower, so a set should be small and must miss none. It is a
deterministic acceptor that every word runs through. Where a close set would be too dear to build,
a wider one is taken, and at last that of all words.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import cache

from pynini import Fst

from morphkit.core import graphs
from morphkit.fst import fsts
from morphkit.fst.columns import columns_of
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, OPEN
from morphkit.grammar.compile.analyser import Edge
from morphkit.grammar.compile.budget import TooLargeError, at_most
from morphkit.grammar.compile.programs import approximation, fused, own_fst
from morphkit.grammar.model.assembly import Assembly, Laying
from morphkit.grammar.model.cells import Routes
from morphkit.process.affixation import Affixation
from morphkit.process.approximation import ImageBound
from morphkit.process.combinators import Chain
from morphkit.process.copy.replay import Replay
from morphkit.process.step import Step

_EFFORT, _MOST_STATES = 12_000, 2_500
"""The states of a set while it is built, and at the end."""


class _Bound(ImageBound):
    def sequence(self, step: Chain, forms: Fst) -> Fst:
        return self.in_order(fused(step), forms)

    def opaque(self, step: Step, forms: Fst) -> Fst:
        machine = None if step.children else approximation(step)
        if machine is None:
            return super().opaque(step, forms)
        return fsts.minimal(fsts.image(forms, machine))


class _CloseBound(_Bound):
    """Also knows that a copy begins as its original does. Without a joining mark, nothing else
    tells a doubled word from any other."""

    def replay(self, step: Replay, forms: Fst) -> Fst:
        bound = super().replay(step, forms)
        labels = sorted(fsts.labels_of(bound))
        Place = tuple[int, int, bool]  # spans begun, their first symbol, whether that is due

        def arcs(here: Place) -> fsts.Arcs[Place]:
            spans, first, is_due = here
            for label in labels:
                if not is_due or label in step.skipped:
                    is_opening = label in (OPEN, COPY_OPEN)
                    yield label, label, 0, (spans + 1, first, True) if is_opening else here
                    continue
                symbol = CLOSE if label == COPY_CLOSE else label
                if spans == 1 or symbol == first:
                    yield label, label, 0, (spans, symbol, False) if spans <= step.times else start

        start: Place = 0, 0, False
        return fsts.minimal(fsts.compose(bound, fsts.explore(start, arcs, lambda _: 0)))


class _Outline(Assembly[Edge, Fst]):
    """Assembles sets of forms. The two sides of a word choose their affixes apart."""

    keeps_to_one_side = False

    def __init__(self, affixation: Affixation, bound: ImageBound) -> None:
        super().__init__(affixation)
        self._bound = bound

    def applied(self, label: Edge, forms: Fst) -> Fst:
        return self.merged([self._bound.through(case.process, forms) for case in label.cases])

    def merged(self, ways: list[Fst]) -> Fst:
        return fsts.minimal(fsts.union(ways))

    def extended(self, seeds: Mapping[int, Fst], lay: Laying) -> Fst:
        return fsts.minimal(fsts.outputs(lay(seeds)))


class Beyond:
    """The words that took some `counted` edges of the routes, and then the `last` step."""

    def __init__(
        self, counted: Collection[Edge], routes: Routes[Edge], affixation: Affixation, last: Chain
    ) -> None:
        self._counted, self._routes = counted, routes
        self._affixation, self._last = affixation, last
        self._anything = fsts.any_string(last.alphabet.labels)
        self.after_more_than = cache(self._after_more_than)

    def _after_more_than(self, uses: int) -> Fst | None:
        """Holds every word that took such edges more often. None if that is too dear."""
        labels = self._last.alphabet.labels
        for bound in (_CloseBound(), _Bound()):
            with suppress(TooLargeError), at_most(_EFFORT):
                words = bound.through(self._last, self._forms(uses, bound))
                is_close = isinstance(bound, _CloseBound) or held_symbols(words, labels)
                if is_close and words.num_states() <= _MOST_STATES:
                    return words
        return None

    def after_any(self) -> Fst:
        """Holds every word that took such an edge."""
        if (words := self.after_more_than(0)) is not None:
            return words
        with suppress(TooLargeError), at_most(_EFFORT):
            return self._holding(self._forms(0, _Bound()))
        return self._anything

    def _forms(self, uses: int, bound: ImageBound) -> Fst:
        """Only the last `uses` + 1 counted edges are followed. They may begin with any form."""
        counted, routes = self._counted, self._routes
        sources = [n for n, arcs in enumerate(routes.arcs) if any(e in counted for e, _ in arcs)]
        nodes = graphs.Numbering(*((source, 0) for source in sources))
        arcs = [
            [
                (edge, nodes[target, taken + (edge in counted)])
                for edge, target in routes.arcs[node]
                if 0 < taken + (edge in counted) <= uses + 1
            ]
            for node, taken in nodes.order
        ]
        finals = {n for (node, taken), n in nodes.items() if node in routes.finals and taken > uses}
        outer, seeds = Routes(arcs, finals), dict.fromkeys(range(len(sources)), self._anything)
        laid = {edge: edge.sides for edge in outer.labels if edge.sides}
        return _Outline(self._affixation, bound).assembled(outer, seeds, laid)

    def _holding(self, forms: Fst) -> Fst:
        """A wide bound that knows only one symbol which every word holds, such as a hyphen."""
        machines = [own_fst(stage) for stage in fused(self._last)]
        for label in held_symbols(forms, self._last.alphabet.labels):
            words = fsts.concat(self._anything, fsts.linear([label]), self._anything)
            if all(m and held_symbols(fsts.image(words, m), [label]) for m in machines):
                return fsts.minimal(words)
        return self._anything


def held_symbols(words: Fst, labels: Iterable[int]) -> list[int]:
    """Those of the labels that every word holds."""
    used = set(columns_of(words).reads) - {0}
    without = {label: fsts.any_string(sorted(used - {label})) for label in sorted(labels)}
    return [label for label, rest in without.items() if fsts.is_empty(fsts.compose(words, rest))]
