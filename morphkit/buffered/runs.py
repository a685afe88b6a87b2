"""The run of a machine on a word, as Wang's Figures 2.4 to 2.8 tabulate it.

Configurations (Definition 12) are searched breadth first. For an accepted word the parse says where
the mode changes, which leaves about states × symbols of them; for any other the search stops after
50,000.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from morphkit.buffered.chart import CopyParse
from morphkit.buffered.definition import (
    BUFFERING,
    EMPTYING,
    ENTERING,
    LEAVING,
    NORMAL,
    Definition,
    Passage,
    Transition,
)
from morphkit.buffered.marked import OTHER
from morphkit.buffered.reading import Segmentations
from morphkit.core import limits
from morphkit.core.columns import aligned
from morphkit.core.display import Displayable
from morphkit.core.graphs import Trail, unwound
from morphkit.core.symbols import nfc, symbol_of
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, OPEN

_EFFORT = 50_000
"""The configurations that are tried in search of the failed run that comes closest."""
_AFTER = "\0"
"""Ends each symbol in a buffer."""


class BufferStep(NamedTuple):
    """A configuration (rest, state, buffer, mode), and the transition that led to it."""

    transition: Transition | None
    rest: str
    state: Hashable
    buffer: str
    mode: str
    sets: str
    """Those of I, F, G, H and K that hold the state."""


@dataclass(frozen=True)
class BufferedRun(Displayable):
    """An accepting run, or else one that leaves least to read and match. `str` is its table."""

    steps: tuple[BufferStep, ...]
    accepted: bool

    def __bool__(self) -> bool:
        return self.accepted

    def __str__(self) -> str:
        rows = [("", "Used arc", "State info", "Configuration")]
        for number, (transition, rest, state, buffer, mode, sets) in enumerate(self.steps, 1):
            info = f"{state} ∈ {', '.join(sets)}" if sets else ""
            configuration = f"({rest or 'ε'}, {state}, {buffer or 'ε'}, {mode})"
            rows.append((f"{number}.", shown_transition(transition), info, configuration))
        return aligned(rows) + ("Accepted" if self.accepted else "Clash")


Run, Step = BufferedRun, BufferStep  # their names in pickles of 1.0


def shown_transition(transition: Transition | None) -> str:
    if transition is None:
        return "N/A"
    source, symbol, target, buffered, _ = transition
    label = (symbol or "ε") + ("" if buffered is None else f":{buffered or 'ε'}")
    return f"({source}, {label}, {target})"


class _Configuration(NamedTuple):
    position: int
    state: Hashable
    mode: str
    buffer: str = ""
    matched: int = 0
    """How much of the buffer a copy has used up."""
    marks: int = 0
    """How many of the parse's marks are passed."""


def run_of(definition: Definition, reading: Segmentations, parse: CopyParse | None) -> BufferedRun:
    """Breadth first. The parse of an accepted word says where the mode changes."""
    limits.check("file_size", len(reading.units) ** 2, "the table of the run")
    guide = parse and [
        mark
        for base, *copies in parse.groups
        for span, marks in [(base, (OPEN, CLOSE)), *((c, (COPY_OPEN, COPY_CLOSE)) for c in copies)]
        for mark in zip(marks, span, strict=True)
    ]
    starts = (state for state in definition.initial if state not in definition.holding)
    queue = [_Configuration(0, state, NORMAL) for state in starts]
    trails: dict[_Configuration, Trail[tuple[_Configuration, Transition | None]]]
    trails = {start: ((start, None), None) for start in queue}
    last = None
    for here in queue:
        if last is None or _progress(here) >= _progress(last):
            last = here
        ended = here.position == len(reading.units) and here.mode == NORMAL
        if ended and here.state in definition.final:
            last = here
            break
        if not parse and len(queue) > _EFFORT:
            break
        limits.check("states", len(queue), "the search for the run")
        for move in definition.moves(here.state, here.mode):
            for transition, there in _followed(here, move, reading, guide):
                if there not in trails:
                    trails[there] = (there, transition), trails[here]
                    queue.append(there)
    steps = (_step(definition, reading, *each) for each in unwound(last and trails[last]))
    return BufferedRun(tuple(steps), parse is not None)


def _progress(here: _Configuration) -> tuple[int, int]:
    """A symbol in the buffer has yet to be matched, so reading it was no gain."""
    unmatched = len(here.buffer) - here.matched - here.buffer.count(_AFTER, here.matched)
    return here.position - unmatched, here.position


def _followed(
    here: _Configuration, move: Passage, reading: Segmentations, guide: list[tuple[int, int]] | None
) -> Iterator[tuple[Transition | None, _Configuration]]:
    """Definition 12's conditions on the input and the buffer."""
    position, _, mode, buffer, matched, marks = here
    transition, size = move.transition, 0
    if transition and transition.symbol:
        sizes = {symbol_of(label): size for label, size in reading.steps[position]}
        if not (size := sizes.get(transition.symbol, 0)):
            return
        if transition.symbol == OTHER:
            transition = transition._replace(symbol=nfc(reading.units[position : position + size]))
    if move.mode != mode:
        if mode == EMPTYING and matched < len(buffer):
            return
        changes = (LEAVING.get(mode), position), (ENTERING.get(move.mode), position + size)
        passed = [change for change in changes if change[0]]
        if guide is not None:
            if guide[marks : marks + len(passed)] != passed:
                return
            marks += len(passed)
        buffer, matched = "" if move.mode == NORMAL else buffer, 0
    elif transition and transition.stored:
        stored = transition.stored + _AFTER
        if mode == BUFFERING:
            buffer += stored
        elif mode == EMPTYING:
            if not buffer.startswith(stored, matched):
                return
            matched += len(stored)
    yield transition, _Configuration(position + size, move.state, move.mode, buffer, matched, marks)


def _step(
    definition: Definition,
    reading: Segmentations,
    here: _Configuration,
    transition: Transition | None,
) -> BufferStep:
    return BufferStep(
        transition,
        nfc(reading.units[here.position :]),
        here.state,
        nfc(here.buffer[here.matched :].replace(_AFTER, "")),
        here.mode,
        definition.sets_of(here.state),
    )
