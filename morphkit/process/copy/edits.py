"""Affixes, deletion and swapping.

Each is said with the marks of `sites`. A swap is two moves, and the deletion of a twin is a copy
run backward (Chandlee and Heinz 2012). Both cost what those copies cost; the others are one FST of
about the size of their marker.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import pynini
from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.patterns import Pattern
from morphkit.fst import fsts
from morphkit.fst.acceptors import acceptor, longest_string
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import (
    CLOSE,
    CLOSE_OTHER,
    COPY_CLOSE,
    COPY_OPEN,
    HOLE,
    OPEN,
    OPEN_OTHER,
    START,
)
from morphkit.process.alignment import Alignment
from morphkit.process.combinators import Chain, Regular
from morphkit.process.copy import sites
from morphkit.process.copy.copying import Edit
from morphkit.process.copy.matches import OutputStretch, SiteMatch, assembled, pieces_of
from morphkit.process.copy.replay import Replay, Unreplay
from morphkit.process.copy.site_search import SearchedSite
from morphkit.process.copy.sites import Site
from morphkit.process.copy.spans import Buffered, deleting, unmarking
from morphkit.process.step import Step


def affix(before: Sequence[int], after: Sequence[int], alphabet: Alphabet, name: str) -> Step:
    word = fsts.any_string(alphabet.labels)
    machine = fsts.concat(fsts.writing(*before), word, fsts.writing(*after))
    return Regular(fsts.optimized(machine), alphabet, name)


class _InPlace(Edit):
    def _at_matches(self, best: Fst, inside: Fst) -> Fst:
        marker = sites.marker(self.site, best, self.alphabet)
        return fsts.optimized(
            fsts.compose(marker, sites.at_each_match(self.site, inside, self.alphabet))
        )


class Infix(_InPlace):
    def __init__(self, text: Sequence[int], site: Site, alphabet: Alphabet, name: str) -> None:
        super().__init__(site, alphabet, name)
        self._text = text

    def expand(self) -> Step:
        best = sites.best_gap(self.languages.right, self.alphabet)
        return Regular(self._at_matches(best, fsts.writing(*self._text)), self.alphabet, self.name)


class Delete(_InPlace):
    """L X R → L R."""

    def expand(self) -> Step:
        best = sites.best_target_first(self.languages, self.alphabet)
        inside = unmarking(OPEN, deleting(self.alphabet), CLOSE)
        return Regular(self._at_matches(best, inside), self.alphabet, self.name)


class DeleteTwin(_InPlace):
    """L X U X R → L U X R, or with `place: after` L X U R."""

    def choice_points(self) -> Iterator[Step]:
        return iter(())

    def expand(self) -> Step:
        alphabet, (_, target, over, right) = self.alphabet, self.languages
        replay = Replay(alphabet, self.name, 1, holes_first=False)
        if longest_string(target) is None:
            return self._searched()
        original = sites.between(OPEN, target, CLOSE)
        twins = fsts.outputs(replay.filled(fsts.concat(original, over, fsts.linear([HOLE]))))
        renamed = [(COPY_OPEN, OPEN_OTHER), (COPY_CLOSE, CLOSE_OTHER)]
        twins.relabel_pairs(ipairs=renamed, opairs=renamed)
        first, second = deleting(alphabet), fsts.any_string(alphabet.labels)
        if not self.site.before:
            first, second = second, first
        inside = fsts.concat(
            unmarking(OPEN, first, CLOSE), over, unmarking(OPEN_OTHER, second, CLOSE_OTHER)
        )
        best = sites.best_of_two_targets(twins, right, alphabet)
        return Regular(self._at_matches(best, inside), alphabet, self.name)

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        if longest_string(self.languages.target) is not None:
            return super().aligned(word, output)

        def edited(match: SiteMatch) -> list[OutputStretch]:
            gone = match.target if self.site.before else match.other
            return [OutputStretch([place for place in match.whole if place not in gone])]

        return assembled(word, pieces_of(self._search.forward(fsts.linear(word)), edited), output)

    @cached_property
    def _search(self) -> Step:
        return SearchedSite(self.site, self.alphabet, self.name, twins=True)

    def _searched(self) -> Step:
        """Without a bound on X, the twin is taken out by running a copy backward."""
        alphabet, name, (_, target, over, _) = self.alphabet, self.name, self.languages
        kept, gone = sites.between(OPEN, target, CLOSE), (COPY_OPEN, COPY_CLOSE)
        marks = (*gone, OPEN, CLOSE) if self.site.before else (OPEN, CLOSE, *gone)
        renamed = [*zip((OPEN, CLOSE, OPEN_OTHER, CLOSE_OTHER), marks, strict=True)]
        as_copy = sites.two_targets(target, over, target).relabel_pairs(opairs=renamed)
        hole = fsts.linear([HOLE])
        group = fsts.concat(hole, over, kept) if self.site.before else fsts.concat(kept, over, hole)
        group.relabel_pairs(opairs=[(OPEN, 0), (CLOSE, 0), (HOLE, 0)])
        steps = [
            self._search,
            Regular(sites.at_each_match(self.site, as_copy, alphabet), alphabet, name),
            Unreplay(Replay(alphabet, name, 1, holes_first=self.site.before)),
            Regular(self._once_or_everywhere(group), alphabet, name),
        ]
        return Chain(steps, alphabet, name)

    def _once_or_everywhere(self, group: Fst) -> Fst:
        if self.site.everywhere:
            return sites.around(group, self.alphabet)
        plain = fsts.any_string(self.alphabet.labels)
        return fsts.optimized(fsts.concat(plain, pynini.closure(fsts.concat(group, plain), 0, 1)))


class Swap(_InPlace):
    """L X U Y R → L Y U X R: X moves to the end of the match, then Y to its start."""

    turns_back = True

    def __init__(self, other: Pattern, site: Site, alphabet: Alphabet, name: str) -> None:
        super().__init__(site, alphabet, name)
        self.other = other

    def choice_points(self) -> Iterator[Step]:
        return iter(())

    @cached_property
    def _sites(self) -> tuple[Fst, Fst, Fst]:
        """Y, a marked X U Y, and the best match at a place."""
        _, first, over, right = self.languages
        second = sites.nonempty(acceptor(self.other, self.alphabet))
        span = sites.two_targets(first, over, second)
        return second, span, sites.best_of_two_targets(span, right, self.alphabet)

    @cached_property
    def _marker(self) -> Fst:
        return sites.marker(self.site, self._sites[2], self.alphabet)

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        marked = fsts.image(fsts.linear(word), self._marker)
        pieces = pieces_of(marked, lambda m: [OutputStretch([*m.other, *m.pivot, *m.target])])
        return assembled(word, pieces, output)

    def expand(self) -> Step:
        alphabet, over, (second, span, best) = self.alphabet, self.languages.over, self._sites
        marking = self._at_matches(best, fsts.concat(span, fsts.writing(HOLE)))
        kept, gone = fsts.any_string(alphabet.labels), deleting(alphabet)
        # The first move leaves marks that say where the second starts and what it takes.
        leaves = fsts.concat(
            fsts.writing(START),
            unmarking(OPEN, gone, CLOSE),
            kept,
            sites.between(OPEN_OTHER, kept, CLOSE_OTHER),
            unmarking(COPY_OPEN, kept, COPY_CLOSE),
        )
        rightward = Buffered(
            marking,
            Replay(alphabet, self.name, 1, holes_first=False),
            sites.around(leaves, alphabet),
        )
        takes = fsts.concat(
            fsts.pairs([(START, HOLE)]),
            over,
            fsts.pairs([(OPEN_OTHER, OPEN)]),
            second,
            fsts.pairs([(CLOSE_OTHER, CLOSE)]),
        )
        spans = [unmarking(COPY_OPEN, kept, COPY_CLOSE), unmarking(OPEN, gone, CLOSE)]
        leftward = Buffered(
            fsts.compose(rightward.outputs(), sites.around(takes, alphabet)),
            Replay(alphabet, self.name, 1, holes_first=True),
            sites.around(fsts.union(spans), alphabet),
        )
        return Chain([rightward, leftward], alphabet, self.name)
