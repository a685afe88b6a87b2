"""Copying, and metathesis as a copy followed by the deletion of its original.

A copy is three steps: an FST marks the original and leaves holes, a replay fills them, and an FST
changes the copy and drops the marks. Target, pivot and contexts are those of Chandlee and Heinz
(2012). Only the replay needs memory; as one FST it has states for each different original.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.patterns import places_in
from morphkit.fst import fsts
from morphkit.fst.acceptors import longest_string
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, HOLE, OPEN
from morphkit.process.alignment import AFFIX, Alignment, New
from morphkit.process.combinators import Chain, Derived, Regular
from morphkit.process.copy import sites
from morphkit.process.copy.matches import OutputStretch, SiteMatch, assembled, pieces_of
from morphkit.process.copy.replay import Replay
from morphkit.process.copy.site_search import SearchedSite
from morphkit.process.copy.sites import Site
from morphkit.process.copy.spans import Buffered, deleting, unmarking
from morphkit.process.rewrite.scanner import scanner
from morphkit.process.step import NotOneWayError, Step

_BRACKETS = ("⟦⟧", "⟪⟫", "⦃⦄", "\ufdd0\ufdd1")


class Edit(Derived):
    """A process that applies at a site."""

    def __init__(self, site: Site, alphabet: Alphabet, name: str) -> None:
        super().__init__(alphabet, name)
        self.site = site

    @cached_property
    def languages(self) -> sites.Languages:
        return self.site.languages(self.alphabet)

    @property
    def places(self) -> set[str]:
        """Those that it names."""
        return places_in(self.site.left, self.site.target, self.site.over, self.site.right)

    def best_match(self, view: sites.View) -> Fst | None:
        """The match to take at one position; None if no finite machine can choose it."""
        raise NotImplementedError

    def marker_in(self, view: sites.View) -> Fst | None:
        """The FST that marks the matches in a word (see `sites`), if there is one."""
        if (best := self.best_match(view)) is None:
            return None
        left = view.after(self.languages.left)
        return scanner(left, best, view.alphabet, once=not self.site.everywhere)

    @cached_property
    def marker(self) -> Fst | None:
        return self.marker_in(sites.View(self.alphabet))

    def why_not(self, labels: Labels) -> str:
        return f"nothing matches: {super().why_not(labels)}"


class Copy(Edit):
    """L U X R → L X' join U X R, or L X U R → L X U join X' R."""

    def __init__(
        self,
        site: Site,
        alphabet: Alphabet,
        name: str,
        join: Sequence[int] = (),
        times: int = 1,
        change: Step | None = None,
        brackets: Sequence[int] = (),
    ) -> None:
        """With `brackets`, these two labels stay around the original in the output."""
        super().__init__(site, alphabet, name)
        self.join, self.times, self.change = tuple(join), times, change
        self._brackets = brackets
        self._plain = Alphabet(
            symbol
            for symbol, label in zip(alphabet.symbols, alphabet.labels, strict=True)
            if label not in brackets
        )

    @cached_property
    def languages(self) -> sites.Languages:
        return self.site.languages(self._plain)

    @property
    def turns_back(self) -> bool:
        return not self._brackets

    def choice_points(self) -> Iterator[Step]:
        yield from self.change.choice_points() if self.change else ()

    @cached_property
    def marker(self) -> Fst | None:
        return self.marker_in(sites.View(self._plain))

    def best_match(self, view: sites.View) -> Fst | None:
        choose = sites.best_pivot_first if self.site.before else sites.best_target_first
        return choose(self.languages, view)

    def expand(self) -> Step:
        alphabet, name = self._plain, self.name
        # Next to its original, a copy before is a copy after with the roles changed. That way
        # round, the span is recorded before it is needed.
        holes_first = self.site.before and longest_string(self.languages.over) != 0
        shaping = sites.at_each_match(self.site, self._with_holes(holes_first), alphabet)
        replay = Replay(self.alphabet, name, self.times, holes_first)
        finishing = self._finishing(roles_changed=self.site.before and not holes_first)
        if self.marker is not None:
            return Buffered(fsts.compose(self.marker, shaping), replay, finishing)
        search = SearchedSite(self.site, alphabet, name, twins=False)
        return Chain([search, Buffered(shaping, replay, finishing)], alphabet, name)

    @cached_property
    def _marking(self) -> Step:
        if self.marker is None:
            return SearchedSite(self.site, self._plain, self.name, twins=False)
        return Regular(self.marker, self._plain, self.name)

    def aligned(self, word: Labels, output: Labels, moving: bool = False) -> Alignment:
        marked = self._marking.forward(fsts.linear(word))
        return self.aligned_at(marked, word, output, self.change, moving)

    def aligned_at(
        self, marked: Fst, word: Labels, output: Labels, change: Step | None, moving: bool
    ) -> Alignment:
        """If `moving`, the original is gone, and the nearest copy stands for it."""
        before = self.site.before

        def edited(match: SiteMatch) -> list[OutputStretch]:
            pieces = [OutputStretch(match.target)] * (not moving) + [OutputStretch(match.pivot)]
            turn = match.whole[0] - 1 if before else match.whole[-1] + 1
            for number in range(self.times):
                new = (
                    None if moving and not number else New("before" if before else "after", number)
                )
                pieces += (
                    OutputStretch([turn], new or AFFIX, text=self.join),
                    OutputStretch(match.target, new, change),
                )
            return pieces[::-1] if before else pieces

        return assembled(word, pieces_of(marked, edited), output)

    def _with_holes(self, holes_first: bool) -> Fst:
        original = sites.between(OPEN, self.languages.target, CLOSE)
        if holes_first:
            holes = fsts.writing(*[HOLE, *self.join] * self.times)
            return fsts.concat(holes, self.languages.over, original)
        holes = fsts.writing(*[*self.join, HOLE] * self.times)
        return fsts.concat(original, self.languages.over, holes)

    def _finishing(self, roles_changed: bool) -> Fst:
        kept = fsts.any_string(self._plain.labels)
        changed = self.change.fst if self.change else kept
        original = kept
        if self._brackets:
            opening, closing = self._brackets
            original = fsts.concat(fsts.writing(opening), kept, fsts.writing(closing))
        if not roles_changed:
            spans = [unmarking(OPEN, original, CLOSE), unmarking(COPY_OPEN, changed, COPY_CLOSE)]
            return sites.around(fsts.union(spans), self._plain)
        join = fsts.linear(self.join)
        middle = [unmarking(COPY_OPEN, changed, COPY_CLOSE), join] * (self.times - 1)
        last = unmarking(COPY_OPEN, original, COPY_CLOSE)
        group = fsts.concat(unmarking(OPEN, changed, CLOSE), join, *middle, last)
        return sites.around(group, self._plain)

    def build_fst(self) -> Fst:
        if self.marker is None:
            raise NotOneWayError(f"'{self.name}' copies a stretch of any length, so it has no FST")
        return super().build_fst()


class Move(Edit):
    """Metathesis. Its `parts` are the copy, which brackets the original, and the deletion."""

    def __init__(
        self,
        site: Site,
        alphabet: Alphabet,
        name: str,
        join: Sequence[int] = (),
        times: int = 1,
        change: Step | None = None,
    ) -> None:
        super().__init__(site, alphabet, name)
        pair = next(pair for pair in _BRACKETS if not set(pair) & set("".join(alphabet)))
        wider = alphabet | Alphabet(pair)
        opening, closing = map(ord, pair)
        self.copy = Copy(site, wider, f"{name}: copy", join, times, change, (opening, closing))
        deletion = sites.around(unmarking(opening, deleting(alphabet), closing), alphabet)
        self._deletion = Regular(deletion, wider, f"{name}: delete the original")

    turns_back = True

    def choice_points(self) -> Iterator[Step]:
        return self.copy.choice_points()

    def best_match(self, view: sites.View) -> Fst | None:
        return self.copy.best_match(view)

    @property
    def parts(self) -> tuple[Step, ...]:
        return self.copy, self._deletion

    def expand(self) -> Step:
        return Chain(self.parts, self.alphabet, self.name)

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        return self.copy.aligned(word, output, moving=True)
