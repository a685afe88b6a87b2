"""From a cascade whose copies are deferred (see `oneway.deferred`) to a marked machine."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pynini import Fst

from morphkit.buffered.marked import cleaned
from morphkit.lookup import tables
from morphkit.oneway import fsts
from morphkit.oneway.deferred import Deferring, NotDeferrableError
from morphkit.oneway.marks import CLOSE, COPY_CLOSE, COPY_OPEN, OPEN

_CLOSING = {tables.RECORD: CLOSE, tables.MATCH: COPY_CLOSE}
_OPENING = {tables.RECORD: OPEN, tables.MATCH: COPY_OPEN}
_STARTS = {tables.START_RECORDING: tables.RECORD, tables.START_MATCHING: tables.MATCH}
_OUTSIDE = -1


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

    def arcs(here: _Place) -> Iterator[tuple[int, int, float, _Place]]:
        if here.due:
            yield *here.due[0], 0, here._replace(due=here.due[1:])
            return
        for actions, symbol, weight, target in graph.arcs[here.state]:
            for there in _after(here._replace(state=target), deferring, actions, symbol):
                yield 0, 0, weight, there

    def final(here: _Place) -> float | None:
        return None if here.due or here.span != _OUTSIDE else graph.finals.get(here.state)

    return cleaned(fsts.explore(_Place(graph.start), arcs, final))


def _after(here: _Place, deferring: Deferring, label: int, symbol: int) -> Iterator[_Place]:
    actions = deferring.meaning(label)[1]
    begun = {(_STARTS[what], buffer) for what, buffer, _ in actions if what in _STARTS}
    started = here.started | begun
    if any(a == tables.END_MATCHING and (tables.MATCH, b) in started for a, b, _ in actions):
        raise NotDeferrableError("a copy of nothing")
    buffered = [action for action in actions if action[0] in _OPENING]
    if not buffered:
        stored = symbol if here.span == _OUTSIDE else 0
        yield here._replace(started=started, due=((symbol, stored),))
        return
    (what, buffer, stored), *others = buffered
    is_first = (what, buffer) in started
    if others or (buffer != here.buffer and not (is_first and what == tables.RECORD)):
        raise OverlapError
    if is_first == (here.span == _OUTSIDE):
        opening = [(_OPENING[what], _OPENING[what])] * is_first
        started -= {(what, buffer)}
        inside = _Place(here.state, buffer, what, started, (*opening, (symbol, stored)))
        yield inside
        yield inside._replace(span=_OUTSIDE, due=(*inside.due, (_CLOSING[what], _CLOSING[what])))
