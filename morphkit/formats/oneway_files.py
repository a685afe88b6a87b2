"""Reading a one-way machine from an OpenFst or AT&T file."""

from __future__ import annotations

import os
from functools import partial

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, Where, blame
from morphkit.core.symbols import FIRST_LONG, label_of
from morphkit.core.text import decode
from morphkit.formats.att import looks_att, read_att
from morphkit.formats.flags import Flag, flag_named, without_flags
from morphkit.formats.named import IDENTITY, UNKNOWN, Named, unescaped
from morphkit.formats.wildcards import OTHER, SAME, WildcardMachine
from morphkit.fst import foreign, fsts
from morphkit.fst.distances import refuse_negative_loop
from morphkit.process.byte_rules import ByteMachine, takes_any_byte
from morphkit.process.combinators import Regular
from morphkit.process.open_machine import Open
from morphkit.process.step import Step

_GZIP = b"\x1f\x8b"
_FIRST_FLAG = FIRST_LONG - 3
"""Flag diacritics take the labels from here down, until they are compiled away."""


def read_one_way(data: bytes, name: str, alphabet: Alphabet | None = None) -> Step | None:
    """None if the file is in neither format. "Any other symbol" ranges over `alphabet`."""
    with blame(Where(name)):
        named = _parsed(data, name)
        if named is None:
            return None
        _refuse_endless_gain(named)
        machine = _process(named, os.path.basename(name))
        if alphabet is not None and isinstance(machine, Open):
            machine = machine.over_alphabet(alphabet)
    machine.where = Where(name)
    return machine


def _parsed(data: bytes, name: str) -> Named | None:
    if data.startswith(_GZIP):
        raise MorphkitError(
            "this file is compressed, as those from foma's 'save stack' are",
            fix="In foma, load it and 'write att FILE'. Unpack any other file.",
        )
    if b"\0" in data[:8]:  # spares text files the import of numpy
        from morphkit.formats.openfst import looks_binary, read_binary

        if looks_binary(data):
            return read_binary(data)
    return read_att(decode(data, name), name) if looks_att(data) else None


def _process(named: Named, name: str) -> Step:
    fst, reads, writes = named
    labels = {"": 0, IDENTITY: SAME, UNKNOWN: OTHER}
    flags: dict[int, Flag] = {}
    symbols = []
    for symbol in dict.fromkeys(
        map(unescaped, [*(reads or {}).values(), *(writes or {}).values()])
    ):
        if flag := flag_named(symbol):
            labels[symbol] = _FIRST_FLAG - len(flags)
            flags[labels[symbol]] = flag
        elif symbol not in labels:
            labels[symbol] = label_of(symbol)
            symbols.append(symbol)
    for side, table in (("ipairs", reads), ("opairs", writes)):
        if table:
            fst.relabel_pairs(**{side: [(n, labels[unescaped(s)]) for n, s in table.items()]})
    fst = without_flags(fst.connect(), flags) if flags else fst.connect()
    if reads is None and writes is None and takes_any_byte(fst):
        return ByteMachine(fst, name)
    if reads is None or writes is None:
        table = foreign.symbol_table(map(label_of, symbols))
        fst.set_input_symbols(table if reads else None).set_output_symbols(
            table if writes else None
        )
        return Regular(*foreign.adopted(fst), name)
    if {IDENTITY, UNKNOWN} & {*reads.values(), *writes.values()}:
        return WildcardMachine(fst, Alphabet(symbols), name)
    return Regular(fst, Alphabet(symbols), name)


def _refuse_endless_gain(named: Named) -> None:
    """A loop of negative weight that reads or writes nothing leaves a word with no best path."""
    for side, table in enumerate((named.reads, named.writes)):
        silent = {0} | {n for n, s in (table or {}).items() if not unescaped(s) or flag_named(s)}
        refuse_negative_loop(named.fst, partial(_is_silent, side, silent))


def _is_silent(side: int, silent: set[int], arc: fsts.Arc) -> bool:
    return arc[side] in silent
