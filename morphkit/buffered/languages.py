"""What folding makes possible: listing, best words, homomorphisms and bounded buffers."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Mapping, Sequence

import pynini
from pynini import Fst

from morphkit.buffered.folding import Folded, simplified, unfolded
from morphkit.buffered.marked import MARKS, cleaned, plain_outside_spans, words_side
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.results import Result
from morphkit.core.symbols import nfc, symbol_of
from morphkit.fst import fsts
from morphkit.fst.distances import SCALE, distances_to_end, scaled
from morphkit.fst.marks import HOLE, OPEN
from morphkit.process.copy.replay import Replay, count_originals

_ENDED = -1


def in_order(folded: Folded, weighted: bool, longest: int | None = None) -> Iterator[Result]:
    """Each word once: by weight if `weighted`, then by length, then in code-point order.

    The search knows the exact cost of finishing from each state, so it meets no dead end.
    """
    graph = folded.graph if weighted else fsts.graph_of(fsts.unweighted(folded.fst))
    if graph.start < 0:
        return
    echoes = [tuple(map(symbol_of, echo)) for echo in folded.echoes]
    sizes = [sum(map(len, echo)) for echo in echoes]

    def size(arc: fsts.Arc) -> int:
        return len(symbol_of(arc.reads)) + sizes[arc.writes]

    rest = distances_to_end(graph, size)
    # An entry is the least weight and length of a word, its beginning, a state, and the copies.
    queue: list[tuple[int, int, str, int, tuple[str, ...]]] = [
        (*rest[graph.start][:2], "", graph.start, ())
    ]
    seen: set[tuple[str, int, tuple[str, ...]]] = set()
    level = 0
    while queue:
        weight, length, text, state, copies = heapq.heappop(queue)
        if longest is not None and length > longest:
            return
        if not weighted and length > level:
            seen, level = set(), length
        if (text, state, copies) in seen:
            continue
        seen.add((text, state, copies))
        if state == _ENDED:
            yield Result(text, round(weight / SCALE, 4) + 0.0)
            continue
        weight, length = weight - rest[state].weight, length - rest[state].length
        if state in graph.finals:
            ended = weight + scaled(graph.finals[state])
            heapq.heappush(queue, (ended, length, nfc(text), _ENDED, ()))
        for arc in graph.arcs[state]:
            longer, waiting = text + symbol_of(arc.reads), copies
            if arc.reads == HOLE:
                longer, waiting = text + copies[0], copies[1:]
            elif arc.reads == OPEN:
                waiting = echoes[arc.writes]
            elif arc.writes:
                waiting = tuple(map(str.__add__, copies, echoes[arc.writes]))
            ahead = rest[arc.target]
            cost = weight + scaled(arc.weight) + ahead.weight, length + size(arc) + ahead.length
            heapq.heappush(queue, (*cost, longer, arc.target, waiting))


def image(marked: Fst, folded: Folded, mapping: Mapping[int, Sequence[int]]) -> Fst:
    """The marked machine for a homomorphism of the language.

    Relabelling the arcs, as the proof of Wang's Theorem 3 does, is not enough: where two symbols
    get one image, a copy that did not match its base would match. So the fold is relabelled.
    """
    source = folded.template if folded.identical else marked
    rewriting = fsts.star(
        fsts.union(
            fsts.cross(fsts.linear([label]), fsts.linear(mapping.get(label, [label])))
            for label in fsts.labels_of(source)
        )
    ).rmepsilon()
    if folded.identical:
        return unfolded(cleaned(fsts.outputs(fsts.compose(source, rewriting))))
    return simplified(plain_outside_spans(fsts.compose(pynini.invert(rewriting), source)))


def buffer_side(marked: Fst, folded: Folded) -> Folded:
    """The fold of what the buffer sees, where each copy is its base again."""
    if fsts.has(marked, pynini.ACCEPTOR):
        return folded
    return Folded(cleaned(fsts.unweighted(fsts.outputs(marked))))


def count_bases(marked: Fst, folded: Folded) -> int | None:
    """How many different things the buffer can hold; None if there is no bound."""
    return count_originals(buffer_side(marked, folded).template) if folded.counts else 0


def bounded_acceptor(marked: Fst, folded: Folded, alphabet: Alphabet) -> Fst | None:
    """The plain acceptor of the language; None if the buffer has no bound."""
    count = count_bases(marked, folded)
    if count is None:
        return None
    limits.check("states", count, "the acceptor, which needs a state for each base,")
    replay = Replay(alphabet, "the buffer", max(folded.counts, default=1), holes_first=False)
    filled = fsts.outputs(replay.filled(buffer_side(marked, folded).template))
    if not fsts.has(marked, pynini.ACCEPTOR):
        filled = fsts.inputs(fsts.compose(words_side(marked), filled))
    return fsts.optimized(cleaned(fsts.erased(filled, MARKS)))
