"""The patterns that the learner writes, and a matcher for them.

A shape is a row of sets of symbols, each perhaps optional or repeated. The search tries many
thousands, each on a few words, so compiling them would cost more than running them. A set of
places in a text is therefore one integer, and a shape moves all of them at once by shifts, as in
the shift-and method of Baeza-Yates and Gonnet: a few operations on integers for each of its parts.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

_REPEAT_BITS = {"": 0.0, "?": 2.0, "*": 2.2, "+": 2.4}


@dataclass(frozen=True, eq=False)
class Atom:
    """One set of symbols, each coded as one character. Made by `atom`, so `is` compares two."""

    name: str
    members: str
    bits: float
    repeat: str

    def repeated(self, repeat: str) -> Atom:
        return atom(self.name, self.members, self.bits, repeat)

    def __repr__(self) -> str:
        return self.name + self.repeat


@cache
def _interned(name: str, members: str, bits: float, repeat: str) -> Atom:
    return Atom(name, members, bits, repeat)


def atom(name: str, members: str, bits: float, repeat: str = "") -> Atom:
    return _interned(name, members, bits, repeat)


Shape = tuple[Atom, ...]
EDGE = atom("#", "\n", 1.0)


def written(shape: Shape) -> str:
    return " ".join(map(repr, shape))


def bits_of(*shapes: Shape) -> float:
    return sum(part.bits + _REPEAT_BITS[part.repeat] for shape in shapes for part in shape)


def can_be_empty(shape: Shape) -> bool:
    return all(part.repeat in ("?", "*") for part in shape)


def is_bounded(shape: Shape) -> bool:
    return all(part.repeat in ("", "?") for part in shape)


class Text(dict[str, int]):
    """A word between two edges, or several with an edge between each two.

    Bit n + 1 of a set of places stands for the place before the character n of `text`.
    """

    __slots__ = ("_all", "_places", "inside")

    def __init__(self, text: str) -> None:
        self._places: dict[str, int] = {}
        for place, character in enumerate(f"\n{text}\n"):
            self._places[character] = self._places.get(character, 0) | 1 << place
        self._all = (8 << len(text)) - 1
        self.inside = (4 << len(text)) - 2

    def __missing__(self, members: str) -> int:
        self[members] = found = sum(mask for c, mask in self._places.items() if c in members)
        return found

    def after(self, shape: Shape, places: int = -1) -> int:
        """Where the shape ends, if it starts at one of these places; by default, anywhere."""
        places &= self._all
        for part in shape:
            mask, repeat = self[part.members], part.repeat
            if repeat != "*":
                moved = (places & mask) << 1
                places = moved | places if repeat == "?" else moved
            if repeat == "*" or repeat == "+":
                places |= ((places & mask) + mask) ^ mask
        return places & self.inside

    def before(self, shape: Shape, places: int = -1) -> int:
        """Where the shape starts, if it ends at one of these places."""
        places &= self._all
        for part in reversed(shape):
            mask, repeat = self[part.members], part.repeat
            moved = places >> 1 & mask
            places = moved | places if repeat == "?" or repeat == "*" else moved
            if repeat == "*" or repeat == "+":
                while moved := moved >> 1 & mask:
                    places |= moved
        return places & self.inside

    def holds(self, shape: Shape) -> int:
        """The places where the shape ends, short of an edge that closes it."""
        closed = shape[-1] is EDGE
        return self.after(shape[: len(shape) - closed]) & self.before((EDGE,) * closed)


text_of = lru_cache(maxsize=1 << 15)(Text)


def first(places: int) -> int:
    """The leftmost place, as an index of the text."""
    return (places & -places).bit_length() - 2


def last(places: int) -> int:
    return places.bit_length() - 2


def ones(mask: int) -> Iterator[int]:
    """The numbers of the bits that are set."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
