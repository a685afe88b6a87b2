"""Putting the hidden symbols right after a step has rewritten some symbols of a form.

The step only says what it did. What it writes for a match stands between OPEN and CLOSE, after the
hidden symbols of the first symbol matched; those of the later symbols stand somewhere inside. What
it inserts stands between OPEN_OTHER and CLOSE_OTHER, and it offers each position among the headers
of that gap. Three small FSTs do the rest, and each is left out where it has nothing to do.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from pynini import Fst

from morphkit.core.symbols import FIRST_HIDDEN
from morphkit.fst import fsts
from morphkit.fst.marks import CLOSE, CLOSE_OTHER, OPEN, OPEN_OTHER, START
from morphkit.grammar.model.morphs.hidden import SYMBOL, Hidden, Owner
from morphkit.grammar.model.morphs.machines import Transition, passing, transducer
from morphkit.grammar.model.morphs.partners import Claim

BRACKETS = (OPEN, CLOSE, OPEN_OTHER, CLOSE_OTHER)


class Inserting(NamedTuple):
    """Whose a symbol is that a step inserts. By default it joins the morph before it."""

    own: Owner | None = None
    """In a slot: a morph of the entry, unless it can join a neighbour among `joins`."""
    joins: frozenset[Owner] = frozenset()

    def may_join(self, owner: Owner) -> bool:
        return self.own is None or owner.morph in self.joins


def bracketed(machine: Fst, hidden: Hidden, gap_labels: Collection[int]) -> Fst:
    """From a rule's machine that writes START on both sides of each match."""
    graph = fsts.graph_of(machine)
    outside, unread, reading, inserting = range(4)
    State = tuple[int, int, bool]  # state, phase, whether a symbol is due after hidden ones

    def arcs(here: State) -> fsts.Arcs[State]:
        state, phase, is_due = here
        if phase in (outside, reading):
            passed = state, phase, phase == reading
            yield from ((label, label, 0, passed) for label in hidden.labels)
        for reads, writes, weight, to in graph.arcs[state]:
            if writes == START and phase == outside:
                yield 0, OPEN, weight, (to, unread, False)
                yield 0, OPEN_OTHER, weight, (to, inserting, False)
            elif writes == START:
                if phase != unread and not is_due:
                    yield (
                        0,
                        CLOSE if phase == reading else CLOSE_OTHER,
                        weight,
                        (to, outside, False),
                    )
            elif reads in gap_labels or not reads:
                if reads or not is_due:
                    yield reads, writes, weight, (to, phase, is_due)
            elif phase != inserting:
                yield reads, writes, weight, (to, outside if phase == outside else reading, False)

    start: State = graph.start, outside, False
    return fsts.explore(start, arcs, lambda s: graph.finals.get(s[0]) if s[1] == outside else None)


def bracketed_by_arcs(machine: Fst) -> Fst:
    """From any machine that passes hidden symbols. Each arc that reads a symbol is a match."""
    graph = fsts.graph_of(machine)
    outside, deleting, inserting, opened, closed = range(5)

    def arcs(here: tuple[int, int]) -> fsts.Arcs[tuple[int, int]]:
        state, phase = here
        if phase == deleting:
            yield 0, CLOSE, 0, (state, outside)
            return
        if phase == outside and any(not arc.reads for arc in graph.arcs[state]):
            yield 0, OPEN_OTHER, 0, (state, opened)
        if phase == inserting:
            yield 0, CLOSE_OTHER, 0, (state, closed)
        for reads, writes, weight, to in graph.arcs[state]:
            if not reads and phase in (opened, inserting):
                yield reads, writes, weight, (to, inserting)
            elif reads and phase in (outside, closed):
                is_deleted = not writes and reads < FIRST_HIDDEN
                yield reads, writes or OPEN, weight, (to, deleting if is_deleted else outside)

    def final(here: tuple[int, int]) -> float | None:
        return graph.finals.get(here[0]) if here[1] in (outside, closed) else None

    return machine if graph.start < 0 else fsts.explore((graph.start, outside), arcs, final)


def settling(
    machine: Fst, hidden: Hidden, step: int, inserting: Inserting, more: Sequence[int] = ()
) -> list[Fst]:
    """What must follow a machine. The last still writes the brackets.

    `step` is its number in the paths of claims, and `more` are labels that it treats as symbols.
    """
    stages = []
    if OPEN_OTHER in fsts.labels_of(machine):
        stages.append(_placing_insertions(hidden, inserting))
    if hidden.headers and _writes_for_several(machine, hidden):
        stages.append(_keeping_results_together(hidden))
    if hidden.claims:
        stages.append(_handing_claims_on(hidden, step))
    return [hidden.spread(stage, [*hidden.plain.labels, *more]) for stage in stages]


def _writes_for_several(machine: Fst, hidden: Hidden) -> bool:
    """Whether a match can write a symbol after it has passed a header."""
    anything = fsts.any_string(fsts.labels_of(machine))
    within = fsts.any_string(fsts.labels_of(machine) - {CLOSE})
    header, symbol = fsts.one_of(hidden.headers), fsts.one_of(hidden.plain.labels)
    such = fsts.concat(anything, fsts.linear([OPEN]), within, header, within, symbol, anything)
    return not fsts.is_empty(fsts.compose(machine, such))


