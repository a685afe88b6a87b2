"""From a stem to its base: the minimal automaton of its analyses, enriched on its own.

The stem is run through the constraints on stems, and states with the same arcs are merged from the
end, as for any acyclic automaton (Revuz 1992): time linear in stem × constraint. It is then
enriched as in Walther (2000). The outline of all stems takes two subset constructions, once for
each grammar.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from morphkit.core import limits
from morphkit.fst import fsts
from morphkit.onelevel import automata
from morphkit.onelevel.automata import SetAutomaton
from morphkit.onelevel.sets import EMPTY, Space, SymbolSet

_States = frozenset[int]


class Enrichment(NamedTuple):
    repeats: bool
    skips: bool
    self_loops: bool
    before: SymbolSet | None
    """If given, self loops stand only before this type."""


class Outline(NamedTuple):
    """An automaton over the segments of stems that says what each can be in its base.

    An arc is (segment, symbols, target). A stem has at most one path, and the symbols on it are all
    that any analysis of that stem has in that place.
    """

    start: int
    arcs: list[list[tuple[int, SymbolSet, int]]]
    finals: set[int]
    is_exact: bool
    """Whether each base is one row of states, so that it says all that the bases do."""


class Bases:
    def __init__(
        self,
        space: Space,
        constraint: SetAutomaton,
        realizations: Mapping[int, SymbolSet],
        enrichment: Enrichment,
    ) -> None:
        self.space, self.enrichment = space, enrichment
        self._constraint, self._realizations = constraint, realizations
        self._moves = cache(self._moves_on)

    def _moves_on(self, state: int, segment: int) -> list[tuple[SymbolSet, int]]:
        symbols = self._realizations.get(segment, EMPTY)
        met = ((self.space.meet(s, symbols), t) for s, _, t in self._constraint.arcs[state])
        return [move for move in met if move[0]]

    def unenriched(self, stem: Sequence[int]) -> SetAutomaton:
        """The stem, produced, in every way that the constraints on stems allow."""
        layers = [{0} if self._constraint.arcs else set()]
        for segment in stem:
            layers.append({t for state in layers[-1] for _, t in self._moves(state, segment)})
        # States with the same arcs are merged from the end, so the start is numbered last.
        merged = dict.fromkeys(layers.pop() & self._constraint.finals, 0)
        rows: dict[frozenset[tuple[int, SymbolSet]], int] = {frozenset(): 0}
        for segment, layer in zip(reversed(stem), reversed(layers), strict=True):
            later, merged = merged, {}
            for state in layer:
                row: dict[int, SymbolSet] = {}
                for symbols, target in self._moves(state, segment):
                    if (number := later.get(target)) is not None:
                        row[number] = self.space.join(row.get(number, EMPTY), symbols)
                if row:
                    merged[state] = rows.setdefault(frozenset(row.items()), len(rows))
        if not merged:
            return SetAutomaton([], set())
        last = len(rows) - 1
        return SetAutomaton(
            [[(s, True, last - t) for t, s in row] for row in reversed(rows)], {last}
        )

    def enriched(self, stem: Sequence[int]) -> SetAutomaton:
        automaton, enrichment = self.unenriched(stem), self.enrichment
        if enrichment.skips:
            automaton = automata.add_skips(self.space, automaton)
        if enrichment.repeats:
            automaton = automata.add_repeats(self.space, automaton)
        if enrichment.self_loops:
            automaton = automata.add_self_loops(self.space, automaton, enrichment.before)
        return automaton

    @cached_property
    def outline(self) -> Outline:
        """A bimachine: it knows the states that the stem so far reaches, and guesses those from
        which the rest of the stem is accepted."""
        futures = self._futures()
        numbers: dict[tuple[int, SymbolSet], int] = {}
        Place = tuple[_States, _States] | None
        forks: list[Place] = []

        def arcs(place: Place) -> fsts.Arcs[Place]:
            if place is None:
                yield from ((0, 0, 0, (frozenset([0]), f)) for f in futures if 0 in f)
                return
            for segment, future in futures[place[1]]:
                moves = [m for s in place[0] for m in self._moves(s, segment) if m[1] in future]
                symbols = self.space.union(move[0] for move in moves)
                if len(place[0]) > 1 and not forks:
                    own = ([m for m, t in self._moves(s, segment) if t in future] for s in place[0])
                    forks.extend(place for each in own if self.space.union(each) != symbols)
                label = numbers.setdefault((segment, symbols), len(numbers) + 1)
                yield label, label, 0, (frozenset(move[1] for move in moves), future)

        ends = self._constraint.finals
        machine = fsts.explore(None, arcs, lambda p: 0 if p and p[1] == ends else None)
        graph, meanings = fsts.graph_of(fsts.minimal(machine)), list(numbers)
        rows = [[(*meanings[arc.reads - 1], arc.target) for arc in row] for row in graph.arcs]
        return Outline(graph.start, rows, set(graph.finals), not forks)

    def _futures(self) -> dict[_States, list[tuple[int, _States]]]:
        """For each set of the states that accept some rest: its first segment, and the next set."""
        found: dict[_States, list[tuple[int, _States]]] = defaultdict(list)
        queue = [frozenset(self._constraint.finals)]
        found[queue[0]] = []
        for future in queue:
            for segment in self._realizations:
                earlier = frozenset(
                    state
                    for state in range(len(self._constraint.arcs))
                    if any(target in future for _, target in self._moves(state, segment))
                )
                if earlier not in found:
                    queue.append(earlier)
                    limits.check("states", len(queue), "the machine")
                found[earlier].append((segment, future))
        return dict(found)
