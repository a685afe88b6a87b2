"""Which loops of affixes one finite machine can hold, and how their edges are then laid out.

`assembly` lets the left and the right of a word choose their routes apart. That is exact for a loop
that adds at one side only. It is also exact where each edge that adds at the left closes a round
that adds nothing else, at the loop's only entrance: such rounds can all be moved to the start, so
any prefixes go with any suffixes. Other loops may tie the two sides, as a circumfix does in aⁿbⁿ.
The test is linear in the graph for each loop.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

import pynini
from pynini import Fst

from morphkit.core import graphs
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.fst import fsts
from morphkit.grammar.model.cells import Label, Routes
from morphkit.grammar.model.slots import Case


class Sides(NamedTuple):
    """What an edge adds at the left, if anything, and at the right, as transducers."""

    left: Fst | None
    right: Fst
    guarded: bool = False


class LoopError(MorphkitError):
    """A loop holds an entry that no one machine can repeat."""

    def __init__(self, case: Case, is_affix: bool) -> None:
        reason = (
            "what it adds at the left depends on an affix or a tag at the right"
            if is_affix
            else "does more than add an affix"
        )
        cause = f"the entry '{case.shown}' is on a loop, and {reason}"
        super().__init__(cause, where_of(case.tags))


def has_left(ways: list[Sides] | None) -> bool:
    return any(way.left is not None for way in ways or ())


def laid_exactly(
    routes: Routes[Label], sides: Mapping[Label, list[Sides] | None], starts: Collection[int]
) -> dict[Label, list[Sides]]:
    """The edges to lay out, for words that enter at `starts`. Raises LoopError."""
    laid: dict[Label, list[Sides]] = {}
    for loop in map(set, graphs.cycles(routes.edges)):
        arcs = [(n, label, to) for n in sorted(loop) for label, to in routes.arcs[n] if to in loop]
        inside: dict[Label, list[Sides]] = {}
        for _, label, _ in arcs:
            if sides[label] is None and isinstance(label, Case):
                raise LoopError(label, is_affix=False)
            inside[label] = sides[label] or []
        leftward = [label for label, ways in inside.items() if has_left(ways)]
        if leftward and any(map(_has_right, inside.values())):
            outside = (row for node, row in enumerate(routes.edges) if node not in loop)
            entrances = loop & set(starts).union(*outside)
            for arc in (arc for arc in arcs if arc[1] in leftward):
                if isinstance(arc[1], Case) and not _is_free_round(arc, arcs, inside, entrances):
                    raise LoopError(arc[1], is_affix=True)
        laid |= inside
    if any(map(has_left, laid.values())):
        return laid
    return {label: ways for label, ways in sides.items() if ways and not has_left(ways)}


def _has_right(ways: list[Sides]) -> bool:
    return any(fsts.labels_of(way.right) for way in ways)


def _is_idle(ways: list[Sides]) -> bool:
    is_free = all(w.right.start() >= 0 and not fsts.has(w.right, pynini.WEIGHTED) for w in ways)
    return is_free and not has_left(ways) and not _has_right(ways)


def _is_free_round(
    last: tuple[int, Label, int],
    arcs: list[tuple[int, Label, int]],
    sides: Mapping[Label, list[Sides]],
    entrances: set[int],
) -> bool:
    """Whether this arc leads to the only entrance, and every way from there to it is idle."""
    source, label, top = last
    # A guarded suffix looks at the word so far, so it matters when a prefix came.
    is_guarded = any(way.guarded for ways in sides.values() for way in ways)
    if entrances != {top} or is_guarded or _has_right(sides[label]):
        return False
    entering = graphs.by_key((to, (node, each)) for node, each, to in arcs if to != top)
    earlier = graphs.breadth_first([source], lambda to: (node for node, _ in entering.get(to, ())))
    return all(_is_idle(sides[each]) for to in earlier for _, each in entering.get(to, ()))


def weighed(ways: list[Sides], loop: list[list[Sides]]) -> list[Sides]:
    """One edge of a loop, with its weights on the side that chooses whether it is taken."""
    if not has_left(ways) and (not any(map(has_left, loop)) or any(map(_has_right, loop))):
        return ways
    nothing = fsts.linear([])
    return [Sides(fsts.concat(way.left or nothing, way.right), nothing) for way in ways]
