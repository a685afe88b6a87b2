"""Moves and swaps on forms that know their morphs. A symbol that moves stays in its morph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from pynini import Fst

from morphkit.core.symbols import hidden_label, visible
from morphkit.fst import fsts
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import CLOSE, CLOSE_OTHER, END, OPEN, OPEN_OTHER, START
from morphkit.grammar.model.morphs.copies import Repeating, as_new_morph
from morphkit.grammar.model.morphs.hidden import SYMBOL, Hidden, Owner, widened
from morphkit.grammar.model.morphs.machines import Transition, each_of, relabelled, transducer
from morphkit.grammar.model.morphs.replaying import Replaying
from morphkit.process.alignment import Alignment
from morphkit.process.copy import sites
from morphkit.process.copy.copying import Move
from morphkit.process.copy.edits import Swap
from morphkit.process.step import Step

_KEPT = {mark: hidden_label(f"kept {mark}") for mark in (START, OPEN_OTHER, CLOSE_OTHER)}
"""What the first move of a swap leaves for the second."""


def _loosening(hidden: Hidden, passed: Iterable[int] = ()) -> Fst:
    """Gives each part of a match its own headers, so that the parts can change places.

    In the span, each symbol gets one header, which a replay takes along. Those that begin a morph
    stay behind; if they stand at the start of the match, they are put before it. So if a stem's
    t moves across a suffix, it arrives with a header of the stem, and the suffix then resumes.
    """
    # The owner; whether it is in the span; and the marks or the header that are held back.
    State = tuple[Owner, bool, tuple[int, ...]]
    others = [*hidden.flags, *passed]

    def moves(here: State) -> Iterable[Transition[State]]:
        owner, in_span, held = here
        is_at_start = held[:1] == (START,)
        resumed = owner.header()
        due = [*held[:1], resumed, *held[1:]] if is_at_start else [*held]
        if in_span and held:
            due = [*held[:2], resumed] if is_at_start else [resumed]
        for label, (other, is_new) in hidden.headers.items():
            is_kept = is_new or not in_span or is_at_start
            yield label, [label] if is_kept else [], (other, in_span, held)
        for label in [*hidden.claims, *others]:
            yield label, [*due, label], (owner, in_span, ())
        yield SYMBOL, [*due, SYMBOL], (owner, in_span, (resumed,) if in_span else ())
        yield START, [], (owner, False, (START,))
        if is_at_start:
            yield OPEN, [], (owner, True, (START, OPEN))
        else:
            yield OPEN, [OPEN], (owner, True, (resumed,))
        yield CLOSE, [CLOSE], (owner, False, ())
        yield END, [END, resumed], (owner, False, ())

    start: State = hidden.stem, False, ()
    return hidden.spread(transducer(start, moves, lambda _: True))


def _beginnings(hidden: Hidden) -> list[int]:
    return [label for label, header in hidden.headers.items() if header.is_new]


def _left_behind(hidden: Hidden) -> Fst:
    """Reads the span where it stood. Its headers stay, for what follows it there."""
    return each_of(hidden.headers, dropped=[*hidden.plain.labels, *hidden.claims])


def _taken_along(hidden: Hidden) -> Fst:
    beginnings = _beginnings(hidden)
    return each_of(set(hidden.alphabet.labels).difference(beginnings), dropped=beginnings)


class TrackedMove(Repeating[Move]):
    def __init__(
        self, plain: Move, hidden: Hidden, change: Step | None, join: Owner, copy: Owner
    ) -> None:
        """`join` owns the text next to what has moved, and `copy` any further copies of that."""
        super().__init__(plain, hidden)
        self.change, self._join, self._copy = change, join, copy

    def choice_points(self) -> Iterator[Step]:
        yield from self.change.choice_points() if self.change else ()

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        marked, change = self.marked(word), self.on_symbols(self.change)
        return self.plain.copy.aligned_at(marked, visible(word), visible(output), change, True)

    def stages(self) -> list[Replaying]:
        return [self._stage]

    @cached_property
    def _stage(self) -> Replaying:
        hidden, copy, before = self.hidden, self.plain.copy, self.plain.site.before
        anything = fsts.any_string(self.alphabet.labels)
        span = sites.between(OPEN, anything, CLOSE)
        matches = self.matches(fsts.concat(*((anything, span) if before else (span, anything))))
        moved = _taken_along(hidden)
        if self.change:
            moved = fsts.compose(moved, self.change.fst)
        if copy.join:
            join = fsts.writing(self._join.header(is_new=True), *copy.join)
            moved = fsts.concat(moved, join) if before else fsts.concat(join, moved)
        symbols = each_of(hidden.plain.labels, dropped=hidden.labels)
        further = [as_new_morph(copy, self._copy, symbols, self.change)] * (copy.times - 1)
        return Replaying(
            self.marking(fsts.compose(matches, _loosening(hidden))),
            [*further, moved] if before else [moved, *further],
            _left_behind(hidden),
            before,
            True,
            _beginnings(hidden),
            self.alphabet,
            self.name,
        )


class TrackedSwap(Repeating[Swap]):
    """X moves to the end of the match, and then Y to its start."""

    def choice_points(self) -> Iterator[Step]:
        return iter(())

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        return self.plain.aligned_at(self.marked(word), visible(word), visible(output))

    def stages(self) -> list[Replaying]:
        hidden, alphabet = self.hidden, widened(self.alphabet, _KEPT.values())
        start, opening, closing = _KEPT.values()
        anything = fsts.any_string(self.alphabet.labels)
        matches = self.matches(sites.two_targets(anything, anything, anything))
        marked = relabelled(matches, {}, {OPEN_OTHER: opening, CLOSE_OTHER: closing})
        rightward = Replaying(
            self.marking(fsts.compose(marked, _loosening(hidden, [opening, closing]))),
            [_taken_along(hidden)],
            fsts.concat(fsts.writing(start), _left_behind(hidden)),
            False,
            True,
            _beginnings(hidden),
            alphabet,
            self.name,
        )
        second = fsts.compose(rightward.step.outputs(), self._second_marks(), _loosening(hidden))
        leftward = Replaying(
            fsts.optimized(second),
            [_taken_along(hidden)],
            _left_behind(hidden),
            True,
            True,
            _beginnings(hidden),
            self.alphabet,
            self.name,
        )
        return [rightward, leftward]

    def _second_marks(self) -> Fst:
        start, opening, closing = _KEPT.values()
        anything = fsts.any_string(self.alphabet.labels)
        marks = [fsts.pairs([pair]) for pair in ((start, START), (opening, OPEN), (closing, CLOSE))]
        match = fsts.concat(marks[0], anything, marks[1], anything, marks[2], fsts.writing(END))
        return sites.around(match, self.alphabet)
