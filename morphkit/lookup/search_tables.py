"""The tables of the search, among the named arrays of a grammar's tables."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from morphkit.lookup import tables
from morphkit.lookup.memory import within
from morphkit.lookup.search_records import Inverse, Place, Removal, State, Transition
from morphkit.lookup.structures import Record

_PREFIX = "search."
_DEEPEST = 200
"""Steps are undone by recursion."""


class SearchTables(NamedTuple):
    """`search_records` has the fields of the first five."""

    places: array[int]
    removals: array[int]
    steps: array[int]
    states: array[int]
    transitions: array[int]
    numbers: array[int]
    """The members or the symbols of the steps."""
    sizes: array[int]
    """The number after the last symbol of an unfinished form, and after the last of all."""
    weights: array[float]
    """One for each removal."""

    def named(self) -> dict[str, array[Any]]:
        return {_PREFIX + name: numbers for name, numbers in self._asdict().items()}

    def guesses_stems(self) -> bool:
        return max(_column(self.removals, Removal, "kind"), default=-1) >= 0


def row(record: type[Record], **fields: int) -> list[int]:
    """The numbers of one record."""
    return [fields[name] for name in record.__annotations__]


def search_tables_of(made: tables.Tables) -> SearchTables | None:
    """None if no word needs the search."""
    if _PREFIX + "places" not in made.arrays:
        return None
    return SearchTables(*(made.arrays[_PREFIX + name] for name in SearchTables._fields))


def _column(numbers: array[int], record: type[Record], field: str) -> array[int]:
    names = [*record.__annotations__]
    return numbers[names.index(field) :: len(names)]


def _rows(numbers: array[int], record: type[Record]) -> Iterator[Mapping[str, int]]:
    names = record.__annotations__
    columns = (_column(numbers, record, name) for name in names)
    return (dict(zip(names, values, strict=True)) for values in zip(*columns, strict=True))


def is_sound(made: tables.Tables) -> bool:
    """The search checks no index, so tables from a file are checked here."""
    search = search_tables_of(made)
    if search is None:
        return True
    places, removals, steps, states, transitions, numbers, (plain, symbols), weights = search
    records = [(places, Place), (removals, Removal), (steps, Inverse), (states, State)]
    counts = {}
    for table, record in [*records, (transitions, Transition)]:
        counts[record], rest = divmod(len(table), len(record.__annotations__))
        if rest:
            return False
    bounds = [
        (places, Place, "first end", 0, counts[Removal] + 1),
        (removals, Removal, "case", tables.A_STEM, len(made.outline.cases)),
        (removals, Removal, "kind", -1, len(made.stems.lexicons)),
        (removals, Removal, "step", 0, counts[Inverse]),
        (removals, Removal, "target", -1, counts[Place]),
        (steps, Inverse, "first end", 0, len(numbers) + 1),
        (states, State, "first end", 0, counts[Transition] + 1),
        (transitions, Transition, "writes", 0, symbols),
        (transitions, Transition, "target", 0, counts[State]),
    ]
    return (
        tables.FIRST_SYMBOL + made.outline.declared <= plain <= symbols <= sys.maxunicode
        and counts[Place] > 0
        and min(_column(removals, Removal, "target")[:1], default=0) > 0
        and len(weights) == counts[Removal]
        and 0 not in _column(removals, Removal, "target")
        and all(
            within(_column(table, record, field), 0, 1, low, high)
            for table, record, fields, low, high in bounds
            for field in fields.split()
        )
        and _are_sound_steps(search, counts[State])
    )


def _are_sound_steps(search: SearchTables, states: int) -> bool:
    depths: list[int] = []
    for step in _rows(search.steps, Inverse):
        has_members = step["kind"] in (tables.UNDO_EACH, tables.UNDO_ANY)
        members = search.numbers[step["first"] : step["end"]] if has_members else array("i")
        if not within(members, 0, 1, 0, len(depths)):
            return False
        if step["kind"] == tables.UNDO_MACHINE and not 0 <= step["value"] < states:
            return False
        depths.append(1 + max((depths[member] for member in members), default=0))
    return max(depths, default=0) < _DEEPEST
