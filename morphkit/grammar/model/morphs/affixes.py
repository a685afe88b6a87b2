"""Affixes and deletions on forms that know their morphs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pynini import Fst

from morphkit.core.symbols import visible
from morphkit.fst import fsts
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import CLOSE, CLOSE_OTHER, END, OPEN, OPEN_OTHER, START
from morphkit.grammar.model.morphs.hidden import SYMBOL, Hidden, Owner
from morphkit.grammar.model.morphs.machines import Transition, each_of, passing, transducer
from morphkit.grammar.model.morphs.sites import TrackedEdit
from morphkit.grammar.model.morphs.tracked import Tracked
from morphkit.process.alignment import Alignment
from morphkit.process.copy import sites
from morphkit.process.copy.edits import Delete, DeleteTwin, EdgeAffix, Infix
from morphkit.process.copy.spans import unmarking
from morphkit.process.step import Step


def _at_the_edge(before: Sequence[int], after: Sequence[int], owner: Owner, hidden: Hidden) -> Fst:
    """What it adds is the same for every form, so a loop of such affixes stays a loop."""
    prefix = [owner.header(is_new=True), *before, hidden.stem.header()] if before else []
    suffix = [owner.header(is_new=True), *after] if after else []
    form = fsts.any_string(hidden.alphabet.labels)
    return fsts.concat(fsts.writing(*prefix), form, fsts.writing(*suffix))


class TrackedAffix(Tracked[EdgeAffix]):
    def __init__(self, plain: EdgeAffix, hidden: Hidden, owner: Owner) -> None:
        super().__init__(plain, hidden)
        self._owner = owner

    def machine(self) -> Fst:
        return _at_the_edge(self.plain.before, self.plain.after, self._owner, self.hidden)


class TrackedInfix(TrackedEdit[Infix]):
    def __init__(self, plain: Infix, hidden: Hidden, owner: Owner) -> None:
        super().__init__(plain, hidden)
        self._owner = owner

    def machine(self) -> Fst:
        if not self.plain.edge:
            required = not self.plain.site.keep
            marked = sites.around(fsts.linear([START, END]), self.alphabet, required)
            return self.marking(fsts.compose(marked, self._inserting()))
        matching = sites.around(fsts.linear([START, END]), self.alphabet, required=True)
        fitting = fsts.minimal(fsts.inputs(self.marking(matching)))
        text = self.plain.text
        before, after = (text, ()) if self.plain.edge == "prefix" else ((), text)
        ways = [fsts.compose(fitting, _at_the_edge(before, after, self._owner, self.hidden))]
        if self.plain.site.keep:
            ways.append(fsts.difference(fsts.any_string(self.alphabet.labels), fitting))
        return fsts.union(ways)

    def _inserting(self) -> Fst:
        hidden, own = self.hidden, self._owner

        def moves(owner: Owner) -> Iterable[Transition[Owner]]:
            yield from passing([SYMBOL, *hidden.claims, *hidden.flags], owner)
            yield from ((label, [label], each.owner) for label, each in hidden.headers.items())
            infix = [own.header(is_new=True), *self.plain.text, owner.header_after(own)]
            yield START, infix if self.plain.text else [], owner
            yield END, [], owner

        return hidden.spread(transducer(hidden.stem, moves, lambda _: True))


class TrackedDeletion(TrackedEdit[Delete | DeleteTwin]):
    def expand(self) -> Step:
        hidden, kept = self.hidden, fsts.any_string(self.alphabet.labels)
        gone = each_of(hidden.headers, dropped=[*hidden.plain.labels, *hidden.void_claims])
        inside = unmarking(OPEN, gone, CLOSE)
        if isinstance(self.plain, DeleteTwin):
            first, second = (gone, kept) if self.plain.site.before else (kept, gone)
            inside = fsts.concat(
                unmarking(OPEN, first, CLOSE), kept, unmarking(OPEN_OTHER, second, CLOSE_OTHER)
            )
        deleting = sites.at_each_match(self.plain.site, inside, self.alphabet)
        return self.after_search([self.regular(self.marking(deleting))])

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        if isinstance(self.plain, DeleteTwin):
            return self.plain.aligned_at(self.marked(word), visible(word), visible(output))
        return super().aligned(word, output)
