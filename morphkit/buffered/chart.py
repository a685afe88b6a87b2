"""Membership for machines whose copies are identical: a chart of states at positions.

The machine is folded, so a copy is only compared with its base, and that takes constant time.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from pynini import Fst

from morphkit.buffered.reading import Steps
from morphkit.core.symbols import EDGE
from morphkit.oneway import fsts
from morphkit.oneway.marks import CLOSE, HOLE, OPEN

Span = tuple[int, int]
Group = tuple[Span, ...]
"""A base and then its copies."""
_Link = tuple[int, int, Group] | None
"""The state and position before an entry of the chart, and the group read between them."""

_SHORT = 256
"""Up to this length, comparing two stretches directly is quicker than a table of prefixes."""
_REMEMBERED = 100_000


class Parse(NamedTuple):
    end: int
    groups: list[Group]


class _Repeats:
    """Whether a stretch of a text stands again at a later place."""

    def __init__(self, units: Sequence[object]) -> None:
        self._units = units
        self._start = -1
        self._shared: list[int] = []

    def again(self, start: int, size: int, place: int) -> bool:
        units = self._units
        head = min(size, _SHORT)
        if place + size > len(units) or units[start : start + head] != units[place : place + head]:
            return False
        if size == head:
            return True
        if start != self._start:
            self._start, self._shared = start, _shared_prefixes(units[start:])
        return self._shared[place - start] >= size


def _shared_prefixes(units: Sequence[object]) -> list[int]:
    """For each position, how far the text from there agrees with its beginning (the Z array)."""
    size = len(units)
    shared = [size] * size
    left = right = 0
    for place in range(1, size):
        length = shared[place - left] if place < right else 0
        if place + length >= right:
            length = max(right - place, 0)
            while place + length < size and units[length] == units[place + length]:
                length += 1
            left, right = place, place + length
        shared[place] = length
    return shared


class Chart:
    def __init__(self, template: Fst) -> None:
        graph = fsts.graph_of(fsts.unweighted(template))
        self._start, self._finals = graph.start, graph.finals
        self._moves: list[dict[int, list[int]]] = [{} for _ in graph.arcs]
        before: list[list[int]] = [[] for _ in graph.arcs]
        for state, arcs in enumerate(graph.arcs):
            for label, _, _, target in arcs:
                self._moves[state].setdefault(label, []).append(target)
                if label != OPEN:
                    before[target].append(state)
        pending = [state for state, moves in enumerate(self._moves) if HOLE in moves]
        self._owing = set(pending)
        """The states from which the buffer can be matched again."""
        while pending:
            fresh = set(before[pending.pop()]) - self._owing
            self._owing |= fresh
            pending += fresh
        self._subsets: dict[tuple[frozenset[int], int], frozenset[int]] = {}

    def _after(self, states: frozenset[int], label: int) -> frozenset[int]:
        found = self._subsets.get((states, label))
        if found is None:
            if len(self._subsets) > _REMEMBERED:
                self._subsets.clear()
            found = frozenset(t for state in states for t in self._moves[state].get(label, ()))
            self._subsets[states, label] = found
        return found

    def longest(
        self,
        units: Sequence[object],
        steps: Steps,
        start: int,
        ends: Container[int],
        edges: Container[int] = (),
    ) -> Parse | None:
        """The longest match from `start` to one of `ends`. # holds at `edges`."""
        if self._start < 0:
            return None
        chart: dict[int, dict[int, _Link]] = {start: {self._start: None}}
        repeats = _Repeats(units)
        position, furthest, best = start, start, None
        while position <= furthest:
            entries = chart.get(position, {})
            agenda = list(entries)
            for state in agenda:
                moves = self._moves[state]
                if state in self._finals and position in ends and (not best or best[1] < position):
                    best = state, position
                reached: list[tuple[int, int, Group]] = [
                    (target, position + size, ())
                    for label, size in steps[position]
                    for target in moves.get(label, ())
                ]
                if EDGE in moves and position in edges:
                    reached += ((target, position, ()) for target in moves[EDGE])
                if OPEN in moves:
                    reached += self._groups(frozenset(moves[OPEN]), position, steps, repeats)
                for target, end, group in reached:
                    later = chart.setdefault(end, {})
                    if target not in later:
                        later[target] = state, position, group
                        furthest = max(furthest, end)
                        if end == position:
                            agenda.append(target)
            position += 1
        return best and Parse(best[1], _groups_on_the_way(chart, *best))

    def _groups(
        self, states: frozenset[int], start: int, steps: Steps, repeats: _Repeats
    ) -> Iterator[tuple[int, int, Group]]:
        """The state and position after each group whose base starts here."""
        ahead = {start: states}
        for position in range(start, (start + len(steps) - 1) // 2 + 1):
            if here := ahead.pop(position, None):
                if closed := self._after(here, CLOSE):
                    yield from self._copies(closed, (start, position), steps, repeats)
                for label, size in steps[position]:
                    if following := self._after(here, label):
                        known = ahead.get(position + size)
                        ahead[position + size] = known | following if known else following
            if not ahead:
                return

    def _copies(
        self, states: frozenset[int], base: Span, steps: Steps, repeats: _Repeats
    ) -> Iterator[tuple[int, int, Group]]:
        start, length = base[0], base[1] - base[0]
        pending: list[tuple[int, int, Group]] = [(state, base[1], (base,)) for state in states]
        seen: set[tuple[int, int]] = set()
        while pending:
            state, position, group = pending.pop()
            if (state, position) in seen:
                continue
            seen.add((state, position))
            moves = self._moves[state]
            if HOLE in moves and repeats.again(start, length, position):
                end = position + length
                for target in moves[HOLE]:
                    found = target, end, (*group, (position, end))
                    yield found
                    if target in self._owing:
                        pending.append(found)
            for label, size in steps[position]:
                for target in moves.get(label, ()):
                    if target in self._owing:
                        pending.append((target, position + size, group))


def _groups_on_the_way(
    chart: dict[int, dict[int, _Link]], state: int, position: int
) -> list[Group]:
    groups = []
    while link := chart[position][state]:
        state, position, group = link
        if group:
            groups.append(group)
    return groups[::-1]
