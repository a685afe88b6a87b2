"""The cheapest way from each state to the end, with negative weights allowed.

Dijkstra's algorithm fails on negative weights, and OpenFst's search never ends on a negative loop.
So this is Bellman and Ford's, with a queue, which looks for such a loop now and then. It costs
states × arcs at worst, and is usually close to linear.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from typing import NamedTuple

import pynini
from pynini import Fst

from morphkit.core.errors import MorphkitError
from morphkit.core.graphs import cycles
from morphkit.fst import fsts
from morphkit.fst.fsts import Arc, Graph

SCALE = 1_000_000
"""Weights are added as whole numbers of millionths, so that equal sums are equal."""


class Distance(NamedTuple):
    weight: int
    length: int
    arc: Arc | None
    """The first arc of the way; None where it ends."""


def scaled(weight: float) -> int:
    return round(weight * SCALE)


def distances_to_end(
    graph: Graph, length: Callable[[Arc], int] = lambda _: 0
) -> dict[int, Distance]:
    """Least weight first, and then least length (Bellman and Ford, with a queue)."""
    incoming: list[list[tuple[int, int, int, Arc]]] = [[] for _ in graph.arcs]
    for source, arcs in enumerate(graph.arcs):
        for arc in arcs:
            incoming[arc.target].append((source, scaled(arc.weight), length(arc), arc))
    best = {state: Distance(scaled(weight), 0, None) for state, weight in graph.finals.items()}
    queue, waiting, turns = deque(best), set(best), 0
    while queue:
        state = queue.popleft()
        waiting.remove(state)
        turns += 1
        if turns % (2 * len(graph.arcs)) == 0 and _goes_round(best, len(graph.arcs)):
            raise MorphkitError(
                "the machine has a loop of negative weight, so no result is the best",
                fix="Make the weights on that loop add up to 0 or more.",
            )
        here = best[state]
        for source, weight, size, arc in incoming[state]:
            cost = here.weight + weight, here.length + size
            if source not in best or cost < best[source][:2]:
                best[source] = Distance(*cost, arc)
                if source not in waiting:
                    waiting.add(source)
                    queue.append(source)
    return best


def _goes_round(best: Mapping[int, Distance], states: int) -> bool:
    """Only a loop of negative weight makes the best ways go in a circle."""
    firsts = (best[state].arc if state in best else None for state in range(states))
    return bool(cycles([[arc.target] if arc else [] for arc in firsts]))


def refuse_negative_loop(fst: Fst, counts: Callable[[Arc], bool]) -> None:
    """Among the arcs that count. OpenFst would go round such a loop for ever."""
    if not fsts.has(fst, pynini.WEIGHTED | pynini.CYCLIC):
        return
    if any(arc[2] < 0 and counts(Arc(*arc, 0)) for arc in fsts.distinct_arcs(fst)):
        slack = 2 / SCALE  # weights that add up to 0 may not quite do so once they are rounded
        rows = [
            [arc._replace(weight=arc.weight + slack) for arc in arcs if counts(arc)]
            for arcs in fsts.graph_of(fst.copy().connect()).arcs
        ]
        distances_to_end(Graph(0, rows, dict.fromkeys(range(len(rows)), 0.0)))
