"""Proof that no one-way transducer computes a function: a family of inputs that refutes them all.

On the inputs u v^m w x^n z, a one-way transducer must go round loops, so for suitable m and n its
outputs are α β^m γ δ^n ε. They have at most two stretches that grow, and if two, the first grows
with m alone and the second with n alone. A family whose outputs have another shape is a witness.
This is a pumping argument. At most 600 families are drawn from the loops that `growth` finds, each
at the cost of a few searches of the crossings.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from morphkit.core.graphs import distances
from morphkit.core.symbols import nfc
from morphkit.twoway.crossings import Cell, Crossings
from morphkit.twoway.growth import Growth, Inclusion
from morphkit.twoway.pumping import Legs, Part, Path, family, plainly, shown, stretches_of, way
from morphkit.twoway.run import run
from morphkit.twoway.table import END, START, Table

_COMPARED = 4
_TRIES = 600
_READABLE_TRIES = 60
"""The first tries take loops of letters and the shortest ways, for a witness that reads well."""


@dataclass(frozen=True)
class Witness:
    """For all m and n from 0 up, the machine maps `input` to `output`."""

    input: tuple[Part, ...]
    output: tuple[Part, ...]

    def example(self, m: int, n: int) -> tuple[list[str], str]:
        """The symbols of one input of the family, and its output."""
        counts = {"": 1, "m": m, "n": n}
        word, output = (
            [symbol for symbols, counter in parts for symbol in symbols * counts[counter]]
            for parts in (self.input, self.output)
        )
        return word, nfc("".join(output))

    def __str__(self) -> str:
        counters = [part.counter for part in self.input if part.counter]
        stretches = stretches_of(self.output)
        repeated = [name for name in counters if sum(name in each for each in stretches) > 1]
        lesson = (
            f"remember {repeated[0]}, which has no bound, to write it out a second time"
            if repeated
            else "remember m, which has no bound, until it has written what depends on n"
        )
        return (
            f"for every {' and '.join(counters)} it maps {shown(self.input)} to "
            f"{shown(self.output)}; a one-way machine would have to {lesson}"
        )


def find_witness(crossings: Crossings, growths: Sequence[Growth]) -> Witness | None:
    """The shortest of the first few. The search is seeded and bounded: None proves nothing."""
    for families in _short_families(crossings, growths), _families(crossings, growths):
        witnesses = (Witness(*family(crossings, legs)) for legs in families)
        shapes = ((each, stretches_of(each.output)) for each in witnesses)
        found = (each for each, shape in shapes if len(shape) > 1 and shape != [{"m"}, {"n"}])
        if best := min(islice(found, _COMPARED), key=_clumsiness, default=None):
            return _trimmed(best, crossings.table)
    return None


def _trimmed(witness: Witness, table: Table) -> Witness:
    """Without the rounds of its loop that stand beside it, as long as it still holds for n = 0."""
    while {part.counter for part in witness.input} <= {"", "n"}:
        word, output = map(_one_round_less, (witness.input, witness.output))
        if word is None or output is None:
            break
        symbols, expected = Witness(word, output).example(0, 0)
        if run(table, symbols).output != expected:
            break
        witness = Witness(word, output)
    return witness


def _one_round_less(parts: Sequence[Part]) -> tuple[Part, ...] | None:
    """What the family has for n, this has for n + 1."""
    kept = [Part(()), *parts, Part(())]
    for place, (loop, counter) in enumerate(parts, 1):
        before, after = kept[place - 1], kept[place + 1]
        if counter and not before.counter and before.symbols[-len(loop) :] == loop:
            kept[place - 1] = Part(before.symbols[: -len(loop)])
        elif counter and not after.counter and after.symbols[: len(loop)] == loop:
            kept[place + 1] = Part(after.symbols[len(loop) :])
        elif counter:
            return None
    return tuple(part for part in kept if part.symbols)


def _clumsiness(witness: Witness) -> tuple[bool, int]:
    symbols = [symbol for part in witness.input for symbol in part.symbols]
    counters = sum(bool(part.counter) for part in witness.input)
    return not all(map(str.isalpha, symbols)), len(symbols) + counters


def _short_families(crossings: Crossings, growths: Sequence[Growth]) -> Iterator[Legs]:
    """One loop of letters, by the shortest ways there and on."""
    onward = distances([[(1, c.target) for c in row] for row in crossings.leaving], [END])
    there = distances([[(1, c.source) for c in row] for row in crossings.entering], [START])

    def length(pump: tuple[Growth, Inclusion]) -> tuple[bool, int]:
        cell = pump[1][1]
        return cell.source != cell.target, there[cell.source] + onward[cell.target]

    pumps = [(g, p) for g in growths for p in g.pumps if any(map(str.isalpha, p[1].symbols))]
    for growth, pump in sorted(pumps, key=length)[:_READABLE_TRIES]:
        loop = growth.loop(pump)
        node = loop[0].source
        before, after = way(crossings, START, node) or [], way(crossings, node, END) or []
        yield [(plainly(before), ""), (plainly(loop, 1), "n"), (plainly(after), "")]


def _families(crossings: Crossings, growths: Sequence[Growth]) -> Iterator[Legs]:
    chance = random.Random(0)
    pumps = [(growth, pump) for growth in growths for pump in growth.pumps]
    cells = [cell for leaving in crossings.leaving for cell in leaving]

    def detour(source: int, target: int, readable: bool) -> list[Cell] | None:
        for via in () if readable else chance.choices(cells, k=3):
            there, onward = way(crossings, source, via.source), way(crossings, via.target, target)
            if there is not None and onward is not None:
                return [*there, via, *onward]
        return way(crossings, source, target)

    def spelled(path: list[Cell], readable: bool) -> Path:
        letters = ([s for s in cell.symbols if readable and s.isalpha()] for cell in path)
        return [(c, chance.choice(s or c.symbols)) for c, s in zip(path, letters, strict=True)]

    for attempt in range(_TRIES):
        readable = attempt < _READABLE_TRIES
        counters = "n" if attempt < _READABLE_TRIES // 6 else "mn"
        loops = [growth.loop(pump) for growth, pump in chance.choices(pumps, k=len(counters))]
        if readable and not all(any(map(str.isalpha, c.symbols)) for loop in loops for c in loop):
            continue
        stops = [START, *(loop[0].source for loop in loops), END]
        ways = [detour(source, target, readable) for source, target in pairwise(stops)]
        if None not in ways:
            legs = [(spelled(ways[0] or [], readable), "")]
            for loop, counter, onward in zip(loops, counters, ways[1:], strict=True):
                legs += [(spelled(loop, readable), counter), (spelled(onward or [], readable), "")]
            yield legs
