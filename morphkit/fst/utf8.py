"""pynini's machines over UTF-8 bytes: telling them from those over code points, and their letters.

Nothing in a machine says which of the two its labels are, so the labels' order has to show it.
"""

from __future__ import annotations

from collections.abc import Iterator

import pynini
from pynini import Fst

from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import FIRST_GENERATED
from morphkit.fst import fsts, lattices

_MOST_CHARACTERS = 50_000
_CONTINUATIONS = range(0x80, 0xC0)
_CONTROLS = range(0x80, 0xA0)
"""As code points, these are in no language's text."""


def generated_names() -> dict[int, str]:
    """Those that pynini has given out in this process."""
    return {label: name for label, name in pynini.generated_symbols() if label}


def _missing_after(lead: int) -> int:
    """How many more bytes a character has; 0 if none begins with this one."""
    return 1 + (lead >= 0xE0) + (lead >= 0xF0) if 0xC2 <= lead < 0xF5 else 0


def long_characters(words: Fst) -> Fst:
    """The characters of several bytes that stand in the words of an acceptor, as an acceptor."""
    graph = fsts.graph_of(fsts.unweighted(words).rmepsilon())

    def arcs(here: tuple[int, int]) -> Iterator[tuple[int, int, float, tuple[int, int]]]:
        state, missing = here
        if state < 0:
            for arc in (arc for row in graph.arcs for arc in row if _missing_after(arc.reads)):
                yield *arc[:3], (arc.target, _missing_after(arc.reads))
        elif missing:
            for arc in (arc for arc in graph.arcs[state] if arc.reads in _CONTINUATIONS):
                yield *arc[:3], (arc.target if missing > 1 else 0, missing - 1)

    return fsts.minimal(fsts.explore((-1, 1), arcs, lambda here: None if here[1] else 0))


def decoded(characters: Fst) -> set[str]:
    """What `long_characters` found, as text."""
    paths = characters.paths(input_token_type="byte", output_token_type="byte")
    found = set()
    while not paths.done():
        found.add(bytes(paths.ilabels()).decode(errors="ignore"))
        paths.next()
    return found - {""}


def could_be_bytes(labels: set[int]) -> bool:
    """Whether some are the later bytes of a character, and none is too large for a byte."""
    too_large = any(0xFF < label < FIRST_GENERATED for label in labels)
    return not too_large and not labels.isdisjoint(_CONTINUATIONS)


def characters_if_bytes(words: Fst) -> set[str]:
    """The characters of several bytes in an acceptor; none if its labels are code points.

    "é°°" is also the bytes of a Chinese character. So a machine that has other paths than UTF-8
    counts as bytes only if its labels make no sense as Latin-1.
    """
    labels = fsts.labels_of(words)
    if not could_be_bytes(labels):
        return set()
    found = long_characters(words)
    if lattices.count_paths(found) > _MOST_CHARACTERS:
        fix = "Build it over the letters of your language, not over all of UTF-8."
        raise MorphkitError("the machine takes too many characters to list them here", fix=fix)
    characters = decoded(found)
    high = {label for label in labels if 0x80 <= label <= 0xFF}
    if not high.isdisjoint(_CONTROLS):
        return characters
    all_used = high <= set("".join(characters).encode())
    if all_used and (any(0xC2 <= label < 0xE0 for label in high) or _is_utf8(words, labels)):
        return characters
    return set()


def _is_utf8(words: Fst, labels: set[int]) -> bool:
    valid = Fst()
    valid.add_states(4)  # by the number of bytes that are missing
    for label in labels:
        if label in _CONTINUATIONS:
            for missing in (1, 2, 3):
                fsts.add_arc(valid, missing, label, label, 0, missing - 1)
        elif _missing_after(label) or not 0x80 <= label <= 0xFF:
            fsts.add_arc(valid, 0, label, label, 0, _missing_after(label))
    return fsts.is_empty(fsts.difference(fsts.unweighted(words), valid.set_start(0).set_final(0)))


def has_character_class(fst: Fst) -> bool:
    """Whether a machine takes whole ranges of characters, too many to list, as a rule does."""
    labels = fsts.labels_of(fst)
    if not could_be_bytes(labels) or len(labels.intersection(_CONTINUATIONS)) < 32:
        return False
    if labels.issuperset(range(0x80, 0xF0)):
        return True
    # A word list may have thousands of characters too, but then it has an arc for each.
    many = min(max(fsts.count_arcs(fst), 3000), _MOST_CHARACTERS)
    sides = fsts.inputs(fst), fsts.outputs(fst)
    return any(lattices.count_paths(long_characters(side)) > many for side in sides)
