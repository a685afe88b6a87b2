"""The successful runs of a two-way machine, as the paths of a one-way automaton.

A node is a crossing sequence: the states in which a run passes between two cells. It cuts the
output into pieces x0 y0 x1 y1 … xk yk, where each x is written to the left of that place and each
y to the right. An arc is one cell, and says how the pieces on its two sides join up.

Each word of the domain has exactly one path, and every node lies on a path.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from morphkit.core import limits
from morphkit.twoway.table import LEFT, RIGHT, Table

Template = tuple[int | str, ...]
"""A piece, made of pieces of the neighbouring node (numbers) and transitions (their states)."""

_Summary = tuple[str | None, ...]
"""For each state that can enter a suffix: the state that comes back, _ACCEPTS, or None."""
_ACCEPTS = "\0"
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
    START, END = 0, 1
    """The nodes before the left edge and after the right one."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.sizes = [1, 1]
        """How many xs (and as many ys) each node has."""
        self.leaving: list[list[Cell]] = [[], []]
        self.entering: list[list[Cell]] = [[], []]
        entries = {each.target: None for each in table.transitions.values() if each.move == 1}
        self._entries = {state: index for index, state in enumerate({table.start: None} | entries)}
        self._explore()

    def written(self, state: str, symbol: str) -> tuple[str, ...]:
        return self.table.transitions[state, symbol].output

    def _explore(self) -> None:
        """Guess the summary of the rest of the word; with it, the run through a cell is known."""
        summaries, shorter, whole_words = self._summaries()
        start = (self.table.start,)
        numbers = {start: self.START}
        places: list[tuple[int, tuple[str, ...], int]] = [(self.START, start, -1)]
        seen, known = set(places), set()
        shorter[-1] = whole_words
        for source, crossing, summary in places:
            for symbols, rest in shorter[summary]:
                passed = self._through(crossing, symbols[0], summaries[rest])
                if passed is None:
                    continue
                following, events = passed
                target = self.END
                if symbols[0] != RIGHT:
                    # The states at the start may recur further on, where they are another node.
                    target = numbers.setdefault((LEFT, *following), len(self.sizes))
                    if target == len(self.sizes):
                        self._add_node(len(following) // 2 + 1)
                    if (target, following, rest) not in seen:
                        seen.add((target, following, rest))
                        places.append((target, following, rest))
                if (source, symbols[0], target) not in known:
                    known.add((source, symbols[0], target))
                    cell = Cell(source, target, symbols, events)
                    self.leaving[source].append(cell)
                    self.entering[target].append(cell)
            limits.check("states", len(places), "the machine")

    def _add_node(self, size: int) -> None:
        self.sizes.append(size)
        self.leaving.append([])
        self.entering.append([])

    def _summaries(
        self,
    ) -> tuple[
        list[_Summary],
        dict[int, list[tuple[tuple[str, ...], int]]],
        list[tuple[tuple[str, ...], int]],
    ]:
        """Every suffix's summary; for each, its first symbols with the summaries of the rest."""
        classes = self.table.alike()
        beyond = tuple(_ACCEPTS if state in self.table.finals else None for state in self._entries)
        summaries = [beyond, self._extended(RIGHT, beyond)]
        numbers = {summaries[1]: 1}
        shorter: dict[int, list[tuple[tuple[str, ...], int]]] = {1: [((RIGHT,), 0)]}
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
        return summaries, shorter, [((LEFT,), rest) for rest in range(1, len(summaries))]

    def _extended(self, symbol: str, rest: _Summary) -> _Summary:
        transitions, entries = self.table.transitions, self._entries
        outcomes: dict[str | None, str | None] = {None: None, _ACCEPTS: _ACCEPTS}
        state: str | None
        for state in entries:
            trail = []
            while state not in outcomes:
                outcomes[state] = None  # what it comes to, if the head gets back here
                trail.append(state)
                transition = transitions.get((state or "", symbol))
                if transition is not None:
                    target, _, move = transition
                    if move < 0:
                        outcomes[state] = target
                    else:
                        state = rest[entries[target]] if move else target
            for earlier in trail:
                outcomes[earlier] = outcomes[state]
        return tuple(outcomes[state] for state in entries)

    def _through(
        self, crossing: tuple[str, ...], symbol: str, rest: _Summary
    ) -> tuple[tuple[str, ...], tuple[Event, ...]] | None:
        """The crossing sequence after a cell, and the events in it; None if the run fails."""
        events, following, visited = [Event("x", 0)], [], set()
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
                state = rest[self._entries[state]]
                if state == _ACCEPTS:
                    return tuple(following), tuple(events)
                following.append(state or "")
            elif move < 0:
                if used == len(crossing):
                    return None
                events.append(Event("x", used // 2 + 1))
                state = crossing[used + 1]
                used += 2
        return None
