"""The stems that can give a word.

A word is a walk over its base: a segment or a skip steps right, a repeat steps left, and a self
loop stays. So the constraints, held to the word, are a two-way automaton that reads the stem, and
Shepherdson's construction makes it one-way. No length is bounded, and the word may be a cyclic
lattice. The result can hold too much in two ways only: optimization is left out, and where a stem
has several analyses, a walk may pass from one to another at any place.

The source is Shepherdson (1959). A table holds a set of nodes for each repeat. There can be
exponentially many, but one word has about as many tables as its walk has nodes.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pynini import Fst

from morphkit.core import limits
from morphkit.core.graphs import by_key
from morphkit.fst import fsts
from morphkit.onelevel import automata
from morphkit.onelevel.automata import SetAutomaton
from morphkit.onelevel.bases import Bases
from morphkit.onelevel.sets import SymbolSet

_BITS_PER_STATE = 100_000
"""Tables of this many bits count as one state against the limit."""

Nodes = int
"""A set of states of the walk, one bit each."""
_Table = tuple[int, Nodes, tuple[Nodes, ...]]
"""After some of a stem: the state of the outline, the nodes in which the walk first gets here, and
for each repeat of the walk those in which it comes back here after stepping left by it."""


class _Group(NamedTuple):
    """The arcs of the outline that differ only in their segment."""

    target: int
    hosts_infix: bool
    any_label: int
    """Stands for all their segments, when the walk only skips."""
    by_surface: dict[int, list[tuple[int, SymbolSet]]]


class StemReader:
    """The outline of a grammar's stems, arranged for `Unwinder`."""

    def __init__(self, bases: Bases) -> None:
        self.space, self.enrichment, self.outline = bases.space, bases.enrichment, bases.outline
        self.produced = self.space.union({a[1] for row in self.outline.arcs for a in row})
        self._classes: dict[tuple[int, ...], int] = {}
        self.numbers = {label: number for number, label in enumerate(self.space.labels, 1)}
        self.groups = [list(self._grouped(row)) for row in self.outline.arcs]
        self.expansion = fsts.linear([])
        """From the number of a segment, or of a group of them, to labels."""
        singles = {(label,): number for label, number in self.numbers.items()}
        for labels, number in [*singles.items(), *self._classes.items()]:
            for label in labels:
                fsts.add_arc(self.expansion, 0, number, label, 0, 0)

    def _grouped(self, row: list[tuple[int, SymbolSet, int]]) -> Iterator[_Group]:
        _, _, loops, before = self.enrichment
        members = by_key(
            (
                (to, loops and (before is None or bool(self.space.meet(symbols, before)))),
                (s, symbols),
            )
            for s, symbols, to in row
        )
        for (target, hosts), arcs in members.items():
            by_surface = by_key(
                (surface, (self.numbers[segment], symbols))
                for segment, symbols in arcs
                for surface in self.space.segments_in(symbols)
            )
            labels = tuple(segment for segment, _ in arcs)
            number = self._classes.setdefault(labels, len(self.numbers) + len(self._classes) + 1)
            yield _Group(target, hosts, number, by_surface)


class Unwinder:
    """Runs one set of constraints backward."""

    def __init__(self, reader: StemReader, constraint: SetAutomaton) -> None:
        self._reader, self._constraint = reader, constraint
        space, enrichment = reader.space, reader.enrichment
        moves = [space.skip] * enrichment.skips + [space.repeat] * enrichment.repeats
        self._technical = [
            [(m, t) for s, produces, t in row if produces for m in moves if space.meet(s, m)]
            for row in constraint.arcs
        ]
        self._reading = cache(self._arcs_on)

    def _arcs_on(self, state: int, label: int) -> list[automata.SetArc]:
        reader, space = self._reader, self._reader.space
        if label not in reader.numbers:
            return []
        met = (
            (space.meet(s, space.segment(label)), p, t) for s, p, t in self._constraint.arcs[state]
        )
        return [(s, p, t) for s, p, t in met if s and (p or space.meet(s, reader.produced))]

    def stems(self, words: Fst) -> Fst:
        if not self._constraint.arcs or not self._reader.outline.arcs:
            return Fst()
        walk = self._walk(fsts.graph_of(words))
        if not walk.arcs:
            return Fst()
        numbered = _OneWay(self._reader, walk).stems()
        return fsts.image(numbered, self._reader.expansion)

    def _walk(self, words: fsts.Graph) -> SetAutomaton:
        """The paths of the constraints that spell one of the words."""
        reading, technical, finals = self._reading, self._technical, self._constraint.finals

        def arcs(node: tuple[int, int]) -> list[tuple[SymbolSet, bool, tuple[int, int]]]:
            state, place = node
            found = [
                (symbols, produces, (target, arc.target))
                for arc in words.arcs[place]
                for symbols, produces, target in reading(state, arc.reads)
            ]
            for symbols, target in technical[state]:
                found.append((symbols, True, (target, place)))
            return found

        if words.start < 0:
            return SetAutomaton([], set())
        return automata.explore(
            (0, words.start), arcs, lambda n: n[0] in finals and n[1] in words.finals
        )


