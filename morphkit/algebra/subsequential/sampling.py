"""A few symbols of a machine that can stand for all in a test of subsequentiality.

A function is subsequential if inputs that differ only near the end have outputs that do. Symbols
with the same moves and outputs of the same lengths can replace each other without shifting
anything. So it is enough to keep those that can show each possible difference in one place.
Choosing them takes about one pass over the transitions for each class, and spares the test a
machine that grows with a power of the alphabet.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import pynini
from pynini import Fst

from morphkit.algebra.subsequential.onward import Subsequential
from morphkit.algebra.words import plainest_first
from morphkit.core import graphs
from morphkit.core.errors import LimitError
from morphkit.fst import fsts
from morphkit.twoway.table import Table


class Sample(NamedTuple):
    """The symbols that are kept of one class, and the size of that class."""

    kept: list[str]
    out_of: int


def sample_symbols(table: Table) -> list[Sample]:
    outputs = graphs.by_key((s, (q, each.output)) for (q, s), each in table.transitions.items())
    found = []
    for members in map(plainest_first, table.alike(len)):
        kept: list[str] = []
        vectors: list[list[str]] = []
        shown = -1
        for symbol in members:
            vector = [s for _, output in sorted(outputs.get(symbol, ())) for s in output]
            if (more := _differences([*vectors, vector])) > shown:
                kept.append(symbol)
                vectors.append(vector)
                shown = more
        found.append(Sample(kept, len(members)))
    return found


def _differences(vectors: list[list[str]]) -> int:
    """Grows whenever two places in the output come to differ, or one place comes to vary."""
    places = list(zip(*vectors, strict=True))
    return len(set(places)) + sum(len(set(place)) > 1 for place in places)


def fst_on_sample(fst: Fst) -> Fst:
    """An FST with two symbols left of each class in which any symbol can replace any other."""
    try:
        fst = fsts.optimized(fsts.unweighted(fst))
    except LimitError:
        return fst
    arcs = [arc for leaving in fsts.graph_of(fst).arcs for arc in leaving]
    reads, writes = Counter(arc.reads for arc in arcs), Counter(arc.writes for arc in arcs)
    labels = sorted(reads.keys() - {0})
    codes = pynini.EncodeMapper("standard", encode_labels=True)
    paths = fst.copy().encode(codes).arcsort()

    def keeps_paths(mapping: list[tuple[int, int]]) -> bool:
        moved = fst.copy().relabel_pairs(ipairs=mapping, opairs=mapping).encode(codes)
        return fsts.is_empty(pynini.difference(moved, paths))

    kept = []
    for alike in graphs.grouped(((reads[label], writes[label]), label) for label in labels):
        # A rotation, a swap and a merger generate every map of the class to itself.
        rotation = [*zip(alike, alike[1:] + alike[:1], strict=True)]
        maps = [rotation, [rotation[0], rotation[0][::-1]], rotation[:1]]
        kept += alike[:2] if len(alike) > 2 and all(map(keeps_paths, maps)) else alike
    return fsts.compose(fsts.any_string(kept), fst)


def estimated_states(machine: Subsequential, samples: list[Sample]) -> int:
    """About how many states a transducer over the sample would have over all symbols.

    A state that remembers which symbol of a class it has read stands for one for each of them.
    """
    sample_of = {symbol: sample for sample in samples for symbol in sample.kept}
    words: dict[int, list[str]] = {0: []}
    for state, leaving in enumerate(machine.arcs):  # numbered breadth first
        for symbol, (_, target) in leaving.items():
            words.setdefault(target, [*words[state], symbol])

    def reached(word: list[str]) -> int:
        state = 0
        for symbol in word:
            state = machine.arcs[state].get(symbol, ((), state))[1]
        return state

    total = 0.0
    for state, word in words.items():
        weight = 1.0
        for place, (kept, out_of) in enumerate(map(sample_of.__getitem__, word)):
            if any(reached([*word[:place], s, *word[place + 1 :]]) != state for s in kept):
                weight *= out_of / len(kept)
        total += weight
    return round(total)
