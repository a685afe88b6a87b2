"""Looking along the tape and finding the way back, with finite memory (Hopcroft and Ullman).

An automaton that reads the word from one edge has a state at each place. Moving with it, a head
knows the next state. Moving against it, the head may have several candidates for the state one cell
on. It follows all their possible histories until one candidate is left, and then comes back with
two histories of different candidates: they meet exactly in the cell where it set out.

The source is their 1967 paper, An approach to a unified theory of automata. A state of the head
holds sets of the automaton's states, so there are exponentially many at worst.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.graphs import Numbering, by_key
from morphkit.twoway.assembly import Action
from morphkit.twoway.table import END, LEFT, RIGHT, START, Nodes

SEEKING = "seeking"
_Step = Callable[[Nodes, str], Nodes]


@dataclass(frozen=True)
class Search:
    """A state of the head. It carries `errand` unchanged until the answer is found."""

    errand: Hashable
    known: int | None = None
    """Before setting out: the automaton's state on the side from which the head came."""
    histories: frozenset[frozenset[int]] = frozenset()
    pair: tuple[int, int] | None = None
    """On the way back: a history of the true candidate, and one of a false one."""


class Lookaround:
    """A subset automaton, whose state a head recovers while it moves in `direction`."""

    def __init__(self, start: int, step: _Step, symbols: Sequence[str], direction: int) -> None:
        self._direction = direction
        numbers = Numbering(frozenset([start]))
        self.subsets = numbers.order
        self.moves: dict[tuple[int, str], int] = {}
        for state, subset in enumerate(self.subsets):
            for symbol in symbols:
                if following := step(subset, symbol):
                    self.moves[state, symbol] = numbers[following]
            limits.check("states", len(self.subsets), "the machine")
        self._sources = by_key(((to, symbol), state) for (state, symbol), to in self.moves.items())

    def step(self, search: Search, symbol: str) -> int | tuple[Search, int] | None:
        """The state on the far side of this cell; or how the search goes on, and its move."""
        errand = search.errand
        if search.known is not None:
            candidates = self._sources.get((search.known, symbol), [])
            if len(candidates) < 2:
                return candidates[0] if candidates else None
            histories = frozenset(frozenset([each]) for each in candidates)
            return Search(errand, histories=histories), self._direction
        if search.pair:
            true, false = (self.moves.get((state, symbol)) for state in search.pair)
            if true is None or false is None:
                return None
            if true == false:
                return search.pair[0]
            return Search(errand, pair=(true, false)), -self._direction
        earlier = {
            history: frozenset(
                s for state in history for s in self._sources.get((state, symbol), ())
            )
            for history in search.histories
        }
        alive = [history for history, states in earlier.items() if states]
        if len(alive) == 1:
            rival = min(min(history) for history in earlier if history != alive[0])
            return Search(errand, pair=(min(alive[0]), rival)), -self._direction
        histories = frozenset(earlier[history] for history in alive)
        return (Search(errand, histories=histories), self._direction) if alive else None


class _Returning(NamedTuple):
    """Coming from the right edge, with what is known of the rest of the word."""

    rest: int


class Follower:
    """A pass that follows the successful path of an automaton, which reads the edges too.

    It learns first which nodes can finish the word, and keeps that up to date as it goes.
    """

    entry: Hashable = SEEKING

    def __init__(self, after: _Step, before: _Step, symbols: Sequence[str]) -> None:
        self._after, self._before = after, before
        self._cells = [LEFT, *symbols, RIGHT]

    @cached_property
    def _start(self) -> Lookaround:
        return Lookaround(START, self._after, self._cells, -1)

    @cached_property
    def _rest(self) -> Lookaround:
        return Lookaround(END, self._before, self._cells, 1)

    def _follow(self, errand: Hashable, symbol: str, rest: int) -> Action:
        raise NotImplementedError

    def _look_ahead(self, state: Hashable, symbol: str, first_errand: Hashable) -> Action:
        if isinstance(state, Search):
            found = self._rest.step(state, symbol)
            if isinstance(found, int):
                return self._follow(state.errand, symbol, found)
            return found and (found[0], (), found[1])
        if state == SEEKING and symbol != RIGHT:
            return SEEKING, (), 1
        rest = state.rest if isinstance(state, _Returning) else 0
        if symbol == LEFT:
            return self._follow(first_errand, LEFT, rest)
        longer = self._rest.moves.get((rest, symbol))
        return None if longer is None else (_Returning(longer), (), -1)
