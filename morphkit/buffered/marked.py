"""Marked machines: buffered machines as pynini machines, with the changes of mode as labels.

A path holds groups, each a base between OPEN and CLOSE and then one or more copies between
COPY_OPEN and COPY_CLOSE, as a replay writes them. It counts if every copy equals its base. An arc
reads its input label from the word; inside a span it stores or matches its output label. The two
differ only where a copy may differ from its base, so most marked machines are acceptors.
"""

from __future__ import annotations

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import EDGE, label_of
from morphkit.fst import fsts, spelling
from morphkit.fst.distances import refuse_negative_loop
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, OPEN

MARKS = (OPEN, CLOSE, COPY_OPEN, COPY_CLOSE)
OTHER = "\ufdef"
"""A noncharacter. In an alphabet, it stands for every character that is not there."""
OTHER_LABEL = label_of(OTHER)


def cleaned(machine: Fst) -> Fst:
    """Without ε-arcs or useless states. It is not determinised, so it stays small."""
    refuse_negative_loop(machine, lambda arc: not arc.reads and not arc.writes)
    return machine.copy().connect().rmepsilon().connect()


def words_side(marked: Fst, *more_marks: int) -> Fst:
    """The transducer from a word to its marked strings."""
    return marked.copy().relabel_pairs(ipairs=[(mark, 0) for mark in MARKS + more_marks])


def intersected(marked: Fst, acceptor: Fst) -> Fst:
    """The acceptor stands still on the marks, as it does on ε-arcs."""
    return cleaned(fsts.compose(fsts.ignoring(acceptor, MARKS), marked))


def widened(marked: Fst, old: Alphabet, new: Alphabet) -> Fst:
    """The same language over more symbols: those that OTHER stood for get arcs of their own."""
    added = set(new.labels) - set(old.labels)
    if OTHER not in old or not added:
        return marked
    result = marked.copy()
    for state, arcs in enumerate(fsts.graph_of(marked).arcs):
        for arc in arcs:
            for label in added if arc.reads == OTHER_LABEL else ():
                fsts.add_arc(result, state, label, label, arc.weight, arc.target)
    return result


def without_edges(marked: Fst, alphabet: Alphabet) -> Fst:
    """For whole words, where # holds only before the first symbol and after the last."""
    if EDGE not in fsts.labels_of(marked):
        return marked
    edges = fsts.any_string([EDGE])
    word = fsts.concat(edges, fsts.any_string(alphabet.labels), edges)
    return cleaned(fsts.erased(intersected(marked, word), [EDGE]))


def by_longest_match(marked: Fst, alphabet: Alphabet) -> Fst:
    """Only the readings by longest match, begun anew at each edge of a base or a copy."""
    readings = spelling.longest_match_strings(alphabet)
    if readings.num_states() <= 1:
        return marked
    for state in range(readings.num_states()):
        for mark in (*MARKS, EDGE):
            fsts.add_arc(readings, state, mark, mark, 0, readings.start())
    return fsts.compose(readings, marked)


def identity_outside_spans(marked: Fst) -> Fst:
    """Gives each arc outside the spans the output label that it must have: its input label."""
    graph = fsts.graph_of(marked)
    if graph.start < 0:
        return marked

    def arcs(here: tuple[int, int]) -> fsts.Arcs[tuple[int, int]]:
        state, inside = here
        for reads, writes, weight, target in graph.arcs[state]:
            then = reads in (OPEN, COPY_OPEN) if reads in MARKS else inside
            yield reads, writes if inside else reads, weight, (target, then)

    start: tuple[int, int] = (graph.start, False)
    return cleaned(fsts.explore(start, arcs, lambda here: graph.finals.get(here[0])))
