"""From a process to a step that the tests can take apart: the same relation, on its domain."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import pynini
from pynini import Fst

from morphkit.buffered.languages import Language
from morphkit.buffered.marked import intersected
from morphkit.buffered.processes import Filter
from morphkit.buffered.regularity import Pumping, regularity
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError
from morphkit.fst import fsts
from morphkit.fst.realtime.squaring import two_outputs
from morphkit.fst.realtime.transducer import real_time
from morphkit.onelevel.process import OneLevelStep
from morphkit.process.combinators import Chain, Choice, Derived, Regular
from morphkit.process.step import Step
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.one_way import OneWayVerdict
from morphkit.twoway.sweeps import guarded


def is_set(process: Step) -> bool:
    """A filter or an acceptor. A rule that happens to change nothing is a function all the same."""
    if process.children:
        return all(map(is_set, process.children))
    with suppress(LimitError):
        fst = process.fst_if_any if is_ready_made(process) else None
        return isinstance(process, Filter) or (fst is not None and fsts.has(fst, pynini.ACCEPTOR))
    return False


def is_ready_made(process: Step) -> bool:
    """Whether it was given as a one-way machine, and not built from a description."""
    return not isinstance(process, Derived | Chain | Choice | TwoWayStep | OneLevelStep)


def is_function_by_parts(process: Step) -> bool:
    steps = (step for step in process.choice_points() if not isinstance(step, Filter))
    parts = (step.fst_if_any for step in steps)
    return all(fst is not None and not two_outputs(real_time(fst)) for fst in parts)


class Prepared(NamedTuple):
    process: Step
    verdict: OneWayVerdict | None = None
    """Given if there is nothing more to be found out."""
    pumping: Pumping | None = None
    """For a filter that is not regular."""


def prepared(process: Step, inputs: Alphabet, domain: Fst | None) -> Prepared:
    words = fsts.any_string(inputs.labels)
    if domain is not None:
        words = fsts.minimal(fsts.compose(words, domain))
    if isinstance(process, Filter):
        return _of_filter(process, words)
    if isinstance(process, OneLevelStep):
        try:
            process = process.as_machines
        except MorphkitError as error:
            return Prepared(process, OneWayVerdict(None, error.cause))
    process = _with_machines(process)
    if domain is None:
        return Prepared(process)
    if isinstance(process, TwoWayStep):
        table = guarded(process.table, words)
        return Prepared(TwoWayStep(table, process.name, process.alphabet.classes))
    restriction = Regular(words, process.alphabet, "the domain")
    return Prepared(Chain([restriction, process], process.alphabet, process.name))


def _with_machines(process: Step) -> Step:
    """A chain with machines in place of its one-level steps, where those have some."""
    if isinstance(process, OneLevelStep):
        try:
            return process.as_machines
        except MorphkitError:
            return process
    if not isinstance(process, Chain):
        return process
    steps = tuple(map(_with_machines, process.children))
    return process if steps == process.children else Chain(steps, process.alphabet, process.name)


def _of_filter(process: Filter, words: Fst) -> Prepared:
    language = process.language.closed
    found = regularity(Language(intersected(language.marked, words), language.alphabet))
    if found.acceptor is not None:
        kept = fsts.difference(words, found.acceptor) if process.forbid else found.acceptor
        return Prepared(Regular(fsts.minimal(kept), process.alphabet, process.name))
    if found.witness:
        witness = replace(found.witness, forbid=process.forbid)
        return Prepared(process, OneWayVerdict(False, str(witness)), witness)
    cause = "it looks for a copy of any length, and neither an acceptor nor a witness was found"
    return Prepared(process, OneWayVerdict(None, cause))
