"""Searches in graphs whose nodes are numbers. None recurses, since paths can be very long."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

Label = TypeVar("Label")
Edges = Sequence[Sequence[int]]


def components(edges: Edges) -> list[list[int]]:
    """The strongly connected components, each before those that lead to it (Tarjan)."""
    unseen, finished = 0, len(edges) + 1
    low = [unseen] * len(edges)
    waiting: list[int] = []
    found = []
    for root in range(len(edges)):
        if low[root] != unseen:
            continue
        waiting.append(root)
        low[root] = 1
        path = [(root, 1, iter(edges[root]))]
        while path:
            node, depth, targets = path[-1]
            for target in targets:
                if low[target] == unseen:
                    waiting.append(target)
                    low[target] = len(waiting)
                    path.append((target, len(waiting), iter(edges[target])))
                    break
                if low[target] < low[node]:
                    low[node] = low[target]
            else:
                path.pop()
                if low[node] == depth:
                    found.append(waiting[depth - 1 :])
                    del waiting[depth - 1 :]
                    for member in found[-1]:
                        low[member] = finished
                elif low[node] < low[path[-1][0]]:
                    low[path[-1][0]] = low[node]
    return found


def reachable(edges: Edges, sources: Iterable[int]) -> set[int]:
    """The sources, and all that they lead to."""
    seen = set(sources)
    frontier = seen
    while frontier:
        frontier = {target for node in frontier for target in edges[node]} - seen
        seen |= frontier
    return seen


def inverted(edges: Edges) -> list[list[int]]:
    sources: list[list[int]] = [[] for _ in edges]
    for node, targets in enumerate(edges):
        for target in targets:
            sources[target].append(node)
    return sources


def shortest_path(
    source: int,
    arcs: Callable[[int], Iterable[tuple[Label, int]]],
    is_goal: Callable[[int], bool],
) -> tuple[list[Label], int]:
    """The labels on the way to the nearest goal, and that goal; if none, to the last node seen."""
    came: dict[int, tuple[Label, int] | None] = {source: None}
    queue = [source]
    for node in queue:
        if is_goal(node):
            break
        for label, target in arcs(node):
            if target not in came:
                came[target] = label, node
                queue.append(target)
    labels, goal = [], node
    while step := came[node]:
        labels.append(step[0])
        node = step[1]
    return labels[::-1], goal


def numbered(values: Iterable[Hashable]) -> list[int]:
    """A number for each value: the same for equal ones, counted from 0 in order of appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]


def grouped(keys: Iterable[tuple[Hashable, Label]]) -> list[list[Label]]:
    """The items that share a key, in order of appearance."""
    groups: dict[Hashable, list[Label]] = {}
    for key, item in keys:
        groups.setdefault(key, []).append(item)
    return list(groups.values())
