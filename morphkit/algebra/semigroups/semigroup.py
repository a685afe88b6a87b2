"""A semigroup as users see it: each element goes by its shortest word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from morphkit.algebra.semigroups import classes, identities
from morphkit.algebra.semigroups.cayley import Cayley
from morphkit.algebra.semigroups.classes import CLASSES
from morphkit.algebra.semigroups.deciding import Decider
from morphkit.algebra.semigroups.green import Green
from morphkit.algebra.words import split, written
from morphkit.core import graphs, limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.arguments import explains_arguments
from morphkit.core.display import Displayable
from morphkit.core.errors import MorphkitError, check_choice

_LONG_RUN = re.compile(r"(.{1,6}?)\1{11,}")
_CELLS_PER_ELEMENT = 20
"""The cells that a table may have, for each element that the limit allows."""


class Counterexample(NamedTuple):
    """Words for the variables of an identity, and the elements that its two sides then are."""

    identity: str
    values: dict[str, str]
    left: str
    right: str

    def __str__(self) -> str:
        values = ", ".join(f"{name} = '{word}'" for name, word in self.values.items())
        found = f"{values}: '{self.left}' ≠ '{self.right}'"
        short = _LONG_RUN.sub(lambda run: f"({run[1]})^{len(run[0]) // len(run[1])}", found)
        return f"{self.identity} fails for {short}"


class _Words:
    """The elements of a semigroup by their shortest words, with a letter for each generator."""

    def __init__(self, cayley: Cayley, letters: Sequence[str], alphabet: Alphabet) -> None:
        self.cayley, self._letters, self.alphabet = cayley, letters, alphabet
        self._names: dict[int, str] = {}

    @cached_property
    def decider(self) -> Decider:
        return Decider(Green(self.cayley))

    def name(self, x: int) -> str:
        if x not in self._names:
            self._names[x] = written([self._letters[g] for g in self.cayley.word(x)], self.alphabet)
        return self._names[x]

    def counterexample(self, identity: str, values: dict[str, int]) -> Counterexample:
        left, right = map(self.name, self.decider.sides(identity, values))
        return Counterexample(identity, {v: self.name(x) for v, x in values.items()}, left, right)


@explains_arguments
class Semigroup(Displayable):
    """What the stretches of a word can do to a machine. Stretches that do the same are one.

    Take one from `Classification.semigroups`. For its place among the classes, read `smallest` or
    `classes`; for its structure, `egg_boxes` or `table`.
    """

    def __init__(
        self, kind: str, cayley: Cayley, symbols: Sequence[Sequence[str]], neutral: Sequence[bool]
    ) -> None:
        """`symbols` and `neutral` have an entry for each generator."""
        self.kind = kind
        """One of transition, origin and syntactic."""
        self.size = len(cayley.elements)
        self.generators = {group[0]: group for group in map(tuple, symbols)}
        """The symbols that behave alike, under the one that stands for them in words."""
        self._cayley, self._neutral = cayley, neutral
        self._words = _Words(cayley, [*self.generators], Alphabet(chain(*symbols)))
        self._tried: dict[str, dict[str, int] | None] = {}

    def __repr__(self) -> str:
        return f"<morphkit {self.kind} semigroup of size {self.size}>"

    @property
    def _green(self) -> Green:
        return self._words.decider.green

    @cached_property
    def elements(self) -> list[str]:
        """The shortest word of each element, shortest first."""
        return [self._words.name(x) for x in self._cayley.elements]

    def element(self, word: str) -> str:
        """The element of a word, whose symbols may have spaces between them.

        Pick it to learn whether two words act alike. Raises `MorphkitError` for the empty word, or
        a symbol that the alphabet lacks.
        """
        symbols = split(word, self._words.alphabet)
        if not symbols:
            raise MorphkitError("the empty word is no element of a semigroup")
        numbers = {s: g for g, group in enumerate(self.generators.values()) for s in group}
        return self._words.name(self._cayley.element(numbers[symbol] for symbol in symbols))

    def table(self) -> list[list[str]]:
        """The product of the row's element and the column's, both in the order of `elements`.

        For one product, give both words to `element`. Raises `LimitError` if the table is too
        large.
        """
        if self.size**2 > _CELLS_PER_ELEMENT * limits.limit("elements"):
            refusal = limits.exceeded("elements", "the table")
            refusal.cause = f"a table of {self.size:,} by {self.size:,} is too large for the limit"
            raise refusal
        names, cayley = self.elements, self._cayley
        return [[names[y - 1] for y in cayley.row(x)[1:]] for x in cayley.elements]

    @property
    def idempotents(self) -> list[str]:
        """The elements e with e e = e."""
        return [self.elements[e - 1] for e in self._green.idempotents]

    def green(self, relation: str) -> list[list[str]]:
        """The classes of Green's relation "R", "L", "H" or "J", which is also "D".

        To see how they nest, use `egg_boxes`. Raises `MorphkitError` for any other relation.
        """
        green = self._green
        keys: dict[str, Sequence[Any]] = {"R": green.r, "L": green.l, "J": green.j, "D": green.j}
        keys["H"] = list(zip(green.r, green.l, strict=True))
        if relation not in keys:
            raise MorphkitError(f"Green has no relation '{relation}'", fix="Use R, L, H, J or D.")
        return graphs.grouped(zip(keys[relation][1:], self.elements, strict=True))

    def egg_boxes(self) -> list[list[list[list[str]]]]:
        """Each J-class as rows (R-classes) of cells (H-classes); columns are L-classes.

        Pick it for all of Green's relations at once; `morphkit.draw` makes the picture.
        """
        green = self._green
        boxes = []
        for cells in graphs.grouped((green.j[cell[0]], cell) for cell in green.h_classes):
            cells.sort(key=lambda cell: (green.r[cell[0]], green.l[cell[0]]))
            named = ((green.r[cell[0]], [self.elements[x - 1] for x in cell]) for cell in cells)
            boxes.append(graphs.grouped(named))
        return boxes

    def j_order(self) -> list[tuple[int, int]]:
        """Pairs (above, below) of places in `egg_boxes()`. Chains of them give the whole order.

        Pick it to arrange the boxes: a product never lies above its factors.
        """
        place = {j: index for index, j in enumerate(dict.fromkeys(self._green.j[1:]))}
        lower = self._green.steps_down()
        return sorted({(place[above], place[below]) for above in place for below in lower[above]})

    @property
    def tier(self) -> list[str]:
        """The symbols that count for the tier-based classes. The others change nothing."""
        groups = zip(self.generators.values(), self._neutral, strict=True)
        return [symbol for group, neutral in groups if not neutral for symbol in group]

    @cached_property
    def _on_tier(self) -> _Words:
        kept = [g for g, neutral in enumerate(self._neutral) if not neutral]
        if len(kept) == len(self._neutral):
            return self._words
        letters = [letter for g, letter in enumerate(self.generators) if not self._neutral[g]]
        return _Words(self._cayley.generated_by(kept), letters, self._words.alphabet)

    def _judge(self, name: str) -> tuple[_Words, str]:
        """The semigroup, and the class without a tier, that decide a class."""
        check_choice("class", name, CLASSES)
        untiered = CLASSES[name].on_tier
        return (self._on_tier, untiered) if untiered else (self._words, name)

    @cached_property
    def classes(self) -> dict[str, bool]:
        """For each class, whether the semigroup is in it. `why_not` has the evidence."""
        judges = {name: self._judge(name) for name in CLASSES}
        return {name: not part.decider.failure(test) for name, (part, test) in judges.items()}

    @property
    def smallest(self) -> list[str]:
        """The classes that hold and include no other that does."""
        return classes.smallest(self.classes)

    @cached_property
    def k(self) -> dict[str, int]:
        """For each of D, K, TD and TK that holds: the least number of symbols that decide."""
        held = (name for name in ("D", "K", "TD", "TK") if self.classes[name])
        return {name: self._judge(name)[0].decider.degree() for name in held}

    def why_not(self, name: str) -> Counterexample | None:
        """Words that keep the semigroup out of a class; None if it is in it.

        Pick it for a name in `classes`, where it is far quicker than `counterexample`. Raises
        `MorphkitError` for any other name.
        """
        part, untiered = self._judge(name)
        failure = part.decider.failure(untiered)
        return failure and part.counterexample(*failure)

    def counterexample(self, identity: str) -> Counterexample | None:
        """Words that break an identity such as "x a^w = a^w"; None if it holds.

        It tries all elements, so for a named class use `why_not`. Raises `MorphkitError` if the
        identity cannot be read, and `LimitError` if there are too many ways to try.
        """
        if identity not in self._tried:
            self._tried[identity] = identities.search(identity, self._green)
        values = self._tried[identity]
        return None if values is None else self._words.counterexample(identity, values)


def green_of(semigroup: Semigroup) -> Green:
    """Green's relations by numbers, which need no word for each element."""
    return semigroup._green  # noqa: SLF001
