"""Reading a one-way machine from a file of foma, HFST or OpenFst, or from AT&T text."""

from __future__ import annotations

import gzip
import io
import os
import zlib
from collections.abc import Container
from functools import partial

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, Where, blame
from morphkit.core.symbols import FIRST_LONG, label_of
from morphkit.core.text import decode
from morphkit.formats.att import looks_att, read_att
from morphkit.formats.flags import flags_named, is_flag, without_flags
from morphkit.formats.foma import looks_foma, read_foma
from morphkit.formats.named import IDENTITY, TWOLC_EDGE, UNKNOWN, Dialect, Named, unescaped
from morphkit.formats.tool_machine import ToolMachine
from morphkit.formats.twolc import applied_together
from morphkit.formats.wildcards import OTHER, SAME, WildcardMachine
from morphkit.fst import foreign, fsts
from morphkit.fst.distances import refuse_negative_loop
from morphkit.process.combinators import Regular
from morphkit.process.joining import adopted
from morphkit.process.step import Step

_GZIP = b"\x1f\x8b"
_EDGE, _FIRST_FLAG = FIRST_LONG - 3, FIRST_LONG - 4
"""Flag diacritics take the labels from here down."""
_MOST_FLAGS = 20_000


def read_one_way(
    data: bytes, name: str, alphabet: Alphabet | None = None, dialect: Dialect | None = None
) -> Step | None:
    """None if the file is in no such format. With `alphabet`, it is a step of that grammar."""
    with blame(Where(name)):
        machines = _parsed(data, name, dialect, in_grammar=alphabet is not None)
        if not machines:
            return None
        machine = _step(machines, os.path.basename(name))
        machine.where = Where(name)
        return machine if alphabet is None else machine.over_alphabet(alphabet)


def looks_one_way(data: bytes) -> bool:
    from morphkit.formats.hfst import looks_hfst
    from morphkit.formats.openfst import looks_binary

    formats = looks_foma, looks_hfst, looks_binary, looks_att
    return data.startswith(_GZIP) or any(looks(data) for looks in formats)


def _parsed(data: bytes, name: str, dialect: Dialect | None, in_grammar: bool) -> list[Named]:
    packed = data.startswith(_GZIP)
    data = _unpacked(data) if packed else data
    if looks_foma(data):
        return [read_foma(data)]
    if b"\0" in data[:8]:  # spares text files the import of numpy
        from morphkit.formats.hfst import looks_hfst, read_hfst
        from morphkit.formats.openfst import looks_binary, read_binary

        if looks_hfst(data):
            return read_hfst(data)
        if looks_binary(data):
            return [read_binary(data)]
    if looks_att(data):
        return read_att(decode(data, name), name, dialect, in_grammar)
    if packed:
        raise MorphkitError("this file is compressed, and holds no machine", fix="Unpack it.")
    return []


def _unpacked(data: bytes) -> bytes:
    blocks: list[bytes] = []
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while block := file.read(1 << 20):
                limits.check("file_size", (len(blocks) << 20) + len(block), "unpacked, the file")
                blocks.append(block)
    except (OSError, EOFError, zlib.error):
        cause = "this compressed file is damaged"
        raise MorphkitError(cause, fix="Save or copy it again.") from None
    return b"".join(blocks)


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
            if len(self.flags) == _MOST_FLAGS:
                raise MorphkitError(f"the machine has more than {_MOST_FLAGS:,} flag diacritics")
            label = _FIRST_FLAG - len(self.flags)
            self.flags[label] = symbol
        else:
            label = label_of(symbol)
            self.symbols.append(symbol)
        return self.of.setdefault(symbol, label)

    def relabelled(self, named: Named) -> Fst:
        for side, table in (("ipairs", named.reads), ("opairs", named.writes)):
            if table:
                pairs = [(n, self._label(unescaped(s, named.tool))) for n, s in table.items()]
                named.fst.relabel_pairs(**{side: pairs})
        return named.fst.connect()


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
