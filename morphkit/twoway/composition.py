"""One two-way machine for two in a row, and for a choice among several.

Deterministic two-way transducers are closed under composition (Chytil and Jákl 1977): the second
runs on the output of the first, which is made again whenever it is needed. If the second only
rewinds, the states are pairs. If it walks back, `lookaround` makes them exponentially many at
worst.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache
from typing import NamedTuple

from morphkit.core.symbols import label_of
from morphkit.fst.lattices import Labels
from morphkit.twoway.assembly import DONE, REWINDING, Action
from morphkit.twoway.crossings import Cell, Crossings, Event
from morphkit.twoway.lookaround import Follower, Search
from morphkit.twoway.table import END, LEFT, RIGHT, START, Nodes, Table
from morphkit.twoway.tracks import SeveralOutputsError


class _Heads(NamedTuple):
    first: str | Event
    """The step of the first machine: its state, or on the way back the event that follows it."""
    second: str
    """The state in which the second machine comes to the output of that step."""


class _Rewinding(NamedTuple):
    second: str


class _Errand(NamedTuple):
    """On arriving in a cell, one side of it is known, and the other has to be searched."""

    heads: _Heads
    start: int | None = None
    rest: int | None = None


class Composition(Follower):
    """The second machine walks along the run of the first, on what each of its steps writes.

    To walk back, it must know which step came before. The run's path through `Crossings` tells.
    If it only ever goes back to its left edge, the first machine can just start again.
    """

    def __init__(self, first: Table, second: Table) -> None:
        self._first, self._second = first, second
        self._outset = _Heads(first.start, second.start)
        self._cell = cache(self._cell_between)
        returning = {each.target for each in second.transitions.values() if each.move < 0}
        if all(_rewinds(second, state) for state in returning):
            self.entry = self._outset
        else:
            self._crossings = crossings = Crossings(first)
            super().__init__(crossings.after, crossings.before, first.symbols)

    def step(self, state: Hashable, symbol: str) -> Action:
        if isinstance(state, _Rewinding):
            if symbol != LEFT:
                return state, (), -1
            state = self._outset._replace(second=state.second)
        if isinstance(state, _Heads):
            return self._in_cell(state, symbol, ())
        errand = state.errand if isinstance(state, Search) else None
        if not isinstance(errand, _Errand) or errand.rest is None:
            return self._look_ahead(state, symbol, _Errand(self._outset, start=0))
        assert isinstance(state, Search)
        start = self._start.step(state, symbol)
        if not isinstance(start, int):
            return start and (start[0], (), start[1])
        return self._follow(errand._replace(start=start), symbol, errand.rest)

    def _follow(self, errand: Hashable, symbol: str, rest: int) -> Action:
        assert isinstance(errand, _Errand)
        assert errand.start is not None
        start = errand.start
        cell = self._cell(start, symbol, rest)
        action = self._in_cell(errand.heads, symbol, cell.events) if cell else None
        if not action or not isinstance(heads := action[0], _Heads):
            return action
        if action[2] > 0:
            return Search(_Errand(heads, start=self._start.moves[start, symbol]), rest), *action[1:]
        return Search(_Errand(heads, rest=self._rest.moves[rest, symbol]), start), *action[1:]

    def _cell_between(self, start: int, symbol: str, rest: int) -> Cell | None:
        leaving, finishing = self._crossings.leaving, self._rest.subsets[rest]
        cells = (cell for node in self._start.subsets[start] for cell in leaving[node])
        return next((c for c in cells if c.target in finishing and symbol in c.symbols), None)

    def _in_cell(self, heads: _Heads, symbol: str, events: Sequence[Event]) -> Action:
        """All that happens until the head leaves the cell. `events` are given for walking back."""
        first, output = self._first, list[str]()
        seen = set()
        while heads not in seen:
            seen.add(heads)
            state, is_back = heads.first, isinstance(heads.first, Event)
            if isinstance(state, Event):
                if state not in events[1:]:
                    return None
                state = str(events[events.index(state) - 1].which)
            step = first.transitions.get((state, symbol))
            if step is None or (symbol == LEFT and step.move < 0):
                return None
            if events and Event("write", state) not in events:
                return None
            begins, ends = (state, symbol) == (first.start, LEFT), symbol == RIGHT and step.move > 0
            stretch = (LEFT,) * begins + step.output + (RIGHT,) * ends
            if not (crossed := self._cross(stretch, heads.second, is_back, output)):
                return None
            second, is_back = crossed
            if not is_back and ends:
                accepted = step.target in first.finals and second in self._second.finals
                return (DONE, _labels(output), 1) if accepted else None
            if not is_back:
                heads, move = _Heads(step.target, second), step.move
            elif begins:
                return None
            elif not events:
                return _Rewinding(second), _labels(output), -(symbol != LEFT)
            else:
                event, move = _preceding(events, state)
                heads = _Heads(event, second)
            if move:
                return heads, _labels(output), move
        return None

    def _cross(
        self, stretch: Sequence[str], state: str, is_back: bool, output: list[str]
    ) -> tuple[str, bool] | None:
        """The state in which the second machine leaves a stretch, and whether to the left."""
        position = len(stretch) - 1 if is_back else 0
        seen = set()
        while 0 <= position < len(stretch):
            step = self._second.transitions.get((state, stretch[position]))
            if step is None or (state, position) in seen:
                return None
            seen.add((state, position))
            output += step.output
            state, position = step.target, position + step.move
        return state, position < 0


def _rewinds(table: Table, state: str) -> bool:
    return all(table.transitions.get((state, s)) == (state, (), -1) for s in table.symbols)


def _preceding(events: Sequence[Event], state: str) -> tuple[Event, int]:
    """The move to the cell of the step before this state's, and what follows that step there."""
    own = Event("write", state)
    kind, which = events[events.index(own) - 1]
    if isinstance(which, str):
        return own, 0
    return (Event("y", which), -1) if kind == "x" else (Event("x", which + 1), 1)


class _Scanning(NamedTuple):
    nodes: tuple[Nodes, ...]


class _Chosen(NamedTuple):
    option: int
    state: str | None
    """None on the way back to the left edge."""


class Switch:
    """Reads the word once to see which machines are defined for it, and then runs one."""

    entry: Hashable = REWINDING

    def __init__(self, options: Sequence[Table], in_order: bool) -> None:
        """Unless they are tried `in_order`, no two may be defined for one word."""
        self._options, self._in_order = options, in_order
        self._domains = [Crossings(option) for option in options]

    def step(self, state: Hashable, symbol: str) -> Action:
        if isinstance(state, _Chosen):
            return self._running(state, symbol)
        nodes = (
            state.nodes if isinstance(state, _Scanning) else [Nodes([START])] * len(self._domains)
        )
        after = [each.after(at, symbol) for each, at in zip(self._domains, nodes, strict=True)]
        if symbol != RIGHT:
            return (_Scanning(tuple(after)), (), 1) if any(after) else None
        defined = [option for option, at in enumerate(after) if END in at]
        if len(defined) > 1 and not self._in_order:
            raise SeveralOutputsError
        return (_Chosen(defined[0], None), (), -1) if defined else None

    def _running(self, state: _Chosen, symbol: str) -> Action:
        table = self._options[state.option]
        if state.state is None and symbol != LEFT:
            return state, (), -1
        step = table.transitions.get((table.start if state.state is None else state.state, symbol))
        if step is None:
            return None
        ends = symbol == RIGHT and step.move > 0
        return DONE if ends else state._replace(state=step.target), _labels(step.output), step.move


def _labels(symbols: Sequence[str]) -> Labels:
    return tuple(map(label_of, symbols))
