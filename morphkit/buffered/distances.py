"""The cheapest way from each state to the end, with negative weights allowed."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from morphkit.core.errors import MorphkitError
from morphkit.oneway.fsts import Arc, Graph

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
    hops = dict.fromkeys(best, 0)
    queue, waiting = deque(best), set(best)
    while queue:
        state = queue.popleft()
        waiting.remove(state)
        if hops[state] > len(graph.arcs):
            raise MorphkitError(
                "a loop has a negative weight, so there is no best word",
                fix="Give every loop a weight of 0 or more.",
            )
        here = best[state]
        for source, weight, size, arc in incoming[state]:
            cost = here.weight + weight, here.length + size
            if source not in best or cost < best[source][:2]:
                best[source], hops[source] = Distance(*cost, arc), hops[state] + 1
                if source not in waiting:
                    waiting.add(source)
                    queue.append(source)
    return best
