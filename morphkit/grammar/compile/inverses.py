"""Steps as the inverses that `lookup.undoer` runs on the outputs of a step, to find its inputs.

Its lattices have no weights. A step that costs every form the same has that weight noted beside it.
What is found through any other step, or through an approximation, is confirmed by running it.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import NamedTuple

import pynini
from pynini import Fst

from morphkit.fst import fsts, lattices
from morphkit.grammar.compile.arrays import columns_of
from morphkit.grammar.compile.programs import Programs, approximation, fused, own_fst, stand_in
from morphkit.lookup import search_records, tables
from morphkit.lookup.search_tables import row
from morphkit.process.affixation import Affix, Affixation
from morphkit.process.combinators import Chain
from morphkit.process.copy.replay import Replay
from morphkit.process.step import Step
from morphkit.process.walk import Walk

_UNITED_STATES = 2_000
"""Up to this size, alternatives are undone as one machine, which leaves one lattice."""


class Inverse(NamedTuple):
    number: int = 0
    weight: float = 0.0
    is_sure: bool = True


_NOTHING = Inverse()


class Inverses(Walk[Inverse]):
    """Each method gives the inverse of its step alone, whatever it is handed. No step may be opaque
    to `programs`, whose numbers for symbols these share."""

    def __init__(self, programs: Programs, affixation: Affixation) -> None:
        self._programs, self._affixation = programs, affixation
        self.steps, self.numbers = array("i"), array("i")
        self.states, self.transitions = array("i"), array("i")
        self._step_count = self._state_count = self._transition_count = 0
        self._known: dict[int, tuple[Step, Inverse]] = {}
        self._add(tables.UNDO_EACH, [])

    def of(self, step: Step) -> Inverse:
        step = step.as_written if isinstance(step.as_written, Chain) else step
        if id(step) not in self._known:
            self._known[id(step)] = step, self._affixes(step) or self.through(step, _NOTHING)
        return self._known[id(step)][1]

    def in_a_row(self, steps: Iterable[Step]) -> Inverse:
        return self._each([*map(self.of, steps)][::-1])

    def keeping(self, forms: Fst) -> Inverse:
        """A step that lets only these forms pass, and leaves no path that leads nowhere."""
        return Inverse(self._machine(forms, may_share=False))

    def _add(self, kind: int, numbers: Iterable[int], value: int = 0) -> int:
        first = len(self.numbers)
        self.numbers.extend(numbers)
        fields = row(
            search_records.Inverse, kind=kind, value=value, first=first, end=len(self.numbers)
        )
        self.steps.extend(fields)
        self._step_count += 1
        return self._step_count - 1

    def _each(self, members: list[Inverse]) -> Inverse:
        numbers = [member.number for member in members if member.number]
        return Inverse(
            self._add(tables.UNDO_EACH, numbers) if len(numbers) > 1 else sum(numbers),
            sum(member.weight for member in members),
            all(member.is_sure for member in members),
        )

    def _any(self, members: list[Inverse]) -> Inverse:
        if len(members) == 1:
            return members[0]
        weights = {member.weight for member in members}
        return Inverse(
            self._add(tables.UNDO_ANY, (member.number for member in members)),
            min(weights, default=0.0),
            len(weights) == 1 and all(member.is_sure for member in members),
        )

    def _affixes(self, step: Step) -> Inverse | None:
        """For a step that only adds fixed strings."""
        affixes = self._affixation.of(step)
        if affixes is None or any(affix.guarded for affix in affixes):
            return None
        sides = (side for affix in affixes for side in (affix.before, affix.after) if side)
        if not all(fsts.is_finite(side) and lattices.count_paths(side) < 10 for side in sides):
            return None
        return self._any([*map(self._affix, affixes)])

    def _affix(self, affix: Affix) -> Inverse:
        def side(kind: int, strings: Fst) -> Inverse:
            return self._any(
                [
                    Inverse(self._add(kind, map(self._programs.number, labels)) if labels else 0, w)
                    for labels, w in lattices.all_strings(strings)
                ]
            )

        before = _NOTHING if affix.before is None else side(tables.UNDO_PREFIX, affix.before)
        return self._each([before, side(tables.UNDO_SUFFIX, affix.after)])

    def _machine(self, transducer: Fst, may_share: bool = True) -> int:
        inverse = fsts.optimized(pynini.invert(fsts.unweighted(transducer)))
        if inverse.start() < 0:
            return self._add(tables.UNDO_ANY, [])
        numbers = [(label, self._programs.number(label)) for label in fsts.labels_of(inverse)]
        if numbers:
            inverse.relabel_pairs(ipairs=numbers, opairs=numbers)
        columns, first, offset = (
            columns_of(inverse.arcsort("ilabel")),
            self._state_count,
            self._transition_count,
        )
        arcs = [*zip(columns.reads, columns.writes, columns.targets, strict=True)]
        plain = range(tables.FIRST_SYMBOL, self._programs.plain_end)
        for state in inverse.states():
            span = columns.arcs_of(state)
            is_final = inverse.final(state) != pynini.Weight.zero("tropical")
            own = [arc for arc in arcs[span.start : span.stop] if not arc[0] or arc[0] in plain]
            keeps_rest = may_share and is_final and own == [(n, n, state) for n in plain]
            self.states.extend(
                row(
                    search_records.State,
                    first=offset + span.start,
                    end=offset + span.stop,
                    is_final=is_final,
                    keeps_rest=keeps_rest,
                )
            )
        for reads, writes, target in arcs:
            self.transitions.extend(
                row(search_records.Transition, reads=reads, writes=writes, target=first + target)
            )
        self._state_count += inverse.num_states()
        self._transition_count += len(arcs)
        return self._add(tables.UNDO_MACHINE, [], first + inverse.start())

    def sequence(self, step: Chain, forms: Inverse) -> Inverse:
        return self.in_a_row(fused(step))

    def choice(self, step: Step, forms: Inverse) -> Inverse:
        if step.exact and own_fst(step, _UNITED_STATES) is not None:
            return self.transducer(step, forms)
        return self._any([*map(self.of, step.children)])

    def trial(self, step: Step, forms: Inverse) -> Inverse:
        return self._any([*map(self.of, step.children)])._replace(is_sure=False)

    def transducer(self, step: Step, forms: Inverse) -> Inverse:
        weight = _only_weight(step.fst)
        return Inverse(self._machine(step.fst), weight or 0.0, weight is not None)

    def replay(self, step: Replay, forms: Inverse) -> Inverse:
        skipped = map(self._programs.number, sorted(step.skipped))
        one_copy = Inverse(self._add(tables.UNDO_COPY, skipped, step.holes_first))
        return self._each([one_copy] * step.times)

    def opaque(self, step: Step, forms: Inverse) -> Inverse:
        if machines := stand_in(step):
            return self.of(machines)
        machine = approximation(step)
        assert machine is not None
        return Inverse(self._machine(machine), is_sure=False)


def _only_weight(machine: Fst) -> float | None:
    """The weight that every path has; None if they may differ."""
    if not fsts.has(machine, pynini.WEIGHTED):
        return 0.0
    if machine.start() < 0 or min(columns_of(machine).weights, default=0) < 0:
        return None
    pushed = pynini.push(machine, delta=1e-6, push_weights=True, remove_total_weight=True)
    if fsts.has(pushed, pynini.WEIGHTED):
        return None
    return float(pynini.shortestdistance(machine, reverse=True)[machine.start()])
