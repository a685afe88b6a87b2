"""A finite semigroup as its two Cayley graphs, which give every product without a table.

Elements are numbered from 1 in the order of their shortest words. Number 0 is the empty word, which
is no element. The links between words are those of Froidure and Pin's algorithm. Listing takes one
product for each element and generator; a later product takes as many steps as the shorter of two
words.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from morphkit.core import graphs, limits
from morphkit.core.progress import progress

Value = TypeVar("Value", bound=Hashable)
EMPTY = 0


class Cayley:
    def __init__(self, right: list[list[int]], front: list[int], last: list[int]) -> None:
        self.right = right
        """`right[x][g]` is x followed by generator g."""
        self.front, self.last = front, last
        """The shortest word of x is that of `front[x]`, then generator `last[x]`."""
        self.elements = range(1, len(right))
        self.generators = right[EMPTY]
        self.first, self.rest = [0] * len(right), [EMPTY] * len(right)
        """It is also generator `first[x]`, then the word of `rest[x]`."""
        for x in self.elements:
            if before := front[x]:
                self.first[x], self.rest[x] = self.first[before], right[self.rest[before]][last[x]]
            else:
                self.first[x] = last[x]

    @cached_property
    def left(self) -> list[list[int]]:
        """`left[x][g]` is generator g followed by x."""
        followed_by = [column.__getitem__ for column in zip(*self.right, strict=True)]
        left = [self.generators]
        for x in self.elements:
            left.append([*map(followed_by[self.last[x]], left[self.front[x]])])
        return left

    def word(self, x: int) -> list[int]:
        generators = []
        while x:
            generators.append(self.first[x])
            x = self.rest[x]
        return generators

    def element(self, word: Iterable[int]) -> int:
        x = EMPTY
        for generator in word:
            x = self.right[x][generator]
        return x

    def product(self, x: int, y: int) -> int:
        """Spells out whichever of the two has the shorter word."""
        if y <= x:
            right, first, rest = self.right, self.first, self.rest
            while y:
                x, y = right[x][first[y]], rest[y]
            return x
        left, last, front = self.left, self.last, self.front
        while x:
            x, y = front[x], left[y][last[x]]
        return y

    def row(self, x: int) -> list[int]:
        """x times each element, by number."""
        products = [x]
        for y in self.elements:
            products.append(self.right[products[self.front[y]]][self.last[y]])
        return products

    def between(self, x: int, y: int) -> int:
        """The element z with the shortest word such that x z = y. There must be one."""
        word, _ = graphs.shortest_path(x, lambda z: enumerate(self.right[z]), y.__eq__)
        return self.element(word)

    def before(self, x: int, y: int) -> int:
        """Likewise for z x = y."""
        word, _ = graphs.shortest_path(x, lambda z: enumerate(self.left[z]), y.__eq__)
        return self.element(reversed(word))

    def generated_by(self, generators: Sequence[int]) -> Cayley:
        """The subsemigroup of some of the generators."""
        seeds = [self.generators[g] for g in generators]
        return generate(seeds, lambda x: [self.right[x][g] for g in generators], "the semigroup")


def generate(
    generators: Sequence[Value], successors: Callable[[Value], Iterable[Value]], subject: str
) -> Cayley:
    """The semigroup in which `successors` gives the product of a value with each generator."""
    numbers: dict[Value, int] = {}
    values: list[Value] = []
    right: list[list[int]] = []
    front, last = [EMPTY], [0]
    most = limits.limit("elements")
    products: Iterable[Value] = generators
    with progress(f"Listing {subject}") as advance:
        while True:
            row: list[int] = []
            for product in products:
                number = numbers.setdefault(product, len(front))
                if number == len(front):
                    values.append(product)
                    front.append(len(right))
                    last.append(len(row))
                row.append(number)
            right.append(row)
            if len(values) > most:
                raise limits.exceeded("elements", subject)
            if len(right) > len(values):
                return Cayley(right, front, last)
            advance(1)
            products = successors(values[len(right) - 1])
