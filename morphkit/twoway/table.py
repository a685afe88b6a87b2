"""The transition table of a two-way machine, and how rows become one."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.graphs import grouped
from morphkit.core.located import where_of
from morphkit.core.symbols import nfc, nfd

LEFT, RIGHT = "⋊", "⋉"
"""The edges of the tape."""
EDGES = {LEFT: LEFT, RIGHT: RIGHT, "#": LEFT, "%": RIGHT}
"""RedTyp's spellings stand for the edges too, unless the alphabet has them as symbols."""

START, END = 0, 1
"""In a one-way automaton that reads the tape: the nodes before and after all of it."""
Nodes = frozenset[int]

_MOVES = {"-1": -1, "0": 0, "1": 1, "+1": 1, "−1": -1}

Row = tuple[str | int, str, str | int, str | Sequence[str], int | str]
"""State, symbol read, next state, output, move."""


class Instruction(NamedTuple):
    """What a machine does in one state on one symbol."""

    target: str
    output: tuple[str, ...]
    move: int


@dataclass(frozen=True)
class Table:
    start: str
    finals: frozenset[str]
    states: tuple[str, ...]
    symbols: tuple[str, ...]
    """The input alphabet, without the edges."""
    transitions: dict[tuple[str, str], Instruction]

    def restricted(self, symbols: Iterable[str]) -> Table:
        """For words of these symbols alone."""
        readable = {LEFT, RIGHT, *symbols}
        return replace(
            self,
            symbols=tuple(symbol for symbol in self.symbols if symbol in readable),
            transitions={key: each for key, each in self.transitions.items() if key[1] in readable},
        )

    @property
    def rows(self) -> list[Row]:
        return [(*key, *transition) for key, transition in self.transitions.items()]

    @property
    def written(self) -> list[str]:
        """The symbols of its outputs."""
        return [*dict.fromkeys(s for each in self.transitions.values() for s in each.output)]

    def alike(self, outline: Callable[[tuple[str, ...]], Hashable] = bool) -> list[tuple[str, ...]]:
        """Classes of symbols with the same moves everywhere, and outputs of the same `outline`."""
        habits: dict[str, set[Hashable]] = {symbol: set() for symbol in self.symbols}
        for (state, symbol), (target, output, move) in self.transitions.items():
            if symbol in habits:
                habits[symbol].add((state, target, outline(output), move))
        return [*map(tuple, grouped((frozenset(habit), s) for s, habit in habits.items()))]


def tabulate(
    rows: Iterable[Row], start: str | int, finals: Iterable[str | int], symbols: Iterable[str]
) -> Table:
    """Check the rows. A message points at a row's state, if that knows where it was written."""
    alphabet = dict.fromkeys(_checked_symbol(symbol, where_of(symbol)) for symbol in symbols)
    if LEFT in alphabet or RIGHT in alphabet:
        raise MorphkitError(f"{LEFT} and {RIGHT} are the edges, so an alphabet cannot hold them")
    meanings = EDGES | {symbol: symbol for symbol in alphabet}
    listed = [_checked_row(row) for row in islice(rows, limits.limit("states") + 1)]
    check_size(len(listed))
    for state, symbol, *_ in listed:
        if symbol not in meanings:
            meanings[symbol] = _checked_symbol(symbol, where_of(state))
            alphabet[meanings[symbol]] = None
    splitter = Splitter(alphabet)
    transitions: dict[tuple[str, str], Instruction] = {}
    states = {str(start): None}
    for state, symbol, target, output, move in listed:
        key = str(state), meanings[symbol]
        transition = Instruction(str(target), splitter.split(output), _MOVES[str(move)])
        if transitions.setdefault(key, transition) != transition:
            first = next(row[0] for row in listed if (str(row[0]), meanings[row[1]]) == key)
            raise _conflict(key[0], symbol, where_of(state), where_of(first))
        states[key[0]] = states[transition.target] = None
    ends = dict.fromkeys(map(str, finals))
    return Table(str(start), frozenset(ends), tuple(states | ends), tuple(alphabet), transitions)


def check_size(transitions: int, where: Where | None = None) -> None:
    limits.check("states", transitions, "the two-way machine, whose transitions count too,", where)


def _checked_row(row: Row) -> Row:
    if not isinstance(row, tuple | list) or len(row) != 5 or not isinstance(row[1], str):
        fix = "Write (state, symbol, next state, output, move)."
        raise MorphkitError(f"{row!r} is not a transition", where_of(row), fix)
    state, _, _, output, move = row
    if not isinstance(output, str) and not (
        isinstance(output, tuple | list) and all(isinstance(part, str) for part in output)
    ):
        raise MorphkitError(f"the output {output!r} is neither text nor a list of symbols")
    if str(move) not in _MOVES:
        fix = "Write 1 to go right, -1 to go left, or 0 to stay."
        raise MorphkitError(f"'{move}' is not a move", where_of(move) or where_of(state), fix)
    return row


def _checked_symbol(symbol: str, where: Where | None) -> str:
    if not symbol or not set(symbol).isdisjoint("\0\t\r\n"):
        fix = "Each transition reads one symbol. To stay in place, use a move of 0."
        raise MorphkitError(f"{str(symbol)!r} cannot be a symbol", where, fix)
    return nfc(str(symbol))


def _conflict(state: str, symbol: str, where: Where | None, first: Where | None) -> MorphkitError:
    other = f" (the other is on line {first.line})" if first and first.line else ""
    return MorphkitError(
        f"state '{state}' has two conflicting transitions on '{symbol}'{other}",
        where,
        "A two-way machine is deterministic: remove one, or take the symbol out of its class.",
    )


class Splitter:
    """Divides outputs into the alphabet's symbols, and what is left into letters."""

    def __init__(self, alphabet: Iterable[str]) -> None:
        self._known: dict[str, tuple[str, ...]] = {symbol: (symbol,) for symbol in alphabet}
        self._spellings = set(map(nfd, self._known))
        self._sizes = sorted(set(map(len, self._spellings)), reverse=True)
        self._marks = {spelling[0] for spelling in self._spellings}

    def split(self, output: str | Sequence[str]) -> tuple[str, ...]:
        if not isinstance(output, str):
            return tuple(symbol for part in output for symbol in self.split(part))
        if output not in self._known:
            text, symbols, start = nfd(output), [], 0
            while start < len(text):
                end = self._end(text, start)
                symbols.append(_checked_symbol(text[start:end], where_of(output)))
                start = end
            self._known[output] = tuple(symbols)
        return self._known[output]

    def _end(self, text: str, start: int) -> int:
        def is_attached(index: int) -> bool:
            mark = text[index : index + 1]
            return bool(mark and unicodedata.combining(mark)) and mark not in self._marks

        for size in self._sizes:
            if text[start : start + size] in self._spellings and not is_attached(start + size):
                return start + size
        end = start + 1
        while is_attached(end):
            end += 1
        return end
