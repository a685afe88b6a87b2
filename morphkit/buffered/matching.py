"""Matching a whole word, or the stretches of a running text, and saying where the copies are.

Where copies are identical, `chart` does the work. Where they differ, the text is composed with the
machine and the product is folded, which is cubic in its length at worst for one copy.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from pynini import Fst

from morphkit.buffered.chart import Chart, CopyParse, Group, Span
from morphkit.buffered.folding import Folded
from morphkit.buffered.marked import MARKS, OTHER_LABEL, widened
from morphkit.buffered.reading import Segmentations, SymbolsAt
from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import EDGE, label_of, nfd, symbol_of
from morphkit.fst import fsts
from morphkit.fst.distances import distances_to_end
from morphkit.fst.marks import CLOSE, HOLE, OPEN


class Repetition(NamedTuple):
    """Where a base and one copy of it stand, each as (start, end)."""

    base: Span
    copy: Span


@dataclass(frozen=True)
class Match:
    """A stretch that a machine accepts. Offsets count the code points of the input in NFC."""

    text: str
    span: Span
    copies: tuple[Repetition, ...]
    """One for each copy that is not empty, from left to right."""


class Matcher:
    def __init__(self, marked: Fst, folded: Folded, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._chart = Chart(folded.template) if folded.identical else None
        self._marked = Fst() if self._chart else fsts.unweighted(marked)

    def accepts_labels(self, labels: Sequence[int]) -> bool:
        steps: SymbolsAt = [*(((label, 1),) for label in labels), ()]
        if self._chart:
            return self._chart.longest(labels, steps, 0, [len(labels)]) is not None
        word = fsts.ignoring(fsts.linear(labels), MARKS)
        return Folded(fsts.compose(word, self._marked)).graph.start >= 0

    def parse(self, reading: Segmentations) -> CopyParse | None:
        return self._searcher(reading, [len(reading.units)], ())(0)

    def match(self, word: str) -> Match | None:
        reading = Segmentations(word, self._alphabet)
        parse = self.parse(reading)
        return parse and _match(reading, 0, parse)

    def find(self, text: str) -> Iterator[Match]:
        """Leftmost first and then longest, without overlaps or empty matches."""
        reading = Segmentations(text, self._alphabet, running=True)
        longest = self._searcher(reading, reading.starts, reading.edges)
        done = 0
        starts: Iterable[int] = reading.starts
        if self._chart and self._chart.needs_edge:
            starts = sorted(reading.edges.intersection(starts))
        for start in starts:
            parse = longest(start) if start >= done and reading.steps[start] else None
            if parse and parse.end > start:
                yield _match(reading, start, parse)
                done = parse.end

    def _searcher(
        self, reading: Segmentations, ends: Container[int], edges: Container[int]
    ) -> Callable[[int], CopyParse | None]:
        if self._chart:
            return partial(
                self._chart.longest, reading.units, reading.steps, ends=ends, edges=edges
            )
        wider = self._alphabet | Alphabet(sorted(reading.others()))
        marked = widened(self._marked, self._alphabet, wider)
        return partial(_by_folding, marked, _lattice(reading, ends, edges))


def _lattice(reading: Segmentations, ends: Container[int], edges: Container[int]) -> Fst:
    """Its states are the positions, and a later end is cheaper."""
    lattice = Fst()
    lattice.add_states(len(reading.steps))
    for position, steps in enumerate(reading.steps):
        for label, size in steps:
            if label == OTHER_LABEL:
                label = label_of(reading.units[position : position + size])
            fsts.add_arc(lattice, position, label, label, 0, position + size)
        if position in edges:
            fsts.add_arc(lattice, position, EDGE, EDGE, 0, position)
        if position in ends:
            lattice.set_final(position, -position)
    return fsts.ignoring(lattice, MARKS)


def _by_folding(marked: Fst, lattice: Fst, start: int) -> CopyParse | None:
    """Where copies differ, the text does not tell the buffer: fold its product with the machine."""
    product = fsts.compose(lattice.set_start(start), marked)
    if product.start() < 0:
        return None
    folded = Folded(product)
    if folded.graph.start < 0:
        return None
    ways: Mapping[int, tuple[int, int, fsts.Arc | None]] = distances_to_end(folded.graph)
    state, position, opened = folded.graph.start, start, start
    groups: list[Group] = []
    sizes: list[int] = []
    while arc := ways[state][2]:
        echo = [_size(label) for label in folded.echoes[arc.writes]]
        if arc.reads == OPEN:
            opened, sizes = position, echo
        elif arc.reads == CLOSE:
            groups.append(((opened, position),))
        elif arc.reads == HOLE:
            groups[-1] += ((position, position + sizes[0]),)
            position += sizes.pop(0)
        elif echo:
            sizes = [size + more for size, more in zip(sizes, echo, strict=True)]
        state, position = arc.target, position + _size(arc.reads)
    return CopyParse(position, groups)


def _size(label: int) -> int:
    return 0 if label == EDGE else len(nfd(symbol_of(label)))


def _match(reading: Segmentations, start: int, parse: CopyParse) -> Match:
    def shown(span: Span) -> Span:
        return reading.offset(span[0]), reading.offset(span[1])

    copies = tuple(
        Repetition(shown(base), shown(copy))
        for base, *others in parse.groups
        for copy in others
        if base[0] < base[1] or copy[0] < copy[1]
    )
    span = shown((start, parse.end))
    return Match(reading.text[slice(*span)], span, copies)
