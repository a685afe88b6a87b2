"""Automata whose labels are sets, as plain lists: the form in which one word is worked on.

Here are the enrichments of a base, and Bounded Local Optimization. Constraints, which are built
once and are far larger, are pynini acceptors (see `acceptors`).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from morphkit.core import limits
from morphkit.onelevel.sets import Space, SymbolSet

Arc = tuple[SymbolSet, bool, int]
"""Its symbols, whether it produces them, and its target."""
State = TypeVar("State", bound=Hashable)


class SetAutomaton(NamedTuple):
    """State 0 is the start. A net without states accepts nothing."""

    arcs: list[list[Arc]]
    finals: set[int]


def explore(
    start: State,
    arcs: Callable[[State], Iterable[tuple[SymbolSet, bool, State]]],
    final: Callable[[State], bool],
) -> SetAutomaton:
    """The trimmed net with these arcs."""
    numbers, states, rows = {start: 0}, [start], []
    most = limits.limit("states")
    for state in states:
        row = []
        for symbols, produces, target in arcs(state):
            number = numbers.get(target)
            if number is None:
                number = numbers[target] = len(states)
                states.append(target)
            row.append((symbols, produces, number))
        rows.append(row)
        if len(states) > most:
            raise limits.exceeded("states", "the machine")
    return trimmed(
        SetAutomaton(rows, {number for number, state in enumerate(states) if final(state)})
    )


def distances_to_end(net: SetAutomaton) -> dict[int, int]:
    """The fewest arcs from each state to a final one, for the states that reach one."""
    if not net.finals:
        return {}
    sources: list[list[int]] = [[] for _ in net.arcs]
    for source, row in enumerate(net.arcs):
        for arc in row:
            sources[arc[2]].append(source)
    distances = dict.fromkeys(net.finals, 0)
    queue = list(distances)
    for state in queue:
        for source in sources[state]:
            if source not in distances:
                distances[source] = distances[state] + 1
                queue.append(source)
    return distances


def trimmed(net: SetAutomaton) -> SetAutomaton:
    """Without dead ends, for a net in which the start reaches every state."""
    alive = distances_to_end(net)
    if len(alive) == len(net.arcs):
        return net
    numbers = {state: number for number, state in enumerate(sorted(alive))}
    rows = [[(s, p, numbers[t]) for s, p, t in net.arcs[old] if t in numbers] for old in numbers]
    return SetAutomaton(rows, {numbers[state] for state in net.finals})


def _steps(space: Space, net: SetAutomaton) -> set[tuple[int, int]]:
    """The pairs of states that have a segment between them."""
    return {
        (source, target)
        for source, row in enumerate(net.arcs)
        for symbols, _, target in row
        if space.segments_in(symbols)
    }


def _with(net: SetAutomaton, symbols: SymbolSet, pairs: Iterable[tuple[int, int]]) -> SetAutomaton:
    rows = [row.copy() for row in net.arcs]
    for source, target in pairs:
        rows[source].append((symbols, False, target))
    return SetAutomaton(rows, net.finals)


def add_repeats(space: Space, net: SetAutomaton) -> SetAutomaton:
    """A consumer `repeat` against the direction of each segment."""
    return _with(net, space.repeat, ((target, source) for source, target in _steps(space, net)))


def add_skips(space: Space, net: SetAutomaton) -> SetAutomaton:
    """A consumer `skip` beside each segment."""
    return _with(net, space.skip, _steps(space, net))


def add_self_loops(
    space: Space, net: SetAutomaton, before: SymbolSet | None = None
) -> SetAutomaton:
    """A consumer of any segment at each state, or at each that an arc matching `before` leaves."""
    hosts = (
        state
        for state, row in enumerate(net.arcs)
        if before is None or any(space.meet(arc[0], before) for arc in row)
    )
    return _with(net, space.any_segment, ((state, state) for state in hosts))


def determinized(space: Space, net: SetAutomaton) -> SetAutomaton:
    """For a closed net: the same strings, with no symbol on two arcs out of one state."""
    if all(_disjoint(space, row) for row in net.arcs if len(row) > 1):
        return net

    def arcs(states: frozenset[int]) -> Iterator[tuple[SymbolSet, bool, frozenset[int]]]:
        cells: list[tuple[SymbolSet, frozenset[int]]] = []
        for symbols, _, target in (arc for state in states for arc in net.arcs[state]):
            finer = []
            for cell, targets in cells:
                finer.append((space.meet(cell, symbols), targets | {target}))
                finer.append((space.minus(cell, symbols), targets))
                symbols = space.minus(symbols, cell)
            cells = [cell for cell in [*finer, (symbols, frozenset([target]))] if cell[0]]
        return ((cell, True, targets) for cell, targets in cells)

    return explore(frozenset([0]), arcs, lambda states: not states.isdisjoint(net.finals))


def _disjoint(space: Space, row: Sequence[Arc]) -> bool:
    return not any(space.meet(a[0], b[0]) for index, a in enumerate(row) for b in row[:index])


class Costs(NamedTuple):
    segment: float = 0.0
    skip: float = 1.0
    repeat: float = 1.0

    def of(self, space: Space, symbols: SymbolSet) -> float:
        """For an arc that is a skip, a repeat or some segments, and no mixture."""
        if symbols == space.skip:
            return self.skip
        return self.repeat if symbols == space.repeat else self.segment


def locally_optimal(space: Space, net: SetAutomaton, costs: Costs, lookahead: int) -> SetAutomaton:
    """Bounded Local Optimization of a deterministic net.

    A state keeps the arcs that begin its cheapest paths of `lookahead` arcs; a shorter path
    counts if it ends the word.
    """
    if not lookahead or all(len(row) < 2 for row in net.arcs):
        return net
    rows = [[(costs.of(space, arc[0]), arc) for arc in row] for row in net.arcs]
    ahead = [0.0] * len(rows)
    for _ in range(lookahead - 1):
        ahead = [
            min([0.0 if state in net.finals else math.inf, *(c + ahead[a[2]] for c, a in row)])
            for state, row in enumerate(rows)
        ]

    def cheapest(state: int) -> list[Arc]:
        totals = [(cost + ahead[arc[2]], arc) for cost, arc in rows[state]]
        best = min(totals)[0] if totals else 0.0
        return [arc for total, arc in totals if total < best + 1e-9]

    return explore(0, cheapest, net.finals.__contains__)
