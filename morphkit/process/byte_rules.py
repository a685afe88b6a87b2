"""pynini's machines over all bytes, such as its rewrite rules, which pass any character."""

from __future__ import annotations

from collections.abc import Iterable

import pynini
from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import nfc
from morphkit.fst import fsts, lattices, spelling
from morphkit.process.combinators import Regular
from morphkit.process.open_machine import Open

_CONTINUATIONS = range(0x80, 0xC0)
_MOST_PARTNERS = 2000
"""A machine that makes more characters out of a few can make any."""


def takes_any_byte(fst: Fst) -> bool:
    labels = fsts.labels_of(fst)
    return labels.issuperset(range(0x80, 0xF0)) and max(labels) <= 0xFF


class ByteMachine(Open):
    """Spelled out for the characters that it meets, since all of Unicode would be too many."""

    def __init__(self, machine: Fst, name: str) -> None:
        self._bytes = fsts.optimized(machine)
        super().__init__(name, [chr(point) for point in range(0x20, 0x7F)], grows=True)

    def _with(self, symbols: Iterable[str], name: str) -> Regular:
        characters = set(nfc("".join(f"{symbol}\n" for symbol in symbols))) - {"\n", "\0"}
        words = fsts.outputs(_encoder(characters))
        written = fsts.outputs(fsts.compose(words, self._bytes))
        characters |= _characters(written)
        characters.update(chr(label) for label in fsts.labels_of(written) if 0x20 <= label < 0x7F)
        characters |= _characters(fsts.inputs(fsts.compose(self._bytes, words)))
        encoder = _encoder(characters)
        machine = fsts.optimized(fsts.compose(encoder, self._bytes, pynini.invert(encoder)))
        return Regular(machine, Alphabet(sorted(characters)), name)


def _encoder(characters: set[str]) -> Fst:
    return spelling.speller(sorted(map(ord, characters)), str.encode)


def _characters(words: Fst) -> set[str]:
    """Those of several bytes that stand in some word."""
    graph = fsts.graph_of(fsts.minimal(words))

    def arcs(here: tuple[int, int]) -> Iterable[tuple[int, int, float, tuple[int, int]]]:
        state, missing = here
        if state < 0:
            for arc in (arc for row in graph.arcs for arc in row if 0xC2 <= arc.reads < 0xF5):
                yield *arc[:3], (arc.target, 1 + (arc.reads >= 0xE0) + (arc.reads >= 0xF0))
        elif missing:
            following = (arc for arc in graph.arcs[state] if arc.reads in _CONTINUATIONS)
            yield from ((*arc[:3], (arc.target, missing - 1)) for arc in following)

    found = fsts.minimal(fsts.explore((-1, 1), arcs, lambda here: None if here[1] else 0))
    if lattices.count_paths(found) > _MOST_PARTNERS:
        return set()
    texts = (bytes(labels).decode(errors="ignore") for labels, _ in lattices.all_strings(found))
    return {text for text in texts if text and nfc(text) == text}
