"""Marks that ride on the symbol before them, such as tones: patterns that pass over them.

A mark is a symbol like any other in a machine. Only the patterns change: each symbol becomes itself
followed by any marks, except those of a tier that the pattern goes on to name. A match must then
not end between a symbol and its marks, which one more symbol of right context ensures. A pattern
grows by a constant factor.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import takewhile

from morphkit.core.alphabet import Alphabet
from morphkit.core.patterns import (
    NOTHING,
    Both,
    Bundle,
    Either,
    Named,
    Not,
    Pattern,
    Place,
    Repeat,
    Sequence,
    Symbols,
    items_of,
    nodes_of,
    one_symbol,
    parts_of,
    places_in,
    symbols,
    with_parts,
)
from morphkit.core.symbols import EDGE, label_of

DOTTED_CIRCLE = "◌"
"""It carries an accent that is written by itself; alone, it is a bearer without a mark."""
BARE = label_of(DOTTED_CIRCLE)

Labels = frozenset[int]


def _labels(members: Iterable[str]) -> Labels:
    return frozenset(map(label_of, members))


class Riding:
    """It is false if the alphabet has no marks, and then leaves every pattern as it is."""

    def __init__(self, alphabet: Alphabet) -> None:
        self.tiers = [(_labels(t.marks), _labels(t.bearers), t.most) for t in alphabet.tiers]
        self.marks = _labels(mark for tier in alphabet.tiers for mark in tier.marks)
        self.bearers = _labels(symbol for tier in alphabet.tiers for symbol in tier.bearers)
        self.segments = frozenset(alphabet.labels) - self.marks
        self._named: dict[tuple[Named, Labels, bool], Named] = {}

    def __bool__(self) -> bool:
        return bool(self.marks)

    def tiers_named(self, pattern: Pattern) -> Labels:
        """All marks of the tiers in a pattern that holds only marks; else none."""
        held = {x for node in nodes_of(pattern) if isinstance(node, Symbols) for x in node.labels}
        if not held <= self.marks:
            return frozenset()
        return frozenset().union(*(marks for marks, _, _ in self.tiers if marks & held))

    def named_first(self, items: Iterable[Pattern]) -> Labels:
        """The tiers of the marks that these items begin with, before any other symbol."""
        return frozenset().union(*takewhile(bool, map(self.tiers_named, items)))

    def passing(self, named: Labels = frozenset(), bounded: bool = False) -> Pattern:
        """Marks of the tiers that are not `named`; if `bounded`, no more than a symbol bears."""
        most = sum(most for marks, _, most in self.tiers if not marks <= named)
        if not most:
            return NOTHING
        return Repeat(Symbols(self.marks - named), 0, most if bounded else None)

    def over(self, pattern: Pattern, bounded: bool = False, named: Labels = frozenset()) -> Pattern:
        """The pattern that passes over marks. If `bounded`, a pattern with a longest match keeps
        one. The tiers that are `named` next are not passed at its end."""
        if not self:
            return pattern
        if (labels := one_symbol(pattern)) is not None and not self._is_mixed(pattern, labels):
            return self._symbol(pattern, frozenset(labels), bounded, named)
        if isinstance(pattern, Symbols):
            halves = (Symbols(pattern.labels & each) for each in (self.segments, self.marks))
            return self.over(Either(tuple(halves)), bounded, named)
        if isinstance(pattern, Sequence):
            parts = []
            for item in reversed(items_of(pattern)):
                parts.append(self.over(item, bounded, named))
                named = (own := self.tiers_named(item)) and own | named
            return Sequence(tuple(reversed(parts)))
        if isinstance(pattern, Named):
            if (key := (pattern, named, bounded)) not in self._named:
                self._named[key] = Named(pattern.name, self.over(pattern.part, bounded, named))
            return self._named[key]
        if isinstance(pattern, Repeat) and (own := self.tiers_named(pattern)):
            others = self.passing(own | named, bounded)
            return Repeat(Sequence((pattern.part, others)), pattern.least, pattern.most)
        if isinstance(pattern, Repeat) and named and pattern.most not in (0, 1):
            # The marks that are named next are those of the last repetition only.
            most = pattern.most and pattern.most - 1
            earlier = Repeat(self.over(pattern.part, bounded), max(pattern.least - 1, 0), most)
            some = Sequence((earlier, self.over(pattern.part, bounded, named)))
            return some if pattern.least else Repeat(some, 0, 1)
        return with_parts(pattern, lambda part: self.over(part, bounded, named))

    def _is_mixed(self, pattern: Pattern, labels: tuple[int, ...]) -> bool:
        """Whether it names symbols of several sorts. A dot or a bundle names no marks."""
        if len({(label in self.marks, label == EDGE) for label in labels}) < 2:
            return False
        if isinstance(pattern, Symbols):
            return not isinstance(pattern, Bundle) and pattern.name != "."
        return isinstance(pattern, Either | Named | Sequence)

    def _symbol(self, pattern: Pattern, labels: Labels, bounded: bool, named: Labels) -> Pattern:
        if not labels or EDGE in labels:
            return pattern
        if labels <= self.marks:
            own = self.tiers_named(Symbols(labels))
            return Sequence((pattern, self.passing(own | named, bounded)))
        if labels & self.marks:
            pattern = Both((pattern, Symbols(self.segments)))
        if bounded and not labels <= self.bearers:
            bearing = Sequence((Both((pattern, Symbols(self.bearers))), self.passing(named, True)))
            return Either((pattern, bearing)) if labels & self.bearers else pattern
        return Sequence((pattern, self.passing(named, bounded)))

    def after(self, right: Pattern, whole: bool) -> Pattern:
        """A right context. If the match before it is `whole`, it has taken its last marks along."""
        if not self:
            return right
        context, items = self.over(right), items_of(right)
        asks_nothing = _may_be_empty(right) and not places_in(right)
        if not whole and asks_nothing and not any(map(self.tiers_named, items)):
            return NOTHING
        if not whole:
            context = Sequence((self.passing(self.named_first(items)), context))
        open_ended = items and self.tiers_named(items[-1]) and _may_be_empty(items[-1])
        if not open_ended and not _may_be_empty(right):
            return context
        ended = Sequence((context, symbols([*sorted(self.segments), EDGE])))
        if any(isinstance(n, Symbols) and EDGE in n.labels for n in nodes_of(right)):
            at_the_edge = Sequence((Not(Symbols(frozenset())), symbols([EDGE])))
            return Either((ended, Both((context, at_the_edge))))
        return ended


def _may_be_empty(pattern: Pattern) -> bool:
    match pattern:
        case Symbols():
            return False
        case Place():
            return True
        case Not(part) if places_in(part):
            return True
        case Repeat(part, least):
            return not least or _may_be_empty(part)
        case Not(part):
            return not _may_be_empty(part)
        case Sequence(parts) | Both(parts):
            return all(map(_may_be_empty, parts))
    return any(map(_may_be_empty, parts_of(pattern)))
