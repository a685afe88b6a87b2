"""Places such as `Boundary` in an acceptor, where they test the gap between two symbols.

A place is no symbol, so it cannot simply be a label: two neighbouring patterns may both ask about
one gap, and a pattern that does not name it must pass it. It is a *guard* instead, an arc that
reads nothing and may be taken only if the place holds there, or only if it fails. Guarded acceptors
join and repeat like any others. To meet a word, or a complement, one is first made *strict*: it
then reads exactly one label at each gap, which tells all the places that hold there.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cache
from itertools import combinations

from pynini import Fst

from morphkit.core.patterns import PLACES
from morphkit.core.symbols import hidden_label
from morphkit.fst import fsts

Gap = frozenset[str]
"""The places that hold between two symbols, or at an edge of the word."""
NO_PLACE: Gap = frozenset()

INSIDE_BEFORE, INSIDE_AFTER, INSIDE_HERE = "inside before", "inside after", "inside here"
"""For a rule with `in`, a gap also tells whether the symbol before it lies there, whether the one
after it does, and whether one that is inserted would."""


def guard(place: str, holds: bool = True) -> int:
    return hidden_label(f"{place} {'holds' if holds else 'fails'}")


GUARDS = {guard(place, holds): place for place in PLACES for holds in (True, False)}


@cache
def gap_label(gap: Gap) -> int:
    return hidden_label(f"gap {' '.join(sorted(gap))}")


@cache
def passable(gap: Gap) -> frozenset[int]:
    """The guards that may be taken at a gap."""
    return frozenset(guard(place, place in gap) for place in PLACES)


def places_tested(*acceptors: Fst) -> set[str]:
    return {GUARDS[x] for each in acceptors for x in fsts.labels_of(each) if x in GUARDS}


def all_gaps(places: Iterable[str]) -> list[Gap]:
    names = sorted(places)
    return [frozenset(each) for n in range(len(names) + 1) for each in combinations(names, n)]


def unguarded(acceptor: Fst) -> Fst:
    """It accepts each string that matches with some choice of places."""
    return fsts.minimal(fsts.erased(acceptor, GUARDS))


def guarding(gaps: Collection[Gap], labels: Iterable[int], marks: Iterable[int] = ()) -> Fst:
    """Reads a strict string, and writes its symbols with any guards that pass between them."""
    labels, marks = [*labels], [*marks]

    def arcs(gap: Gap | None) -> fsts.Arcs[Gap | None]:
        if gap is None:
            yield from ((gap_label(each), 0, 0, each) for each in gaps)
        else:
            yield from ((0, label, 0, gap) for label in passable(gap))
            yield from ((mark, mark, 0, gap) for mark in marks)
            yield from ((label, label, 0, None) for label in labels)

    return fsts.explore(None, arcs, lambda gap: None if gap is None else 0)


def intersection(parts: list[Fst], labels: Collection[int]) -> Fst:
    if not (places := places_tested(*parts)):
        return fsts.compose(*parts)
    return _guarded(fsts.compose(*(_strict(part, places, labels) for part in parts)), places)


def complement(part: Fst, labels: Collection[int]) -> Fst:
    anything = fsts.any_string(labels)
    if not (places := places_tested(part)):
        return fsts.difference(anything, part)
    strict = _strict(anything, places, labels), _strict(part, places, labels)
    return _guarded(fsts.difference(*strict), places)


def _strict(acceptor: Fst, places: Collection[str], labels: Collection[int]) -> Fst:
    return fsts.minimal(fsts.inputs(fsts.compose(guarding(all_gaps(places), labels), acceptor)))


def _guarded(strict: Fst, places: Collection[str]) -> Fst:
    gaps = {gap_label(gap): gap for gap in all_gaps(places)}
    ways = [fsts.one_of(fsts.labels_of(strict) - gaps.keys())]
    for label, gap in gaps.items():
        tests = fsts.linear(guard(place, place in gap) for place in sorted(places))
        ways.append(fsts.cross(fsts.linear([label]), tests))
    return fsts.image(strict, fsts.star(fsts.union(ways)))
