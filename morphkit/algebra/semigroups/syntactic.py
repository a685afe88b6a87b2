"""The semigroup of a deterministic one-way machine: what words do to its states.

For a minimal machine, that is the syntactic semigroup. Each symbol is a map of the states, and
`cayley.generate` closes these under composition. It costs elements × symbols × states followed; a
machine of n states can have about n^n elements.
"""

from __future__ import annotations

import random
from array import array
from collections.abc import Mapping, Sequence

from morphkit.algebra.semigroups.cayley import Cayley, generate
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.core import graphs, limits

NOWHERE = -1
_SUBJECT = "the syntactic semigroup"
_FEW_STATES = 255
_ENTRIES_PER_ELEMENT = 200
"""The states that may be followed, for each element that the limit allows."""


def syntactic_semigroup(moves: Mapping[str, Sequence[int]], start: int = 0) -> Semigroup:
    """`moves[symbol][state]` is the next state. The start leads to all other states."""
    alike = graphs.by_key((tuple(column), symbol) for symbol, column in moves.items())
    columns, symbols = [*map(list, alike)], [*alike.values()]
    states = list(range(len(columns[0]))) if columns else []
    cayley = _of_few(columns) if len(states) <= _FEW_STATES else _of_many(columns, start)
    return Semigroup("syntactic", cayley, symbols, [column == states for column in columns])


def _of_few(columns: list[list[int]]) -> Cayley:
    """A map is a string of bytes, and `translate` multiplies."""
    maps = [bytes(state % 256 for state in column) for column in columns]
    tables = [each.ljust(256, b"\xff") for each in maps]
    return generate(maps, lambda value: map(value.translate, tables), _SUBJECT)


def _of_many(columns: list[list[int]], start: int) -> Cayley:
    """Follow a sample of the states, so that an element is not as large as the machine.

    If words that act alike on the sample still do so after any symbol, they act alike on all
    states, since the start is in the sample. If not, the sample grows.
    """
    count = len(columns[0])
    shuffled = random.Random(0).sample(range(count), count)
    order = list(dict.fromkeys([start, *(state for pair in enumerate(shuffled) for state in pair)]))
    size = 8
    while True:
        cayley = _on_sample(columns, order[:size])
        if size >= count or _is_two_sided(cayley):
            return cayley
        size *= 8


def _on_sample(columns: list[list[int]], sample: list[int]) -> Cayley:
    """A map is packed as (state reached, place in the sample), without those that led nowhere."""
    shift = len(sample).bit_length()
    mask = (1 << shift) - 1
    shifted = [[state << shift for state in column] for column in columns]
    room = _ENTRIES_PER_ELEMENT * limits.limit("elements")

    def successors(value: bytes) -> list[bytes]:
        nonlocal room
        entries = [(code >> shift, code & mask) for code in array("q", value)]
        room -= len(entries) * len(columns)
        if room < 0:
            refusal = limits.exceeded("elements", _SUBJECT)
            refusal.cause = f"{_SUBJECT} of {len(columns[0]):,} states is too large for the limit"
            raise refusal
        return [
            array("q", [to | place for at, place in entries if (to := column[at]) >= 0]).tobytes()
            for column in shifted
        ]

    identity = array("q", [state << shift | place for place, state in enumerate(sample)])
    return generate(successors(identity.tobytes()), successors, _SUBJECT)


def _is_two_sided(cayley: Cayley) -> bool:
    left = cayley.left
    followed_by = [column.__getitem__ for column in zip(*cayley.right, strict=True)]
    return all(
        left[y] == [*map(follow, left[x])]
        for x, row in enumerate(cayley.right)
        for y, follow in zip(row, followed_by, strict=True)
    )
