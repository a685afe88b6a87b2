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
from morphkit.core.patterns import (
    Not,
    Pattern,
    Repeat,
    Replacement,
    nodes_of,
    one_symbol,
    places_in,
)
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.acceptors import acceptor, context_acceptor, guarded_acceptor, longest_string
from morphkit.fst.guards import GUARDS, Gap
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import START
from morphkit.process.alignment import INSERTED, Alignment, Source, along, best_path
from morphkit.process.combinators import Derived, Regular
from morphkit.process.rewrite.correspondence import corresponding
from morphkit.process.rewrite.heirs import with_marks
from morphkit.process.rewrite.plans import Plan, planned
from morphkit.process.rewrite.replacing import Manner, replacing
from morphkit.process.rewrite.tiers import Projection, names_bare
from morphkit.process.step import Step

Direction = Literal["simultaneous", "ltr", "rtl"]
Identity = Literal["normal", "over", "under"]


class Rule(Derived):
    """Parallel replacements. Going `ltr`, the left context is read on what has been written.

    With a `tier`, it sees only those labels. If it names a place, or has `inside` or `identity`,
    it runs only as `grammar.model.morphs` rebuilds it.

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
        tier: Sequence[int] | None = None,
        inside: Sequence[str] = (),
        identity: Identity = "normal",
    ) -> None:
        super().__init__(alphabet, name)
        self.projection = None if tier is None else Projection(tier, replacements, alphabet)
        self.replacements = self.projection.replacements if self.projection else replacements
        self.direction = direction
        self.optional = optional
        self.weight = weight
        self.paired = paired
        self.inside = inside
        """The kinds of morph, and the tags, that a target may lie in; none for anywhere."""
        self.identity = identity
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
            # Partners may differ in their marks, so identity hands those on afterwards.
            parallel = with_marks(parallel, Riding(alphabet), all_stay=identity != "normal")
        self._plans: list[Plan] = []
        for each, sides in zip(self.replacements, parallel, strict=True):
            with blame(where_of(each.text)):
                self._plans.append(planned(sides, alphabet, in_place=tier is not None))

    @cached_property
    def places(self) -> set[str]:
        """Those that it names."""
        return places_in(*(pattern for each in self.replacements for pattern in each.patterns))

    def on_its_tier(
        self, gaps: Sequence[Gap] = (), telling: bool = False, bracketing: bool = False
    ) -> Fst:
        """Its machine for the symbols that it sees, as `replacing` has it."""
        backward, iterative = self.direction == "rtl", self.direction != "simultaneous"
        manner = Manner(backward, iterative, self.optional, self.weight, gaps, bool(self.inside))
        labels = (self.projection or self.alphabet).labels
        return replacing(self._plans, self.alphabet, labels, manner, telling, bracketing)

    def _machine(self, telling: bool = False, bracketing: bool = False) -> Fst:
        machine = self.on_its_tier((), telling, bracketing)
        return self.projection.in_words(machine) if self.projection else machine

    def expand(self) -> Step:
        return Regular(self._machine(), self.alphabet, self.name)

    @cached_property
    def telling(self) -> list[Fst]:
        """FSTs that, in a row, write END + n wherever the nth replacement applies."""
        return [self._machine(telling=True)]

    @cached_property
    def bracketing(self) -> list[Fst]:
        """FSTs that do its work in a row, and also write START on both sides of each match."""
        return [self._machine(bracketing=True)]

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        if word == output:
            return super().aligned(word, output)
        return self.aligned_by(self.bracketing, word, output)

    def aligned_by(self, bracketing: list[Fst], word: Labels, output: Labels) -> Alignment:
        """What it writes continues the first symbol matched; on a tier, the one in its place."""
        path = best_path(fsts.compose(fsts.linear(word), *bracketing), output, [START])
        sources: list[Source] = []
        place, is_match, tier = 0, False, self.projection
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
        return longest_string(guarded_acceptor(loosened(pattern), self.alphabet))

    def may_insert(self) -> bool:
        """Whether a target can be empty."""
        targets = (each.target for each in self.replacements if not one_symbol(each.target))
        nothing = fsts.any_string(GUARDS)
        matching = (guarded_acceptor(loosened(target), self.alphabet) for target in targets)
        return not all(fsts.is_empty(fsts.compose(each, nothing)) for each in matching)

    def writes_without_end(self) -> bool:
        return any(
            self._longest(each.result) is None
            for each in self.replacements
            if any(isinstance(node, Repeat | Not) for node in nodes_of(each.result))
        )

    def feeds_itself(self) -> bool:
        """Whether it is an iterative insertion that always makes its own context again."""
        if self.direction == "simultaneous" or self.places or self.inside:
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
