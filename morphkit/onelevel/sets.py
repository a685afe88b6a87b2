"""Sets of typed symbols, kept as decision diagrams so that dimensions add and never multiply.

A symbol has one value on each tier. Tier 0 holds the segments and the technical symbols `skip` and
`repeat`; each further tier is a dimension, such as stress. A set is the number of a node, which
lists for each value of its tier the set of what may stand on the tiers below. Equal sets have equal
numbers, and the empty set is 0.

These are Bryant's (1986) diagrams with many values in place of two. Operations are remembered, so
each costs at most the product of the two sizes, once.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache, reduce

SymbolSet = int

EMPTY: SymbolSet = 0
BOTTOM: SymbolSet = 1
"""What lies below the last tier."""


class Space:
    """The symbols over some segments (labels) and dimensions, and the sets of them."""

    def __init__(self, segments: Sequence[int], dimensions: Mapping[str, Sequence[str]]) -> None:
        self.labels = tuple(segments)
        self.dimensions = dict(dimensions)
        self.sizes = [len(segments) + 2, *map(len, dimensions.values())]
        self._index = {label: index for index, label in enumerate(segments)}
        self.children: list[tuple[SymbolSet, ...]] = [(), ()]
        self._numbers: dict[tuple[SymbolSet, ...], SymbolSet] = {}
        self._numbering = threading.Lock()
        self.meet: Callable[[SymbolSet, SymbolSet], SymbolSet] = cache(self._meet)
        self.join: Callable[[SymbolSet, SymbolSet], SymbolSet] = cache(self._join)
        self.minus: Callable[[SymbolSet, SymbolSet], SymbolSet] = cache(self._minus)
        self.segments_in: Callable[[SymbolSet], tuple[int, ...]] = cache(self._segments_in)
        """The labels of the segments that a set allows."""
        self.segment: Callable[[int], SymbolSet] = cache(lambda label: self.of_segments([label]))
        self.any_segment = self.of_segments(segments)
        self.skip = self._box({0: [len(segments)]})
        self.repeat = self._box({0: [len(segments) + 1]})
        self.technical = self.join(self.skip, self.repeat)
        self.anything = self.join(self.any_segment, self.technical)

    def node(self, children: Iterable[SymbolSet]) -> SymbolSet:
        key = tuple(children)
        if not any(key):
            return EMPTY
        with self._numbering:
            if key not in self._numbers:
                self._numbers[key] = len(self.children)
                self.children.append(key)
            return self._numbers[key]

    def _box(self, allowed: Mapping[int, Collection[int]]) -> SymbolSet:
        below = BOTTOM
        for tier, size in reversed(list(enumerate(self.sizes))):
            values = allowed.get(tier, range(size))
            below = self.node([below if value in values else EMPTY for value in range(size)])
        return below

    def of_segments(self, labels: Iterable[int]) -> SymbolSet:
        return self._box({0: {self._index[label] for label in labels}})

    def of_value(self, dimension: str, value: str) -> SymbolSet:
        """The segments that have this value. Technical symbols have none."""
        tier = list(self.dimensions).index(dimension) + 1
        chosen = [self.dimensions[dimension].index(value)]
        return self._box({0: range(len(self.labels)), tier: chosen})

    def union(self, sets: Iterable[SymbolSet]) -> SymbolSet:
        return reduce(self.join, sets, EMPTY)

    def _meet(self, one: SymbolSet, other: SymbolSet) -> SymbolSet:
        if not one or not other or one == other:
            return one and other
        return self.node(map(self.meet, self.children[one], self.children[other]))

    def _join(self, one: SymbolSet, other: SymbolSet) -> SymbolSet:
        if not one or not other or one == other:
            return one or other
        return self.node(map(self.join, self.children[one], self.children[other]))

    def _minus(self, one: SymbolSet, other: SymbolSet) -> SymbolSet:
        if not one or one == other:
            return EMPTY
        if not other:
            return one
        return self.node(map(self.minus, self.children[one], self.children[other]))

    def _segments_in(self, symbols: SymbolSet) -> tuple[int, ...]:
        below = zip(self.labels, self.children[symbols], strict=False)
        return tuple(label for label, child in below if child)

    def values_in(self, symbols: SymbolSet) -> dict[str, list[str]]:
        """For each dimension, the values that some symbol of the set has."""
        found = {}
        nodes = set(self.children[symbols]) - {EMPTY}
        for dimension, values in self.dimensions.items():
            rows = [self.children[node] for node in nodes]
            found[dimension] = [v for i, v in enumerate(values) if any(row[i] for row in rows)]
            nodes = {child for row in rows for child in row if child}
        return found