def _members(nodes: Nodes) -> Iterator[int]:
    while nodes:
        lowest = nodes & -nodes
        yield lowest.bit_length() - 1
        nodes ^= lowest


class _OneWay:
    """Shepherdson's tables for one walk."""

    def __init__(self, reader: StemReader, walk: SetAutomaton) -> None:
        self._reader, space = reader, reader.space
        turns = {t for row in walk.arcs for symbols, _, t in row if symbols == space.repeat}
        # A table is a set of nodes for each repeat, and a word has about as many tables as nodes.
        size = len(walk.arcs) ** 2 * (len(turns) + 1) // _BITS_PER_STATE
        limits.check("states", size, "the search for the stem of so long a word")
        self._finals = sum(1 << node for node in walk.finals)
        self._skips, self._infixes = [0] * len(walk.arcs), [0] * len(walk.arcs)
        self._segments: list[list[tuple[int, SymbolSet, Nodes]]] = [[] for _ in walk.arcs]
        self._repeats: list[list[int]] = [[] for _ in walk.arcs]
        landings: dict[Nodes, int] = {}
        self._turning = self._infixing = 0
        for node, row in enumerate(walk.arcs):
            for symbols, produces, target in row:
                if symbols == space.skip:
                    self._skips[node] |= 1 << target
                elif symbols == space.repeat:
                    self._repeats[node].append(landings.setdefault(1 << target, len(landings)))
                    self._turning |= 1 << node
                else:
                    (surface,) = space.segments_in(symbols)
                    self._segments[node].append((surface, symbols, 1 << target))
                    if produces:
                        self._infixes[node] |= 1 << target
                        self._infixing |= 1 << node
        self._landings = list(landings)
        self._leaving: dict[Nodes, tuple[Nodes, list[tuple[int, SymbolSet, Nodes]]]] = {}

    def stems(self) -> Fst:
        """An acceptor of the numbers of segments and groups."""
        start: _Table = (self._reader.outline.start, 1, (0,) * len(self._landings))
        automaton = automata.explore(start, self._arcs, self._accepts)
        arcs = ((state, arc[0], arc[2]) for state, row in enumerate(automaton.arcs) for arc in row)
        return fsts.acceptor_of(len(automaton.arcs), arcs, automaton.finals)

    def _staying(self, nodes: Nodes, returns: tuple[Nodes, ...], hosts_infix: bool) -> Nodes:
        """With all that the walk reaches from these nodes before it next steps right."""
        active = self._turning | self._infixing if hosts_infix else self._turning
        pending = nodes & active
        while pending:
            reached = 0
            for node in _members(pending):
                for landing in self._repeats[node]:
                    reached |= returns[landing]
                if hosts_infix:
                    reached |= self._infixes[node]
            pending = reached & ~nodes & active
            nodes |= reached
        return nodes

    def _exits(self, nodes: Nodes) -> tuple[Nodes, list[tuple[int, SymbolSet, Nodes]]]:
        """Where a skip leads from these nodes, and their arcs that read a segment."""
        exits = self._leaving.get(nodes)
        if exits is None:
            skipped, arcs = 0, []
            for node in _members(nodes):
                skipped |= self._skips[node]
                arcs += self._segments[node]
            exits = self._leaving[nodes] = skipped, arcs
        return exits

    def _arcs(self, table: _Table) -> Iterator[tuple[int, bool, _Table]]:
        state, first, returns = table
        meet = self._reader.space.meet
        hosting, skipped = None, []
        for target, hosts_infix, any_label, by_surface in self._reader.groups[state]:
            if hosts_infix is not hosting:
                hosting = hosts_infix
                sources = (first, *self._landings)
                exits = [self._exits(self._staying(s, returns, hosting)) for s in sources]
                skipped = [each[0] for each in exits]
            if skipped[0]:
                yield any_label, True, (target, skipped[0], tuple(skipped[1:]))
            reached: dict[int, list[Nodes]] = {}
            for index, (_, arcs) in enumerate(exits):
                for surface, symbols, node in arcs:
                    for number, offered in by_surface.get(surface, ()):
                        if number not in reached and index and not skipped[0]:
                            continue  # the walk never gets past this segment
                        if meet(symbols, offered):
                            if number not in reached:
                                reached[number] = skipped.copy()
                            reached[number][index] |= node
            for number, row in reached.items():
                yield number, True, (target, row[0], tuple(row[1:]))

    def _accepts(self, table: _Table) -> bool:
        state, first, returns = table
        if state not in self._reader.outline.finals:
            return False
        _, _, loops, before = self._reader.enrichment
        return bool(self._staying(first, returns, loops and before is None) & self._finals)
