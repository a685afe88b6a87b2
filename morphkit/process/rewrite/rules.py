"""Rewrite rules as FSTs: leftmost-longest, at once or iterative, obligatory or optional.

A rule says what to replace, but not which of two overlapping matches wins. Here the leftmost and
then the longest does, as in Karttunen's directed replacement (1996). `preference` keeps the best
match at one place, and `scanner` makes the pass; a right-to-left rule is the mirror of one that
goes left to right. The machine can be exponential in the length of a right context.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.patterns import Replacement
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.acceptors import acceptor, context_acceptor, longest_string
from morphkit.fst.marks import END
from morphkit.process.combinators import Derived, Regular
from morphkit.process.copy.sites import nonempty
from morphkit.process.rewrite.preference import latest
from morphkit.process.rewrite.scanner import Scan, ending_in, scanner, starting_with
from morphkit.process.step import Step

Direction = Literal["simultaneous", "ltr", "rtl"]


class _Compiled(NamedTuple):
    target: Fst
    result: Fst
    left: Fst
    right: Fst


class Rule(Derived):
    """Parallel replacements. Going `ltr`, the left context is read on what has been written."""

    def __init__(
        self,
        replacements: Sequence[Replacement],
        alphabet: Alphabet,
        name: str,
        direction: Direction = "simultaneous",
        optional: bool = False,
        weight: float = 0.0,
    ) -> None:
        super().__init__(alphabet, name)
        self.replacements = replacements
        self.direction = direction
        self.optional = optional
        self.weight = weight

    @cached_property
    def _compiled(self) -> list[_Compiled]:
        """The replacements in the direction of the scan."""
        compiled = []
        for each in self.replacements:
            target, result = (acceptor(side, self.alphabet) for side in (each.target, each.result))
            left, right = (context_acceptor(c, self.alphabet) for c in (each.left, each.right))
            if self.direction == "rtl":
                target, result, left, right = map(fsts.reverse, (target, result, right, left))
            compiled.append(_Compiled(target, result, left, right))
        return compiled

    def expand(self) -> Step:
        alphabet, compiled = self.alphabet, self._compiled
        afters = [starting_with(each.right, alphabet) for each in compiled]

        def matches(active: tuple[int, ...], just_matched: bool) -> Fst:
            options = []
            for index in active:
                target = compiled[index].target
                if just_matched and longest_string(target) != 0:
                    # `V* -> a` must not match once more, emptily, where its match has ended.
                    target = nonempty(target)
                options.append(fsts.concat(target, fsts.linear([END + index]), afters[index]))
            return latest(fsts.union(options), [END + index for index in active], alphabet)

        machine = scanner(
            Scan(
                alphabet,
                [ending_in(each.left, alphabet) for each in compiled],
                matches,
                [each.result for each in compiled],
                optional=self.optional,
                left_on_output=self.direction != "simultaneous",
                weight=self.weight,
            )
        )
        if self.direction == "rtl":
            machine = fsts.reverse(machine)
            machine = fsts.optimized(
                machine if self.writes_without_end() else _reading_first(machine)
            )
        return Regular(machine, alphabet, self.name)

    def can_apply(self, forms: Fst) -> bool:
        """Whether the rule has a match in one of these forms."""
        alphabet, edge = self.alphabet, fsts.linear([EDGE])
        anything = fsts.any_string([*alphabet.labels, EDGE])
        words = fsts.concat(edge, fsts.reverse(forms) if self.direction == "rtl" else forms, edge)
        for target, _, left, right in self._compiled:
            # The first match of a word sees nothing rewritten, so the input tells.
            before = fsts.compose(fsts.concat(anything, left), fsts.concat(edge, anything))
            site = fsts.concat(before, target, starting_with(right, alphabet))
            if not fsts.is_empty(fsts.compose(words, site)):
                return True
        return False

    def writes_without_end(self) -> bool:
        return any(longest_string(each.result) is None for each in self._compiled)

    def feeds_itself(self) -> bool:
        """Whether it is an iterative insertion that always makes its own context again."""
        if self.direction == "simultaneous":
            return False
        anything = fsts.any_string([*self.alphabet.labels, EDGE])
        for target, result, left, _ in self._compiled:
            if longest_string(target) == 0 and longest_string(result) != 0:
                before = fsts.concat(anything, left)
                if fsts.is_empty(fsts.difference(fsts.concat(before, result), before)):
                    return True
        return False


def _reading_first(reversed_scan: Fst) -> Fst:
    """Reversed, a scan writes each result before it reads the match, and so in the wrong place
    for pictures and origins. This holds a result back until the first symbol of its match."""
    graph = fsts.graph_of(reversed_scan)
    holding, writing, writing_before_kept, kept_next = range(4)
    State = tuple[int, tuple[int, ...], int]  # state, symbols held, mode

    def arcs(here: State) -> Iterator[tuple[int, int, float, State]]:
        state, held, mode = here
        if mode in (writing, writing_before_kept):
            then = holding if mode == writing else kept_next
            yield 0, held[0], 0, (state, held[1:], mode if held[1:] else then)
            return
        if held:
            yield 0, 0, 0, (state, held, writing_before_kept)
        for reads, writes, weight, target in graph.arcs[state]:
            if reads and writes:
                yield from [(reads, writes, weight, (target, (), holding))] * (not held)
            elif mode == holding and reads:
                yield (
                    reads,
                    held[0] if held else 0,
                    weight,
                    (target, held[1:], writing if held[1:] else holding),
                )
            elif mode == holding:
                yield 0, 0, weight, (target, (*held, writes), holding)

    def final(here: State) -> float | None:
        return None if here[1] else graph.finals.get(here[0])

    start: State = (graph.start, (), holding)
    return fsts.explore(start, arcs, final)
