"""The origin semigroup: the same for all two-way machines with the same outputs and origins.

A prefix and a suffix are each summed up by what the head does when it goes in. Two summaries and
the symbol between them fix a record of what is written there. Summaries that give the same records
are merged, which leaves the canonical bimachine of Bojańczyk (2014). A word acts forward on its
left automaton and backward on its right one.

The records cost prefix summaries × suffix summaries × symbols, and there can be exponentially many
summaries, so this work counts against the limit on states.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from morphkit.algebra.semigroups.behaviours import (
    Column,
    Columns,
    distinct,
    identities_among_generators,
)
from morphkit.algebra.semigroups.cayley import generate
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.core import graphs, limits
from morphkit.core.progress import progress

_SUBJECT = "the origin semigroup"
_RECORDS_PER_STATE = 6
"""The records that may be made, for each state that the limit allows."""
_ACCEPT = -1
_WRITTEN_LEFT, _WRITTEN_RIGHT = "left", "right"

Return = tuple[int, bool] | None
"""The state in which the head comes out, or _ACCEPT, and whether it wrote; None if it does not."""
Summary = tuple[Return, ...]
"""For each state that can go in. A prefix has one more entry at the end, for the run's start."""


class _Automaton(NamedTuple):
    summaries: list[Summary]
    moves: list[list[int]]


def _extended(column: Column, inner: Summary, inward: int, entries: Sequence[int]) -> Summary:
    """The summary of a part with one more symbol, from which a move `inward` enters that part."""

    def leave(state: int, wrote: bool) -> Return:
        for _ in column:  # after so many steps, a state has come back
            if state == _ACCEPT or (cell := column[state]) is None:
                break
            state, wrote = cell[0], wrote or bool(cell[1])
            if cell[2] == -inward:
                return state, wrote
            if cell[2]:
                if (back := inner[state]) is None:
                    return None
                state, wrote = back[0], wrote or back[1]
        return (state, wrote) if state == _ACCEPT else None

    summary: list[Return] = [None] * len(inner)
    if inward < 0:
        summary[-1] = inner[-1] and leave(*inner[-1])
        if summary[-1] is None:
            return tuple(summary)  # no run gets this far, so the rest does not matter
    for state in entries:
        summary[state] = leave(state, False)
    return tuple(summary)


def _automaton(
    edge: Column, beyond: Summary, inward: int, columns: list[Column], everything: list[Column]
) -> _Automaton:
    entries = [*{cell[0] for each in everything for cell in each if cell and cell[2] == inward}]
    numbers, moves = graphs.Numbering(_extended(edge, beyond, inward, entries)), []
    for summary in numbers.order:
        moves.append([numbers[_extended(column, summary, inward, entries)] for column in columns])
        _check_work(len(numbers) * len(edge) * len(columns))
    return _Automaton(numbers.order, moves)


def _check_work(amount: int) -> None:
    limits.check("states", amount // _RECORDS_PER_STATE, f"the bimachine for {_SUBJECT}")


def _record(prefix: Summary, column: Column, suffix: Summary) -> tuple[Hashable, ...] | None:
    """What is written on the symbol, with a mark for each stretch that is written elsewhere."""
    record: list[Hashable] = []
    back, mark = prefix[-1], _WRITTEN_LEFT
    for _ in range(len(column) + 1):
        if back is None:
            break
        state, wrote = back
        if wrote and (not record or record[-1] is not mark):
            record.append(mark)
        if state == _ACCEPT:
            return tuple(record)
        if (cell := column[state]) is None:
            break
        state, output, move = cell
        record += output
        if move > 0:
            back, mark = suffix[state], _WRITTEN_RIGHT
        else:
            back, mark = prefix[state] if move else (state, False), _WRITTEN_LEFT
    return None


def _pattern(column: Column) -> Column:
    """With numbers for the output symbols: only whether two are the same can matter."""
    numbers: dict[Hashable, int] = {}
    return tuple(
        [
            (cell[0], tuple([numbers.setdefault(s, len(numbers)) for s in cell[1]]), cell[2])
            if cell and cell[1]
            else cell
            for cell in column
        ]
    )


def _minimized(moves: list[list[int]], outputs: Sequence[Hashable]) -> list[str]:
    """For each symbol, its map on the merged states, as a string that `translate` can use."""
    blocks = graphs.refined(outputs, lambda known: ((*map(known.__getitem__, r),) for r in moves))
    rows = dict(zip(blocks, moves, strict=True)).values()
    return ["".join([chr(blocks[to]) for to in column]) for column in zip(*rows, strict=True)]


def origin_semigroup(machine: Columns) -> Semigroup:
    by_pattern = graphs.by_key((_pattern(column), s) for s, column in machine.symbols.items())
    columns, alike = [*by_pattern], [*by_pattern.values()]
    left_edge, right_edge = _pattern(machine.left_edge), _pattern(machine.right_edge)
    states, everything = range(len(left_edge)), [*columns, left_edge, right_edge]
    before: Summary = (*(None for _ in states), (0, False))
    after: Summary = tuple((_ACCEPT, False) if q in machine.finals else None for q in states)
    left = _automaton(left_edge, before, -1, columns, everything)
    right = _automaton(right_edge, after, 1, columns, everything)
    _check_work(len(left.summaries) * len(right.summaries) * len(columns))

    numbers: graphs.Numbering[Hashable] = graphs.Numbering()
    records = []
    with progress(f"Making the bimachine for {_SUBJECT}", len(left.summaries)) as advance:
        for prefix in left.summaries:
            around = (tuple([_record(prefix, c, s) for c in columns]) for s in right.summaries)
            records.append([numbers[each] for each in around])
            advance(1)
    rows = zip(left.summaries, records, strict=True)
    forward = _minimized(left.moves, [(_record(p, right_edge, after), *row) for p, row in rows])
    across = zip(right.summaries, *records, strict=True)
    backward = _minimized(right.moves, [(_record(before, left_edge, s), *r) for s, *r in across])

    generators, symbols = distinct([*zip(forward, backward, strict=True)], alike, machine)
    cayley = generate(
        generators,
        lambda word: [(word[0].translate(f), b.translate(word[1])) for f, b in generators],
        _SUBJECT,
    )
    return Semigroup("origin", cayley, symbols, identities_among_generators(cayley))
