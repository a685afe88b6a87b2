"""Patterns as minimal acceptors, and acceptors as tables that Python can step through.

A pattern is compiled from its leaves up, with the usual operations on regular sets, and minimised
at each node. The subset construction can make that exponential, so it stops at the limit on states.
"""

from __future__ import annotations

from collections.abc import Iterable
from weakref import WeakKeyDictionary

import pynini
from pynini import Fst

from morphkit.core import limits, patterns
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.patterns import Pattern
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts, guards

_named: WeakKeyDictionary[patterns.Named, Fst] = WeakKeyDictionary()


def context_acceptor(pattern: Pattern, alphabet: Alphabet) -> Fst:
    """The minimal acceptor of a pattern, in which the word's edge is the label EDGE.

    Its places are guards.
    """

    def compiled(parts: Iterable[Pattern]) -> list[Fst]:
        return [context_acceptor(part, alphabet) for part in parts]

    match pattern:
        case patterns.Symbols(labels):
            return fsts.one_of(sorted(labels)).connect()
        case patterns.Place(name):
            return fsts.linear([guards.guard(name)])
        case patterns.Sequence(parts):
            result = fsts.concat(*compiled(parts))
        case patterns.Either(parts):
            result = fsts.union(compiled(parts))
        case patterns.Both(parts):
            result = guards.intersection(compiled(parts), [*alphabet.labels, EDGE])
        case patterns.Not(part):
            result = guards.complement(context_acceptor(part, alphabet), [*alphabet.labels, EDGE])
        case patterns.Repeat(part, least, most):
            result = repeated(context_acceptor(part, alphabet), least, most)
        case patterns.Named(_, part):
            if pattern not in _named:
                _named[pattern] = context_acceptor(part, alphabet)
            return _named[pattern].copy()
        case patterns.Copied():
            raise MorphkitError("^C can stand only in a copying expression")
    return fsts.minimal(result)


def acceptor(pattern: Pattern, alphabet: Alphabet) -> Fst:
    """The minimal acceptor of the strings of symbols that a pattern matches."""
    found = guarded_acceptor(pattern, alphabet)
    if places := patterns.places_in(pattern):
        raise MorphkitError(
            f"{min(places)} cannot stand here, since what this pattern matches has no morphs",
            fix="Take it out. A place can stand in a rule, an affix, an edit such as 'copy', "
            "'require', 'forbid' and 'prosody'.",
        )
    return found


def guarded_acceptor(pattern: Pattern, alphabet: Alphabet) -> Fst:
    """The same for a pattern that may name places, which are guards in it."""
    strings = fsts.any_string([*alphabet.labels, *guards.GUARDS])
    return fsts.minimal(fsts.compose(context_acceptor(pattern, alphabet), strings))


def repeated(part: Fst, least: int, most: int | None) -> Fst:
    limits.check("states", part.num_states() * (most or least), "the repeated pattern")
    if most == 0 or part.start() < 0:
        return Fst() if least else fsts.linear([])
    # For pynini, an upper bound of 0 means none.
    return pynini.closure(part, least, most or 0)


def longest_string(fst: Fst) -> int | None:
    """The length of the longest string of an acceptor, or None if there is no bound."""
    fst = guards.unguarded(fst)
    if not fsts.has(fst, pynini.ACYCLIC):
        return None
    graph = fsts.graph_of(fst.topsort())
    lengths = [0] * len(graph.arcs)
    for state in reversed(range(len(lengths))):
        lengths[state] = max((lengths[arc.target] + 1 for arc in graph.arcs[state]), default=0)
    return max(lengths, default=0)


class Dfa:
    """A minimal acceptor as a table. DEAD is the state from which nothing is accepted."""

    DEAD = -1

    def __init__(self, fst: Fst) -> None:
        graph = fsts.graph_of(fsts.minimal(fst))
        self.start = graph.start
        self.finals = frozenset(graph.finals)
        self.moves = [{arc.reads: arc.target for arc in arcs} for arcs in graph.arcs]
        self.moves.append({})  # at index DEAD

    def step(self, state: int, label: int) -> int:
        return self.moves[state].get(label, self.DEAD)

    def accepts(self, labels: Iterable[int]) -> bool:
        state = self.start
        for label in labels:
            state = self.step(state, label)
        return state in self.finals
