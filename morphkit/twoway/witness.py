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
from itertools import groupby
from typing import NamedTuple

from morphkit.core.graphs import shortest_path
from morphkit.core.symbols import nfc, nfd
from morphkit.twoway.crossings import Cell, Crossings
from morphkit.twoway.growth import Growth
from morphkit.twoway.table import END, LEFT, RIGHT, START

_TRIES = 600
_READABLE_TRIES = 60
"""The first tries take loops of letters and the shortest ways, for a witness that reads well."""


class Part(NamedTuple):
    """Some symbols, once or as many times as `counter` ("m" or "n") says."""

    symbols: tuple[str, ...]
    counter: str = ""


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
        stretches = _stretches(self.output)
        repeated = [name for name in counters if sum(name in each for each in stretches) > 1]
        lesson = (
            f"remember {repeated[0]}, which has no bound, to write it out a second time"
            if repeated
            else "remember m, which has no bound, until it has written what depends on n"
        )
        return (
            f"for every {' and '.join(counters)} it maps {_shown(self.input)} to "
            f"{_shown(self.output)}; a one-way machine would have to {lesson}"
        )


def _shown(parts: Sequence[Part]) -> str:
    texts = ((nfc("".join(symbols)), counter) for symbols, counter in parts)
    return " ".join(f"({text})^{counter}" if counter else text for text, counter in texts)


_Path = list[tuple[Cell, str]]


def find_witness(crossings: Crossings, growths: Sequence[Growth]) -> Witness | None:
    """The search is seeded and bounded: None proves nothing."""
    for legs in _families(crossings, growths):
        word: list[Part] = []
        pieces: list[list[Part]] = [[]]
        for path, counter in legs:
            symbols = tuple(symbol for _, symbol in path if symbol not in (LEFT, RIGHT))
            if counter:
                pieces, rounds = _pumped(crossings, path, pieces, counter)
                word += [Part(symbols * rounds), Part(symbols, counter)]
            else:
                pieces = _after(crossings, path, pieces)
                word.append(Part(symbols))
        stretches = _stretches(pieces[0])
        if len(stretches) > 1 and stretches != [{"m"}, {"n"}]:
            return Witness(_merged(word), _merged(pieces[0]))
    return None


def _families(crossings: Crossings, growths: Sequence[Growth]) -> Iterator[list[tuple[_Path, str]]]:
    chance = random.Random(0)
    pumps = [(growth, pump) for growth in growths for pump in growth.pumps]
    arcs = [[(cell, cell.target) for cell in leaving] for leaving in crossings.leaving]
    cells = [cell for leaving in crossings.leaving for cell in leaving]

    def shortest(source: int, target: int) -> list[Cell] | None:
        path, reached = shortest_path(source, arcs.__getitem__, target.__eq__)
        return path if reached == target else None

    def way(source: int, target: int, readable: bool) -> list[Cell] | None:
        for via in () if readable else chance.choices(cells, k=3):
            there, onward = shortest(source, via.source), shortest(via.target, target)
            if there is not None and onward is not None:
                return [*there, via, *onward]
        return shortest(source, target)

    def spelled(path: list[Cell], readable: bool) -> _Path:
        letters = ([s for s in cell.symbols if readable and s.isalpha()] for cell in path)
        return [(c, chance.choice(s or c.symbols)) for c, s in zip(path, letters, strict=True)]

    for attempt in range(_TRIES):
        readable = attempt < _READABLE_TRIES
        counters = "n" if attempt < _READABLE_TRIES // 6 else "mn"
        loops = [growth.loop(pump) for growth, pump in chance.choices(pumps, k=len(counters))]
        if readable and not all(any(map(str.isalpha, c.symbols)) for loop in loops for c in loop):
            continue
        stops = [START, *(loop[0].source for loop in loops), END]
        ways = [way(stops[index], stops[index + 1], readable) for index in range(len(stops) - 1)]
        if None not in ways:
            legs = [(spelled(ways[0] or [], readable), "")]
            for loop, counter, onward in zip(loops, counters, ways[1:], strict=True):
                legs += [(spelled(loop, readable), counter), (spelled(onward or [], readable), "")]
            yield legs


def _after(crossings: Crossings, path: _Path, pieces: list[list[Part]]) -> list[list[Part]]:
    for cell, symbol in path:
        pieces = [
            [
                part
                for item in template
                for part in (
                    pieces[item]
                    if isinstance(item, int)
                    else [Part((each,)) for each in crossings.written(item, symbol)]
                )
            ]
            for template in cell.lefts
        ]
    return pieces


def _pumped(
    crossings: Crossings, loop: _Path, pieces: list[list[Part]], counter: str
) -> tuple[list[list[Part]], int]:
    """The xs after some rounds of a loop and `counter` more, and the number of those rounds.

    Pieces keep their order, so each either stays in its place or moves on towards one that does.
    Once those that move have settled, a round adds the same text around each one that stays.
    """
    slots = [Part((), str(number)) for number in range(len(pieces))]
    once = _after(crossings, loop, [[slot] for slot in slots])
    stays = [slot in piece for slot, piece in zip(slots, once, strict=True)]
    rounds = 0
    while True:
        probe = [[slots[i]] if stays[i] else piece for i, piece in enumerate(pieces)]
        grown = _after(crossings, loop, probe)
        if all(stays[i] or grown[i] == piece for i, piece in enumerate(pieces)):
            break
        pieces, rounds = _after(crossings, loop, pieces), rounds + 1

    def repeated(parts: list[Part]) -> list[Part]:
        return [Part(tuple(s for part in parts for s in part.symbols), counter)] if parts else []

    for number, slot in enumerate(slots):
        if stays[number]:
            at = grown[number].index(slot)
            before, after = grown[number][:at], grown[number][at + 1 :]
            grown[number] = [*repeated(before), *pieces[number], *repeated(after)]
    return grown, rounds


def _stretches(output: Sequence[Part]) -> list[set[str]]:
    """The counters of each periodic stretch that grows. Spellings count, not symbols."""
    stretches: list[set[str]] = []
    period = gap = ""
    for symbols, counter in output:
        text = nfd("".join(symbols))
        if not counter:
            gap += text
            continue
        root = text[: (text + text).index(text, 1)]
        if not stretches or period + gap != gap + root:
            stretches.append(set())
        stretches[-1].add(counter)
        period, gap = root, ""
    return stretches


def _merged(parts: Sequence[Part]) -> tuple[Part, ...]:
    joined: list[Part] = []
    for counter, group in groupby((part for part in parts if part.symbols), lambda p: p.counter):
        alike = list(group)
        joined += alike if counter else [Part(tuple(s for part in alike for s in part.symbols))]
    return tuple(joined)
