"""From a cascade whose copies are deferred (see `process.actions`) to a marked machine.

Recording a buffer becomes a base, and matching it a copy. The machine is walked once with the span
that it is in, so the result is a small multiple of its size.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pynini import Fst

from morphkit.buffered.marked import cleaned
from morphkit.fst import fsts
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, OPEN, is_mark
from morphkit.lookup import tables
from morphkit.process.actions import Deferring, NotDeferrableError

_CLOSING = {tables.RECORD: CLOSE, tables.MATCH: COPY_CLOSE}
_OPENING = {tables.RECORD: OPEN, tables.MATCH: COPY_OPEN}
_STARTS = {tables.START_RECORDING: tables.RECORD, tables.START_MATCHING: tables.MATCH}
_OUTSIDE = _ENDED = -1


class OverlapError(Exception):
    """Two copies are under way at once, and there is one buffer."""


class _Place(NamedTuple):
    state: int
    buffer: int = -1
    """The buffer that was last recorded."""
    span: int = _OUTSIDE
    """RECORD or MATCH, inside a span."""
    started: frozenset[tuple[int, int]] = frozenset()
    """The spans (action, buffer) that have begun, but have no symbol yet."""
    due: tuple[tuple[int, int], ...] = ()
    """The pairs of labels that come before `state`."""


def marked_machine(machine: Fst, deferring: Deferring) -> Fst:
    """For a transducer that reads only actions, and writes words.

    A span is drawn tightly, from its first buffered symbol to its last, so that an affix next to
    it stays outside. Where it ends is a guess, which its next action confirms or refutes.
    """
    graph = fsts.graph_of(machine)
    if graph.start < 0:
        return machine

    def arcs(here: _Place) -> fsts.Arcs[_Place]:
        if here.due and not _waits(here):
            yield *here.due[0], 0, _Place(*here[:4], here.due[1:])
            return
        if here.state == _ENDED:
            return
        if here.state in graph.finals and here.span == _OUTSIDE:
            yield 0, 0, graph.finals[here.state], _Place(_ENDED, due=here.due)
        for actions, symbol, weight, target in graph.arcs[here.state]:
            for there in _after(_Place(target, *here[1:]), deferring, actions, symbol):
                yield 0, 0, weight, there

    def final(here: _Place) -> float | None:
        return 0 if here == _Place(_ENDED) else None

    return cleaned(fsts.explore(_Place(graph.start), arcs, final))


def _waits(here: _Place) -> bool:
    """Whether all that is due is a buffered symbol which the word has not shown, and its mark."""
    (reads, stored), *later = here.due
    return bool(stored and not reads) and here.state != _ENDED and all(is_mark(r) for r, _ in later)


def _after(here: _Place, deferring: Deferring, label: int, symbol: int) -> Iterator[_Place]:
    actions = deferring.meaning(label)[1]
    begun = {(_STARTS[what], buffer) for what, buffer, _ in actions if what in _STARTS}
    started = here.started | begun
    if any(a == tables.END_MATCHING and (tables.MATCH, b) in started for a, b, _ in actions):
        raise NotDeferrableError("a copy of nothing")
    buffered = [action for action in actions if action[0] in _OPENING]
    if not buffered and here.due:
        # A rule writes its result after it has read its target; the two belong on one arc.
        due = tuple((reads or symbol, stored) for reads, stored in here.due)
        yield _Place(*here[:3], started, due)
        return
    if not buffered:
        stored = symbol if here.span == _OUTSIDE else 0
        yield _Place(*here[:3], started, ((symbol, stored),))
        return
    (what, buffer, stored), *others = buffered
    is_first = (what, buffer) in started
    if others or (buffer != here.buffer and not (is_first and what == tables.RECORD)):
        raise OverlapError
    if is_first == (here.span == _OUTSIDE):
        opening = [(_OPENING[what], _OPENING[what])] * is_first
        due, started = (*here.due, *opening, (symbol, stored)), started - {(what, buffer)}
        yield _Place(here.state, buffer, what, started, due)
        yield _Place(
            here.state, buffer, _OUTSIDE, started, (*due, (_CLOSING[what], _CLOSING[what]))
        )
