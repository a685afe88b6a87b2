"""What is classified, in the forms that the tests need. Each is built when first asked for."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from functools import cached_property

import pynini
from pynini import Fst

from morphkit.algebra import refuting
from morphkit.algebra.alike import Alike, fst_on
from morphkit.algebra.preparing import is_function_by_parts, is_set, prepared
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.semigroups.syntactic import NOWHERE, syntactic_semigroup
from morphkit.algebra.subsequential import sampling
from morphkit.algebra.subsequential.onward import Subsequential, minimal_acceptor, minimal_onward
from morphkit.algebra.words import LEFT_TO_RIGHT, plainest_first
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError
from morphkit.core.symbols import label_of, nfc
from morphkit.fst import fsts
from morphkit.fst.realtime.transducer import RealTime, real_time
from morphkit.process.copy.copying import Copy, Move
from morphkit.process.step import Step
from morphkit.twoway.conversion import table_of, two_way_of
from morphkit.twoway.crossings import Crossings
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.one_way import OneWayForm, OneWayVerdict, within_states
from morphkit.twoway.table import Table

_MANY_ARCS = 10_000
_SMALL_STATES, _SMALL_TRANSITIONS = 100, 10_000
_SAMPLE_TRANSITIONS = 3_000


class Subject:
    def __init__(self, process: Step, ignored: Collection[str], domain: Fst | None = None) -> None:
        """`ignored` holds symbols and names of classes. Those that it lacks do not count."""
        self.as_written = process = process.as_written
        symbols = process.inputs.symbols
        classes = {c: each for c, each in process.alphabet.classes.items() if c not in symbols}
        named = (symbol for name in map(nfc, ignored) for symbol in classes.get(name, [name]))
        self.ignored = [symbol for symbol in dict.fromkeys(named) if symbol in symbols]
        kept = [symbol for symbol in symbols if symbol not in self.ignored]
        self.inputs = Alphabet(kept, {c: each for c, each in classes.items() if {*each} <= {*kept}})
        self.domain = domain
        self.is_set = is_set(process)
        self.process, self._settled, self.pumping = prepared(process, self.inputs, domain)
        self.no_two_way: MorphkitError | None = None
        """Why it has no two-way machine, where one was looked for."""
        self.transducers: dict[str, Subsequential] = {}
        """Those that have been built, by direction."""
        self.machines: dict[str, Subsequential | Table] = {}
        """The machine of each kind of semigroup that has been computed."""
        self.refusals: dict[str, LimitError] = {}
        """The limit that has stopped each part."""
        self.asked: list[str] = []
        """The parts that the classification is of no use without."""
        self._small_transducers: dict[str, Subsequential] = {}

    @cached_property
    def alike(self) -> Alike:
        return Alike(self.process, self.inputs.symbols)

    # Two-way machines.

    @cached_property
    def two_way(self) -> TwoWayStep | None:
        """Of a copy or a move; of what holds one only if that machine is small."""
        if isinstance(self.process, TwoWayStep | Copy | Move):
            return self.as_two_way
        if self._settled or (not self.process.turns_back and self._direct_fst is not None):
            return None
        try:
            # What is large on a few symbols is no smaller on all.
            if len(self._table_of_kept.states) <= _SMALL_STATES:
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
    def _table_of_kept(self) -> Table:
        with within_states(_SAMPLE_TRANSITIONS):
            return table_of(self.process, self.alike.kept)

    @cached_property
    def as_two_way(self) -> TwoWayStep | None:
        try:
            return two_way_of(self.process).without(self.ignored)
        except MorphkitError as error:
            self.no_two_way = error.with_traceback(None)
            return None

    @cached_property
    def sample_table(self) -> Table | None:
        """Its two-way machine on the symbols that stand for all, if that is small."""
        if self.two_way:
            return self.two_way.table.restricted(self.alike.kept)
        table: Table | None = vars(self).get("_table_of_kept")  # not there if it was too large
        return table

    @cached_property
    def sample_crossings(self) -> Crossings:
        assert self.sample_table
        return Crossings(self.sample_table)

    # Whether it is one-way.

    @cached_property
    def _direct_fst(self) -> Fst | None:
        """On the symbols that stand for all, if each of its steps has an FST there."""
        if isinstance(self.process, TwoWayStep):
            return None
        fst = fst_on(self.process, self.alike.kept)
        if fst is None and not self.process.turns_back:
            return self._on(self.process.fst_if_any, self.alike.kept)
        return fst

    @staticmethod
    def _on(fst: Fst | None, symbols: Collection[str]) -> Fst | None:
        return None if fst is None else fsts.compose(fsts.any_string(map(label_of, symbols)), fst)

    @property
    def is_weighted(self) -> bool:
        with suppress(LimitError):
            parts = (step.fst_if_any for step in self.process.choice_points())
            return any(fst is not None and fsts.has(fst, pynini.WEIGHTED) for fst in parts)
        return False

    @property
    def is_made_of_functions(self) -> bool:
        return is_function_by_parts(self.process)

    @cached_property
    def verdict(self) -> OneWayVerdict:
        if self._settled:
            return self._settled
        verdict = self.two_way and self.two_way.one_way()
        if verdict and verdict.exists is not None:
            return verdict
        if self._direct_fst is not None:
            return OneWayVerdict(True, "it compiles to one finite-state transducer")
        if not verdict and self.sample_table:
            with suppress(LimitError), within_states(limits.limit("states") // 10 + 1):
                if (found := OneWayForm(self.sample_crossings).verdict).exists is not None:
                    return found
        if not isinstance(self.process, TwoWayStep):
            if refutation := refuting.not_one_way(self.process, Alphabet(self.alike.kept)):
                return refutation
            if (fst := self._on(self.process.fst_if_any, self.alike.kept)) is not None:
                self._direct_fst = fst
                return OneWayVerdict(True, "it compiles to one finite-state transducer")
        if verdict:
            return verdict
        if isinstance(self.no_two_way, LimitError):
            raise self.no_two_way
        return self._verdict_of_a_larger_machine()

    def _verdict_of_a_larger_machine(self) -> OneWayVerdict:
        """The work grows faster than the machine, so it gets a part of what the limit allows."""
        try:
            with within_states(limits.limit("states") // 10 + 1):
                table = table_of(self.process, self.alike.kept)
                self.sample_table, self.sample_crossings = table, Crossings(table)
                return OneWayForm(self.sample_crossings).verdict
        except LimitError:
            cause = f"its two-way machine is too large to test. Raise {limits.flag('states')}"
            return OneWayVerdict(None, cause)
        except MorphkitError as error:
            return OneWayVerdict(None, error.cause)

    # One-way machines. There are some if the verdict says so.

    @cached_property
    def _small_fst(self) -> Fst:
        """On the symbols that stand for all."""
        if not (self.two_way and self.two_way.one_way().exists) and self._direct_fst is not None:
            return self._direct_fst
        form = OneWayForm(self.sample_crossings)
        return form.fst() if form.verdict.exists else self.fst

    @cached_property
    def fst(self) -> Fst:
        if not isinstance(self.process, TwoWayStep):
            if self.alike.is_whole and self._direct_fst is not None:
                return self._direct_fst
            own = (
                None
                if self.domain is not None
                else self._on(self.process.fst_if_any, self.inputs.symbols)
            )
            if own is not None or (own := fst_on(self.process, self.inputs)) is not None:
                return own
        return (self.two_way or two_way_of(self.process).without(self.ignored)).fst

    @cached_property
    def _samples(self) -> list[sampling.Sample]:
        return sampling.sample_symbols(self.two_way.table) if self.two_way else self.alike.samples

    @cached_property
    def _small(self) -> RealTime:
        return real_time(self._small_fst)

    @cached_property
    def _whole(self) -> RealTime:
        return self._small if self.alike.is_whole else real_time(self.fst)

    @cached_property
    def tested(self) -> RealTime:
        """A machine that is a function, or subsequential, exactly if the whole is."""
        if self.two_way and self.two_way.one_way().exists:
            kept = [symbol for sample in self._samples for symbol in sample.kept]
            if set(kept) != set(self.alike.kept):
                form = OneWayForm(Crossings(self.two_way.table.restricted(kept)))
                if form.verdict.exists:
                    return real_time(form.fst())
        elif not self.two_way and self._is_large_and_cyclic():
            return real_time(sampling.fst_on_sample(self._small_fst))
        return self._small

    def _is_large_and_cyclic(self) -> bool:
        fst = self._small_fst
        return fsts.count_arcs(fst) > _MANY_ARCS and not fsts.has(fst, pynini.ACYCLIC)

    @property
    def is_acceptor(self) -> bool:
        return not self.two_way and fsts.has(self._small_fst, pynini.ACCEPTOR)

    @property
    def is_empty(self) -> bool | None:
        if not self.verdict.exists:
            return None if self.verdict.exists is None else False
        if self.is_acceptor:
            return not fsts.labels_of(self._small_fst.copy().connect())
        return not any(self.tested.arcs)

    @cached_property
    def acceptor(self) -> Subsequential:
        """The minimal one, as a transducer that writes nothing."""
        return minimal_acceptor(self.fst, self.inputs)

    def _onward(self, machine: RealTime, direction: str) -> Subsequential:
        turned = machine if direction == LEFT_TO_RIGHT else machine.mirror
        return minimal_onward(turned, direction, self.inputs)

    def transducer(self, direction: str) -> Subsequential:
        if direction not in self.transducers:
            self.transducers[direction] = (
                self.small_transducer(direction)
                if self.alike.is_whole
                else self._onward(self._whole, direction)
            )
        return self.transducers[direction]

    def small_transducer(self, direction: str) -> Subsequential:
        """The minimal onward transducer on the symbols that stand for all."""
        if direction not in self._small_transducers:
            self._small_transducers[direction] = self._onward(self._small, direction)
        return self._small_transducers[direction]

    def estimated_states(self, direction: str) -> int:
        """Of `transducer`, without building it."""
        if self.two_way and self.tested is not vars(self).get("_small"):
            return sampling.estimated_states(self._onward(self.tested, direction), self._samples)
        small = self.small_transducer(direction)
        if self.alike.is_whole:
            return len(small.arcs)
        return sampling.estimated_states(small, self._samples)

    def syntactic(self, direction: str) -> Semigroup:
        machine = self.acceptor if self.is_acceptor else self.transducer(direction)
        self.machines["syntactic"], rows = machine, machine.arcs
        moves = {
            symbol: [row[symbol][1] if symbol in row else NOWHERE for row in rows]
            for symbol in plainest_first(self._readable())
        }
        return syntactic_semigroup(moves)

    def _readable(self) -> list[str]:
        """The input alphabet. A symbol that an FST writes but never reads is no part of it."""
        if self.two_way:
            return [*self.two_way.table.symbols]
        if self.is_acceptor:
            return [*self.inputs]
        fst = self._small_fst
        only_written = fsts.labels_of(fst) - fsts.labels_of(fsts.inputs(fst))
        return [symbol for symbol in self.inputs if label_of(symbol) not in only_written]
