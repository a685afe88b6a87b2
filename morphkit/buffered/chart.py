"""Membership for machines whose copies are identical: a chart of states at positions.

The machine is folded, so a copy is only compared with its base, and that takes constant time. The
chart holds each state at most once for each position, as in the simulation of an NFA, and tries
each base that can start there. For n symbols that is about n² steps with adjacent copies, and n³
with a gap. Long stretches are compared by the Z array (Gusfield 1997).
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from pynini import Fst

from morphkit.buffered.reading import SymbolsAt
from morphkit.core.graphs import Trail, by_key, leading_to, unwound
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.marks import CLOSE, HOLE, OPEN

Span = tuple[int, int]
Group = tuple[Span, ...]
"""A base and then its copies."""
_Entries = dict[int, dict[int, Trail[Group]]]
"""The chart: by position and then by state, the groups that were read on the way there."""
_Reached = tuple[int, int, Group]
"""A state, a position, and the group that ends there."""

_SHORT = 2000
"""Up to this length, comparing two stretches directly is quicker than a table of prefixes."""
_REMEMBERED = 20_000


class CopyParse(NamedTuple):
    end: int
    groups: list[Group]


class _Subset(NamedTuple):
    moves: dict[int, frozenset[int]]
    closed: frozenset[int]
    """The states after a base that ends here."""
    direct: list[int]
    """The states after its copy, if that can only be single and adjacent."""
    gaps: frozenset[int]
    """The labels that can follow such a base."""


class _Repeats:
    """Whether a stretch of a text stands again at a later place."""

    def __init__(self, units: Sequence[object]) -> None:
        self._units = units
        self._start = -1
        self._shared: list[int] = []

    def again(self, start: int, size: int, place: int) -> bool:
        units = self._units
        if size <= _SHORT:
            return units[start : start + size] == units[place : place + size]
        if start != self._start:
            if units[start : start + _SHORT] != units[place : place + _SHORT]:
                return False
            self._start, self._shared = start, _shared_prefixes(units[start:])
        return place < len(units) and self._shared[place - start] >= size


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
        self._moves = [by_key((arc.reads, arc.target) for arc in arcs) for arcs in graph.arcs]
        within = [[arc.target for arc in arcs if arc.reads != OPEN] for arcs in graph.arcs]
        copying = (state for state, moves in enumerate(self._moves) if HOLE in moves)
        self._owing = leading_to(within, copying)
        """The states from which the buffer can be matched again."""
        self._bases = [frozenset(moves.get(OPEN, ())) for moves in self._moves]
        self._subsets: dict[frozenset[int], _Subset] = {}
        self.needs_edge = graph.start < 0 or self._moves[graph.start].keys() <= {EDGE}
        """Whether a match with symbols in it can start only at a word's edge."""

    def _subset(self, states: frozenset[int]) -> _Subset:
        """A state of the bases' deterministic machine, which is built as far as it is used."""
        if len(self._subsets) > _REMEMBERED:
            self._subsets.clear()
        targets: dict[int, set[int]] = {}
        for state in states:
            for label, each in self._moves[state].items():
                targets.setdefault(label, set()).update(each)
        closed = frozenset(targets.pop(CLOSE, ()))
        after = [self._moves[state] for state in closed]
        direct = [target for moves in after for target in moves.get(HOLE, ())]
        if any(moves.keys() != {HOLE} for moves in after) or self._owing.intersection(direct):
            direct = []
        moves = {label: frozenset(each) for label, each in targets.items()}
        gaps = frozenset(label for each in after for label in each)
        self._subsets[states] = _Subset(moves, closed, direct, gaps)
        return self._subsets[states]

    def longest(
        self,
        units: Sequence[object],
        steps: SymbolsAt,
        start: int,
        ends: Container[int],
        edges: Container[int] = (),
    ) -> CopyParse | None:
        """The longest match from `start` to one of `ends`. # holds at `edges`."""
        if self._start < 0:
            return None
        chart: _Entries = {start: {self._start: None}}
        positions, best, repeats = [start], None, _Repeats(units)
        while positions:
            position = heappop(positions)
            agenda = list(chart[position])
            for state in agenda:
                moves, trail = self._moves[state], chart[position][state]
                if state in self._finals and position in ends and (not best or best[0] < position):
                    best = position, trail
                reached: list[_Reached] = []
                for label, size in steps[position]:
                    for target in moves.get(label, ()):
                        reached.append((target, position + size, ()))
                if EDGE in moves and position in edges:
                    reached += ((target, position, ()) for target in moves[EDGE])
                if bases := self._bases[state]:
                    reached += self._groups(bases, position, steps, repeats, chart, ends)
                for target, end, group in reached:
                    if (later := chart.get(end)) is None:
                        later = chart[end] = {}
                        heappush(positions, end)
                    if target not in later:
                        later[target] = (group, trail) if group else trail
                        if end == position:
                            agenda.append(target)
        return best and CopyParse(best[0], unwound(best[1]))

    def _groups(
        self,
        states: frozenset[int],
        start: int,
        steps: SymbolsAt,
        repeats: _Repeats,
        chart: _Entries,
        ends: Container[int],
    ) -> list[_Reached]:
        """The state and position after each group whose base starts here, if they are of use."""
        found: list[_Reached] = []
        ahead, subsets = {start: states}, self._subsets
        for position in range(start, (start + len(steps) - 1) // 2 + 1):
            if not (here := ahead.pop(position, None)):
                if ahead:
                    continue
                break
            moves, closed, direct, gaps = subsets.get(here) or self._subset(here)
            end, may_copy = 2 * position - start, HOLE in gaps
            for label, size in steps[position]:
                may_copy = may_copy or label in gaps
                if following := moves.get(label):
                    known = ahead.get(position + size)
                    ahead[position + size] = known | following if known else following
            for target in direct:
                is_new = target not in chart.get(end, ()) and (self._moves[target] or end in ends)
                if is_new and repeats.again(start, position - start, position):
                    found.append((target, end, ((start, position), (position, end))))
            if may_copy and not direct:
                found += self._copies(closed, (start, position), steps, repeats)
        return found

    def _copies(
        self, states: frozenset[int], base: Span, steps: SymbolsAt, repeats: _Repeats
    ) -> list[_Reached]:
        start, length = base[0], base[1] - base[0]
        pending: list[_Reached] = [(state, base[1], (base,)) for state in states]
        found: list[_Reached] = []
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
                    found.append((target, end, (*group, (position, end))))
                    if target in self._owing:
                        pending.append(found[-1])
            for label, size in steps[position]:
                for target in moves.get(label, ()):
                    if target in self._owing:
                        pending.append((target, position + size, group))
        return found
