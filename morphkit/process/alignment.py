"""Which symbol of an input each symbol of one output comes from.

The arcs of a transducer say so, unless it writes late, as an optimised machine from another tool
may. So a path that both loses and gains symbols only breaks ties in an edit distance (Wagner and
Fischer 1974), which takes time proportional to the product of the two lengths.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import pynini
from pynini import Fst

from morphkit.core.symbols import FIRST_HIDDEN, nfd, symbol_of
from morphkit.fst import fsts
from morphkit.fst.lattices import Labels


class New(NamedTuple):
    """What a step writes of its own. A copy stands `before` or `after` its base."""

    kind: Literal["affix", "inserted", "before", "after"]
    number: int = 0
    """Which of several copies of one base."""


AFFIX, INSERTED = New("affix"), New("inserted")
Source = int | New


class Alignment(NamedTuple):
    """Two facts about each symbol of an output. Places in the input count from 1."""

    origins: Sequence[int]
    """Where it is written. 0 and one past the end are the edges."""
    sources: Sequence[Source]
    """The place of the symbol that it continues or replaces; or else what it is."""
    estimated: bool = False
    """Whether the step could not tell, so that the two words were only compared."""


def best_path(paths: Fst, output: Labels, marks: Iterable[int] = ()) -> list[tuple[int, int]]:
    """(reads, writes) along the best path that writes `output`, with these marks anywhere.

    Hidden symbols are left out.
    """
    fitting = fsts.compose(paths, fsts.ignoring(fsts.linear(output), marks))
    graph = fsts.graph_of(pynini.shortestpath(fitting))
    state, pairs = graph.start, []
    while state >= 0 and graph.arcs[state]:
        reads, writes, _, state = graph.arcs[state][0]
        pair = reads if reads < FIRST_HIDDEN else 0, writes if writes < FIRST_HIDDEN else 0
        if any(pair):
            pairs.append(pair)
    return pairs


def along(pairs: Sequence[tuple[int, int]]) -> Alignment:
    """Just as the arcs have it."""
    size, place = sum(bool(reads) for reads, _ in pairs), 0
    origins: list[int] = []
    sources: list[Source] = []
    for reads, writes in pairs:
        place += bool(reads)
        if writes:
            origins.append(place + (not reads and place == size))
            sources.append(place if reads else AFFIX)
    return Alignment(origins, sources)


def respelled(word: Labels, output: Labels) -> Alignment | None:
    """If both spell the same text, however they divide it into symbols."""
    if word == output:
        return Alignment(range(1, len(word) + 1), range(1, len(word) + 1))
    old, new = ([nfd(symbol_of(label)) for label in side] for side in (word, output))
    if "".join(old) != "".join(new) or not all(new):
        return None
    places = [place for place, symbol in enumerate(old, 1) for _ in symbol]
    origins, start = [], 0
    for symbol in new:
        origins.append(places[start])
        start += len(symbol)
    return Alignment(origins, origins)


def compared(word: Labels, output: Labels, path: Sequence[tuple[int, int]] = ()) -> Alignment:
    """By the fewest edits; of several ways, the one most like `path`."""
    kept = sum(reads == writes for reads, writes in path)
    if path and (kept == min(len(word), len(output)) or all(map(all, path))):
        return along(path)
    liked = {*enumerate(along(path).sources)}
    edit = len(output) + 1  # outweighs every tie

    def paired(i: int, j: int) -> int:
        return edit * (word[i] != output[j]) - ((j, i + 1) in liked)

    costs = [[edit * j for j in range(len(output) + 1)]]
    for i in range(len(word)):
        above, row = costs[-1], [edit * (i + 1)]
        for j in range(len(output)):
            row.append(min(above[j] + paired(i, j), above[j + 1] + edit, row[j] + edit))
        costs.append(row)
    i, j, pairs = len(word), len(output), []
    while i or j:
        if j and costs[i][j] == costs[i][j - 1] + edit:
            pairs.append((0, output[j := j - 1]))
        elif i and costs[i][j] == costs[i - 1][j] + edit:
            pairs.append((word[i := i - 1], 0))
        else:
            pairs.append((word[i := i - 1], output[j := j - 1]))
    return along(pairs[::-1])._replace(estimated=not path)


def with_copies(origins: Sequence[int], read: Sequence[bool]) -> Alignment:
    """For a step that may go back in its input. Symbols that are not `read` there are inserted.

    Where a place is read more than once, the longest pass over the input is the base, and of two
    alike the later, as with `copy`.
    """
    passes: list[list[int]] = []
    for index in (index for index, is_read in enumerate(read) if is_read):
        if not passes or origins[index] <= origins[passes[-1][-1]]:
            passes.append([])
        passes[-1].append(index)
    sources: list[Source] = [INSERTED] * len(origins)
    base: dict[int, int] = {}
    times: dict[int, int] = {}
    for indices in sorted(passes, key=lambda each: (len(each), each[0]), reverse=True):
        for index in indices:
            if (first := base.setdefault(place := origins[index], index)) == index:
                sources[index] = place
            else:
                times[place] = times.get(place, -1) + 1
                sources[index] = New("before" if index < first else "after", times[place])
    return Alignment(origins, sources)
