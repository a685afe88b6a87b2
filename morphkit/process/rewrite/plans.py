"""When a replacement writes what: the order of reading and writing that holds the fewest values.

Written after the whole match, `C1 C2 C3 C4 -> C1 a C2 C3 a C4` would need a state for every four
consonants. Written as soon as each is read, it needs none. Where a variable is written before it
is read, it may be cheaper to guess it and check later, so both orders are counted and the smaller
is taken. Nothing is written before the first symbol of its match, since origins follow the arcs.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.notation.variables import Ranges, ranges_of, too_much_held
from morphkit.core.patterns import NOTHING, Pattern, items_of, one_symbol, variables_in
from morphkit.process.rewrite.correspondence import Correspondence
from morphkit.process.rewrite.threads import Piece


class Plan(NamedTuple):
    """A replacement as pieces, from left to right."""

    left: list[Piece]
    pieces: list[Piece]
    right: list[Piece]
    ranges: Ranges

    @property
    def held(self) -> frozenset[str]:
        """The variables that are remembered from one piece to another."""
        return frozenset().union(*self.crossings())

    def crossings(self) -> list[frozenset[str]]:
        """The variables that are held at each place, and within each piece of several symbols."""
        pieces = [*self.left, *self.pieces, *self.right]
        own = [piece.variables for piece in pieces] if self.ranges else []
        found = [frozenset().union(*own[:i]) & frozenset().union(*own[i:]) for i in range(len(own))]
        for piece, names in zip(pieces, own, strict=False):
            if names and (
                piece.each or one_symbol(piece.reads) is None is one_symbol(piece.writes)
            ):
                found.append(names)
        return found

    def combinations(self, names: frozenset[str]) -> int:
        return prod(len(self.ranges[name]) for name in names)

    def fullest(self) -> frozenset[str]:
        return max(self.crossings(), key=self.combinations, default=frozenset())


def planned(sides: Correspondence, alphabet: Alphabet, in_place: bool = False) -> Plan:
    """`in_place`, the nth item of the result is written where the nth of the target is read.

    Raises `LimitError` if the variables must hold too much.
    """
    ranges = ranges_of(sides.left, *sides.target, sides.right, *sides.result)
    left, right = (
        [Piece(item, in_context=True) for item in items_of(side)]
        for side in (sides.left, sides.right)
    )
    last = len(sides.target) - 1
    side_by_side = [min(place, last) for place in range(len(sides.result))]
    orders = [side_by_side] if in_place else [_when_known(sides), *[side_by_side] * bool(ranges)]
    joins = in_place or bool(ranges) or not last
    found = [pieces for order in orders if (pieces := _pieces(sides, order, joins)) is not None]
    if not found:
        raise MorphkitError(
            "a bundle changes a stretch of several symbols, and so cannot also move or repeat it",
            fix="Change the features in one rule, and move or copy the stretch in another process.",
        )
    plans = [Plan(left, pieces, right, ranges) for pieces in found]
    plan = min(plans, key=lambda plan: plan.combinations(plan.fullest()))
    if ranges and plan.combinations(plan.fullest()) * len(alphabet.labels) > limits.limit("states"):
        raise too_much_held(plan.fullest(), "the rule")
    return plan


def _when_known(sides: Correspondence) -> list[int]:
    """For each item of the result, the item of the target after which it is written."""
    first = {
        name: place
        for place, item in reversed([*enumerate(sides.target)])
        for name in variables_in(item)
    } | sides.stretches
    known = [
        max((first[name] for name in variables_in(item) if name in first), default=None)
        for item in sides.result
    ]
    order: list[int] = []
    earliest = min(0, len(sides.target) - 1)
    for number, place in enumerate(known):
        if place is None:  # as late as it can be without delaying a variable
            later = (each for each in known[number:] if each is not None)
            place = next(later, len(sides.target)) - 1
        earliest = max(earliest, place)
        order.append(earliest if place >= 0 or 0 not in sides.stretches.values() else place)
    return order


def _pieces(sides: Correspondence, order: Sequence[int], joins: bool) -> list[Piece] | None:
    """None if a stretch would have to be changed anywhere but where it is read."""
    pieces = []
    for place, reads in enumerate([NOTHING, *sides.target], -1):
        written = [item for item, due in zip(sides.result, order, strict=True) if due == place]
        each = [name for name, source in sides.stretches.items() if source == place]
        if each and written and each[0] in variables_in(written[0]):
            pieces.append(Piece(reads, written.pop(0), each[0]))
        elif joins and written and _single(reads) and _single(written[0]) and not each:
            pieces.append(Piece(reads, written.pop(0)))
        elif reads is not NOTHING:
            pieces.append(Piece(reads))
        pieces += [Piece(writes=item) for item in written]
    return None if any(piece.variables & sides.stretches.keys() for piece in pieces) else pieces


def _single(item: Pattern) -> bool:
    return one_symbol(item) is not None
