"""Machines with arcs for "any other symbol": the identity and unknown symbols of foma and HFST."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import permutations, product

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import FIRST_LONG, label_of
from morphkit.fst import fsts
from morphkit.fst.letters import letters_of
from morphkit.process.combinators import Regular
from morphkit.process.open_machine import Open

SAME, OTHER = FIRST_LONG - 1, FIRST_LONG - 2
"""The labels of the identity and of the unknown symbol, until they are expanded."""


def _is_wild(arc: fsts.Arc) -> bool:
    return arc.reads in (SAME, OTHER) or arc.writes in (SAME, OTHER)


def _pairs(reads: int, writes: int, others: Sequence[int]) -> Iterable[tuple[int, ...]]:
    if reads == writes:
        return zip(others, others, strict=True) if reads == SAME else permutations(others, 2)
    return product(*(others if label in (SAME, OTHER) else [label] for label in (reads, writes)))


class WildcardMachine(Open):
    """Takes each symbol that it does not name as "any other". `?` stands for them all."""

    def __init__(self, machine: Fst, named: Alphabet, name: str) -> None:
        self.named = named
        self._closed = machine.copy()
        self._wild: list[tuple[int, fsts.Arc]] = []
        for state, arcs in enumerate(fsts.graph_of(machine).arcs):
            if wild := [arc for arc in arcs if _is_wild(arc)]:
                self._wild += ((state, arc) for arc in wild)
                self._closed.delete_arcs(state)
                for arc in (arc for arc in arcs if not _is_wild(arc)):
                    fsts.add_arc(self._closed, state, *arc)
        invents = any(OTHER in (arc.reads, arc.writes) for _, arc in self._wild)
        super().__init__(name, ["\ufffd" if "?" in named else "?"], grows=not invents)

    def for_word(self, word: str) -> Regular:
        named = all(map(self.named.can_read, letters_of(word)))
        return self if named else super().for_word(word)

    def with_wildcards(self) -> Fst:
        """The machine as it was given."""
        machine = self._closed.copy()
        for state, arc in self._wild:
            fsts.add_arc(machine, state, *arc)
        return machine

    def _with(self, symbols: Iterable[str], name: str) -> Regular:
        new = [s for s in dict.fromkeys(symbols) if not self.named.can_read(s)]
        others = [*map(label_of, new)]
        squared = sum(arc.reads == arc.writes == OTHER for _, arc in self._wild)
        # Arcs have no limit of their own, and these grow with the square of the alphabet.
        limits.check("states", squared * len(new) ** 2 // 20, "'any other symbol', spelled out,")
        machine = self._closed.copy()
        for state, (reads, writes, weight, target) in self._wild:
            for symbol, partner in _pairs(reads, writes, others):
                fsts.add_arc(machine, state, symbol, partner, weight, target)
        return Regular(machine.connect(), Alphabet([*self.named, *new]), name)
