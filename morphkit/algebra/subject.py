"""What is classified, in the forms that the tests need. Each is built when first asked for."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from functools import cached_property

import pynini
from pynini import Fst

from morphkit.algebra import refuting
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.semigroups.syntactic import NOWHERE, syntactic_semigroup
from morphkit.algebra.subsequential import sampling
from morphkit.algebra.subsequential.onward import Subsequential, minimal_onward
from morphkit.algebra.words import LEFT_TO_RIGHT, plainest_first
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError
from morphkit.core.symbols import label_of, nfc, symbol_of
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa
from morphkit.fst.realtime.squaring import two_outputs
from morphkit.fst.realtime.transducer import RealTime, real_time
from morphkit.process.copy.copying import Copy, Move
from morphkit.process.step import Step
from morphkit.twoway.conversion import two_way_of
from morphkit.twoway.crossings import Crossings
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.one_way import OneWayForm, OneWayVerdict, within_states

_MANY_ARCS = 10_000
_SMALL_STATES, _SMALL_TRANSITIONS = 100, 10_000


class Subject:
    def __init__(self, process: Step, ignored: Collection[str]) -> None:
        """`ignored` holds symbols and names of classes. Those that it lacks do not count."""
        self.process = process = process.as_written
        symbols = process.inputs.symbols
        classes = {c: each for c, each in process.alphabet.classes.items() if c not in symbols}
        named = (symbol for name in map(nfc, ignored) for symbol in classes.get(name, [name]))
        self.ignored = [symbol for symbol in dict.fromkeys(named) if symbol in symbols]
        self.inputs = Alphabet(symbol for symbol in symbols if symbol not in self.ignored)
        self.no_two_way: MorphkitError | None = None
        """Why it has no two-way machine, where one was looked for."""
        self.transducers: dict[str, Subsequential] = {}
        """Those that have been built, by direction."""

    @cached_property
    def two_way(self) -> TwoWayStep | None:
        """Of a copy or a move; of what holds one only if that machine is small."""
        if isinstance(self.process, TwoWayStep | Copy | Move):
            return self.as_two_way
        if self._own_fst is not None and not self.process.turns_back:
            return None
        try:
            with within_states(_SMALL_TRANSITIONS):
                machine = two_way_of(self.process).without(self.ignored)
            if len(machine.table.states) <= _SMALL_STATES:
                return machine
        except LimitError:
            pass
        except MorphkitError as error:
            self.no_two_way = error.with_traceback(None)
            return None
        cause = "its two-way machine is large. Ask with --semigroup origin or transition"
        self.no_two_way = MorphkitError(cause)
        return None

    @cached_property
    def as_two_way(self) -> TwoWayStep | None:
        try:
            return two_way_of(self.process).without(self.ignored)
        except MorphkitError as error:
            self.no_two_way = error.with_traceback(None)
            return None

    @cached_property
    def _own_fst(self) -> Fst | None:
        fst = None if isinstance(self.process, TwoWayStep) else self.process.fst_if_any
        if fst is None or not self.ignored:
            return fst
        return fsts.compose(fsts.any_string(self.inputs.labels), fst)

    @property
    def is_weighted(self) -> bool:
        with suppress(LimitError):
            parts = (step.fst_if_any for step in self.process.choice_points())
            return any(fst is not None and fsts.has(fst, pynini.WEIGHTED) for fst in parts)
        return False

    @property
    def is_made_of_functions(self) -> bool:
        parts = (step.fst_if_any for step in self.process.choice_points())
        return all(fst is not None and not two_outputs(real_time(fst)) for fst in parts)

    @cached_property
    def verdict(self) -> OneWayVerdict:
        verdict = self.two_way and self.two_way.one_way()
        if verdict and verdict.exists is not None:
            return verdict
        if self._own_fst is not None:
            return OneWayVerdict(True, "it compiles to one finite-state transducer")
        if not isinstance(self.process, TwoWayStep) and (
            refutation := refuting.not_one_way(self.process, self.inputs)
        ):
            return refutation
        if verdict:
            return verdict
        if isinstance(self.no_two_way, LimitError):
            raise self.no_two_way
        return self._verdict_of_a_larger_machine()

    def _verdict_of_a_larger_machine(self) -> OneWayVerdict:
        """The work grows faster than the machine, so it gets a part of what the limit allows."""
        try:
            with within_states(limits.limit("states") // 10 + 1):
                machine = two_way_of(self.process).without(self.ignored)
                verdict = machine.one_way_form.verdict
        except LimitError:
            cause = f"its two-way machine is too large to test. Raise {limits.flag('states')}"
            return OneWayVerdict(None, cause)
        except MorphkitError as error:
            return OneWayVerdict(None, error.cause)
        if verdict.exists:
            self.two_way = machine
        return verdict

    @cached_property
    def fst(self) -> Fst:
        """There is one if the verdict says so."""
        if self._own_fst is not None:
            return self._own_fst
        assert self.two_way
        return self.two_way.fst

    @cached_property
    def _samples(self) -> list[sampling.Sample]:
        return sampling.sample_symbols(self.two_way.table) if self.two_way else []

    @cached_property
    def _whole(self) -> RealTime:
        return real_time(self.fst)

    @cached_property
    def tested(self) -> RealTime:
        """A machine that is a function, or subsequential, exactly if the whole is."""
        if self.two_way and self.two_way.one_way().exists:
            kept = [symbol for sample in self._samples for symbol in sample.kept]
            form = OneWayForm(Crossings(self.two_way.table.restricted(kept)))
            if form.verdict.exists:
                return real_time(form.fst())
        elif not self.two_way and self._is_large_and_cyclic():
            return real_time(sampling.fst_on_sample(self.fst))
        return self._whole

    def _is_large_and_cyclic(self) -> bool:
        return fsts.count_arcs(self.fst) > _MANY_ARCS and not fsts.has(self.fst, pynini.ACYCLIC)

    @property
    def is_acceptor(self) -> bool:
        return not self.two_way and fsts.has(self.fst, pynini.ACCEPTOR)

    @property
    def is_empty(self) -> bool | None:
        if not self.verdict.exists:
            return None if self.verdict.exists is None else False
        if self.is_acceptor:
            return not fsts.labels_of(self.fst.copy().connect())
        return not any(self.tested.arcs)

    def _onward(self, machine: RealTime, direction: str) -> Subsequential:
        turned = machine if direction == LEFT_TO_RIGHT else machine.mirror
        return minimal_onward(turned, direction, self.inputs)

    def transducer(self, direction: str) -> Subsequential:
        if direction not in self.transducers:
            self.transducers[direction] = self._onward(self._whole, direction)
        return self.transducers[direction]

    def estimated_states(self, direction: str) -> int:
        """Of `transducer`, without building it. For what has a two-way machine."""
        small = self._onward(self.tested, direction)
        if self.tested is vars(self).get("_whole"):
            return len(small.arcs)
        return sampling.estimated_states(small, self._samples)

    def syntactic(self, direction: str) -> Semigroup:
        rows: list[dict[str, int]]
        if self.is_acceptor:
            dfa = Dfa(self.fst)
            rows = [{symbol_of(a): to for a, to in row.items()} for row in dfa.moves[:-1]]
            start = dfa.start
        else:
            arcs = self.transducer(direction).arcs
            rows, start = [{a: move[1] for a, move in row.items()} for row in arcs], 0
        symbols = plainest_first(self._readable())
        moves = {symbol: [row.get(symbol, NOWHERE) for row in rows] for symbol in symbols}
        return syntactic_semigroup(moves, start)

    def _readable(self) -> list[str]:
        """The input alphabet. A symbol that an FST writes but never reads is no part of it."""
        if self.two_way:
            return [*self.two_way.table.symbols]
        if self.is_acceptor:
            return [*self.inputs]
        only_written = fsts.labels_of(self.fst) - fsts.labels_of(fsts.inputs(self.fst))
        return [symbol for symbol in self.inputs if label_of(symbol) not in only_written]
