"""Short ways to write the small FSTs that mind hidden symbols."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from pynini import Fst

from morphkit.fst import fsts

State = TypeVar("State", bound=Hashable)
Transition = tuple[int, Sequence[int], State]
"""What is read, all that is written for it, and the next state."""
_Pending = tuple[State, tuple[tuple[int, int], ...]]
"""A state, and the arcs that are still due before it."""


def passing(labels: Iterable[int], state: State) -> list[Transition[State]]:
    return [(label, [label], state) for label in labels]


def transducer(
    start: State,
    moves: Callable[[State], Iterable[Transition[State]]],
    is_final: Callable[[State], bool],
) -> Fst:
    """A label that is both read and written stays on one arc, since origins follow the arcs."""

    def arcs(here: _Pending[State]) -> fsts.Arcs[_Pending[State]]:
        state, due = here
        if due:
            yield *due[0], 0, (state, due[1:])
            return
        for reads, written, target in moves(state):
            pairs = [(0, label) for label in written or [0]]
            place = written.index(reads) if reads in written else 0
            pairs[place] = reads, pairs[place][1]
            yield *pairs[0], 0, (target, tuple(pairs[1:]))

    first: _Pending[State] = start, ()
    return fsts.explore(first, arcs, lambda s: 0 if not s[1] and is_final(s[0]) else None)


def each_of(kept: Iterable[int], dropped: Iterable[int] = ()) -> Fst:
    """Reads any string of these labels, and writes those that are kept."""
    machine = fsts.any_string(kept)
    for label in dropped:
        fsts.add_arc(machine, 0, label, 0, 0, 0)
    return machine


def spread(machine: Fst, members: Mapping[int, Sequence[int]]) -> Fst:
    """Each arc that reads one of these labels gives way to an arc for each of its members."""
    graph = fsts.graph_of(machine)

    def arcs(state: int) -> fsts.Arcs[int]:
        for reads, writes, weight, target in graph.arcs[state]:
            for member in members.get(reads, [reads]):
                yield member, member if writes == reads else writes, weight, target

    return machine if graph.start < 0 else fsts.explore(graph.start, arcs, graph.finals.get)


def relabelled(machine: Fst, reads: Mapping[int, int], writes: Mapping[int, int]) -> Fst:
    if not reads and not writes:
        return machine
    return machine.copy().relabel_pairs([*reads.items()] or None, [*writes.items()] or None)
