"""A one-level grammar as a head that moves over the stem.

A segment or a skip steps right, a repeat steps left, and an infix stays. So the constraints are a
two-way machine that guesses, and its cells are the arcs of the outline of all stems. Segments that
every constraint treats alike in one place are one kind of cell. Optimization with a lookahead of
one keeps, of the moves that can still succeed, the cheapest. Sorting the cells into kinds takes
outline arcs × constraint arcs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from pynini import Fst

from morphkit.core import graphs
from morphkit.fst import fsts
from morphkit.onelevel.automata import SetAutomaton
from morphkit.onelevel.sets import SymbolSet
from morphkit.onelevel.system import System
from morphkit.process.step import NotOneWayError

SAME, SILENT = -1, 0
"""In place of a label that is written: the stem's own segment, or nothing."""
END = 0
"""The kind of cell that stands after the stem."""
States = frozenset[int]


class Action(NamedTuple):
    move: int
    writes: int


STOP = Action(1, -2)
"""On the cell after the stem: the word is finished."""


class Place(NamedTuple):
    """Arcs of the outline."""

    kind: int
    segments: tuple[int, ...]
    target: int


class Walker:
    def __init__(self, system: System, constraint: SetAutomaton) -> None:
        """Raises `NotOneWayError` if a stem can have several analyses."""
        self._space, self._constraint, bases = system.space, constraint, system.bases
        self._enrichment, self.outline = bases.enrichment, bases.outline
        self._costs, self._lookahead = system.declaration.costs, system.declaration.lookahead
        if not self.outline.is_exact:
            raise NotOneWayError("a stem can have several analyses, which no machine here follows")
        self.finals, self.size = constraint.finals, len(constraint.arcs)
        self._kinds = graphs.Numbering[tuple[bool, frozenset[tuple[SymbolSet, int]] | None]](
            (self._enrichment.self_loops and self._enrichment.before is None, None)
        )
        self._sets = {symbols for row in constraint.arcs for symbols, _, _ in row}
        kind = cache(self._kind)
        self.places = [
            [
                Place(number, tuple(segments), target)
                for (number, target), segments in graphs.by_key(
                    ((kind(segment, symbols), target), segment) for segment, symbols, target in row
                ).items()
            ]
            for row in self.outline.arcs
        ]
        self.moves: Callable[[int, int], list[tuple[Action, int]]] = cache(self._moves)
        """For a kind of cell and a state of the constraints."""

    def _kind(self, segment: int, symbols: SymbolSet) -> int:
        space, (_, _, loops, before) = self._space, self._enrichment
        hosts = loops and (before is None or bool(space.meet(symbols, before)))
        surfaces = frozenset(
            (each, SAME if surface == segment else surface)
            for each in self._sets
            for surface in space.segments_in(space.meet(each, symbols))
        )
        return self._kinds[hosts, surfaces]

    def _moves(self, kind: int, state: int) -> list[tuple[Action, int]]:
        space, (hosts, surfaces) = self._space, self._kinds.order[kind]
        found = []
        for symbols, produces, target in self._constraint.arcs[state]:
            found += [(Action(1, s), target) for each, s in surfaces or () if each == symbols]
            if produces:
                found += [(Action(0, s), target) for s in space.segments_in(symbols) if hosts]
                if kind != END and self._enrichment.skips and space.meet(symbols, space.skip):
                    found.append((Action(1, SILENT), target))
                if self._enrichment.repeats and space.meet(symbols, space.repeat):
                    found.append((Action(-1, SILENT), target))
        return found

    @property
    def only_writes(self) -> bool:
        """Whether it never skips or repeats, and optimization has nothing to choose."""
        arcs = (arc for row in self._constraint.arcs for arc in row)
        moving = any(p and self._space.meet(s, self._space.technical) for s, p, _ in arcs)
        return not moving and (self._lookahead < 2 or not self._costs.segment)

    def fst(self) -> Fst:
        """For one that `only_writes`. An infix goes with the cell after it."""
        Here = tuple[int, int, int]  # the state of the outline, that of the constraints, the place

        def arcs(here: Here) -> fsts.Arcs[Here]:
            node, state, chosen = here
            options = [*self.places[node], *[Place(END, (), 0)] * (node in self.outline.finals)]
            for number, (kind, segments, after) in enumerate(options):
                for (move, writes), target in self.moves(kind, state) * (chosen in (-1, number)):
                    if not move:
                        yield 0, writes, 0, (node, target, number)
                    for segment in segments * move:
                        yield segment, segment if writes == SAME else writes, 0, (after, target, -1)

        def final(here: Here) -> float | None:
            node, state, chosen = here
            ends = node in self.outline.finals and chosen in (-1, len(self.places[node]))
            return 0 if ends and state in self.finals else None

        return fsts.optimized(fsts.explore((self.outline.start, 0, -1), arcs, final))

    def choice(
        self, states: Iterable[int], kind: int, is_live: Callable[[int, int], bool]
    ) -> tuple[Action, States] | None:
        """What all the best walks do next, and their states; None if they do not agree.

        `is_live` tells whether a state can succeed, after a move.
        """
        chosen = graphs.by_key(each for q in states for each in self._best(q, kind, is_live))
        if len(chosen) != 1:
            return None
        ((action, targets),) = chosen.items()
        return action, frozenset(targets)

    def _best(
        self, state: int, kind: int, is_live: Callable[[int, int], bool]
    ) -> Iterator[tuple[Action, int]]:
        if kind == END and state in self.finals:
            yield STOP, state
        live = [(action, to) for action, to in self.moves(kind, state) if is_live(to, action.move)]
        least = min((self._cost(action) for action, _ in live), default=0)
        yield from (each for each in live if self._cost(each[0]) < least + 1e-9)

    def _cost(self, action: Action) -> float:
        if self._lookahead != 1:  # every walk counts: if they all agree, it chose among them
            return 0
        if action.writes != SILENT:
            return self._costs.segment
        return self._costs.skip if action.move > 0 else self._costs.repeat


def undecided() -> NotOneWayError:
    return NotOneWayError("some stem has several best walks, which no machine here follows")
