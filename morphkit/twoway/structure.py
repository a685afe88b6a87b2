"""What a process is made of, as far as that bears on its two-way machine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pynini import Fst

from morphkit.process.combinators import Chain, Choice, Derived
from morphkit.process.copy.copying import Copy, Move
from morphkit.process.copy.edits import DeleteTwin, Swap
from morphkit.process.first import First
from morphkit.process.joining import as_written
from morphkit.process.step import NotOneWayError, Process
from morphkit.twoway.machine import TwoWay


def fst_of(process: Process) -> Fst | None:
    try:
        return process._machine
    except NotOneWayError:
        return None


def members(process: Process) -> Sequence[Process]:
    if isinstance(process, Chain | Choice):
        return process._members
    if isinstance(process, First):
        return process.options
    if isinstance(process, Derived) and as_written(process) is not process:
        return [process._body]  # with the steps that respell its symbols
    return []


def turns_back(process: Process) -> bool:
    """Whether it is, or holds, a step that has a machine of its own."""
    if isinstance(process, Copy):
        return not process._brackets
    return isinstance(process, TwoWay | Move | Swap) or any(map(turns_back, members(process)))


def steps_of(process: Process) -> Iterator[Process]:
    if isinstance(process, Chain) or as_written(process) is not process:
        for member in members(process):
            yield from steps_of(member)
    else:
        yield process


def choices_in(process: Process) -> Iterator[Fst | None]:
    """The FSTs in which it may have weights or several outputs; None for a part without one."""
    if isinstance(process, Move):
        process = process.copy
    if isinstance(process, Copy):
        yield from choices_in(process.change) if process.change else ()
    elif members(process) and not isinstance(process, Choice):
        for member in members(process):
            yield from choices_in(member)
    elif not isinstance(process, TwoWay | Swap | DeleteTwin):
        yield fst_of(process)
