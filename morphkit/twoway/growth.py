"""Which pieces of the output (see `crossings`) can be as long as one likes, and by which loops."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from morphkit.core import limits
from morphkit.twoway.crossings import Cell, Crossings

Vertex = TypeVar("Vertex", bound=Hashable)

_Spot = tuple[int, tuple[bool, ...], int]
"""A node, which of its pieces hold something, and one of the pieces."""


class Growth:
    """For the xs, or with `leftward` for the ys, which grow from the end of the word."""

    def __init__(self, crossings: Crossings, leftward: bool) -> None:
        self._leftward = leftward
        self.writing: set[tuple[int, int]] = set()
        """The pieces, as (node, number), that are not always empty."""
        self._flows: dict[_Spot, list[tuple[Cell, _Spot]]] = {}
        gains = self._explore(crossings)
        component = components(self._flows, lambda spot: (to for _, to in self._flows[spot]))
        self.pumps = [gain for gain in gains if component[gain[0]] == component[gain[2]]]
        """The steps on a cycle at which a piece gets longer."""
        reached = list({spot for spot, _, _ in self.pumps})
        seen = set(reached)
        for spot in reached:
            fresh = {to for _, to in self._flows[spot]} - seen
            seen |= fresh
            reached += fresh
        self.unbounded = {(node, piece) for node, _, piece in seen}

    def _explore(self, crossings: Crossings) -> list[tuple[_Spot, Cell, _Spot]]:
        places: list[tuple[int, tuple[bool, ...]]]
        places = [(Crossings.END if self._leftward else Crossings.START, (False,))]
        seen, gains = set(places), []
        for node, full in places:
            self.writing.update((node, piece) for piece, holds in enumerate(full) if holds)
            self._flows.update({(node, full, piece): [] for piece in range(len(full))})
            for cell in (crossings.entering if self._leftward else crossings.leaving)[node]:
                templates = cell.rights if self._leftward else cell.lefts
                counts = [
                    sum(
                        full[part]
                        if isinstance(part, int)
                        else bool(crossings.written(part, cell.symbols[0]))
                        for part in template
                    )
                    for template in templates
                ]
                place = cell.source if self._leftward else cell.target, tuple(map(bool, counts))
                if place not in seen:
                    seen.add(place)
                    places.append(place)
                for number, template in enumerate(templates):
                    for part in template:
                        if isinstance(part, int):
                            spot, following = (node, full, part), (*place, number)
                            self._flows[spot].append((cell, following))
                            if counts[number] > full[part]:
                                gains.append((spot, cell, following))
            limits.check("states", len(places), "the machine")
        return gains

    def loop(self, pump: tuple[_Spot, Cell, _Spot]) -> list[Cell]:
        """A shortest cycle of cells, in the order of the word, on which a piece gets longer."""
        spot, cell, following = pump
        cells = [cell, *(route(following, spot, self._flows.__getitem__) or ())]
        return cells[::-1] if self._leftward else cells


def route(
    start: Vertex, goal: Vertex, steps: Callable[[Vertex], Iterable[tuple[Cell, Vertex]]]
) -> list[Cell] | None:
    """The cells on a shortest way from one vertex to another; None if there is none."""
    came: dict[Vertex, tuple[Cell, Vertex] | None] = {start: None}
    queue = [start]
    for vertex in queue:
        if vertex == goal:
            cells = []
            while step := came[vertex]:
                cell, vertex = step
                cells.append(cell)
            return cells[::-1]
        for cell, following in steps(vertex):
            if following not in came:
                came[following] = cell, vertex
                queue.append(following)
    return None


def components(
    vertices: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> dict[Vertex, Vertex]:
    """For each vertex, one that stands for its strongly connected component (Kosaraju)."""
    finished: list[Vertex] = []
    predecessors: dict[Vertex, list[Vertex]] = {}
    for root in vertices:
        stack = [] if root in predecessors else [(root, iter(successors(root)))]
        predecessors.setdefault(root, [])
        while stack:
            vertex, rest = stack[-1]
            for following in rest:
                is_new = following not in predecessors
                predecessors.setdefault(following, []).append(vertex)
                if is_new:
                    stack.append((following, iter(successors(following))))
                    break
            else:
                finished.append(stack.pop()[0])
    component: dict[Vertex, Vertex] = {}
    for root in reversed(finished):
        members = [root]
        for vertex in members:
            if vertex not in component:
                component[vertex] = root
                members += predecessors[vertex]
    return component
