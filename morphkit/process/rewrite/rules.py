"""Rewrite rules as FSTs: leftmost-longest, at once or iterative, obligatory or optional.

A rule says what to replace, but not which of two overlapping matches wins. Here the leftmost and
then the longest does, as in Karttunen's directed replacement (1996). A replacement with variables
means all its instances in parallel. `correspondence` ties its result to its target, `plans` orders
its reading and writing, and `replacing` makes the pass; a right-to-left rule is the mirror of one
that goes left to right.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import blame
from morphkit.core.located import where_of
from morphkit.core.patterns import (
    Not,
    Pattern,
    Repeat,
    Replacement,
    digest_of,
    nodes_of,
    one_symbol,
)
from morphkit.core.symbols import EDGE
from morphkit.core.variables import loosened
from morphkit.fst import fsts
from morphkit.fst.acceptors import acceptor, context_acceptor, longest_string
from morphkit.fst.marks import END, marks_in
from morphkit.process.combinators import Derived, Regular
from morphkit.process.rewrite.changes import Misfit
from morphkit.process.rewrite.correspondence import corresponding
from morphkit.process.rewrite.plans import Plan, planned
from morphkit.process.rewrite.replacing import Manner, replacing
from morphkit.process.step import Step

Direction = Literal["simultaneous", "ltr", "rtl"]


class Rule(Derived):
    """Parallel replacements. Going `ltr`, the left context is read on what has been written.

    Raises `MorphkitError` at once for a variable without a value or sides that do not correspond,
    and `LimitError` for variables that must hold too much.
    """

    def __init__(
        self,
        replacements: Sequence[Replacement],
        alphabet: Alphabet,
        name: str,
        direction: Direction = "simultaneous",
        optional: bool = False,
        weight: float = 0.0,
        paired: bool = False,
    ) -> None:
        super().__init__(alphabet, name)
        self.replacements = replacements
        self.direction = direction
        self.optional = optional
        self.weight = weight
        self.paired = paired
        self.misfits: list[tuple[Replacement, list[Misfit]]] = []
        """For each replacement, the symbols that one of its bundles cannot change."""
        self._plans: list[Plan] = []
        for each in replacements:
            with blame(where_of(each.text)):
                sides = corresponding(each, alphabet, paired)
                self._plans.append(planned(sides, alphabet))
            self.misfits.append((each, sides.misfits))

    @property
    def _manner(self) -> Manner:
        direction = self.direction
        return Manner(direction == "rtl", direction != "simultaneous", self.optional, self.weight)

    @cached_property
    def fingerprint(self) -> str:
        """Two rules with the same fingerprint have the same FST, in any run of this version."""
        # The plans hold all that the chart and `paired` contribute.
        plans = [[plan.left, plan.pieces, plan.right] for plan in self._plans]
        return digest_of([plans, self._manner, self.alphabet.symbols, self.alphabet.labels])

    def expand(self) -> Step:
        machine = replacing(self._plans, self.alphabet, self._manner)
        return Regular(machine, self.alphabet, self.name)

    @cached_property
    def _telling(self) -> Fst:
        return replacing(self._plans, self.alphabet, self._manner, telling=True)

    def applying(self, forms: Fst) -> set[int]:
        """The numbers of the replacements that apply in one of these forms."""
        return {mark - END for mark in marks_in(fsts.compose(forms, self._telling))}

    def _longest(self, pattern: Pattern) -> int | None:
        if one_symbol(pattern):
            return 1
        return longest_string(acceptor(loosened(pattern), self.alphabet))

    def writes_without_end(self) -> bool:
        return any(
            self._longest(each.result) is None
            for each in self.replacements
            if any(isinstance(node, Repeat | Not) for node in nodes_of(each.result))
        )

    def feeds_itself(self) -> bool:
        """Whether it is an iterative insertion that always makes its own context again."""
        if self.direction == "simultaneous":
            return False
        alphabet, backward = self.alphabet, self.direction == "rtl"
        for each in self.replacements:
            if self._longest(each.target) == 0 and self._longest(each.result) != 0:
                result = acceptor(loosened(each.result), alphabet)
                behind = context_acceptor(loosened(each.right if backward else each.left), alphabet)
                if backward:
                    result, behind = fsts.reverse(result), fsts.reverse(behind)
                before = fsts.concat(fsts.any_string([*alphabet.labels, EDGE]), behind)
                if fsts.is_empty(fsts.difference(fsts.concat(before, result), before)):
                    return True
        return False
