"""Respelling a transducer in the symbols into which other tools will divide its text.

foma and HFST read a word once, by longest match, and foma keeps a character with its accents. So
n and y from two morphemes must become ny, and e and an accent é, or the word is never found.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import warn
from morphkit.core.symbols import label_of, nfc, nfd, symbol_of
from morphkit.formats.letters import is_accent, joins, letters_of
from morphkit.formats.named import is_safe_name
from morphkit.oneway import fsts, spelling

_MOST_ACCENTS = 2
"""On one letter, where a machine allows any number."""


def retokenised(parts: Sequence[Fst]) -> Fst:
    """The union of the machines, with both sides as longest match reads their NFC text."""
    machine = fsts.union(parts)
    symbols = sorted(map(symbol_of, fsts.labels_of(machine)))
    labels = [*map(label_of, symbols)]
    bases = {letter for symbol in symbols for letter in letters_of(symbol)}
    starts = {nfd(symbol)[0] for symbol in symbols if nfd(symbol)[0] >= "\u0300"}
    if any(joins(base, start) for start in starts for base in bases):
        sides = [side(part) for part in parts for side in (fsts.inputs, fsts.outputs)]
        to_letters, letters = _joining(labels, sides)
    else:
        to_letters, letters = spelling.speller(labels, _letter_labels), bases
    long_ones = [
        symbol
        for symbol in symbols
        if len(letters_of(symbol)) > 1
        and is_safe_name(symbol)
        and letters.issuperset(letters_of(symbol))
        and not _may_split_a_letter(symbol, letters, machine, to_letters)
    ]
    units = Alphabet([*sorted(letters), *long_ones])
    from_units = fsts.compose(
        spelling.longest_match_strings(units), spelling.speller(units.labels, _letter_labels)
    )
    respelling = fsts.tidy(fsts.compose(to_letters, pynini.invert(from_units)))
    if not fsts.has(respelling, pynini.ACCEPTOR):
        machine = fsts.compose(pynini.invert(respelling), machine, respelling)
    return fsts.tidy(machine)


def _letter_labels(symbol: str) -> Iterable[int]:
    return map(label_of, letters_of(symbol))


def _may_split_a_letter(symbol: str, letters: set[str], machine: Fst, to_letters: Fst) -> bool:
    """Whether the symbol can begin a text that it does not end a letter of, as ng does nǵ."""
    *first, last = letters_of(symbol)
    if is_accent(nfd(symbol)[0]):
        return True
    longer = [
        s for s in letters if s != last and (nfd(s).startswith(nfd(last)) or s.startswith(last))
    ]
    if not longer:
        return False
    anything = fsts.any_string(map(label_of, letters))
    clash = fsts.concat(
        anything, fsts.linear(map(label_of, first)), fsts.one_of(map(label_of, longer)), anything
    )
    clash = fsts.minimal(fsts.inputs(fsts.compose(to_letters, clash)))
    return not all(
        fsts.is_empty(fsts.compose(*two)) for two in ((machine, clash), (clash, machine))
    )


def _joining(labels: Sequence[int], sides: Sequence[Fst]) -> tuple[Fst, set[str]]:
    """From symbols to letters, and those letters, where an accent is a symbol of its own."""
    speller = spelling.speller(labels)
    found = [_clusters(fsts.compose(side, speller)) for side in sides]
    if any(cut for _, cut in found):
        warn(f"words with more than {_MOST_ACCENTS} accents on one letter are left out")
    clusters = {cluster for each, _ in found for cluster in each}
    characters = {character for cluster in clusters for character in cluster}
    State = tuple[frozenset[str], str]  # what may not come next, and the rest of the letter

    # The letter is guessed at its first character, so that input and output stay in step.
    guesses = [
        (cluster, label_of(cluster), frozenset(c for c in characters if joins(cluster, c)))
        for cluster in sorted(clusters)
    ]

    def arcs(state: State) -> Iterator[tuple[int, int, float, State]]:
        joining, rest = state
        if rest:
            yield ord(rest[0]), 0, 0, (joining, rest[1:])
            return
        for cluster, label, next_joining in guesses:
            if cluster[0] not in joining:
                yield ord(cluster[0]), label, 0, (next_joining, cluster[1:])

    start: State = frozenset(), ""
    grouping = fsts.explore(start, arcs, lambda state: None if state[1] else 0)
    return fsts.compose(speller, grouping), {*map(nfc, clusters)}


def _clusters(spelled: Fst) -> tuple[set[str], bool]:
    """The runs of characters that make a letter in the outputs, and whether some were left out."""
    graph = fsts.graph_of(fsts.tidy(fsts.unweighted(fsts.outputs(spelled))))
    accents = Fst()
    accents.add_states(len(graph.arcs))
    for state, arcs in enumerate(graph.arcs):
        for arc in (arc for arc in arcs if is_accent(chr(arc.reads))):
            fsts.add_arc(accents, state, 0, 0, 0, arc.target)
    endless = graph.start >= 0 and fsts.has(accents.set_start(0), pynini.CYCLIC)
    seen = {(graph.start, "")} if graph.start >= 0 else set()
    pending = list(seen)
    clusters = set()
    while pending:
        state, cluster = pending.pop()
        if state in graph.finals:
            clusters.add(cluster)
        for arc in graph.arcs[state]:
            character = chr(arc.reads)
            if joins(cluster, character):
                here = arc.target, cluster + character
            else:
                clusters.add(cluster)
                here = arc.target, character
            if here not in seen and not (endless and sum(map(is_accent, here[1])) > _MOST_ACCENTS):
                seen.add(here)
                pending.append(here)
        limits.check("states", len(seen), "the machine")
    return clusters - {""}, endless
