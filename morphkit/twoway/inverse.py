"""The inputs that a two-way machine maps into a weighted regular set.

Beside each crossing sequence, the search keeps the stretch of the set's automaton that each x
covers. A piece that has no neighbour yet is tried at every stretch that spells it, so pieces are
kept few: two with a y between them that is always empty count as one. This is Shepherdson's (1959)
argument that such a preimage is regular. For an automaton of n states and k pieces, a node has at
most n^(2k) states; one word gives far fewer, since its pieces cannot overlap.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, product

import pynini
from pynini import Fst

from morphkit.core.graphs import by_key
from morphkit.core.symbols import label_of
from morphkit.fst import fsts
from morphkit.twoway.crossings import Cell, Crossings
from morphkit.twoway.growth import Growth
from morphkit.twoway.table import END, LEFT, RIGHT, START

_Stretch = tuple[int, int] | None
"""From one state of the set's automaton to another; None for a piece that is still empty."""
_State = tuple[int, tuple[_Stretch, ...]]
_Piece = tuple[int, ...]
"""Labels, and for the x numbered n of the node before, ~n."""
_Move = tuple[list[int], int, tuple[_Piece, ...]]
"""The labels that can be read, the node that follows, and its xs."""


class Inverse:
    def __init__(self, crossings: Crossings) -> None:
        self._crossings = crossings
        self._gaps = Growth(crossings, leftward=True).writing
        self._moves: dict[int, dict[int, list[_Move]]] = {}

    def of(self, lattice: Fst) -> Fst:
        lattice = fsts.optimized(lattice)
        is_sorted = fsts.has(lattice, pynini.ACYCLIC)
        graph = fsts.graph_of(lattice.topsort() if is_sorted else lattice)
        if graph.start < 0:
            return Fst()
        outputs = _Outputs(graph)

        def arcs(here: _State) -> fsts.Arcs[_State]:
            node, stretches = here
            assert stretches[0]
            moves = self._moves_from(node)
            for first in (0, *outputs.after[stretches[0][1]]):
                for labels, target, pieces in moves.get(first, ()):
                    for ways in product(*(outputs.cover(piece, stretches) for piece in pieces)):
                        following = target, tuple(stretch for stretch, _ in ways)
                        if is_sorted and _overlap(following[1]):
                            continue
                        weight = sum(weight for _, weight in ways)
                        yield from ((label, label, weight, following) for label in labels)

        def final(here: _State) -> float | None:
            node, (whole, *_) = here
            return graph.finals.get(whole[1]) if whole and node == END else None

        start: _State = START, ((graph.start, graph.start),)
        return fsts.optimized(fsts.explore(start, arcs, final))

    def _moves_from(self, node: int) -> dict[int, list[_Move]]:
        """By the label that they write right after x0, or 0, so that few have to be tried."""
        if node not in self._moves:
            alike = by_key(
                ((cell.target, self._pieces(cell, s)), 0 if s in (LEFT, RIGHT) else label_of(s))
                for cell in self._crossings.leaving[node]
                for s in cell.symbols
            )
            self._moves[node] = by_key(
                (max((0, *pieces[0][1:2])), (labels, target, pieces))
                for (target, pieces), labels in alike.items()
            )
        return self._moves[node]

    def _pieces(self, cell: Cell, symbol: str) -> tuple[_Piece, ...]:
        pieces: list[list[int]] = [[]]
        used = 0
        for kind, which in cell.events[:-1]:
            if isinstance(which, str):
                pieces[-1] += map(label_of, self._crossings.written(which, symbol))
            elif kind == "y":
                pieces += [[]] * ((cell.target, which) in self._gaps)
            elif which == 0 or (cell.source, which - 1) in self._gaps:
                pieces[-1].append(~used)
                used += 1
        return tuple(map(tuple, pieces))


class _Outputs:
    """The set's automaton, ready to be walked in both directions."""

    def __init__(self, graph: fsts.Graph) -> None:
        self.after: list[dict[int, list[tuple[int, float]]]] = [{} for _ in graph.arcs]
        self._before: dict[tuple[int, int], list[tuple[int, float]]] = {}
        self._sources: dict[int, dict[int, None]] = {}
        for source, arcs in enumerate(graph.arcs):
            for label, _, weight, target in arcs:
                self.after[source].setdefault(label, []).append((target, weight))
                self._before.setdefault((target, label), []).append((source, weight))
                self._sources.setdefault(label, {})[source] = None

    def cover(self, piece: _Piece, known: tuple[_Stretch, ...]) -> list[tuple[_Stretch, float]]:
        """The stretches that spell a piece, each with the weight of its new labels."""
        resolved = (part if part > 0 else known[~part] for part in piece)
        parts = [part for part in resolved if part is not None]
        if not parts:
            return [(None, 0.0)]
        anchor = next((index for index, part in enumerate(parts) if isinstance(part, tuple)), 0)
        first = parts[anchor]
        origins = [first[0]] if isinstance(first, tuple) else self._sources.get(first, ())
        ways = {(state, state): 0.0 for state in origins}
        for part in parts[anchor:]:
            if isinstance(part, tuple):
                ways = {(s, part[1]): w for (s, end), w in ways.items() if end == part[0]}
            else:
                ways = _cheapest(
                    ((start, target), weight + cost)
                    for (start, end), weight in ways.items()
                    for target, cost in self.after[end].get(part, ())
                )
        for part in reversed(parts[:anchor]):
            assert isinstance(part, int)
            ways = _cheapest(
                ((source, end), weight + cost)
                for (start, end), weight in ways.items()
                for source, cost in self._before.get((start, part), ())
            )
        return list(ways.items())


def _overlap(stretches: tuple[_Stretch, ...]) -> bool:
    """For an automaton whose arcs all lead to higher numbers."""
    return any(first[1] > second[0] for first, second in pairwise(filter(None, stretches)))


def _cheapest(ways: Iterator[tuple[tuple[int, int], float]]) -> dict[tuple[int, int], float]:
    best: dict[tuple[int, int], float] = {}
    for stretch, weight in ways:
        best[stretch] = min(weight, best.get(stretch, weight))
    return best
