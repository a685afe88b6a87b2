"""A one-way transducer laid out for a two-way head to follow: one arc for each cell of the tape."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from pynini import Fst

from morphkit.core import limits
from morphkit.core.graphs import reachable
from morphkit.core.symbols import symbol_of
from morphkit.oneway import fsts
from morphkit.oneway.lattices import Labels
from morphkit.twoway.table import LEFT, RIGHT

Nodes = frozenset[int]


class SeveralOutputsError(Exception):
    """The transducer is not a function."""


class Track(NamedTuple):
    inserted: Labels
    """What is written between the symbol before and this one."""
    written: Labels
    target: int


class Tracks:
    """With `replacing`, what follows a deleted symbol is written on it, not on the next one."""

    START, END = 0, 1

    def __init__(self, fst: Fst, replacing: bool = False) -> None:
        self._graph = graph = fsts.graph_of(fsts.tidy(fsts.unweighted(fst)))
        self._closures: dict[int, dict[int, Labels]] = {}
        self.arcs: list[dict[str, list[Track]]] = [{}, {}]
        if graph.start < 0:
            return
        places = [(graph.start, False)]  # with whether its insertions are written already
        numbers = {places[0]: 2}
        self.arcs[self.START][LEFT] = [Track((), (), 2)]
        for state, closed in places:
            arcs: dict[str, list[Track]] = {}
            for source, inserted in ({state: ()} if closed else self._closure(state)).items():
                if source in graph.finals:
                    arcs.setdefault(RIGHT, []).append(Track(inserted, (), self.END))
                for reads, writes, _, target in graph.arcs[source]:
                    if not reads:
                        continue
                    closes = replacing and not writes
                    ends = self._closure(target) if closes else {target: (writes,) * bool(writes)}
                    for end, written in ends.items():
                        if (end, closes) not in numbers:
                            numbers[end, closes] = len(numbers) + 2
                            places.append((end, closes))
                        track = Track(inserted, written, numbers[end, closes])
                        arcs.setdefault(symbol_of(reads), []).append(track)
            self.arcs.append(arcs)
        # A place in the middle of a replacement leads nowhere.
        for arcs in self.arcs:
            for symbol, tracks in arcs.items():
                arcs[symbol] = [t for t in tracks if t.target == self.END or self.arcs[t.target]]

    def _closure(self, state: int) -> dict[int, Labels]:
        if state not in self._closures:
            reached: dict[int, Labels] = {state: ()}
            queue = [state]
            for source in queue:
                for reads, writes, _, target in self._graph.arcs[source]:
                    if not reads:
                        output = (*reached[source], writes)
                        if target not in reached:
                            queue.append(target)
                        if reached.setdefault(target, output) != output:
                            raise SeveralOutputsError
            self._closures[state] = reached
        return self._closures[state]

    def leaving(self, nodes: Iterable[int], symbol: str) -> list[Track]:
        return [track for node in nodes for track in self.arcs[node].get(symbol, ())]

    def after(self, nodes: Nodes, symbol: str) -> Nodes:
        return frozenset(track.target for track in self.leaving(nodes, symbol))

    def before(self, nodes: Nodes, symbol: str) -> Nodes:
        return frozenset(s for node in nodes for s in self._sources[node].get(symbol, ()))

    @cached_property
    def _sources(self) -> list[dict[str, list[int]]]:
        sources: list[dict[str, list[int]]] = [{} for _ in self.arcs]
        for node, arcs in enumerate(self.arcs):
            for symbol, tracks in arcs.items():
                for track in tracks:
                    sources[track.target].setdefault(symbol, []).append(node)
        return sources

    @cached_property
    def writing(self) -> set[int]:
        """The nodes after which something may still be written."""
        found = [
            node
            for node, arcs in enumerate(self.arcs)
            if any(t.inserted or t.written for tracks in arcs.values() for t in tracks)
        ]
        edges = [[node for nodes in each.values() for node in nodes] for each in self._sources]
        return reachable(edges, found)

    def require_function(self) -> None:
        """Two paths on one word agree if the lead of one depends only on where the two are."""
        start = self.START, self.START
        pairs = [start]
        sources: dict[tuple[int, int], set[tuple[int, int]]] = {start: set()}
        for pair in pairs:
            for one, other in self._side_by_side(pair):
                if (one.target, other.target) not in sources:
                    pairs.append((one.target, other.target))
                sources.setdefault((one.target, other.target), set()).add(pair)
            limits.check("states", len(pairs), "the machine")
        ending = [(self.END, self.END)]
        useful = set(ending)
        for pair in ending:
            ending += sources.get(pair, set()) - useful
            useful |= sources.get(pair, set())
        leads: dict[tuple[int, int], tuple[Labels, Labels]] = {(self.END, self.END): ((), ())}
        leads[start] = (), ()
        for pair in filter(useful.__contains__, pairs):
            for one, other in self._side_by_side(pair):
                first = leads[pair][0] + one.inserted + one.written
                second = leads[pair][1] + other.inserted + other.written
                shared = min(len(first), len(second))
                lead, following = (first[shared:], second[shared:]), (one.target, other.target)
                if following in useful and (
                    first[:shared] != second[:shared] or leads.setdefault(following, lead) != lead
                ):
                    raise SeveralOutputsError

    def _side_by_side(self, pair: tuple[int, int]) -> Iterable[tuple[Track, Track]]:
        others = self.arcs[pair[1]]
        for symbol, tracks in self.arcs[pair[0]].items():
            yield from ((one, other) for one in tracks for other in others.get(symbol, ()))
