"""A whole cascade as one transducer, with the test of each copy deferred to lookup time.

A copy is compiled as "any string here", and the arcs of the original and of the copy get actions
that record the one and match the other. An action rides on the input label of its arc, where
later compositions leave it alone.

So copying, which no FST can do, costs the machine one loop over the alphabet for each hole, and the
lookup one comparison for each symbol. The actions are the modes of Wang's buffered machines (2021).
"""

from __future__ import annotations

from collections.abc import Iterator

from pynini import Fst

from morphkit.core import limits
from morphkit.core.graphs import Numbering
from morphkit.core.symbols import FIRST_LONG
from morphkit.fst import fsts
from morphkit.fst.columns import columns_of
from morphkit.fst.marks import CLOSE, COPY_CLOSE, COPY_OPEN, HOLE, OPEN
from morphkit.lookup import tables
from morphkit.process.combinators import Chain
from morphkit.process.copy.replay import Replay
from morphkit.process.step import Step
from morphkit.process.walk import Walk

Action = tuple[int, int, int]
"""As in `lookup.tables`."""

_IDLE, _HOLDING, _RECORDING, _MATCHING = range(4)


class NotDeferrableError(Exception):
    """A step is neither an FST nor a replay."""


Way = tuple[Fst, int]
"""A transducer so far, and the number of buffers that it uses."""


class Deferring(Walk[Way]):
    """A transducer from characters that grows step by step, and the actions on its labels."""

    def __init__(self) -> None:
        self._labels: dict[tuple[int, tuple[Action, ...]], int] = {}
        self._meanings: list[tuple[int, tuple[Action, ...]]] = []

    def meaning(self, label: int) -> tuple[int, tuple[Action, ...]]:
        """The character that an input label reads, or 0, and its actions."""
        return self._meanings[label - FIRST_LONG] if label >= FIRST_LONG else (label, ())

    def acting(self, label: int, action: Action) -> int:
        character, actions = self.meaning(label)
        meaning = character, (*actions, action)
        if meaning not in self._labels:
            self._labels[meaning] = FIRST_LONG + len(self._meanings)
            self._meanings.append(meaning)
        return self._labels[meaning]

    def tidied(self, machine: Fst) -> Fst:
        return fsts.optimized(machine)

    def sequence(self, step: Chain, forms: Way) -> Way:
        return self.in_order(step.stages, forms)

    def transducer(self, step: Step, forms: Way) -> Way:
        return self.tidied(fsts.compose(forms[0], step.fst)), forms[1]

    def replay(self, step: Replay, forms: Way) -> Way:
        return self._replayed(step, *forms), forms[1] + 1

    def opaque(self, step: Step, forms: Way) -> Way:
        raise NotDeferrableError(step.name)

    def merged(self, ways: list[Way]) -> Way:
        """Alternatives may share buffers, since a path takes only one of them."""
        most = max((used for _, used in ways), default=0)
        return self.tidied(fsts.union(machine for machine, _ in ways)), most

    def _replayed(self, replay: Replay, machine: Fst, buffer: int) -> Fst:
        if machine.start() < 0:
            return machine
        columns = columns_of(machine)
        State = tuple[int, int, bool]  # state, mode, within a hole
        copied = [label for label in replay.alphabet.labels if label not in replay.skipped]

        def entering(mode: int, is_hole: bool) -> tuple[int, Action]:
            first = mode == _IDLE if replay.holes_first else not is_hole
            what = tables.START_RECORDING if first else tables.START_MATCHING
            return _RECORDING if first else _MATCHING, (what, buffer, 0)

        def within(mode: int, reads: int, symbol: int) -> int:
            what = tables.RECORD if mode == _RECORDING else tables.MATCH
            return self.acting(reads, (what, buffer, symbol))

        def leaving(mode: int, reads: int) -> int:
            if mode == _RECORDING:
                return reads
            return self.acting(reads, (tables.END_MATCHING, buffer, 0))

        def arcs(here: State) -> Iterator[tuple[int, int, float, State]]:
            state, mode, in_hole = here
            if in_hole:
                yield from ((within(mode, 0, s), s, 0, here) for s in copied)
                then = _HOLDING if replay.holes_first else _IDLE
                yield leaving(mode, 0), COPY_CLOSE, 0, (state, then, False)
                return
            for reads, writes, weight, target in columns.leaving(state):
                if writes in (OPEN, HOLE):
                    then, action = entering(mode, writes == HOLE)
                    mark = COPY_OPEN if writes == HOLE else OPEN
                    yield self.acting(reads, action), mark, weight, (target, then, writes == HOLE)
                elif writes == CLOSE:
                    yield leaving(mode, reads), writes, weight, (target, _IDLE, False)
                elif writes and mode >= _RECORDING and writes not in replay.skipped:
                    yield within(mode, reads, writes), writes, weight, (target, mode, False)
                else:
                    yield reads, writes, weight, (target, mode, False)

        # Outside copies and originals, which is most of it, the machine stays as it is.
        result, inside = machine.copy(), Numbering[State]()
        opening = (arc for arc, label in enumerate(columns.writes) if label in (OPEN, HOLE))

        def add_arcs(source: int, here: State) -> None:
            for reads, writes, weight, target in arcs(here):
                is_outside = target[1] == _IDLE
                number = target[0] if is_outside else machine.num_states() + inside[target]
                fsts.add_arc(result, source, reads, writes, weight, number)

        for state in sorted(set(map(columns.source_of, opening))):
            result.delete_arcs(state)
            add_arcs(state, (state, _IDLE, False))
        for here in inside.order:
            add_arcs(result.add_state(), here)
            limits.check("states", result.num_states(), "the machine")
        limits.spend(result.num_states())
        return result.connect()
