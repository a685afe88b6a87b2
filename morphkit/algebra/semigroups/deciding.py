"""Deciding the classes.

Identities are not tried on all elements. Each class is read off Green's relations, and where it
fails, elements that break one of its identities are put together. The characterisations are the
standard ones (Pin 1986, Varieties of Formal Languages). Each test is about one pass over the Cayley
graphs, but for those in `local`; trying an identity of v variables would take size^v products.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

from morphkit.algebra.semigroups import classes
from morphkit.algebra.semigroups.green import Green
from morphkit.algebra.semigroups.identities import evaluate, parse
from morphkit.algebra.semigroups.local import Local, Values
from morphkit.core import graphs

_TRIED_GENERATORS = 6

Failure = tuple[str, Values]
"""An identity, and the elements for its variables that break it."""


class Decider:
    """Finds what keeps a semigroup out of a class."""

    def __init__(self, green: Green) -> None:
        self.green, self.cayley = green, green.cayley
        self.local = Local(green)
        self._found: dict[str, Values | None] = {}

    def failure(self, name: str) -> Failure | None:
        for identity in classes.CLASSES[name].identities:
            if identity not in self._found:
                found = _SEARCHES[identity](self)
                self._found[identity] = found and self._simplified(identity, found)
            if values := self._found[identity]:
                return identity, values
        return None

    def sides(self, identity: str, values: Values) -> tuple[int, int]:
        times, omega = self.cayley.product, self.green.omega
        left, right = (evaluate(side, values, times, omega) for side in parse(identity))
        return left, right

    def _simplified(self, identity: str, values: Values) -> Values:
        """With single symbols in place of longer words, where they break the identity too."""
        generators = self.cayley.generators
        for name, x in values.items():
            for generator in generators[:_TRIED_GENERATORS] if x > len(generators) else ():
                left, right = self.sides(identity, values | {name: generator})
                if left != right:
                    values = values | {name: generator}
                    break
        return values

    def degree(self) -> int:
        """For D or K: the least k such that every word of k symbols is idempotent."""
        if len(self.cayley.elements) <= 1:
            return 0
        unit = self.green.unit
        edges = [[y for y in row if unit[y] != y] for row in self.cayley.right]
        longest = [0] * len(edges)
        for (x,) in graphs.components(edges):
            longest[x] = 1 + max((longest[y] for y in edges[x]), default=0)
        return longest[0]

    def different(self) -> Values | None:
        return {"x": 1, "y": 2} if len(self.cayley.elements) > 1 else None

    def moved(self, graph: list[list[int]]) -> Values | None:
        """An idempotent that a generator changes."""
        for e in self.green.idempotents:
            for x, product in zip(self.cayley.generators, graph[e], strict=True):
                if product != e:
                    return {"x": x, "a": e}
        return None

    def not_locally_trivial(self) -> Values | None:
        """In L1 the idempotents are the least ideal, and nothing else."""
        green, times = self.green, self.cayley.product
        for e in green.idempotents:
            if green.j[e] != green.bottom:
                tried = [*self.cayley.generators, green.bottom]
                return {"a": e, "x": next(x for x in tried if times(times(e, x), e) != e)}
        periodic = self.periodic()
        return periodic and {"a": green.unit[periodic["x"]], "x": periodic["x"]}

    def not_idempotent(self) -> Values | None:
        return next(({"x": x} for x in self.cayley.elements if self.green.unit[x] != x), None)

    def not_commutative(self) -> Values | None:
        times, pairs = self.cayley.product, combinations(self.cayley.generators, 2)
        return next(({"x": x, "y": y} for x, y in pairs if times(x, y) != times(y, x)), None)

    def not_exchangeable(self) -> Values | None:
        if local := self.local.not_commutative:
            e = local["a"]
            return {"a": e, "b": e, "x": local["x"], "y": e, "z": local["y"]}
        return self.local.not_exchangeable()

    def _round_trip(
        self, graph: list[list[int]], side: list[int], back: Callable[[int, int], int]
    ) -> tuple[int, int] | None:
        """A generator that leads from one element to another, and an element that leads back."""
        for here in self.cayley.elements:
            for generator, there in zip(self.cayley.generators, graph[here], strict=True):
                if there != here and side[there] == side[here]:
                    return generator, back(there, here)
        return None

    def not_r_trivial(self) -> Values | None:
        trip = self._round_trip(self.cayley.right, self.green.r, self.cayley.between)
        return trip and {"x": trip[0], "y": trip[1]}

    def not_l_trivial(self) -> Values | None:
        trip = self._round_trip(self.cayley.left, self.green.l, self.cayley.before)
        return trip and {"x": trip[1], "y": trip[0]}

    def not_da(self) -> Values | None:
        """In DA, an R-class that holds an idempotent holds nothing else."""
        green = self.green
        idempotent_in = {green.r[e]: e for e in reversed(green.idempotents)}
        for y in self.cayley.elements:
            if green.unit[y] != y and (e := idempotent_in.get(green.r[y])):
                return {"x": e, "y": y, "z": self.cayley.between(y, e)}
        return None

    def periodic(self) -> Values | None:
        unit = self.green.unit
        return next(({"x": x} for x in self.cayley.elements if unit[x] and unit[x] != x), None)


_SEARCHES: dict[str, Callable[[Decider], Values | None]] = {
    classes.ALL_EQUAL: Decider.different,
    classes.DEFINITE: lambda decider: decider.moved(decider.cayley.left),
    classes.REVERSE_DEFINITE: lambda decider: decider.moved(decider.cayley.right),
    classes.LOCALLY_TRIVIAL: Decider.not_locally_trivial,
    classes.IDEMPOTENT: Decider.not_idempotent,
    classes.COMMUTATIVE: Decider.not_commutative,
    classes.LOCALLY_IDEMPOTENT: lambda decider: decider.local.not_idempotent,
    classes.LOCALLY_COMMUTATIVE: lambda decider: decider.local.not_commutative,
    classes.EXCHANGEABLE: Decider.not_exchangeable,
    classes.R_TRIVIAL: Decider.not_r_trivial,
    classes.L_TRIVIAL: Decider.not_l_trivial,
    classes.DA: Decider.not_da,
    classes.APERIODIC: Decider.periodic,
}
