"""The transition semigroup of a two-way machine: four behaviours and Birget's product.

A word's behaviour says where the head comes out, for each side and state in which it can go in.
That of two words follows from theirs (Birget 1989, as Hayden 2026 applies it), in time that is
usually linear in the states and quadratic at worst. The number of elements can be exponential.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import reduce
from typing import NamedTuple, TypeVar

from morphkit.algebra.semigroups.cayley import Cayley, generate
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.words import plainest_first
from morphkit.core import graphs
from morphkit.twoway.table import LEFT, RIGHT, Table

Value = TypeVar("Value", bound=Hashable)

Column = tuple[tuple[int, tuple[Hashable, ...], int] | None, ...]
"""What each state does on one symbol: its target, output and move."""

Behaviour = tuple[int, ...]
"""For a machine of n states: at q, the outcome of coming in from the left in state q, and at
n + q from the right. An outcome q goes on to the right in state q, n + q to the left, and STUCK
does neither."""
STUCK = -1


class Columns(NamedTuple):
    """A two-way machine by symbol, with numbers for states. State 0 starts."""

    symbols: dict[str, Column]
    left_edge: Column
    right_edge: Column
    finals: frozenset[int]


def columns_of(table: Table) -> Columns:
    numbers = {state: number for number, state in enumerate(table.states)}
    symbols = plainest_first(table.symbols)
    cells: dict[str, list[tuple[int, tuple[Hashable, ...], int] | None]]
    cells = {symbol: [None] * len(numbers) for symbol in (*symbols, LEFT, RIGHT)}
    for (state, symbol), (target, output, move) in table.transitions.items():
        cells[symbol][numbers[state]] = numbers[target], output, move
    columns = {symbol: tuple(column) for symbol, column in cells.items()}
    left, right = columns.pop(LEFT), columns.pop(RIGHT)
    return Columns(columns, left, right, frozenset(numbers[state] for state in table.finals))


def behaviour_of(column: Column) -> Behaviour:
    """That of one symbol. Moves of 0 are followed until the head leaves."""
    outcomes = []
    for cell in column:
        stays = 0
        while cell and not cell[2]:
            stays += 1
            cell = column[cell[0]] if stays <= len(column) else None
        outcomes.append(cell[0] + len(column) * (cell[2] < 0) if cell else STUCK)
    return (*outcomes, *outcomes)


def birget(u: Behaviour, v: Behaviour) -> Behaviour:
    """The behaviour of two words side by side."""
    n = len(u) // 2
    # The outcome for the whole of each way to cross the middle, rightward and then leftward.
    crossed = []
    for outcome in v[:n]:
        turns = 0
        while outcome >= n:
            outcome = u[outcome]
            if not 0 <= outcome < n:
                break
            turns += 1
            outcome = v[outcome] if turns <= n else STUCK
        crossed.append(outcome)
    after_u = [*crossed, *range(n, 2 * n), STUCK].__getitem__
    after_v = [*range(n), *map(after_u, u[n:]), STUCK].__getitem__
    return (*map(after_u, u[:n]), *map(after_v, v[n:]))


def transition_semigroup(machine: Columns) -> Semigroup:
    alike = graphs.grouped(
        (tuple([cell and cell[::2] for cell in column]), symbol)
        for symbol, column in machine.symbols.items()
    )
    behaviours = [behaviour_of(machine.symbols[symbols[0]]) for symbols in alike]
    generators, symbols = distinct(behaviours, alike, machine)
    cayley = generate(
        generators, lambda u: [birget(u, v) for v in generators], "the transition semigroup"
    )
    return Semigroup("transition", cayley, symbols, identities_among_generators(cayley))


def distinct(
    values: Sequence[Value], symbols: Sequence[Sequence[str]], machine: Columns
) -> tuple[list[Value], list[list[str]]]:
    """Each value once, with all the symbols that have it."""
    value_of = {s: value for value, group in zip(values, symbols, strict=True) for s in group}
    groups = graphs.by_key((value_of[symbol], symbol) for symbol in machine.symbols)
    return [*groups], [*groups.values()]


def identities_among_generators(cayley: Cayley) -> list[bool]:
    """Which generators change no element. These are the neutral symbols of a two-way machine."""
    generators = cayley.generators
    return [
        all(cayley.product(e, x) == x == cayley.product(x, e) for x in generators)
        for e in generators
    ]


def behaviours_of(table: Table, word: Sequence[str]) -> dict[tuple[str, str], tuple[str, str]]:
    """From the side and state in which the head goes in, to those in which it comes out."""
    columns, count = columns_of(table).symbols, len(table.states)
    outcomes = reduce(birget, (behaviour_of(columns[symbol]) for symbol in word))
    return {
        (("left", "right")[entry // count], table.states[entry % count]): (
            ("right", "left")[outcome // count],
            table.states[outcome % count],
        )
        for entry, outcome in enumerate(outcomes)
        if outcome != STUCK
    }
