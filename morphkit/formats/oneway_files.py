"""Reading a one-way machine from a file of foma, HFST or OpenFst, or from AT&T text."""

from __future__ import annotations

import os
from collections.abc import Container
from functools import partial

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, Where, blame
from morphkit.core.symbols import FIRST_LONG, label_of
from morphkit.formats.flags import flags_named, without_flags
from morphkit.formats.machine_files import machines_in
from morphkit.formats.named import (
    IDENTITY,
    MOST_FLAGS,
    TWOLC_EDGE,
    UNKNOWN,
    Dialect,
    Named,
    is_flag,
    unescaped,
)
from morphkit.formats.stored import Stored
from morphkit.formats.tool_lookup import lookup_for
from morphkit.formats.tool_machine import ToolMachine, UnbuiltMachine
from morphkit.formats.twolc import applied_together
from morphkit.formats.wildcards import OTHER, SAME, WildcardMachine
from morphkit.fst import foreign, fsts
from morphkit.fst.distances import refuse_negative_loop
from morphkit.process.combinators import Regular
from morphkit.process.joining import adopted
from morphkit.process.step import Step

_EDGE, _FIRST_FLAG = FIRST_LONG - 3, FIRST_LONG - 4
"""Flag diacritics take the labels from here down."""


def read_one_way(
    data: bytes, name: str, alphabet: Alphabet | None = None, dialect: Dialect | None = None
) -> Step | None:
    """None if the file is in no such format. With `alphabet`, it is a step of that grammar."""
    with blame(Where(name)):
        machines = machines_in(data, name, dialect, in_grammar=alphabet is not None)
        if not machines:
            return None
        short = os.path.basename(name)
        lookup = lookup_for(machines[0]) if alphabet is None and len(machines) == 1 else None
        if lookup is None:
            machine = _step(machines, short)
        else:
            machine = UnbuiltMachine(lookup, partial(_step, machines, short), short)
        machine.where = Where(name)
        return machine if alphabet is None else machine.over_alphabet(alphabet)


class _Labels:
    """Our labels for the names in a file."""

    def __init__(self) -> None:
        self.of = {"": 0, IDENTITY: SAME, UNKNOWN: OTHER, TWOLC_EDGE: _EDGE}
        self.symbols: list[str] = []
        self.flags: dict[int, str] = {}

    def _label(self, symbol: str) -> int:
        if symbol in self.of:
            return self.of[symbol]
        if symbol.startswith("@PMATCH_"):
            fix = "Run it with hfst-pmatch, or name the analyser that it was built from."
            raise MorphkitError("this is a pattern matcher of HFST's, not a transducer", fix=fix)
        if is_flag(symbol):
            if len(self.flags) == MOST_FLAGS:
                raise MorphkitError(f"the machine has more than {MOST_FLAGS:,} flag diacritics")
            label = _FIRST_FLAG - len(self.flags)
            self.flags[label] = symbol
        else:
            label = label_of(symbol)
            self.symbols.append(symbol)
        return self.of.setdefault(symbol, label)

    def relabelled(self, named: Named) -> Fst:
        fst = named.machine.fst() if isinstance(named.machine, Stored) else named.machine
        for side, table in (("ipairs", named.reads), ("opairs", named.writes)):
            if table:
                pairs = [(n, self._label(unescaped(s, named.tool))) for n, s in table.items()]
                fst.relabel_pairs(**{side: pairs})
        return fst.connect()


def _step(machines: list[Named], name: str) -> Step:
    labels = _Labels()
    parts = [labels.relabelled(each) for each in machines]
    for part in parts:
        _refuse_endless_gain(part, {0, _EDGE, *labels.flags})
    _, reads, writes, tool, generated = machines[0]
    used = set[int]().union(*map(fsts.labels_of, parts))
    if _EDGE in used:
        fst = applied_together(parts, _EDGE)
    else:
        fst = fsts.union(parts) if len(parts) > 1 else parts[0]
    if len(parts) > 1:
        _refuse_endless_gain(fst, {0, *labels.flags})
    flags = flags_named({n: s for n, s in labels.flags.items() if n in used}, tool == "foma")
    if reads is None and writes is None:
        return adopted(fst, name, generated or {})
    if reads is None or writes is None:
        fst = without_flags(fst, flags if reads else {}, flags if writes else {}) if flags else fst
        table = foreign.symbol_table(map(label_of, labels.symbols))
        fst.set_input_symbols(table if reads else None)
        return Regular(*foreign.adopted(fst.set_output_symbols(table if writes else None)), name)
    kind = WildcardMachine if used & {SAME, OTHER} else Regular
    machine = kind(fst, Alphabet(labels.symbols), name)
    if tool == "openfst" and not flags:
        return machine
    return ToolMachine(machine, flags, by_side=tool in ("hfst", "lttoolbox"))


def _refuse_endless_gain(fst: Fst, silent: Container[int]) -> None:
    """A loop of negative weight that reads or writes nothing leaves a word with no best path."""
    for side in (0, 1):
        refuse_negative_loop(fst, partial(_is_silent, side, silent))


def _is_silent(side: int, silent: Container[int], arc: fsts.Arc) -> bool:
    return arc[side] in silent
