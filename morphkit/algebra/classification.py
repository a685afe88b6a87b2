"""All that is known about how complex a process is, with the evidence."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from morphkit.algebra import json_form, refuting, text_form
from morphkit.algebra.semigroups.behaviours import columns_of, transition_semigroup
from morphkit.algebra.semigroups.origin import origin_semigroup
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.subject import Subject
from morphkit.algebra.subsequential import witnesses
from morphkit.algebra.subsequential.bounds import Bounds, bounds_of
from morphkit.algebra.subsequential.onward import Subsequential
from morphkit.algebra.subsequential.witnesses import Divergence, TwoOutputs
from morphkit.algebra.words import DIRECTIONS, LEFT_TO_RIGHT, written
from morphkit.core.arguments import explains_arguments
from morphkit.core.display import Displayable
from morphkit.core.errors import LimitError, MorphkitError, check_choice
from morphkit.core.limits import flag
from morphkit.fst.realtime import squaring, twinning
from morphkit.process.step import Step
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.witness import Witness

KINDS = ("transition", "origin", "syntactic")
AFFORDABLE_ARCS = 100_000
"""Up to this size, the minimal transducer of a two-way machine is built without being asked for."""


@explains_arguments
class Classification(Displayable):
    """What `morphkit.classify` finds. `print` shows the report. None stands for undecided."""

    def __init__(
        self,
        process: Step,
        source: str,
        name: str | None = None,
        ignored: Collection[str] = (),
        kinds: Collection[str] | None = None,
        affordable_arcs: int = AFFORDABLE_ARCS,
    ) -> None:
        self.source = source
        self.process = name
        """The name of the process, where `source` is a grammar."""
        self._subject = subject = Subject(process, ignored)
        self.ignored = subject.ignored
        self.one_way: bool | None = None
        """Whether some one-way transducer computes it."""
        self.reason = ""
        """Why `one_way` is what it is."""
        self.function: bool | None = None
        """Whether no input has two outputs."""
        self.subsequential: dict[str, bool | None] = dict.fromkeys(DIRECTIONS)
        self.witnesses: dict[str, Witness | TwoOutputs | Divergence] = {}
        """For a no to "one_way", "function", "left_to_right" or "right_to_left"."""
        self.semigroups: dict[str, Semigroup] = {}
        """Those of "transition", "origin" and "syntactic" that were computed."""
        self.omitted: dict[str, str] = {}
        """Why a semigroup, or "subsequential", is missing."""
        self.syntactic_direction: str | None = None
        """Which transducer the syntactic semigroup is that of."""
        self.isl: int | None = None
        """For a total function in D: the least k for which it is k-ISL."""
        self.empty: bool | None = None
        """Whether no word of one symbol or more has an output."""

        self._refusals: dict[str, LimitError] = {}
        self.bounds: Bounds | None = bounds_of(subject.process, subject.inputs)
        """For a copy, a metathesis, or a deletion over a pivot."""
        with self._part("subsequential"):
            self._decide()
        if "subsequential" in self._refusals and self.one_way is None:
            self.reason = self.omitted["subsequential"]
        self._find_two_way_semigroups(kinds)
        if kinds is None or "syntactic" in kinds:
            with self._part("syntactic"):
                self._find_syntactic(affordable_arcs if kinds is None else None)
        self.weighted = subject.is_weighted
        """Whether it has weights. They play no part here."""
        self._refusal = self._needed_refusal(kinds)

    @contextmanager
    def _part(self, name: str) -> Iterator[None]:
        """A part that goes past a limit is left out, and the rest is kept."""
        try:
            yield
        except LimitError as error:
            self._refusals[name] = error.with_traceback(None)
            self.omitted[name] = f"{error.cause}. {error.fix}"

    def _needed_refusal(self, kinds: Collection[str] | None) -> LimitError | None:
        """The limit, if any, that has stopped what was asked for or what the report is about."""
        refusals, needed = self._refusals, list(kinds or ())
        if kinds is None and isinstance(self._subject.process, TwoWayStep):
            needed = ["transition", "origin"]
        elif not self.semigroups:
            too_many = (name for name in refusals if flag("elements") in str(refusals[name]))
            needed += ["subsequential", *too_many]
        return next((refusals[name] for name in needed if name in refusals), None)

    def _decide(self) -> None:
        subject = self._subject
        self.function = True if subject.two_way else None
        self.one_way, self.reason = subject.verdict.exists, subject.verdict.reason
        self.empty = subject.is_empty
        if subject.verdict.witness:
            self.witnesses["one_way"] = subject.verdict.witness
        if not (self.function or self.one_way):
            if subject.is_made_of_functions:
                self.function = True
            elif pair := refuting.two_outputs(subject.process, subject.inputs):
                self._refute_function(pair)
        if self.one_way is None:
            return
        if not self.one_way:
            self.subsequential = dict.fromkeys(DIRECTIONS, False)
            return
        if subject.is_acceptor:
            self.function, self.subsequential = True, dict.fromkeys(DIRECTIONS, True)
            return
        machine = subject.tested
        if not self.function and (found := squaring.two_outputs(machine)):
            word, one, other = map(machine.spell, found)
            both = written(one, subject.process.alphabet), written(other, subject.process.alphabet)
            self._refute_function(TwoOutputs(written(word, subject.inputs), both))
            return
        self.function = True
        for direction, turned in zip(DIRECTIONS, (machine, machine.mirror), strict=True):
            with self._part("subsequential"):
                violation = twinning.twinning_violation(turned)
                self.subsequential[direction] = violation is None
                if violation:
                    witness = witnesses.divergence(turned, violation, direction, subject.inputs)
                    self.witnesses[direction] = witness

    def _refute_function(self, witness: TwoOutputs) -> None:
        self.witnesses["function"] = witness
        self.function, self.subsequential = False, dict.fromkeys(DIRECTIONS, False)

    def _find_two_way_semigroups(self, kinds: Collection[str] | None) -> None:
        machine = vars(self._subject).get("two_way")  # not there if a limit stopped it
        if kinds and {"transition", "origin"} & set(kinds):
            machine = self._subject.as_two_way
        failure = self._subject.no_two_way
        columns = machine and columns_of(machine.table)
        for kind, build in ("transition", transition_semigroup), ("origin", origin_semigroup):
            if kinds is not None and kind not in kinds:
                continue
            with self._part(kind):
                if columns:
                    self.semigroups[kind] = build(columns)
                elif isinstance(failure, LimitError):
                    raise failure
                elif failure:
                    self.omitted[kind] = failure.cause

    def _find_syntactic(self, affordable_arcs: int | None) -> None:
        subject = self._subject
        direction = next((each for each in DIRECTIONS if self.subsequential[each]), None)
        if direction is None:
            known = None not in self.subsequential.values()
            self.omitted["syntactic"] = f"it is not{' known to be' * (not known)} subsequential"
            return
        if subject.two_way and affordable_arcs is not None:
            states = subject.estimated_states(direction)
            if states * len(subject.inputs.symbols) > affordable_arcs:
                self.omitted["syntactic"] = (
                    f"its transducer would have about {states:,} states. "
                    "Ask for it with --semigroup syntactic"
                )
                return
        self.semigroups["syntactic"] = semigroup = subject.syntactic(direction)
        self.syntactic_direction = direction
        if direction == LEFT_TO_RIGHT and not subject.is_acceptor and "D" in semigroup.k:
            machine = subject.transducer(direction)
            states, symbols = len(machine.arcs), sum(map(len, semigroup.generators.values()))
            if 0 < states == len(machine.finals) and {*map(len, machine.arcs)} == {symbols}:
                self.isl = 1 if states == 1 else max(semigroup.k["D"], 1) + 1

    def transducer(self, direction: str | None = None) -> Subsequential:
        """The minimal onward transducer: "left_to_right", "right_to_left", or either.

        Pick it to see or run the deterministic machine behind a yes in `subsequential`. Raises
        `MorphkitError` if there is none in that direction, and `LimitError` if it is too large.
        """
        check_choice("direction", direction, DIRECTIONS)
        for each in [direction] if direction else DIRECTIONS:
            if self.subsequential[each]:
                return self._subject.transducer(each)
        how = (direction or "in either direction").replace("_", " ")
        raise MorphkitError(f"'{self.source}' has no subsequential transducer that reads {how}")

    def to_dict(self) -> dict[str, Any]:
        """The report as plain data, for JSON.

        Pick it to store or compare results; `str` gives the text for a reader.
        """
        return json_form.classification_data(self, self._subject.inputs)

    def __str__(self) -> str:
        return text_form.text(self, self._subject)

    def __repr__(self) -> str:
        return f"<morphkit.Classification of {text_form.title(self)}>"


def raise_if_stopped(found: Classification) -> None:
    """Raises the `LimitError`, if any, that has stopped what was asked for."""
    if refusal := found._refusal:  # noqa: SLF001
        raise refusal
