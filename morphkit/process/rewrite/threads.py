"""Patterns with variables as an automaton that is built as far as it is run.

A pattern is a row of pieces. A thread is a place in one row together with the values of those
variables that a later piece mentions; the others are forgotten. This is a register automaton
(Kaminski and Francez 1994) over a finite alphabet, so it has a state for each combination of the
values that are held at one time, and not for each combination of all of them: `C1 C1 C2 C2` has
twice as many states as there are consonants.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from morphkit.core.alphabet import Alphabet
from morphkit.core.notation.variables import Ranges, instance, instances
from morphkit.core.patterns import (
    NOTHING,
    Pattern,
    Repeat,
    Symbols,
    Value,
    one_symbol,
    variables_in,
)
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa, context_acceptor
from morphkit.fst.guards import GUARDS, Gap, passable

Values = frozenset[tuple[str, Value]]
Bunch = frozenset[int]
"""A set of threads, by their numbers."""

NO_THREADS: Bunch = frozenset()


class Piece(NamedTuple):
    """It reads, or it writes, or it does both with one symbol on each side."""

    reads: Pattern = NOTHING
    writes: Pattern = NOTHING
    each: str = ""
    """If given, `writes` is written for every symbol read, which this variable stands for."""
    in_context: bool = False
    """Whether it may read the word's edge."""

    @property
    def variables(self) -> frozenset[str]:
        return variables_in(self.reads, self.writes) - {self.each}


class Row:
    """Pieces in the order of the scan. The variables in `kept` are still needed at its end."""

    def __init__(
        self, number: int, pieces: Sequence[Piece], ranges: Ranges, kept: Collection[str] = ()
    ) -> None:
        self.number, self.pieces, self.ranges = number, pieces, ranges
        self.own = [piece.variables for piece in pieces]
        self.needed = [frozenset(kept).union(*self.own[i:]) for i in range(len(pieces) + 1)]


class _Table:
    """One instance of a piece: (reads, writes, target) for each state. The start is 0."""

    def __init__(self, arcs: list[list[tuple[int, int, int]]], finals: Collection[int]) -> None:
        self.arcs, self.finals = arcs, finals


class Thread(NamedTuple):
    row: Row
    piece: int
    values: Values
    table: _Table | None = None
    """None before the piece, where its variables are yet to be chosen."""
    state: int = 0


