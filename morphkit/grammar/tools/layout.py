"""The cells of a paradigm in rows and columns, each of which shows the tags of some slots."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.graphs import by_key
from morphkit.core.results import Results
from morphkit.core.tags import single_tags
from morphkit.grammar.model.lexicon import Sides
from morphkit.grammar.model.slots import Case
from morphkit.grammar.model.words import WordGraph

Way = Sequence[Case]


class Grid(NamedTuple):
    title: str
    """The lemma, with the tags that all its cells share."""
    header: list[str]
    rows: list[list[str]]
    """Each begins with its own tags."""


def sides_of_way(way: Way) -> Sides:
    return "".join(case.before for case in reversed(way)), "".join(case.after for case in way)


def forms_text(*cells: Results) -> str:
    texts = dict.fromkeys(text for forms in cells for text in forms.texts)
    return ", ".join([*texts, *["…"] * any(forms.cut for forms in cells)]) or "—"


def slots_called(graph: WordGraph, name: str) -> set[int]:
    """By a name under `slots`, or by a tag in them."""
    slots = [*enumerate(graph.slots)]
    named = {number for number, slot in slots if name in slot.names}
    tags = {*single_tags(name)}
    found = named or {n for n, slot in slots if any(tags <= c.singles for c in slot.cases)}
    if not found or not tags:
        known = [each for slot in graph.slots for each in slot.names]
        known += (tag for case in graph.cases for tag in sorted(case.singles))
        fix = f"{suggest(name, dict.fromkeys(known))} Any tag of a slot stands for that slot."
        raise MorphkitError(f"no slot has the name or the tag '{name}'", fix=fix.strip())
    return found


def grids_of(
    lemma: str,
    cells: Iterable[tuple[Way, Results]],
    rows: Collection[int],
    columns: Collection[int],
) -> list[Grid]:
    """The other slots make the side that has none; or else a grid for each choice from them."""
    placed = []
    for way, forms in cells:
        side = [case for case in way if case.slot in rows]
        top = [case for case in way if case.slot in columns]
        rest = [case for case in way if case.slot not in rows and case.slot not in columns]
        if not (rows and columns):
            side, top, rest = (side, rest, []) if rows else (rest, top, [])
        placed.append((lemma.join(sides_of_way(rest)), (side, top, forms)))
    return [_grid(title, own) for title, own in by_key(placed).items()]


def _grid(title: str, cells: Sequence[tuple[Way, Way, Results]]) -> Grid:
    def label(way: Way) -> str:
        return "".join(sides_of_way(way))

    def in_order(ways: Iterable[Way]) -> list[str]:
        ordered = sorted(ways, key=lambda way: [case.number for case in way])
        return [*dict.fromkeys(map(label, ordered))]

    forms = by_key(((label(side), label(top)), each) for side, top, each in cells)
    columns = in_order(top for _, top, _ in cells)
    rows = [
        [row, *(forms_text(*forms.get((row, column), ())) for column in columns)]
        for row in in_order(side for side, _, _ in cells)
    ]
    return Grid(title, ["", *columns], rows)
