"""Green's relations and the idempotents, in time close to the size of the Cayley graphs.

Two elements are R-related if each is the other times something (Green 1951). So the R-classes are
the strongly connected components of the right Cayley graph, and the L-classes those of the left
one.
"""

from __future__ import annotations

from functools import cached_property

from morphkit.algebra.semigroups.cayley import EMPTY, Cayley
from morphkit.core import graphs


class Green:
    """`r`, `l` and `j` give, for each element, the first element of its class."""

    def __init__(self, cayley: Cayley) -> None:
        self.cayley = cayley
        r_classes = graphs.components(cayley.right)
        self.r = _firsts(r_classes, len(cayley.right))
        self.l = _firsts(graphs.components(cayley.left), len(cayley.right))
        # Within a J-class, every R-class meets every L-class.
        self.j = [EMPTY] * len(cayley.right)
        for members in r_classes:
            first = min(self.l[x] for x in members)
            for x in members:
                self.j[x] = first
        self.bottom = self.j[min(r_classes[0])]
        """The J-class that is the least ideal."""

    @cached_property
    def h_classes(self) -> list[list[int]]:
        return graphs.grouped(((self.r[x], self.l[x]), x) for x in self.cayley.elements)

    @cached_property
    def unit(self) -> list[int]:
        """For each element, the identity of the group that it lies in; EMPTY if there is none."""
        unit = [EMPTY] * len(self.r)
        for members in self.h_classes:
            if self._is_group(members[0]):
                identity = self._identity_of(members)
                for x in members:
                    unit[x] = identity
        return unit

    def _is_group(self, x: int) -> bool:
        """It is if x times any element of its R-class stays in that class (Miller and Clifford).

        The same holds on the left, so the shorter of two shortest words is enough to spell out.
        """
        cayley = self.cayley
        if self.r[x] <= self.l[x]:
            side, graph, letter, remainder = self.r, cayley.right, cayley.first, cayley.rest
        else:
            side, graph, letter, remainder = self.l, cayley.left, cayley.last, cayley.front
        home = y = side[x]
        while y and side[x] == home:
            x, y = graph[x][letter[y]], remainder[y]
        return side[x] == home

    def _identity_of(self, group: list[int]) -> int:
        x, cayley = group[0], self.cayley
        if len(group) == 1:
            return x
        if len(group) * len(cayley.word(x)) > len(cayley.elements):
            row = cayley.row(x)
            return next(y for y in group if row[y] == x)
        return next(y for y in group if cayley.product(x, y) == x)

    @cached_property
    def idempotents(self) -> list[int]:
        return [x for x in self.cayley.elements if self.unit[x] == x]

    def omega(self, x: int) -> int:
        """The one power of x that is idempotent."""
        while not self.unit[x]:
            x = self.cayley.product(x, x)
        return self.unit[x]

    def steps_down(self) -> list[list[int]]:
        """For each J-class, the others to which one more generator leads."""
        cayley, j_of = self.cayley, self.j.__getitem__
        lower: list[list[int]] = [[] for _ in self.j]
        for x in cayley.elements:
            lower[j_of(x)] += {*map(j_of, cayley.right[x] + cayley.left[x])} - {j_of(x)}
        return lower

    @cached_property
    def top_idempotents(self) -> list[int]:
        """One idempotent from each J-class that has some, with none in any class above it."""
        regular = {self.j[e]: e for e in reversed(self.idempotents)}
        lower = self.steps_down()
        beneath = graphs.reachable(lower, (below for j in regular for below in lower[j]))
        return sorted(e for j, e in regular.items() if j not in beneath)


def _firsts(classes: list[list[int]], size: int) -> list[int]:
    firsts = [EMPTY] * size
    for members in classes:
        first = min(members)
        for x in members:
            firsts[x] = first
    return firsts
