"""Automata whose labels are sets, as plain lists: the form in which one word is worked on.

Here are Walther's (2000) enrichments of a base, each linear in the arcs, and his Bounded Local
Optimization, which takes one pass for each arc of lookahead. Before that comes a subset
construction, which cuts overlapping sets into disjoint ones. Constraints, which are built once and
are far larger, are pynini acceptors (see `encoding`).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from morphkit.core import limits
from morphkit.onelevel.sets import Space, SymbolSet

SetArc = tuple[SymbolSet, bool, int]
"""Its symbols, whether it produces them, and its target."""
State = TypeVar("State", bound=Hashable)


class SetAutomaton(NamedTuple):
    """State 0 is the start. An automaton without states accepts nothing."""

    arcs: list[list[SetArc]]
    finals: set[int]


def explore(
    start: State,
    arcs: Callable[[State], Iterable[tuple[SymbolSet, bool, State]]],
    final: Callable[[State], bool],
) -> SetAutomaton:
    """The trimmed automaton with these arcs."""
    # This runs for every word, so it notes the sources as it goes, in place of a generic trim.
    numbers, states, rows = {start: 0}, [start], []
    sources: list[list[int]] = [[]]
    most = limits.limit("states")
    for source, state in enumerate(states):
        row = []
        for symbols, produces, target in arcs(state):
            if (number := numbers.get(target)) is None:
                number = numbers[target] = len(states)
                states.append(target)
                sources.append([])
            row.append((symbols, produces, number))
            sources[number].append(source)
        rows.append(row)
        if len(states) > most:
            raise limits.exceeded("states", "the machine")
    finals = {number for number, state in enumerate(states) if final(state)}
    alive, queue = {*finals}, [*finals]
    for number in queue:
        for source in sources[number]:
            if source not in alive:
                alive.add(source)
                queue.append(source)
    if len(alive) == len(rows):
        return SetAutomaton(rows, finals)
    kept = {state: number for number, state in enumerate(sorted(alive))}
    rows = [[(s, p, kept[to]) for s, p, to in rows[old] if to in kept] for old in kept]
    return SetAutomaton(rows, {kept[state] for state in finals})


def _steps(space: Space, automaton: SetAutomaton) -> set[tuple[int, int]]:
    """The pairs of states that have a segment between them."""
    return {
        (source, target)
        for source, row in enumerate(automaton.arcs)
        for symbols, _, target in row
        if space.segments_in(symbols)
    }


def _with(
    automaton: SetAutomaton, symbols: SymbolSet, pairs: Iterable[tuple[int, int]]
) -> SetAutomaton:
    rows = [row.copy() for row in automaton.arcs]
    for source, target in pairs:
        rows[source].append((symbols, False, target))
    return SetAutomaton(rows, automaton.finals)


def add_repeats(space: Space, automaton: SetAutomaton) -> SetAutomaton:
    """A consumer `repeat` against the direction of each segment."""
    return _with(
        automaton, space.repeat, ((target, source) for source, target in _steps(space, automaton))
    )


def add_skips(space: Space, automaton: SetAutomaton) -> SetAutomaton:
    """A consumer `skip` beside each segment."""
    return _with(automaton, space.skip, _steps(space, automaton))


def add_self_loops(
    space: Space, automaton: SetAutomaton, before: SymbolSet | None = None
) -> SetAutomaton:
    """A consumer of any segment at each state, or at each that an arc matching `before` leaves."""
    hosts = (
        state
        for state, row in enumerate(automaton.arcs)
        if before is None or any(space.meet(arc[0], before) for arc in row)
    )
    return _with(automaton, space.any_segment, ((state, state) for state in hosts))


def determinized(space: Space, automaton: SetAutomaton) -> SetAutomaton:
    """For a closed automaton: the same strings, with no symbol on two arcs out of one state."""
    if all(_disjoint(space, row) for row in automaton.arcs if len(row) > 1):
        return automaton

    def arcs(states: frozenset[int]) -> Iterator[tuple[SymbolSet, bool, frozenset[int]]]:
        cells: list[tuple[SymbolSet, frozenset[int]]] = []
        for symbols, _, target in (arc for state in states for arc in automaton.arcs[state]):
            finer = []
            for cell, targets in cells:
                finer.append((space.meet(cell, symbols), targets | {target}))
                finer.append((space.minus(cell, symbols), targets))
                symbols = space.minus(symbols, cell)
            cells = [cell for cell in [*finer, (symbols, frozenset([target]))] if cell[0]]
        return ((cell, True, targets) for cell, targets in cells)

    return explore(frozenset([0]), arcs, lambda states: not states.isdisjoint(automaton.finals))


def _disjoint(space: Space, row: Sequence[SetArc]) -> bool:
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


def locally_optimal(
    space: Space, automaton: SetAutomaton, costs: Costs, lookahead: int
) -> SetAutomaton:
    """Bounded Local Optimization of a deterministic automaton.

    A state keeps the arcs that begin its cheapest paths of `lookahead` arcs; a shorter path
    counts if it ends the word.
    """
    if not lookahead or all(len(row) < 2 for row in automaton.arcs):
        return automaton
    rows = [[(costs.of(space, arc[0]), arc) for arc in row] for row in automaton.arcs]
    ahead = [0.0] * len(rows)
    for _ in range(lookahead - 1):
        ahead = [
            min(
                [0.0 if state in automaton.finals else math.inf, *(c + ahead[a[2]] for c, a in row)]
            )
            for state, row in enumerate(rows)
        ]

    def cheapest(state: int) -> list[SetArc]:
        totals = [(cost + ahead[arc[2]], arc) for cost, arc in rows[state]]
        best = min(totals)[0] if totals else 0.0
        return [arc for total, arc in totals if total < best + 1e-9]

    return explore(0, cheapest, automaton.finals.__contains__)
