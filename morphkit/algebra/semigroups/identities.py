"""Identities such as `x a^w = a^w`: reading them, and trying them on a semigroup.

A user's identity has no shortcut, so every assignment is tried, in batches with numpy: size^v of
them for v variables. One that only stands as x^w ranges over the idempotents alone.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, reduce
from typing import Any, NamedTuple, TypeVar

from morphkit.algebra.semigroups.green import Green
from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.core.progress import progress

Element = TypeVar("Element")

_TOKEN = re.compile(
    r"\s*(?:(?P<variable>[^\W\d_][0-9]*)|(?P<bracket>[()])"
    r"|\^\s*(?:(?P<count>[0-9]{1,9})|[wω]|[({]\s*[wω]\s*(?:\+\s*(?P<more>[0-9]{1,9})\s*)?[)}]))"
)
_HOW = "Write two products of letters, as in 'x a^w = a^w'. Powers are ^2, ^w and ^(w+1)."
_BATCH = 1 << 16
_STEPS_PER_ELEMENT = 2_500
"""The table look-ups that an identity may take, for each element that the limit allows."""


class Power(NamedTuple):
    base: Term
    omega: bool
    times: int


Term = str | Power | list["Term"]


class Identity(NamedTuple):
    left: Term
    right: Term

    def variables(self) -> dict[str, bool]:
        """Each variable, and whether it only ever stands as x^w."""
        found: dict[str, bool] = {}
        for name, idempotent in _occurrences([self.left, self.right]):
            found[name] = found.get(name, True) and idempotent
        return found


def _occurrences(term: Term) -> Iterator[tuple[str, bool]]:
    if isinstance(term, str):
        yield term, False
    elif isinstance(term, list):
        for factor in term:
            yield from _occurrences(factor)
    elif isinstance(term.base, str) and not term.times:
        yield term.base, True
    else:
        yield from _occurrences(term.base)


@lru_cache(maxsize=64)
def parse(text: str) -> Identity:
    sides = text.split("=")
    if len(sides) != 2:
        raise MorphkitError(f"the identity '{text}' needs exactly one '='", fix=_HOW)
    return Identity(*(_side(side.strip(), text) for side in sides))


def _side(side: str, text: str) -> Term:
    def mistake(cause: str) -> MorphkitError:
        return MorphkitError(f"in the identity '{text}': {cause}", fix=_HOW)

    open_products: list[list[Term]] = [[]]
    position, powered = 0, False
    while position < len(side):
        token = _TOKEN.match(side, position)
        if not token:
            raise mistake(f"cannot read '{side[position:].strip()}'")
        position, factors = token.end(), open_products[-1]
        if token["variable"]:
            factors.append(token["variable"])
        elif token["bracket"] == "(":
            open_products.append([])
            limits.check("nesting", len(open_products), "the identity")
        elif token["bracket"]:
            if len(open_products) == 1 or not open_products.pop():
                raise mistake("a ')' closes nothing")
            open_products[-1].append(factors)
        elif not factors or powered:
            raise mistake("a power must follow a letter or a ')'")
        elif token["count"] and not int(token["count"]):
            raise mistake("a semigroup has no power 0")
        else:
            times = int(token["count"] or token["more"] or 0)
            factors[-1] = Power(factors[-1], not token["count"], times)
        powered = "^" in token[0]
    if len(open_products) > 1:
        raise mistake("a '(' is not closed")
    if not open_products[0]:
        raise mistake("one side is empty")
    return open_products[0]


def evaluate(
    term: Term,
    values: Mapping[str, Element],
    times: Callable[[Element, Element], Element],
    omega: Callable[[Element], Element],
) -> Element:
    if isinstance(term, str):
        return values[term]
    if isinstance(term, list):
        return reduce(times, (evaluate(factor, values, times, omega) for factor in term))
    square = evaluate(term.base, values, times, omega)
    factors = [omega(square)] if term.omega else []
    for place in range(term.times.bit_length()):
        square = times(square, square) if place else square
        factors += [square] * (term.times >> place & 1)
    return reduce(times, factors)


def search(text: str, green: Green) -> dict[str, int] | None:
    """Elements that break an identity, found by trying all, many at a time."""
    import numpy

    identity, cayley = parse(text), green.cayley
    ranges = {
        name: numpy.array(green.idempotents if idempotent else cayley.elements)
        for name, idempotent in identity.variables().items()
    }
    total = math.prod(map(len, ranges.values()))
    # One more column, in which the empty word leaves every element as it is.
    right = numpy.array([[*row, x] for x, row in enumerate(cayley.right)])
    first = numpy.array([len(cayley.generators), *cayley.first[1:]])
    rest, unit = numpy.array(cayley.rest), numpy.array(green.unit)
    allowed, steps = _STEPS_PER_ELEMENT * limits.limit("elements"), 0
    refusal = limits.exceeded("elements", f"trying '{text}' in {total:,} ways")
    refusal.cause = f"trying '{text}' in {total:,} ways is more work than the limit allows"

    def times(x: Any, y: Any) -> Any:
        nonlocal steps
        while y.any():
            x, y = right[x, first[y]], rest[y]
            steps += len(x)
            if steps > allowed:
                raise refusal
        return x

    def omega(x: Any) -> Any:
        while not unit[x].all():
            x = times(x, x)
        return unit[x]

    with progress("Trying the identity", total) as advance:
        for start in range(0, total, _BATCH):
            if start > 16 * _BATCH and steps * total > allowed * start:
                raise refusal  # at this rate it will not end in time
            values, index = {}, numpy.arange(start, min(start + _BATCH, total))
            for name, choices in ranges.items():
                index, choice = numpy.divmod(index, len(choices))
                values[name] = choices[choice]
            one, other = (evaluate(side, values, times, omega) for side in identity)
            if len(broken := numpy.flatnonzero(one != other)):
                return {name: int(column[broken[0]]) for name, column in values.items()}
            advance(len(one))
    return None
