"""A one-way transducer laid out for a two-way head to follow: one arc for each cell of the tape.

Arcs that read nothing are joined to the next one that reads, as in the removal of ε-arcs, but what
they write is kept apart, since it has another origin. That is quadratic in the states at worst.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, cached_property
from typing import NamedTuple

from pynini import Fst

from morphkit.core.graphs import Numbering, by_key, leading_to
from morphkit.core.symbols import symbol_of
from morphkit.fst import fsts
from morphkit.fst.lattices import Labels
from morphkit.fst.realtime.squaring import two_outputs
from morphkit.fst.realtime.transducer import real_time
from morphkit.twoway.table import END, LEFT, RIGHT, START, Nodes


class SeveralOutputsError(Exception):
    """The transducer is not a function."""


def require_function(fst: Fst) -> None:
    if two_outputs(real_time(fst)):
        raise SeveralOutputsError


class Track(NamedTuple):
    inserted: Labels
    """What is written between the symbol before and this one."""
    written: Labels
    target: int


class Tracks:
    """Of a function. With `replacing`, what follows a deleted symbol is written on that symbol."""

    def __init__(self, fst: Fst, replacing: bool = False) -> None:
        self._graph = graph = fsts.graph_of(fsts.optimized(fsts.unweighted(fst)))
        closure = cache(self._closure)
        self.arcs: list[dict[str, list[Track]]] = [{}, {}]
        if graph.start < 0:
            return
        places = Numbering((graph.start, False))  # with whether its insertions are written already
        self.arcs[START][LEFT] = [Track((), (), 2)]
        for state, closed in places.order:
            arcs: dict[str, list[Track]] = {}
            for source, inserted in ({state: ()} if closed else closure(state)).items():
                if source in graph.finals:
                    arcs.setdefault(RIGHT, []).append(Track(inserted, (), END))
                for reads, writes, _, target in graph.arcs[source]:
                    if not reads:
                        continue
                    closes = replacing and not writes
                    ends = closure(target) if closes else {target: (writes,) * bool(writes)}
                    for end, written in ends.items():
                        track = Track(inserted, written, places[end, closes] + 2)
                        arcs.setdefault(symbol_of(reads), []).append(track)
            self.arcs.append(arcs)
        # A place in the middle of a replacement leads nowhere.
        for arcs in self.arcs:
            for symbol, tracks in arcs.items():
                arcs[symbol] = [t for t in tracks if t.target == END or self.arcs[t.target]]

    def _closure(self, state: int) -> dict[int, Labels]:
        reached: dict[int, Labels] = {state: ()}
        queue = [state]
        for source in queue:
            for reads, writes, _, target in self._graph.arcs[source]:
                if not reads and target not in reached:
                    reached[target] = (*reached[source], writes)
                    queue.append(target)
        return reached

    def leaving(self, nodes: Iterable[int], symbol: str) -> list[Track]:
        return [track for node in nodes for track in self.arcs[node].get(symbol, ())]

    def after(self, nodes: Nodes, symbol: str) -> Nodes:
        return frozenset(track.target for track in self.leaving(nodes, symbol))

    def before(self, nodes: Nodes, symbol: str) -> Nodes:
        return frozenset(s for node in nodes for s in self._sources.get((node, symbol), ()))

    @cached_property
    def _sources(self) -> dict[tuple[int, str], list[int]]:
        rows = ((node, *each) for node, arcs in enumerate(self.arcs) for each in arcs.items())
        return by_key(((t.target, symbol), node) for node, symbol, tracks in rows for t in tracks)

    @cached_property
    def writing(self) -> set[int]:
        """The nodes after which something may still be written."""
        rows = [[track for tracks in arcs.values() for track in tracks] for arcs in self.arcs]
        found = (node for node, row in enumerate(rows) if any(t.inserted or t.written for t in row))
        return leading_to([[track.target for track in row] for row in rows], found)
