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
from itertools import groupby
from typing import Literal

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, blame
from morphkit.core.located import where_of
from morphkit.core.notation.riding import DOTTED_CIRCLE, Riding
from morphkit.core.notation.variables import loosened
from morphkit.core.patterns import Not, Pattern, Repeat, Replacement, nodes_of, one_symbol
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.acceptors import acceptor, context_acceptor, longest_string
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import END, START, marks_in
from morphkit.process.alignment import INSERTED, Alignment, Source, along, best_path
from morphkit.process.combinators import Derived, Regular
from morphkit.process.rewrite.correspondence import corresponding
from morphkit.process.rewrite.heirs import with_marks
from morphkit.process.rewrite.plans import Plan, planned
from morphkit.process.rewrite.replacing import Manner, replacing
from morphkit.process.rewrite.tiers import Projection, names_bare
from morphkit.process.step import Step

Direction = Literal["simultaneous", "ltr", "rtl"]


class Rule(Derived):
    """Parallel replacements. Going `ltr`, the left context is read on what has been written.

    With a `tier`, it sees only those labels. Raises `MorphkitError` at once for a variable without
    a value or sides that do not correspond, and `LimitError` for variables that must hold too much.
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
        tier: Sequence[int] | None = None,
    ) -> None:
        super().__init__(alphabet, name)
        self._projection = None if tier is None else Projection(tier, replacements, alphabet)
        self.replacements = self._projection.replacements if self._projection else replacements
        self.direction = direction
        self.optional = optional
        self.weight = weight
        self.paired = paired
        parallel = []
        for each in self.replacements:
            with blame(where_of(each.text)):
                if tier is None and alphabet.tiers and names_bare(each, alphabet):
                    fix = f"Add tier: {alphabet.tiers[0].name} to the rule."
                    raise MorphkitError(f"{DOTTED_CIRCLE} can stand only on a tier", fix=fix)
                parallel.append(corresponding(each, alphabet, paired))
        self.misfits = [sides.misfits for sides in parallel]
        """For each replacement, the symbols that one of its bundles cannot change."""
        if tier is None and alphabet.tiers:
            parallel = with_marks(parallel, Riding(alphabet))
        self._plans: list[Plan] = []
        for each, sides in zip(self.replacements, parallel, strict=True):
            with blame(where_of(each.text)):
                self._plans.append(planned(sides, alphabet, in_place=tier is not None))

    @property
    def _manner(self) -> Manner:
        direction = self.direction
        return Manner(direction == "rtl", direction != "simultaneous", self.optional, self.weight)

    def _machine(self, telling: bool, bracketing: bool = False) -> Fst:
        labels = (self._projection or self.alphabet).labels
        machine = replacing(self._plans, self.alphabet, labels, self._manner, telling, bracketing)
        return self._projection.in_words(machine) if self._projection else machine

    def expand(self) -> Step:
        return Regular(self._machine(telling=False), self.alphabet, self.name)

    @cached_property
    def _telling(self) -> Fst:
        return self._machine(telling=True)

    def applying(self, forms: Fst) -> set[int]:
        """The numbers of the replacements that apply in one of these forms."""
        return {mark - END for mark in marks_in(fsts.compose(forms, self._telling))}

    @cached_property
    def _bracketing(self) -> Fst:
        return self._machine(telling=False, bracketing=True)

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        """What it writes continues the first symbol matched; on a tier, the one in its place."""
        if word == output:
            return super().aligned(word, output)
        path = best_path(fsts.compose(fsts.linear(word), self._bracketing), output, [START])
        sources: list[Source] = []
        place, is_match, tier = 0, False, self._projection
        for is_bracket, group in groupby(path, lambda arc: arc[1] == START):
            arcs = [*group]
            is_match ^= is_bracket and len(arcs) % 2 == 1
            seen = [not tier or reads in tier.labels for reads, _ in arcs if reads]
            source: Source = place + 1 + seen.index(True) if any(seen) else INSERTED
            for reads, writes in () if is_bracket else arcs:
                place += bool(reads)
                source = place if tier and reads in tier.labels else source
                if writes:
                    sources.append(place if reads and (tier or not is_match) else source)
        return along([arc for arc in path if arc[1] != START])._replace(sources=sources)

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
