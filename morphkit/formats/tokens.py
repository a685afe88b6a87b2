"""Respelling a transducer in the symbols into which other tools will divide its text.

foma and HFST read a word once, by longest match, and foma keeps a character with its accents. So
n and y from two morphemes must become ny, and e and an accent é, or the word is never found.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache

import numpy as np
import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import warn
from morphkit.core.symbols import label_of, nfc, nfd, symbol_of
from morphkit.formats.arrays import ARC, ArrayFst, arrays_of, fst_of
from morphkit.formats.named import is_safe_name
from morphkit.fst import fsts, spelling
from morphkit.fst.letters import is_accent, joins, letters_of

_MOST_ACCENTS = 2
"""On one letter, where a machine allows any number."""
Parts = Callable[[], Iterable[Fst]]
"""Makes the machines, trimmed. They may be large, and only accents and jamo need them."""


def retokeniser(used: Iterable[int], parts: Parts, apart: str = "") -> Fst:
    """Respells either side of machines that use these labels, as longest match reads its NFC text.

    A long symbol that holds a character of `apart` is spelled letter by letter.
    """
    symbols = sorted(map(symbol_of, used))
    labels = [*map(label_of, symbols)]
    bases = {letter for symbol in symbols for letter in letters_of(symbol)}
    if joiners := {label_of(symbol) for symbol in symbols if _may_join(nfd(symbol)[0], bases)}:
        to_letters, letters = _joining(labels, joiners, parts)
    else:
        to_letters, letters = spelling.speller(labels, _letter_labels), bases
    long_ones = [
        symbol
        for symbol in symbols
        if len(letters_of(symbol)) > 1
        and is_safe_name(symbol)
        and set(apart).isdisjoint(symbol)
        and letters.issuperset(letters_of(symbol))
        and not _may_split_a_letter(symbol, letters, parts, to_letters)
    ]
    units = Alphabet([*sorted(letters), *long_ones])
    from_units = fsts.compose(
        spelling.longest_match_strings(units), spelling.speller(units.labels, _letter_labels)
    )
    return fsts.optimized(fsts.compose(to_letters, pynini.invert(from_units)))


def _may_join(character: str, letters: Iterable[str]) -> bool:
    is_jamo = "\u1160" <= character <= "\u11ff"  # a final joins a syllable that is yet to be made
    return is_jamo or (character >= "\u0300" and any(joins(each, character) for each in letters))


def _letter_labels(symbol: str) -> Iterable[int]:
    return map(label_of, letters_of(symbol))


def _may_split_a_letter(symbol: str, letters: set[str], parts: Parts, to_letters: Fst) -> bool:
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
    pairs = (two for part in parts() for two in ((part, clash), (clash, part)))
    return not all(fsts.is_empty(fsts.compose(*two)) for two in pairs)


def _joining(labels: Sequence[int], joiners: set[int], parts: Parts) -> tuple[Fst, set[str]]:
    """From symbols to letters, and those letters, where an accent is a symbol of its own."""
    speller = spelling.speller(labels)
    machines = (arrays_of(part) for part in parts() if part.start() >= 0)
    runs = (_runs(machine, side, joiners) for machine in machines for side in ("reads", "writes"))
    found = [_clusters(fsts.graph_of(each), joiners) for each in runs]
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


def _runs(machine: ArrayFst, side: str, joiners: set[int]) -> Fst:
    """Each symbol on one side of a machine, with any of the joiners that follow it there."""
    size, labels, targets = len(machine.finals), machine.arcs[side], machine.arcs["target"]
    goes_on = np.isin(labels, [0, *joiners])
    counts = np.bincount(np.repeat(np.arange(size), machine.counts)[goes_on], minlength=size)
    # A new start takes every symbol. Where nothing can follow it, any such state will do.
    targets = np.where(counts[targets] > 0, targets, size + 1)
    firsts = np.unique(labels[labels != 0].astype(np.int64) << 32 | targets[labels != 0])
    arcs = np.zeros(counts.sum() + len(firsts), ARC)
    arcs["reads"] = arcs["writes"] = np.append(labels[goes_on], firsts >> 32)
    arcs["target"] = np.append(targets[goes_on], firsts & 0xFFFFFFFF)
    finals = np.zeros(size + 2, "<f4")
    finals[size] = np.inf
    runs = ArrayFst(finals, np.append(counts, [len(firsts), 0]), arcs)
    return fsts.minimal(fst_of(runs, start=size).connect())


def _clusters(graph: fsts.Graph, joiners: set[int]) -> tuple[set[str], bool]:
    """The runs of characters that may make a letter, and whether they are endless."""
    onward = {
        state: [(arc.reads, arc.target) for arc in arcs if arc.reads in joiners]
        for state, arcs in enumerate(graph.arcs)
    }
    clusters: set[str] = set()

    @cache
    def extended(cluster: str, label: int) -> str:
        for character in nfd(symbol_of(label)):
            cluster = cluster + character if joins(cluster, character) else character
            clusters.add(cluster)
        return cluster

    entries = {(arc.target, arc.reads) for arcs in graph.arcs for arc in arcs}
    seen = {(state, extended("", label)) for state, label in entries}
    endless = _has_loop_of_accents(onward, len(graph.arcs))
    pending = [*seen]
    while pending:
        state, cluster = pending.pop()
        for label, target in onward[state]:
            is_full = endless and sum(map(is_accent, cluster)) >= _MOST_ACCENTS
            if not is_full and (here := (target, extended(cluster, label))) not in seen:
                seen.add(here)
                pending.append(here)
        limits.check("states", len(seen) - len(entries), "the machine")
    return clusters, endless


def _has_loop_of_accents(onward: Mapping[int, list[tuple[int, int]]], states: int) -> bool:
    accents = Fst()
    accents.add_states(states + 1)
    for state, arcs in onward.items():
        fsts.add_arc(accents, states, 0, 0, 0, state)
        for label, target in arcs:
            if all(map(is_accent, nfd(symbol_of(label)))):
                fsts.add_arc(accents, state, label, label, 0, target)
                accents.set_final(target)
    return not fsts.is_finite(accents.set_start(states))