class Threads:
    """The threads of some rows, over these `labels` of the alphabet. `backward` mirrors pieces."""

    def __init__(self, alphabet: Alphabet, labels: Collection[int], backward: bool) -> None:
        self._alphabet, self._labels, self._backward = alphabet, frozenset(labels), backward
        self._in_context, self._writable = (
            self._labels | {EDGE},
            self._labels.union(alphabet.labels),
        )
        self.passed = cache(self._passed)
        self._numbers: dict[Thread, int] = {}
        self.all: list[Thread] = []
        self.finished: set[int] = set()
        """Those at the end of their row."""
        self.followed = 0
        """How many arcs have been followed for sets of threads: a measure of the work done."""
        self.at = cache(self._at)
        self.arcs = cache(self._arcs)
        self.moves = cache(self._moves)
        self._options = cache(self._instances)
        self._acceptor = cache(self._acceptor_of)

    def _number(self, thread: Thread) -> int:
        if thread not in self._numbers:
            self._numbers[thread] = len(self.all)
            self.all.append(thread)
        return self._numbers[thread]

    def _at(self, row: Row, piece: int, values: Values) -> Bunch:
        """The threads before a piece, and after any that can match nothing."""
        found: set[int] = set()
        waiting = {values}
        for place in range(piece, len(row.pieces) + 1):
            threads = {Thread(row, place, _only(each, row.needed[place])) for each in waiting}
            found.update(numbers := [*map(self._number, threads)])
            if place == len(row.pieces):
                self.finished.update(numbers)
            elif _may_be_empty(row.pieces[place]):
                chosen = (option for thread in threads for option in self._chosen(thread))
                waiting = {each for each, table in chosen if 0 in table.finals}
            else:
                break
        return frozenset(found)

    def _chosen(self, thread: Thread) -> Iterator[tuple[Values, _Table]]:
        row, piece, values = thread[:3]
        for more, table in self._options(row, piece, _only(values, row.own[piece])):
            yield _only(values | more, row.needed[piece + 1]), table

    def _arcs(self, number: int) -> list[tuple[int, int, Bunch]]:
        """What a thread can read and write next, and the threads that it then becomes."""
        thread = self.all[number]
        row, piece, values, table, state = thread
        if piece == len(row.pieces):
            return []
        arcs = []
        for held, current in [(values, table)] if table else self._chosen(thread):
            onward: dict[int, Bunch] = {}
            for reads, writes, target in current.arcs[state]:
                if target not in onward:
                    ended = (
                        self.at(row, piece + 1, held) if target in current.finals else NO_THREADS
                    )
                    if current.arcs[target]:
                        ended |= {self._number(Thread(row, piece, held, current, target))}
                    onward[target] = ended
                arcs.append((reads, writes, onward[target]))
        return arcs

    def _moves(self, bunch: Bunch) -> dict[int, Bunch]:
        """Where a set of threads goes on each label that one of them reads."""
        found: dict[int, list[Bunch]] = defaultdict(list)
        for number in bunch:
            self.followed += len(arcs := self.arcs(number))
            for reads, _, targets in arcs:
                found[reads].append(targets)
        return {
            label: each[0] if len(each) == 1 else NO_THREADS.union(*each)
            for label, each in found.items()
        }

    def _passed(self, bunch: Bunch, gap: Gap) -> Bunch:
        """These threads, and all that they become by the guards that a gap lets through."""
        while True:
            moves = self.moves(bunch)
            more = bunch.union(*(moves[label] for label in passable(gap) if label in moves))
            if more == bunch:
                return bunch
            bunch = more

    def _instances(self, row: Row, place: int, known: Values) -> list[tuple[Values, _Table]]:
        piece, given, options = row.pieces[place], dict(known), []
        ranges = row.ranges
        for first, reads in instances(instance(piece.reads, given), ranges):
            writing = instance(piece.writes, given | first)
            if piece.each:
                found = self._for_each(piece, reads, writing, row.ranges)
            else:
                found = ((v, self._table(piece, reads, w)) for v, w in instances(writing, ranges))
            options += [(frozenset((first | more).items()), table) for more, table in found]
        return options

    def _for_each(
        self, piece: Piece, reads: Pattern, writing: Pattern, ranges: Ranges
    ) -> Iterator[tuple[dict[str, Value], _Table]]:
        table, names = (
            self._acceptor(reads, self._labels),
            sorted(variables_in(writing) - {piece.each}),
        )
        for chosen in product(*(ranges[name] for name in names)):
            values = dict(zip(names, chosen, strict=True))
            arcs = [
                [
                    (label, written, target)
                    for label, _, target in leaving
                    for written in _written_for(label, writing, values | {piece.each: label})
                ]
                for leaving in table.arcs
            ]
            yield values, _Table(arcs, table.finals)

    def _table(self, piece: Piece, reads: Pattern, writes: Pattern) -> _Table:
        if piece.writes is NOTHING:
            return self._acceptor(reads, self._in_context if piece.in_context else self._labels)
        written = self._acceptor(writes, self._writable)
        if piece.reads is NOTHING:
            arcs = [[(0, label, to) for label, _, to in leaving] for leaving in written.arcs]
            return _Table(arcs, written.finals)
        read = self._acceptor(reads, self._labels).arcs[0]
        return _Table([[(a[0], b[0], 1) for a in read for b in written.arcs[0]], []], [1])

    def _acceptor_of(self, pattern: Pattern, known: frozenset[int]) -> _Table:
        if (labels := one_symbol(pattern)) is not None:
            return _Table([[(label, 0, 1) for label in labels if label in known], []], [1])
        match pattern:
            case Repeat(Symbols(members), 0, None):
                return _Table([[(label, 0, 0) for label in sorted(members & known)]], [0])
        machine = context_acceptor(pattern, self._alphabet)
        dfa = Dfa(fsts.reverse(machine) if self._backward else machine)
        if dfa.start == Dfa.DEAD:
            return _Table([[]], [])
        swap, known = {0: dfa.start, dfa.start: 0}, known.union(GUARDS)
        arcs = [
            [(a, 0, swap.get(to, to)) for a, to in dfa.moves[swap.get(s, s)].items() if a in known]
            for s in range(len(dfa.moves) - 1)
        ]
        return _Table(arcs, {swap.get(state, state) for state in dfa.finals})


def _written_for(label: int, writing: Pattern, values: dict[str, Value]) -> tuple[int, ...]:
    return (0,) if label in GUARDS else one_symbol(instance(writing, values)) or ()


def _only(values: Values, names: frozenset[str]) -> Values:
    return frozenset(pair for pair in values if pair[0] in names) if values else values


def _may_be_empty(piece: Piece) -> bool:
    return not isinstance(piece.reads, Symbols) and not isinstance(piece.writes, Symbols)
