"""Folding a marked machine: each base and its copies are read in step, so every path counts.

On entering a base, guess the states in which its copies start, and check the guess when they are
reached. Each copy then leaves a HOLE. This takes the buffer out of emptiness, listing and weights.
It is what `Replay` does backward, for any number of copies and for copies that differ. With c
copies, a state inside a base is a state, c guesses and c twins: states^(2c+1) at worst. A machine
made from an expression has one guess and one twin for each copy, and stays linear.
"""

from __future__ import annotations

import math
from functools import cache, cached_property
from itertools import product

import pynini
from pynini import Fst

from morphkit.buffered.marked import cleaned
from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.core.graphs import Numbering, by_key
from morphkit.fst import fsts
from morphkit.fst.fsts import Arc
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, HOLE, OPEN, is_mark

_States = tuple[int, ...]
_State = tuple[bool, int, _States, _States]  # in a base, state, starts of the copies, twins


class Folded:
    """Its arcs read the word without the copies. Their output labels are indices of `echoes`."""

    def __init__(self, marked: Fst) -> None:
        folder = _Folder(fsts.graph_of(marked))
        self.fst = folder.fold()
        self.echoes = folder.codes.order
        """What each copy reads while the base takes an arc; empty outside a base."""

    @cached_property
    def graph(self) -> fsts.Graph:
        return fsts.graph_of(self.fst)

    @cached_property
    def template(self) -> Fst:
        """The acceptor of the words with a HOLE for each copy."""
        return cleaned(fsts.inputs(self.fst))

    @cached_property
    def _labels(self) -> set[tuple[int, tuple[int, ...]]]:
        return {(arc.reads, self.echoes[arc.writes]) for arcs in self.graph.arcs for arc in arcs}

    @cached_property
    def identical(self) -> bool:
        """Whether every copy reads just what its base does."""
        return all(reads == OPEN or set(echo) <= {reads} for reads, echo in self._labels)

    @cached_property
    def counts(self) -> set[int]:
        """The numbers of copies that a base can have."""
        return {len(echo) for reads, echo in self._labels if reads == OPEN}

    @cached_property
    def adjacent(self) -> bool:
        """Whether nothing stands before a copy but its base or another copy."""
        rows = self.graph.arcs
        before_hole = {s for s, arcs in enumerate(rows) if any(a.reads == HOLE for a in arcs)}
        return all(is_mark(a.reads) for arcs in rows for a in arcs if a.target in before_hole)

    def reads(self, label: int) -> bool:
        return any(label == reads or label in echo for reads, echo in self._labels)


class _Folder:
    def __init__(self, graph: fsts.Graph) -> None:
        self._graph = graph
        self.codes: Numbering[tuple[int, ...]] = Numbering(())
        self._by_stored = cache(self._index)
        self._next_copies = cache(self._search_copies)
        self._guesses = cache(self._all_guesses)

    def fold(self) -> Fst:
        if self._graph.start < 0:
            return Fst()
        start: _State = (False, self._graph.start, (), ())
        finals = self._graph.finals
        return fsts.explore(start, self._arcs, lambda at: None if at[2] else finals.get(at[1]))

    def _index(self, state: int) -> dict[int, list[Arc]]:
        return by_key((arc.writes, arc) for arc in self._graph.arcs[state])

    def _search_copies(self, start: int) -> tuple[list[int], bool]:
        """From within a span: where the next copy can start, and whether the group can end."""
        starts: dict[int, None] = {}
        seen, pending, ends = {start}, [start], False
        while pending:
            state = pending.pop()
            ends = ends or state in self._graph.finals
            for _, stored, _, target in self._graph.arcs[state]:
                if stored == OPEN:
                    ends = True
                elif stored == COPY_OPEN:
                    starts[target] = None
                elif target not in seen:
                    seen.add(target)
                    pending.append(target)
        return list(starts), ends

    def _all_guesses(self, base: int) -> list[_States]:
        guesses = []
        pending: list[_States] = [(start,) for start in self._next_copies(base)[0]]
        while pending:
            guess = pending.pop()
            starts, ends = self._next_copies(guess[-1])
            if not set(starts).isdisjoint(guess):
                raise MorphkitError(
                    "the machine can match one buffer again and again without end",
                    fix="Give each further copy its own holding and emptying states.",
                )
            guesses += [guess] * ends
            pending += ((*guess, start) for start in starts)
            limits.check("states", len(guesses) + len(pending), "the machine")
        return guesses

    def _arcs(self, here: _State) -> fsts.Arcs[_State]:
        in_base, state, starts, twins = here
        if in_base:
            yield from self._in_step(state, starts, twins)
            return
        for label, _, weight, target in self._graph.arcs[state]:
            if label == OPEN:
                for guess in () if starts else self._guesses(target):
                    yield OPEN, self.codes[(0,) * len(guess)], weight, (True, target, guess, guess)
            elif label != COPY_OPEN:
                yield label, 0, weight, (False, target, starts, twins)
            elif starts[:1] == (target,):
                yield HOLE, 0, weight, (False, twins[0], starts[1:], twins[1:])

    def _in_step(self, state: int, starts: _States, twins: _States) -> fsts.Arcs[_State]:
        silent = (0,) * len(twins)
        indices = [self._by_stored(twin) for twin in twins]
        for reads, stored, weight, target in self._graph.arcs[state]:
            if not stored:
                yield reads, self.codes[silent], weight, (True, target, starts, twins)
                continue
            closing = stored == CLOSE
            options = [index.get(COPY_CLOSE if closing else stored, ()) for index in indices]
            if len(options) > 1:
                limits.check("states", math.prod(map(len, options)), "the machine")
            for taken in product(*options):
                echo, _, weights, targets = zip(*taken, strict=True)
                code = 0 if closing else self.codes[echo]
                yield reads, code, weight + sum(weights), (not closing, target, starts, targets)
        for number, index in enumerate(indices):
            for reads, _, weight, target in index.get(0, ()):
                code = self.codes[*silent[:number], reads, *silent[number + 1 :]]
                moved = (*twins[:number], target, *twins[number + 1 :])
                yield 0, code, weight, (True, state, starts, moved)


def unfolded(template: Fst) -> Fst:
    """The marked machine of a template: any string may try to be a copy."""
    labels = fsts.labels_of(template)
    symbols = fsts.any_string(sorted(label for label in labels if not is_mark(label)))
    copy = fsts.concat(fsts.linear([COPY_OPEN]), symbols, fsts.linear([COPY_CLOSE]))
    filling = fsts.union([fsts.one_of(labels - {HOLE}), fsts.cross(fsts.linear([HOLE]), copy)])
    return cleaned(fsts.image(template, fsts.optimized(fsts.star(filling))))


def simplified(marked: Fst) -> Fst:
    """An acceptor, if base and copies differ from the buffer in just the same way."""
    if fsts.has(marked, pynini.ACCEPTOR):
        return marked
    folded = Folded(marked)
    return unfolded(folded.template) if folded.identical else marked
