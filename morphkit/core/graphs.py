"""Searches in graphs whose nodes are numbers. None recurses, since paths can be very long.

These are the textbook searches that the layers share. Each is linear in the nodes and arcs, but for
`refined`, which takes that time for each round, and at worst a round for each node.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

Label = TypeVar("Label")
Node = TypeVar("Node", bound=Hashable)
Edges = Sequence[Sequence[int]]
Trail = tuple[Label, "Trail[Label]"] | None
"""The last label of a path, and the path before it. Paths of a search share their beginnings."""


class Numbering(dict[Node, int]):
    """Numbers each node when it is first looked up. A loop over `order` is then breadth first."""

    def __init__(self, *first: Node) -> None:
        self.order = [*first]
        for number, node in enumerate(first):
            self[node] = number

    def __missing__(self, node: Node) -> int:
        self[node] = number = len(self)
        self.order.append(node)
        return number


def breadth_first(
    sources: Iterable[Node], successors: Callable[[Node], Iterable[Node]]
) -> Iterator[Node]:
    """Each node once, for a graph that is not listed. A node is given before it is expanded."""
    queue = [*dict.fromkeys(sources)]
    seen = set(queue)
    for node in queue:
        yield node
        for target in successors(node):
            if target not in seen:
                seen.add(target)
                queue.append(target)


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


def cycles(edges: Edges) -> list[list[int]]:
    """The components that a path can go round."""
    return [each for each in components(edges) if len(each) > 1 or each[0] in edges[each[0]]]


def count_paths(edges: Edges, goals: Container[int], source: int = 0) -> int:
    """From the source to the goals, in a graph without cycles."""
    counts = [0] * len(edges)
    for (node,) in components(edges):
        counts[node] = (node in goals) + sum(counts[target] for target in edges[node])
    return counts[source] if edges else 0


def reachable(edges: Edges, sources: Iterable[int]) -> set[int]:
    """The sources, and all that they lead to."""
    seen = set(sources)
    frontier = seen
    while frontier:
        frontier = {target for node in frontier for target in edges[node]} - seen
        seen |= frontier
    return seen


def leading_to(edges: Edges, goals: Iterable[int]) -> set[int]:
    """The goals, and all that lead to them: what is left when dead ends are trimmed."""
    return reachable(inverted(edges), goals)


def inverted(edges: Edges) -> list[list[int]]:
    sources: list[list[int]] = [[] for _ in edges]
    for node, targets in enumerate(edges):
        for target in targets:
            sources[target].append(node)
    return sources


def shortest_path(
    source: Node,
    arcs: Callable[[Node], Iterable[tuple[Label, Node]]],
    is_goal: Callable[[Node], bool],
) -> tuple[list[Label], Node]:
    """The labels on the way to the nearest goal, and that goal; if none, to the last node seen."""
    trails: dict[Node, Trail[Label]] = {source: None}
    queue = [source]
    for node in queue:
        if is_goal(node):
            break
        for label, target in arcs(node):
            if target not in trails:
                trails[target] = label, trails[node]
                queue.append(target)
    return unwound(trails[node]), node


def distances(arcs: Sequence[Iterable[tuple[int, int]]], goals: Iterable[int]) -> dict[int, int]:
    """The least length from each node that reaches a goal. An arc is (length, target).

    Nodes wait in a bucket for each distance (Dial), so lengths must be small and positive.
    """
    entering: list[list[tuple[int, int]]] = [[] for _ in arcs]
    for source, leaving in enumerate(arcs):
        for length, target in leaving:
            entering[target].append((length, source))
    found: dict[int, int] = {}
    buckets = {0: [*goals]}
    while buckets:
        for node in buckets.pop(distance := min(buckets)):
            if node not in found:
                found[node] = distance
                for length, source in entering[node]:
                    buckets.setdefault(distance + length, []).append(source)
    return found


def unwound(trail: Trail[Label]) -> list[Label]:
    labels = []
    while trail:
        label, trail = trail
        labels.append(label)
    return labels[::-1]


def numbered(values: Iterable[Hashable]) -> list[int]:
    """A number for each value: the same for equal ones, counted from 0 in order of appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]


def refined(
    keys: Iterable[Hashable],
    signatures: Callable[[list[int]], Iterable[Hashable]],
    rounds: int = -1,
) -> list[int]:
    """A block for each node, split from those of `keys` until none splits, or for `rounds` rounds.

    `signatures` tells for each node what it does, given the blocks so far (Moore's algorithm).
    """
    blocks = numbered(keys)
    while rounds and (finer := numbered(zip(blocks, signatures(blocks), strict=True))) != blocks:
        blocks, rounds = finer, rounds - 1
    return blocks


def by_key(pairs: Iterable[tuple[Node, Label]]) -> dict[Node, list[Label]]:
    """The items of each key, both in order of appearance."""
    groups: dict[Node, list[Label]] = {}
    for key, item in pairs:
        groups.setdefault(key, []).append(item)
    return groups


def grouped(pairs: Iterable[tuple[Hashable, Label]]) -> list[list[Label]]:
    """As `by_key`, without the keys."""
    return list(by_key(pairs).values())
