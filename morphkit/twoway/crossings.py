"""The successful runs of a two-way machine, as the paths of a one-way automaton.

A node is a crossing sequence: the states in which a run passes between two cells. It cuts the
output into pieces x0 y0 x1 y1 … xk yk, where each x is written to the left of that place and each y
to the right. An arc is one cell, and says how the pieces on its two sides join up.

Each word of the domain has exactly one path, and every arc lies on a path.

Crossing sequences are those of Rabin and Scott (1959), and the summaries of suffixes that guide the
search are Shepherdson's (1959) tables. Both can be exponential in the states; a machine that makes
a few passes has few.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.graphs import breadth_first, by_key, reachable
from morphkit.twoway.table import END, LEFT, RIGHT, START, Nodes, Table

Template = tuple[int | str, ...]
"""A piece, made of pieces of the neighbouring node (numbers) and transitions (their states)."""

_Summary = tuple[str | None, ...]
"""For each state that may come back from a suffix: in which state it does, _GONE, or None."""
_GONE = "\0"
"""The head stays in the suffix. Whether it succeeds there shows when the search gets there."""
_Split = tuple[tuple[str, ...], int]
"""A suffix as its first symbols, and the number of the summary of the rest."""
_WHOLE = -1
"""In place of a summary's number: the whole tape."""
_STATES_PER_UNIT = 20
"""A summary is as long as the machine has states, so a large machine's counts for more."""


class Event(NamedTuple):
    """An x of the arc's source, a y of its target, or the transition of a state in its cell."""

    kind: str  # "x", "y" or "write"
    which: int | str


@dataclass(eq=False)
class Cell:
    """An arc, for a class of symbols that behave alike."""

    source: int
    target: int
    symbols: tuple[str, ...]
    events: tuple[Event, ...]
    """The whole run, in order."""

    @cached_property
    def lefts(self) -> tuple[Template, ...]:
        """The xs of the target."""
        return self._between("y")[:-1]

    @cached_property
    def rights(self) -> tuple[Template, ...]:
        """The ys of the source."""
        return self._between("x")[1:]

    def _between(self, kind: str) -> tuple[Template, ...]:
        pieces: list[list[int | str]] = [[]]
        for event in self.events:
            if event.kind == kind:
                pieces.append([])
            else:
                pieces[-1].append(event.which)
        return tuple(map(tuple, pieces))


