"""Buffered machines as states and transitions: Wang's Definitions 10 to 17.

Two things go beyond them. A holding state keeps the buffer while other symbols are read, which
gives copies that are not adjacent, and more than one. A transition can store or match another
symbol than it reads. A marked machine is the product of the states with the four modes, and the way
back splits states by mode again, so both conversions are linear.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pynini import Fst

from morphkit.buffered.marked import MARKS, cleaned
from morphkit.core.graphs import breadth_first, by_key
from morphkit.core.symbols import label_of, symbol_of
from morphkit.fst import fsts
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, OPEN

NORMAL, BUFFERING, EMPTYING, KEEPING = "N", "B", "E", "K"
ENTERING = {BUFFERING: OPEN, EMPTYING: COPY_OPEN}
LEAVING = {BUFFERING: CLOSE, EMPTYING: COPY_CLOSE}

_ORDINARY = "P"
_COMPLETE_STEPS = {
    (NORMAL, _ORDINARY): NORMAL,
    (NORMAL, BUFFERING): BUFFERING,
    (BUFFERING, _ORDINARY): BUFFERING,
    (BUFFERING, EMPTYING): EMPTYING,
    (BUFFERING, KEEPING): KEEPING,
    (KEEPING, KEEPING): KEEPING,
    (KEEPING, EMPTYING): EMPTYING,
    (EMPTYING, EMPTYING): EMPTYING,
    (EMPTYING, KEEPING): KEEPING,
    (EMPTYING, _ORDINARY): NORMAL,
    (EMPTYING, BUFFERING): BUFFERING,
}
"""The automaton of complete paths, over the sorts of their states."""


class Transition(NamedTuple):
    """`symbol` is "" for ε. `buffered` is what the buffer sees, if that is not `symbol`."""

    source: Hashable
    symbol: str
    target: Hashable
    buffered: str | None = None
    weight: float = 0.0

    @property
    def stored(self) -> str:
        return self.symbol if self.buffered is None else self.buffered


class Passage(NamedTuple):
    """A step between configurations: along a transition, into another mode, or both."""

    transition: Transition | None
    state: Hashable
    mode: str


@dataclass(frozen=True)
class Definition:
    transitions: tuple[Transition, ...]
    initial: tuple[Hashable, ...]
    final: frozenset[Hashable]
    buffering: frozenset[Hashable]
    emptying: frozenset[Hashable]
    holding: frozenset[Hashable]

    @cached_property
    def _leaving(self) -> dict[Hashable, list[Transition]]:
        return by_key((transition.source, transition) for transition in self.transitions)

    def _sort(self, state: Hashable) -> str:
        if state in self.buffering:
            return BUFFERING
        return (
            EMPTYING if state in self.emptying else KEEPING if state in self.holding else _ORDINARY
        )

    def sets_of(self, state: Hashable) -> str:
        sets = self.initial, self.final, self.buffering, self.emptying, self.holding
        return "".join(name for name, each in zip("IFGHK", sets, strict=True) if state in each)

    def states(self) -> dict[Hashable, str]:
        used = (state for each in self.transitions for state in (each.source, each.target))
        return {state: self.sets_of(state) for state in dict.fromkeys([*self.initial, *used])}

    def moves(self, state: Hashable, mode: str) -> Iterator[Passage]:
        """Definition 12, but for its conditions on the input and the buffer."""
        here = self._sort(state)
        if (mode, here) in ((NORMAL, BUFFERING), (BUFFERING, EMPTYING)):
            yield Passage(None, state, here)
        elif mode == EMPTYING:
            yield Passage(None, state, NORMAL)
        for transition in self._leaving.get(state, ()):
            there = self._sort(transition.target)
            special = here == there == EMPTYING
            then = mode
            if mode == KEEPING:
                allowed, then = there in (KEEPING, EMPTYING), there
            elif there == KEEPING:
                allowed, then = mode == (EMPTYING if here == EMPTYING else BUFFERING), there
            elif mode == EMPTYING:
                allowed = special
            else:
                allowed = not special and (here if mode == NORMAL else there) != BUFFERING
            if allowed:
                yield Passage(transition, transition.target, then)

    def is_complete(self) -> bool:
        """Whether every path from an initial to a final state is complete."""

        def entered(phase: str, states: Iterable[Hashable]) -> list[tuple[Hashable, str]]:
            return [
                (state, _COMPLETE_STEPS.get((phase, self._sort(state)), "")) for state in states
            ]

        reached = breadth_first(
            entered(NORMAL, self.initial),
            lambda at: entered(at[1], (each.target for each in self._leaving.get(at[0], ()))),
        )
        return all(phase in (NORMAL, EMPTYING) for state, phase in reached if state in self.final)

    def marked(self) -> Fst:
        """The marked machine, whose states are those of this one in each mode."""
        Here = tuple[Hashable, str, tuple[int, ...]]  # with the labels to read before it

        def arcs(here: Here) -> fsts.Arcs[Here]:
            state, mode, due = here
            if not mode:
                starts = (each for each in self.initial if each not in self.holding)
                yield from ((0, 0, 0, (start, NORMAL, ())) for start in starts)
            elif due:
                yield due[0], due[0], 0, (state, mode, due[1:])
            else:
                for transition, target, then in self.moves(state, mode):
                    reads = _label(transition.symbol) if transition else 0
                    weight = transition.weight if transition else 0
                    if then != mode:
                        labels = LEAVING.get(mode, 0), reads, ENTERING.get(then, 0)
                        yield 0, 0, weight, (target, then, labels)
                    elif transition:
                        stored = _label(transition.stored) if mode in ENTERING else reads
                        yield reads, stored, weight, (target, mode, ())

        def final(here: Here) -> float | None:
            return 0 if here[1:] == (NORMAL, ()) and here[0] in self.final else None

        start: Here = (None, "", ())
        return cleaned(fsts.explore(start, arcs, final))


def _label(symbol: str) -> int:
    return label_of(symbol) if symbol else 0


_END, _OPENING, _FIRST_GAP = "end", "opening", "first gap"
_Phased = tuple[int, str]


def complete_definition(marked: Fst) -> Definition:
    """The complete-path machine of a marked one: each state in each mode that it is in."""
    graph = fsts.graph_of(marked)
    phases: dict[int, str] = {}
    # The phase of a state rides on a loop, so that it survives trimming.
    loops = {name: max(MARKS) + 1 + n for n, name in enumerate([_OPENING, EMPTYING, KEEPING])}
    loops[_FIRST_GAP] = loops[KEEPING]

    def arcs(here: _Phased) -> fsts.Arcs[_Phased]:
        state, phase = here
        if phase in loops:
            yield loops[phase], 0, 0, here
        if phase == _OPENING:
            yield 0, 0, 0, (state, BUFFERING)
        elif phase != _END:
            if phase == NORMAL and graph.finals.get(state):
                yield 0, 0, graph.finals[state], (0, _END)
            for arc in graph.arcs[state]:
                yield from _phased_arcs(graph, phase, arc)

    def final(here: _Phased) -> float | None:
        return 0 if here[1] == _END or (here[1], graph.finals.get(here[0])) == (NORMAL, 0) else None

    split = fsts.graph_of(
        fsts.explore((graph.start, NORMAL), arcs, final) if graph.start >= 0 else marked
    )
    by_loop = {label: name for name, label in loops.items() if name != _FIRST_GAP}
    transitions = []
    for state, leaving in enumerate(split.arcs):
        for reads, stored, weight, target in leaving:
            if reads in by_loop:
                phases[state] = by_loop[reads]
            else:
                buffered = None if stored == reads else symbol_of(stored)
                transitions.append(
                    Transition(f"q{state}", symbol_of(reads), f"q{target}", buffered, weight)
                )
    return Definition(
        tuple(transitions),
        (f"q{max(split.start, 0)}",),
        frozenset(f"q{state}" for state in split.finals),
        *(
            frozenset(f"q{state}" for state, phase in phases.items() if phase == wanted)
            for wanted in (_OPENING, EMPTYING, KEEPING)
        ),
    )


def _phased_arcs(graph: fsts.Graph, phase: str, arc: fsts.Arc) -> fsts.Arcs[_Phased]:
    reads, stored, weight, target = arc
    if reads not in MARKS:
        yield reads, stored, weight, (target, KEEPING if phase == _FIRST_GAP else phase)
    elif (phase, reads) == (NORMAL, OPEN):
        yield 0, 0, weight, (target, _OPENING)
    elif (phase, reads) == (KEEPING, COPY_OPEN):
        yield 0, 0, weight, (target, EMPTYING)
    elif reads == COPY_CLOSE:
        yield from ((0, 0, weight, (target, then)) for then in (NORMAL, KEEPING))
    elif reads == CLOSE:
        # An adjacent copy needs no holding state, so a machine of the class stays in it.
        yield 0, 0, weight, (target, _FIRST_GAP)
        for opening in graph.arcs[target]:
            if opening.reads == COPY_OPEN:
                yield 0, 0, weight + opening.weight, (opening.target, EMPTYING)