def _keeping_results_together(hidden: Hidden) -> Fst:
    """All that is written for a match belongs to the morph of its first symbol."""
    # That owner; and in a match, the owner that follows it and whether its own begins anew.
    State = tuple[Owner, Owner | None, bool]
    others = [SYMBOL, *hidden.claims, *hidden.flags, OPEN_OTHER, CLOSE_OTHER]

    def moves(here: State) -> Iterable[Transition[State]]:
        first, next_owner, is_renewed = here
        yield from passing(others, here)
        for label, (owner, is_new) in hidden.headers.items():
            if next_owner is None:
                yield label, [label], (owner, None, False)
            elif is_new and owner.number != first.number:
                yield label, [label, first.header()], (first, owner, is_renewed)
            else:
                yield label, [], (first, owner, is_renewed or is_new)
        if next_owner is None:
            yield OPEN, [OPEN], (first, first, False)
        else:
            headers = [first.header(is_new=True)] if is_renewed else []
            if next_owner != first:
                headers.append(next_owner.header())
            yield CLOSE, [CLOSE, *headers], (next_owner, None, False)

    start: State = hidden.stem, None, False
    return transducer(start, moves, lambda here: here[1] is None)


def _handing_claims_on(hidden: Hidden, step: int) -> Fst:
    """The first symbol of a result keeps the claims of the first symbol matched, but for those
    that are meant for a later symbol of this result. All other claims must be void.

    So for t -> t s, a claim on the second symbol of the result is held while t is written, and is
    then written before s. For t -> 0, the claims of t go with it, if they are void.
    """
    # The phase. From 0 on, it counts the symbols that a match has written.
    free = -4  # no claim of the next symbol has been read
    dying = -3  # its claims were dropped, so a match must delete it
    living = -2  # its claims were kept, so it must stay or be replaced
    dead = -1  # in a match that writes nothing
    State = tuple[int, tuple[Claim, ...]]
    others = [*hidden.headers, *hidden.flags, OPEN_OTHER, CLOSE_OTHER]
    between: State = free, ()

    def moves(here: State) -> Iterable[Transition[State]]:
        phase, held = here
        is_paid = all(claim.is_void for claim in held)
        if phase == free or phase >= dead:
            yield from passing(others, here)
        for label, claim in hidden.claims.items():
            if claim.is_void and phase != living:
                yield label, [], (dying, ()) if phase == free else here
            if phase not in (free, living):
                continue
            if not claim.key.path or claim.key.path[0][0] != step:
                yield label, [label], (living, held)
            elif not held or held[-1].key < claim.key:
                yield label, [], (living, (*held, claim))
        if phase < dead:
            yield OPEN, [OPEN], (dead if phase == dying else 0, held)
            if phase == free:
                yield OPEN, [OPEN], (dead, ())
            if phase != dying and is_paid:
                yield SYMBOL, [SYMBOL], between
        elif phase != 0 and is_paid:
            yield CLOSE, [CLOSE], between
        if phase >= 0:
            due = [claim for claim in held if claim.key.path[0][1] == phase]
            labels = [claim.with_key(path=claim.key.path[1:]).label for claim in due]
            rest = tuple(claim for claim in held if claim not in due)
            yield SYMBOL, [*labels, SYMBOL], (phase + 1 if rest else 1, rest)

    return transducer(between, moves, lambda here: here == between)


def _placing_insertions(hidden: Hidden, inserting: Inserting) -> Fst:
    """An insertion joins the morph on its left if it may, else that on its right, else is one.

    The step offers each position among the headers of a gap, and this keeps the right one. If a
    rule in the slot of -ka inserts i into pat+ka, the i comes after the header of ka: pat+ika.
    """
    own = inserting.own
    is_owner_needed = own is not None or hidden.has_bases
    # The phase says what may come next in this gap.
    left = 0  # an insertion that joins the symbol just read
    fresh = 1  # one that joins the next symbol, or is a morph of its own
    right = 2  # after a header, only one that joins the next symbol
    none = 3  # no insertion
    joined = 4  # after one that joins the next symbol, no header
    apart = 5  # after one that is a morph of its own, no symbol that it could have joined
    State = tuple[Owner, int, int]  # the owner, the phase, and the bracket that is open

    def after_symbol(owner: Owner) -> State:
        return owner, left if inserting.may_join(owner) else fresh, 0

    def moves(here: State) -> Iterable[Transition[State]]:
        owner, phase, bracket = here
        if bracket == OPEN_OTHER:
            yield SYMBOL, [SYMBOL], here
            back = [owner.header()] if owner.is_base else []
            if own and phase == apart:
                back = [owner.header_after(own)]
            yield CLOSE_OTHER, [CLOSE_OTHER, *back], (owner, phase, 0)
            return
        for label, header in hidden.headers.items() if phase != joined else ():
            then = {left: none, fresh: right}.get(phase, phase)
            yield label, [label], (header.owner if is_owner_needed else owner, then, bracket)
        late = owner, phase if phase in (joined, apart) else none, bracket
        yield from passing([*hidden.claims, *hidden.flags], late)
        if bracket:
            yield SYMBOL, [SYMBOL], here
            yield CLOSE, [CLOSE], after_symbol(owner)
            return
        if phase != apart or not inserting.may_join(owner):
            yield SYMBOL, [SYMBOL], after_symbol(owner)
            yield OPEN, [OPEN], (owner, none, OPEN)
        uncopied = [owner.morph.header()] if owner.is_base else []
        if phase == left or (phase in (fresh, right) and inserting.may_join(owner)):
            then = none if phase == left else joined
            yield OPEN_OTHER, [*uncopied, OPEN_OTHER], (owner, then, OPEN_OTHER)
        if own and phase == fresh:
            yield OPEN_OTHER, [own.header(is_new=True), OPEN_OTHER], (owner, apart, OPEN_OTHER)

    start: State = hidden.stem, fresh, 0
    return transducer(start, moves, lambda s: not s[2] and (s[1] != joined or own is None))