class Crossings:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.sizes = [1, 1]
        """How many xs (and as many ys) each node has."""
        self.leaving: list[list[Cell]] = [[], []]
        self.entering: list[list[Cell]] = [[], []]
        self._entries = {state: index for index, state in enumerate(_returning(table))}
        self._explore()
        self._trim()

    def written(self, state: str, symbol: str) -> tuple[str, ...]:
        return self.table.transitions[state, symbol].output

    def after(self, nodes: Nodes, symbol: str) -> Nodes:
        return frozenset(c.target for n in nodes for c in self.leaving[n] if symbol in c.symbols)

    def before(self, nodes: Nodes, symbol: str) -> Nodes:
        return frozenset(c.source for n in nodes for c in self.entering[n] if symbol in c.symbols)

    def _explore(self) -> None:
        """Guess the summary of the rest of the word; with it, the run through a cell is known."""
        summaries, shorter = self._summaries()
        start = (self.table.start,)
        numbers: dict[tuple[str, ...], int] = {}
        places: list[tuple[int, tuple[str, ...], int]] = [(START, start, _WHOLE)]
        seen, known = set(places), set()
        for source, crossing, summary in places:
            for symbols, rest in shorter[summary]:
                passed = self._through(crossing, symbols[0], summaries[rest])
                if passed is None:
                    continue
                following, events = passed
                if symbols[0] == RIGHT and following[0] not in self.table.finals:
                    continue
                target = END
                if symbols[0] != RIGHT:
                    target = numbers.setdefault(following, len(self.sizes))
                    if target == len(self.sizes):
                        self.sizes.append(len(following) // 2 + 1)
                        self.leaving.append([])
                        self.entering.append([])
                    if (target, following, rest) not in seen:
                        seen.add((target, following, rest))
                        places.append((target, following, rest))
                if (source, symbols[0], target) not in known:
                    known.add((source, symbols[0], target))
                    cell = Cell(source, target, symbols, events)
                    self.leaving[source].append(cell)
                    self.entering[target].append(cell)
            limits.check("states", len(places), "the machine")

    def _trim(self) -> None:
        useful = reachable([[cell.source for cell in cells] for cells in self.entering], [END])
        for cells in (*self.leaving, *self.entering):
            cells[:] = [cell for cell in cells if cell.target in useful]

    def _outcome(self, state: str, rest: _Summary) -> str | None:
        return rest[self._entries[state]] if state in self._entries else _GONE

    def _summaries(self) -> tuple[list[_Summary], dict[int, list[_Split]]]:
        """Every suffix's summary; for each, its first symbols with the summaries of the rest."""
        classes = self.table.alike()
        beyond: _Summary = (_GONE,) * len(self._entries)
        summaries = [beyond, self._extended(RIGHT, beyond)]
        numbers = {summaries[1]: 1}
        shorter: dict[int, list[_Split]] = {1: [((RIGHT,), 0)]}
        weight = len(self._entries) // _STATES_PER_UNIT + 1
        number = 1
        while number < len(summaries):
            for symbols in classes:
                longer = self._extended(symbols[0], summaries[number])
                if numbers.setdefault(longer, len(summaries)) == len(summaries):
                    summaries.append(longer)
                shorter.setdefault(numbers[longer], []).append((symbols, number))
            limits.check("states", len(summaries) * weight, "the machine")
            number += 1
        shorter[_WHOLE] = [((LEFT,), rest) for rest in range(1, len(summaries))]
        return summaries, shorter

    def _extended(self, symbol: str, rest: _Summary) -> _Summary:
        transitions, entries = self.table.transitions, self._entries
        outcomes: dict[str | None, str | None] = {None: None, _GONE: _GONE}
        state: str | None
        for state in entries:
            trail: list[str | None] = []
            while state not in outcomes:
                outcomes[state] = None  # what it comes to, if the head gets back here
                trail.append(state)
                transition = transitions.get((state or "", symbol))
                if transition is not None:
                    target, _, move = transition
                    if move < 0:
                        outcomes[state] = target
                    else:
                        state = self._outcome(target, rest) if move else target
            for earlier in trail:
                outcomes[earlier] = outcomes[state]
        return tuple(outcomes[state] for state in entries)

    def _through(
        self, crossing: tuple[str, ...], symbol: str, rest: _Summary
    ) -> tuple[tuple[str, ...], tuple[Event, ...]] | None:
        """The crossing sequence after a cell, and the events in it; None if the run fails."""
        events, visited = [Event("x", 0)], set()
        following: list[str] = []
        state: str | None = crossing[0]
        used = 1
        while state is not None and state not in visited:
            visited.add(state)
            transition = self.table.transitions.get((state, symbol))
            if transition is None:
                return None
            events.append(Event("write", state))
            state, _, move = transition
            if move > 0:
                events.append(Event("y", len(following) // 2))
                following.append(state)
                state = self._outcome(state, rest)
                if state == _GONE:
                    return tuple(following), tuple(events)
                following.append(state or "")
            elif move < 0:
                if used == len(crossing):
                    return None
                events.append(Event("x", used // 2 + 1))
                state = crossing[used + 1]
                used += 2
        return None


def _returning(table: Table) -> list[str]:
    """The states that a move to the right leads to, and from which one to the left may follow."""
    steps = {(state, each.target, each.move) for (state, _), each in table.transitions.items()}
    sources = by_key((target, state) for state, target, _ in steps)
    leftward = (state for state, _, move in steps if move < 0)
    turning = set(breadth_first(leftward, lambda state: sources.get(state, ())))
    entered = {target for _, target, move in steps if move > 0}
    return [state for state in table.states if state in entered and state in turning]
