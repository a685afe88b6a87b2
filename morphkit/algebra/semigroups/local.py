"""The classes that speak of the local monoids e S e, for idempotents e.

Only the top idempotents need a look: the local monoid of any other is a copy of part of theirs.
Each test gives the elements that break its identity, or None. Local testability is that of
Brzozowski and Simon (1973). Each top idempotent costs two searches of the Cayley graphs, and
products of its monoid's elements with a few generators.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

from morphkit.algebra.semigroups.green import Green
from morphkit.core import graphs

Values = dict[str, int]


class Local:
    def __init__(self, green: Green) -> None:
        self.green = green
        self._times = green.cayley.product
        self._ideals: dict[int, tuple[set[int], set[int]]] = {}
        self._generators: dict[int, list[int]] = {}

    def _framed(self, e: int, f: int) -> list[int]:
        """The set e S f."""
        cayley = self.green.cayley
        for end in {e, f} - self._ideals.keys():
            sides = graphs.reachable(cayley.right, [end]), graphs.reachable(cayley.left, [end])
            self._ideals[end] = sides
        return sorted(self._ideals[e][0] & self._ideals[f][1])

    @cached_property
    def not_idempotent(self) -> Values | None:
        unit = self.green.unit
        for e in self.green.top_idempotents:
            for x in self._framed(e, e):
                if unit[x] != x:
                    return {"a": e, "x": x}
        return None

    @cached_property
    def not_commutative(self) -> Values | None:
        for e in self.green.top_idempotents:
            monoid = self._framed(e, e)
            pair = self._generate(e, monoid) if self.not_idempotent else self._rivals(monoid)
            if pair:
                return {"a": e, "x": pair[0], "y": pair[1]}
        return None

    def _rivals(self, band: list[int]) -> tuple[int, int] | None:
        """Where all elements are idempotent, they commute unless two share a J-class."""
        first: dict[int, int] = {}
        for x in band:
            if (other := first.setdefault(self.green.j[x], x)) != x:
                return other, x
        return None

    def _generate(self, e: int, monoid: list[int]) -> tuple[int, int] | None:
        """Pick generators of a local monoid, and stop at two that do not commute."""
        generators = self._generators[e] = []
        made = {e}
        for x in monoid:
            if x not in made:
                for other in generators:
                    if self._times(x, other) != self._times(other, x):
                        return other, x
                generators.append(x)
                self._close(made, made, [], [x])
        return None

    def _close(
        self, made: set[int], seeds: Iterable[int], before: list[int], after: list[int]
    ) -> None:
        """Add to `made` all that the seeds give with these factors before and after them."""
        queue = list(seeds)
        for x in queue:
            products = {self._times(g, x) for g in before} | {self._times(x, g) for g in after}
            queue += products - made
            made |= products

    def not_exchangeable(self) -> Values | None:
        """For e x f y e z f = e z f y e x f, given that the local monoids commute.

        Their elements can then be moved out of x, y and z, so a few of each stand for all.
        """
        if not self.not_idempotent:
            return None  # locally testable
        times = self._times
        for e, f in combinations(self.green.top_idempotents, 2):
            there, back = self._basis(e, f), self._basis(f, e)
            for a, b, outer, inner in (e, f, there, back), (f, e, back, there):
                for x, z in combinations(outer, 2):
                    for y in inner:
                        if times(times(x, y), z) != times(times(z, y), x):
                            return {"a": a, "b": b, "x": x, "y": y, "z": z}
        return None

    def _basis(self, e: int, f: int) -> list[int]:
        """Elements from which e S e on the left and f S f on the right make all of e S f."""
        basis = []
        made: set[int] = set()
        for x in self._framed(e, f):
            if x not in made:
                basis.append(x)
                self._close(made, [x], self._generators[e], self._generators[f])
        return basis
