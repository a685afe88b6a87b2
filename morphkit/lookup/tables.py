"""A grammar as plain tables: what the compiler writes and the lookup loop reads.

Analysis walks one machine from the characters of a word to those of its stems. The stems are not in
it: the loop walks their trie beside it, so the lexicon is never multiplied out. Copies and the
choice of cases are actions on its arcs, and the cells say which cases go together. Generation reads
the tags with the cells, and runs a small program for each case.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

LAYOUT = 2
"""Raised with every change to the tables, so that those in older files are made anew."""

ARC_SIZE = 4
"""An arc is: what it reads and what it writes (0 for nothing), its actions, and its target."""
END_OF_WORD = 10
"""The line feed. The arc that ends a path reads it; its target is 0."""
MOST_CELLS = 1 << 25
"""The loop keeps a cell for each state and character."""

ACTION_SIZE = 3
"""An action is: what to do, a buffer, and a value. One of the first five stands first or not at
all.

TAKE takes a case. What stands left of the stem is met outermost first, so it is only noted with
PUSH, and POP finds it again when its case is due. STEM ends a stem of a lexicon. BEGIN starts the
next stem of a compound: a guessed one if the value is 1.
"""
DONE, TAKE, PUSH, POP, STEM, BEGIN = range(6)
START_RECORDING, RECORD, START_MATCHING, MATCH, END_MATCHING = range(6, 11)

SEQUENCE, CHOICE, FIRST, AFFIX, TRANSDUCE, REPLAY, REQUIRE, FORBID, TWO_WAY, OPAQUE = range(10)
"""The kinds of step in a program. A step is its kind, how many numbers follow, and those:

SEQUENCE, CHOICE, FIRST: where its members are. AFFIX: the size of the prefix, prefix and suffix.
TRANSDUCE, REQUIRE, FORBID: a state of `stages`. REPLAY: whether holes come first, then the symbols
that copies leave out. OPAQUE: none.
TWO_WAY: the number of symbols and of states, whether each state is final, where the transition for
each state and symbol is (0 for none), then the transitions: target, move, size, output. It starts
in state 0, and its edges are the symbols 0 and END_OF_WORD.
"""
OPEN, CLOSE, HOLE, COPY_OPEN, COPY_CLOSE = range(1, 6)
FIRST_SYMBOL = END_OF_WORD + 1
"""Programs work on these marks and on numbered symbols."""


class Machine(NamedTuple):
    """The arcs of state s are numbered from firsts[s] to firsts[s + 1]."""

    firsts: array[int]
    arcs: array[int]
    weights: array[float]
    actions: array[int]
    """Lists of actions, each ended by DONE. The empty list is at index 0."""
    needs: array[int]
    nexts: array[int]
    """For each state, as `lookahead` has them: the characters that every way on reads, and those
    that some way reads first."""


class Acceptor(NamedTuple):
    """A deterministic acceptor of characters that starts in state 0."""

    moves: Sequence[Sequence[Sequence[int]]]  # state → (character, target), in order
    values: Sequence[Sequence[int]]
    """A state is final if it has some."""


class Case(NamedTuple):
    before: str
    after: str
    step: int
    """Where its program is."""
    approximate: bool
    """Whether the machine allows too much for it, so that a result has to be confirmed."""
    slot: int
    target: int
    """-1 for a compound. These two serve only to explain a wrong input."""


class Stems(NamedTuple):
    """Stems with the same lexicon, group, weight and features are of one kind."""

    texts: str
    """One to a line, sorted."""
    lemmas: str
    """Line by line with the stems; empty if each is its stem."""
    by_lemma: array[int]
    """The lines, sorted by their lemmas."""
    kinds: array[int]
    lexicons: array[int]
    groups: array[int]
    weights: array[float]
    features: str
    """A line of JSON for each kind."""


class Whole(NamedTuple):
    """An input whose result is listed, as that of an irregular form is."""

    key: str
    text: str
    weight: float
    parse: Sequence[Any]


class Outline(NamedTuple):
    """The small parts."""

    symbols: Sequence[str]
    """Those of programs, from FIRST_SYMBOL on."""
    declared: int
    """So many of them are the grammar's alphabet."""
    composing: str
    """The characters that may merge with the one before. With any, all text is in NFD; else NFC."""
    composed: Sequence[str]
    """Characters that are one of those after another, each with the two that it is made of."""
    cases: Sequence[Case]
    tops: Sequence[int]
    """The first slot of each lexicon."""
    phonology: int
    relaxed: int
    """Where the programs for a finished word are, without `relax` and with it."""
    approximate: bool
    is_all_listed: bool
    """Whether `analyses` has every word with listed stems that needs an OPAQUE step."""
    guesses: Acceptor
    """Its values are kinds of stem."""
    beyond: Acceptor
    """Words that the machine may not find all analyses of: with 0 any, with 1 guessed ones."""
    words: Sequence[Whole]
    analyses: Sequence[Whole]


class Tables(NamedTuple):
    outline: Outline
    machine: Machine
    stages: Machine
    stems: Stems
    program: array[int]
    cells: array[int]
    """A state is: whether it is final, its lowest label, a count, and so many targets or -1.
    A label is a case, or after all those a group. State 0 takes the first stem."""
