"""Ways to divide a function into parts: by the passes of its machine, or into base and copies.

A plain copy is divided by its definition, into one transducer for each share of the output. Any
other two-way machine is cut into one machine for each pass that writes, if its passes are bounded;
that costs its crossing sequences. `concatenation` tests the parts.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import takewhile

import pynini
from pynini import Fst

from morphkit.algebra.subject import Subject
from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import label_of
from morphkit.fst import fsts, lattices
from morphkit.process.combinators import Chain, Regular
from morphkit.process.copy.copying import Copy, Move
from morphkit.process.step import Step
from morphkit.twoway.conversion import function_of, in_order, table_of
from morphkit.twoway.crossings import Crossings
from morphkit.twoway.edit_passes import copy_parts
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.shares import can_be_shared_out, shares_of
from morphkit.twoway.sweeps import Sweeps, passes_of
from morphkit.twoway.table import Table

_FEW_PASSES = 11
"""A machine made from a process that has more is looking ahead, and its passes mean little."""

Division = list[list[Step]]
"""For each part, the steps that could be it. The first has the domain of the whole function."""
Dividing = Callable[[Sequence[str]], Division]
"""Divides a function, for words of some symbols."""


def way_to_divide(subject: Subject) -> Dividing | None:
    process = subject.process
    if not process.turns_back:
        return None
    steps = [*in_order(process)]
    if process.untracked is not process and can_be_shared_out(steps) and subject.sample_table:
        return partial(_by_all_shares, process, steps)
    leading = [*takewhile(lambda step: not step.turns_back, steps)]
    core, *trailing = steps[len(leading) :]
    is_plain = isinstance(core, Copy | Move) and not core.site.everywhere
    if is_plain and all(map(_goes_symbol_by_symbol, trailing)):
        return partial(_by_shares, leading, core, trailing)
    if isinstance(core, TwoWayStep) and not trailing:
        return partial(_by_passes, leading, core)
    if subject.sample_table and 0 < (passes_of(subject.sample_crossings).most or 0) <= _FEW_PASSES:
        return partial(_by_passes, [], subject.two_way or process)
    return None


def _by_passes(leading: Sequence[Step], process: Step, symbols: Sequence[str]) -> Division:
    before = function_of(leading, symbols)
    if leading and isinstance(process, TwoWayStep):
        table = process.table
    else:
        table = table_of(process, symbols)
    if (most := passes_of(Crossings(table)).most) is None:
        return []
    sweeps = Sweeps(table, most)

    def step(cut: Table) -> Step:
        machine = TwoWayStep(cut, process.name)
        if not leading:
            return machine
        alphabet = leading[0].alphabet | machine.alphabet
        first = Regular(before, alphabet, process.name)
        return Regular(Chain([first, machine], alphabet, "").fst, alphabet, process.name)

    cuts = ([sweeps.exact(n), sweeps.until(n), sweeps.alone(n)] for n in sweeps.writing)
    return [[step(cut) for cut in each if cut] for each in cuts]


def _goes_symbol_by_symbol(step: Step) -> bool:
    """Such a step does to a concatenation what it does to each part."""
    with suppress(MorphkitError):
        return not step.turns_back and step.fst.num_states() == 1
    return False


def _by_shares(
    leading: Sequence[Step], copy: Step, trailing: Sequence[Step], symbols: Sequence[str]
) -> Division:
    assert isinstance(copy, Copy | Move)
    anything, after = fsts.any_string(map(label_of, symbols)), [step.fst for step in trailing]
    division: Division = []
    for lead, fst in copy_parts(copy, function_of(leading, symbols)):
        fst, start = fsts.compose(fst, *after), fsts.compose(fsts.writing(*lead), *after)
        is_copy = fsts.has(fst.rmepsilon(), pynini.ACCEPTOR)
        forms = [fst, anything if is_copy else _with_empty_word(fst)]
        machines = (fsts.concat(start, each).rmepsilon() for each in forms)
        division.append([Regular(each, copy.alphabet, copy.name) for each in machines])
    return division


def _by_all_shares(process: Step, steps: Sequence[Step], symbols: Sequence[str]) -> Division:
    shares = shares_of(steps, symbols)
    forms = ([share, _with_empty_word(share)] for share in shares)
    return [[Regular(fst, process.alphabet, process.name) for fst in each] for each in forms]


def _with_empty_word(fst: Fst) -> Fst:
    """A pass that skips an onset is not OSL if it must also know that it has read something."""
    least = next(lattices.shortest_strings(fsts.minimal(fsts.outputs(fst))), None)
    if least is None or not fsts.is_empty(fsts.compose(fsts.linear([]), fst)):
        return fst
    return fsts.union([fst, fsts.writing(*least[0])])
