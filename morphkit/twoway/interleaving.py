"""Proof that a function is no concatenation of one-way functions, however many.

Take inputs with many loops, each with its own counter. By pumping, a one-way function writes at
most one growing stretch for each counter, and those in the order of the input. So wherever the
output goes back to a counter that is not later than the last, a new part must begin. If that
happens once more for every further loop, no number of parts is enough. The families are drawn from
the loops that `growth` finds; at most 200 are tried, so finding none proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, product
from typing import Any

from morphkit.core.symbols import nfc
from morphkit.twoway.crossings import Crossings
from morphkit.twoway.growth import Growth
from morphkit.twoway.pumping import Part, Path, family, plainly, shown, stretches_of, way
from morphkit.twoway.table import END, START

_TRIES = 200
_NAMES = {"1": "l", "2": "m", "3": "n"}


@dataclass(frozen=True)
class Interleaving:
    """The member of the family that has three loops."""

    input: tuple[Part, ...]
    output: tuple[Part, ...]

    def example(self, *counts: int) -> tuple[list[str], str]:
        """The symbols of the input for three counts, and its output."""
        times = {"": 1, **dict(zip(_NAMES.values(), counts, strict=True))}
        word, output = (
            [symbol for symbols, counter in parts for symbol in symbols * times[counter]]
            for parts in (self.input, self.output)
        )
        return word, nfc("".join(output))

    def __str__(self) -> str:
        return (
            f"it maps {shown(self.input)} to {shown(self.output)}, and so on with more runs; "
            "each further run would take another part"
        )

    def to_dict(self) -> dict[str, Any]:
        word, output = self.example(1, 2, 3)
        return {"examples": [{"input": nfc("".join(word)), "output": output}]}


def find_interleaving(crossings: Crossings, growths: Sequence[Growth]) -> Interleaving | None:
    for shape in islice(_shapes(crossings, growths), _TRIES):
        # After so many loops, the pieces that only move have settled.
        settled = crossings.sizes[shape[1][0][0].source] + 2
        returns = (_returns(_member(crossings, shape, settled + more)[1]) for more in range(3))
        if all(fewer < more for fewer, more in pairwise(returns)):
            word, output = (
                tuple(Part(symbols, _NAMES.get(counter, "")) for symbols, counter in parts)
                for parts in _member(crossings, shape, len(_NAMES))
            )
            return Interleaving(word, output)
    return None


def _member(
    crossings: Crossings, shape: tuple[Path, Path, Path, Path], loops: int
) -> tuple[tuple[Part, ...], tuple[Part, ...]]:
    before, loop, between, after = shape
    legs = [leg for n in range(1, loops + 1) for leg in ((between, ""), (loop, str(n)))]
    return family(crossings, [(before, ""), *legs[1:], (after, "")])


def _returns(output: Sequence[Part]) -> int:
    stretches = [[*map(int, each)] for each in stretches_of(output)]
    return sum(max(one) >= min(other) for one, other in pairwise(stretches))


def _shapes(
    crossings: Crossings, growths: Sequence[Growth]
) -> Iterator[tuple[Path, Path, Path, Path]]:
    """The way to a node, a loop that writes, another loop to go between, and the way on."""
    loops = {(*growth.loop(pump),): 0 for growth in growths for pump in growth.pumps[:_TRIES]}
    for loop in loops:
        node = loop[0].source
        before, after = way(crossings, START, node) or [], way(crossings, node, END) or []
        for cell, choice in product(crossings.leaving[node], (1, 0)):
            if (back := way(crossings, cell.target, node)) is not None:
                yield plainly(before), plainly(loop), plainly([cell, *back], choice), plainly(after)
