"""Looking along the tape and finding the way back, with finite memory (Hopcroft and Ullman).

An automaton that reads the word from one edge has a state at each place. Moving with it, a head
knows the next state. Moving against it, the head may have several candidates for the state one
cell on. It follows all their possible histories until one candidate is left, and then comes back
with two histories of different candidates: they meet exactly in the cell where it set out.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from morphkit.core import limits
from morphkit.twoway.tracks import Nodes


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

    def __init__(
        self,
        start: int,
        step: Callable[[Nodes, str], Nodes],
        symbols: Sequence[str],
        direction: int,
    ) -> None:
        self._direction = direction
        self.subsets = [frozenset([start])]
        self.moves: dict[tuple[int, str], int] = {}
        self._sources: dict[tuple[int, str], list[int]] = {}
        numbers = {self.subsets[0]: 0}
        for state, subset in enumerate(self.subsets):
            for symbol in symbols:
                if following := step(subset, symbol):
                    if following not in numbers:
                        numbers[following] = len(self.subsets)
                        self.subsets.append(following)
                    self.moves[state, symbol] = numbers[following]
                    self._sources.setdefault((numbers[following], symbol), []).append(state)
            limits.check("states", len(self.subsets), "the machine")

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
