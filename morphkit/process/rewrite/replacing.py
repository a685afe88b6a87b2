"""The transducer of a rule: one pass that replaces the leftmost, longest matches.

At each position the machine guesses whether a match starts, and carries what the rest of the word
must then look like: threads that must never finish (no match started here; no longer one does) and
sets of threads of which one must (the right context holds). A wrong guess dies. This is the subset
construction on the contexts; compare Mohri and Sproat (1996), who mark them in a pass from the
right. Only the states that are reached are built, and symbols that the rule cannot tell apart are
one symbol until the end. The worst case is exponential in the length of a context.

A rule that sees morphs also reads the label of each gap, as `fst.guards` has it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.garbage import without_collection
from morphkit.core.notation.variables import closed, too_much_held
from morphkit.core.patterns import NOTHING, Not, Symbols, Variable, nodes_of, one_symbol
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.guards import (
    GUARDS,
    INSIDE_AFTER,
    INSIDE_BEFORE,
    INSIDE_HERE,
    NO_PLACE,
    Gap,
    gap_label,
    passable,
)
from morphkit.fst.marks import END, START
from morphkit.process.rewrite.plans import Plan
from morphkit.process.rewrite.threads import NO_THREADS, Bunch, Piece, Row, Threads


class Manner(NamedTuple):
    backward: bool = False
    iterative: bool = False
    """Whether the context behind is read on what has been written."""
    optional: bool = False
    weight: float = 0.0
    gaps: Sequence[Gap] = ()
    """Those that words can have, if the rule sees morphs."""
    inside: bool = False
    """Whether the gaps say where a target may lie."""


# Between matches, by what just happened; then in a match, before and after its first symbol.
_FREE, _MATCHED, _INSERTED, _UNREAD, _UNREAD_AND_MUST, _READING = range(6)

_ARCS_PER_STATE = 4
"""Following this many arcs of threads counts as one state against the limit."""

_Duties = frozenset[Bunch]


class _State(NamedTuple):
    mode: int
    gap: Gap
    behind: Bunch
    barred: Bunch = NO_THREADS
    duties: _Duties = frozenset()
    rivals: Bunch = NO_THREADS
    """In a match, the threads of the longer matches."""
    thread: int = 0
    """In a match, the one that rewrites it."""


_Arc = tuple[int, int, float, _State]


def replacing(
    plans: Sequence[Plan],
    alphabet: Alphabet,
    labels: Sequence[int],
    manner: Manner,
    telling: bool = False,
    bracketing: bool = False,
) -> Fst:
    """It accepts every string of `labels`. If `telling`, it only writes END + i where plan i
    applies. If `bracketing`, it also writes START on both sides of each match."""
    alike = _alike(plans, labels)
    with without_collection():
        one_pass = _Pass(plans, alphabet, list(alike), manner, telling)
        machine = fsts.optimized(one_pass.build(bracketing))
    if manner.backward:
        machine = fsts.optimized(fsts.reverse(machine))
    if len(alike) < len(labels):
        for state, arcs in enumerate(fsts.graph_of(machine).arcs):
            for reads, writes, weight, target in arcs:
                for other in alike.get(reads, ())[1:]:
                    written = other if writes == reads else writes
                    fsts.add_arc(machine, state, other, written, weight, target)
    return machine.arcsort("ilabel")


def _alike(plans: Sequence[Plan], labels: Sequence[int]) -> dict[int, list[int]]:
    """The symbols that stand in the same sets, under the first. One that is written or changed
    is alone."""
    sets: set[frozenset[int]] = set()
    for plan in plans:
        for piece in (*plan.left, *plan.pieces, *plan.right):
            sets.update(n.labels for n in nodes_of(piece.reads) if isinstance(n, Symbols))
            for node in nodes_of(piece.writes):
                if isinstance(node, Symbols):
                    sets.update(frozenset([label]) for label in node.labels)
                elif isinstance(node, Variable) and node.name == piece.each:
                    sets.update(frozenset([int(label)]) for label in node.cases)
                elif isinstance(node, Not):
                    return {label: [label] for label in labels}
    places = defaultdict(list)
    for number, members in enumerate(sets):
        for label in members:
            places[label].append(number)
    groups = defaultdict(list)
    for label in labels:
        groups[tuple(places[label])].append(label)
    return {group[0]: group for group in groups.values()}


class _Rows(NamedTuple):
    behind: Row
    match: Row
    """The target and the context ahead, without what is written."""
    ahead: int
    """The piece of `match` at which that context begins."""
    rewriting: Row


def _rows(number: int, plan: Plan, backward: bool) -> _Rows:
    behind, pieces, ahead = plan.left, plan.pieces, plan.right
    if backward:
        behind, pieces, ahead = ahead[::-1], pieces[::-1], behind[::-1]
    target = [Piece(piece.reads) for piece in pieces if piece.reads is not NOTHING]
    uses = Counter(name for piece in (*behind, *target, *ahead) for name in piece.variables)
    for place, piece in enumerate(target):
        # Where only the result needs the values, one acceptor serves for them all.
        if {uses[name] for name in piece.variables} == {1} and one_symbol(piece.reads) is None:
            target[place] = Piece(closed(piece.reads))
    later = [name for piece in ahead for name in piece.variables]
    rewriting = Row(number, pieces, plan.ranges, later)
    return _Rows(
        Row(number, behind, plan.ranges, rewriting.needed[0]),
        Row(number, [*target, *ahead], plan.ranges),
        len(target),
        rewriting,
    )


class _Pass:
    def __init__(
        self,
        plans: Sequence[Plan],
        alphabet: Alphabet,
        labels: list[int],
        manner: Manner,
        telling: bool,
    ) -> None:
        self._labels, self._manner, self._telling = labels, manner, telling
        self._threads = threads = Threads(alphabet, labels, manner.backward)
        self._rows = [_rows(number, plan, manner.backward) for number, plan in enumerate(plans)]
        self._fresh = NO_THREADS.union(*(threads.at(r.behind, 0, frozenset()) for r in self._rows))
        self._held = [name for plan in plans for name in plan.held]
        self._work, self._most = 0, limits.limit("states")
        self._gaps = manner.gaps or [NO_PLACE]
        self._behind = cache(self._behind_after)
        self._starts = cache(self._starts_after)
        self._longer = cache(self._still_in_target)
        self._owed = cache(self._owed_after)

    def build(self, bracketing: bool) -> Fst:
        before_edge = self._passed(self._fresh, NO_PLACE)
        starts = [_State(_FREE, gap, self._behind(before_edge, EDGE, gap)) for gap in self._gaps]
        if not bracketing and not self._manner.gaps:
            return fsts.explore(starts[0], self._arcs, self._final)
        outside, inside, closing, unknown = range(4)
        # A state, its phase among the brackets, and whether the label of its gap is still due.
        Bracketed = tuple[_State, int, bool]

        def arcs(point: Bracketed) -> fsts.Arcs[Bracketed]:
            here, phase, is_due = point
            if phase == unknown:
                yield from ((0, 0, 0, (each, outside, bool(self._manner.gaps))) for each in starts)
                return
            if is_due:
                yield gap_label(here.gap), 0, 0, (here, phase, False)
                return
            if bracketing and phase != inside:
                yield 0, START, 0, (here, inside if phase == outside else outside, False)
            for reads, writes, weight, to in self._arcs(here) if phase != closing else ():
                is_due = bool(reads and self._manner.gaps)
                if not bracketing:
                    yield reads, writes, weight, (to, outside, is_due)
                elif (to.mode == _FREE) == (phase == outside):
                    after = (
                        outside if to.mode == _FREE else closing if to.mode <= _INSERTED else inside
                    )
                    yield reads, writes, weight, (to, after, is_due)

        def final(point: Bracketed) -> float | None:
            return self._final(point[0]) if point[1:] == (outside, False) else None

        return fsts.explore((starts[0], unknown, False), arcs, final)

    def _passed(self, bunch: Bunch, gap: Gap) -> Bunch:
        return self._threads.passed(bunch, gap) if self._manner.gaps else bunch

    def _moved(self, bunch: Bunch, label: int, gap: Gap) -> Bunch:
        """After a symbol, and the gap that follows it."""
        return self._passed(self._threads.moves(bunch).get(label, NO_THREADS), gap)

    def _behind_after(self, behind: Bunch, label: int, gap: Gap) -> Bunch:
        return self._moved(behind, label, gap) | self._passed(self._fresh, gap)

    def _still_in_target(self, rivals: Bunch) -> Bunch:
        threads = ((number, self._threads.all[number]) for number in rivals)
        return frozenset(n for n, each in threads if each.piece < self._rows[each.row.number].ahead)

    def _may_match_next(self, gap: Gap) -> bool:
        """Whether `in` lets a target take the next symbol."""
        ahead = INSIDE_BEFORE if self._manner.backward else INSIDE_AFTER
        return not self._manner.inside or ahead in gap

    def _starts_after(
        self, behind: Bunch, just_matched: bool, gap: Gap
    ) -> tuple[Bunch, list[tuple[int, int]]]:
        """The threads of every match that may start here, and (mode, thread) to rewrite each."""
        threads, matches, rewriting = self._threads, NO_THREADS, []
        may_insert = not self._manner.inside or INSIDE_HERE in gap
        for number in sorted(behind & threads.finished):
            row, _, values = threads.all[number][:3]
            rows = self._rows[row.number]
            found, mode = self._passed(threads.at(rows.match, 0, values), gap), _UNREAD
            # `V* -> a` must not match once more, emptily, where its match has ended.
            if not may_insert or (just_matched and self._can_read(self._longer(found))):
                found, mode = self._longer(found), _UNREAD_AND_MUST
            matches |= found
            rewriting += [(mode, each) for each in sorted(threads.at(rows.rewriting, 0, values))]
        return matches, rewriting

    def _can_read(self, bunch: Bunch) -> bool:
        return any(arc[0] not in GUARDS for each in bunch for arc in self._threads.arcs(each))

    def _owed_after(
        self, barred: Bunch, duties: _Duties, label: int, gap: Gap
    ) -> tuple[Bunch, _Duties] | None:
        moved = [self._moved(duty, label, gap) for duty in duties]
        return self._settled(self._moved(barred, label, gap), moved)

    def _settled(self, barred: Bunch, duties: list[Bunch]) -> tuple[Bunch, _Duties] | None:
        """Without the duties that are met; None if the guesses have proved wrong."""
        finished = self._threads.finished
        if not finished.isdisjoint(barred):
            return None
        left = frozenset(duty - barred for duty in duties if finished.isdisjoint(duty))
        return None if NO_THREADS in left else (barred, left)

    def _if_skipped(self, here: _State) -> tuple[Bunch, _Duties] | None:
        mode, gap, behind, barred, duties, _, _ = here
        if mode != _INSERTED and not self._manner.optional:
            barred |= self._starts(behind, mode == _MATCHED, gap)[0]
        if not self._may_match_next(gap):
            barred -= self._longer(barred)
        return self._settled(barred, [*duties])

    def _final(self, here: _State) -> float | None:
        if here.mode <= _INSERTED and (owed := self._if_skipped(here)):
            after = self._owed(*owed, EDGE, NO_PLACE)
            return 0 if after and not after[1] else None
        return None

    def _arcs(self, here: _State) -> list[_Arc]:
        arcs = [*(self._between(here) if here.mode <= _INSERTED else self._within(here, 0))]
        # A far context multiplies the threads quickly, and so does a variable that is held long.
        self._work += len(here.barred) + len(here.duties) + len(arcs) * bool(self._held)
        if self._work + self._threads.followed // _ARCS_PER_STATE > self._most:
            if self._held:
                raise too_much_held(self._held, "the rule")
            ahead = "looking ahead for the right context"
            raise limits.exceeded("states", ahead if here.barred or here.duties else "the machine")
        return arcs

    def _between(self, here: _State) -> Iterator[_Arc]:
        mode, gap, behind, barred, duties, _, _ = here
        if skipped := self._if_skipped(here):
            for label, onward in product(self._labels, self._gaps):
                if owed := self._owed(*skipped, label, onward):
                    seen = self._behind(behind, label, onward)
                    state = _State(_FREE, onward, seen, *owed)
                    yield label, 0 if self._telling else label, 0, state
        if mode == _INSERTED:
            return
        matches, rewriting = self._starts(behind, mode == _MATCHED, gap)
        for start, thread in rewriting:
            state = _State(start, gap, behind, barred, duties, self._longer(matches), thread)
            if self._telling or thread in self._threads.finished:
                if after := self._entered(state):
                    mark = END + self._threads.all[thread].row.number if self._telling else 0
                    yield 0, mark, self._manner.weight, after
            else:
                yield from self._within(state, self._manner.weight)

    def _within(self, here: _State, weight: float) -> Iterator[_Arc]:
        for reads, writes, targets in self._threads.arcs(here.thread):
            if reads in GUARDS:
                ways = [here] if reads in passable(here.gap) else []
                reads = 0
            else:
                ways = self._after_reading(here, reads) if reads else [here]
            for (mode, gap, behind, barred, duties, rivals, _), target in product(ways, targets):
                is_over = target in self._threads.finished
                if not self._manner.iterative:
                    behind = self._behind(behind, reads, gap) if reads else behind
                elif writes:  # a result is one morph, so no place lies inside it
                    behind = self._behind(behind, writes, gap if is_over else NO_PLACE)
                elif is_over:
                    behind = self._passed(behind, gap)
                if after := self._entered(
                    _State(mode, gap, behind, barred, duties, rivals, target)
                ):
                    yield reads, 0 if self._telling else writes, weight, after

    def _after_reading(self, here: _State, label: int) -> list[_State]:
        """For a symbol of the target: one state for each gap that may follow it."""
        _, gap, behind, barred, duties, rivals, thread = here
        return [
            _State(
                _READING, to, behind, *owed, self._longer(self._moved(rivals, label, to)), thread
            )
            for to in (self._gaps if self._may_match_next(gap) else ())
            if (owed := self._owed(barred, duties, label, to))
        ]

    def _entered(self, here: _State) -> _State | None:
        """The state itself; or, if its match is over, the one after the match."""
        if here.thread not in self._threads.finished:
            return here
        mode, gap, behind, barred, duties, rivals, thread = here
        row, _, values = self._threads.all[thread][:3]
        rows = self._rows[row.number]
        context = self._passed(self._threads.at(rows.match, rows.ahead, values), gap)
        if mode == _UNREAD_AND_MUST or not (
            owed := self._settled(barred | rivals, [*duties, context])
        ):
            return None
        return _State(_MATCHED if mode == _READING else _INSERTED, gap, behind, *owed)
