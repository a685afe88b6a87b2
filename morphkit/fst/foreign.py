"""Machines as users hold them: with symbol tables, or over pynini's bytes or code points."""

from __future__ import annotations

from collections.abc import Iterable

import pynini
from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import EDGE, label_of, symbol_of
from morphkit.fst import fsts, spelling


def symbol_table(labels: Iterable[int]) -> pynini.SymbolTable:
    table = pynini.SymbolTable("morphkit")
    table.add_symbol("<eps>", 0)
    for label in labels:
        table.add_symbol(symbol_of(label), label)
    return table


def published(fst: Fst, alphabet: Alphabet) -> Fst:
    """A copy of one of our machines for a user: sorted, and with its symbol tables."""
    table = symbol_table(alphabet.labels)
    return fst.copy().arcsort("ilabel").set_input_symbols(table).set_output_symbols(table)


def adopted(fst: Fst) -> tuple[Fst, Alphabet]:
    """A user's machine over our labels, and the symbols that it reads and writes."""
    if fst.arc_type() != "standard":
        fst = pynini.arcmap(fst, map_type="to_std")
    tables = fst.input_symbols(), fst.output_symbols()
    if fsts.has(fst, pynini.ACCEPTOR):
        tables = tables[0] or tables[1], tables[1] or tables[0]
    result = fst.copy().set_input_symbols(None).set_output_symbols(None).connect()
    for table in tables:  # the input side, and after inversion the output side
        result = pynini.invert(_with_our_inputs(result, table))
    return result, Alphabet(map(symbol_of, sorted(fsts.labels_of(result))))


def adopted_acceptor(fst: Fst) -> tuple[Fst, Alphabet]:
    if not isinstance(fst, Fst) or not fsts.has(fst, pynini.ACCEPTOR):
        raise MorphkitError(
            "a set of words must be a pynini acceptor",
            fix='Take one side of a transducer with pynini.project(fst, "output").',
        )
    result, alphabet = adopted(fst)
    return fsts.inputs(result), alphabet


def _with_our_inputs(fst: Fst, table: pynini.SymbolTableView | None) -> Fst:
    labels = fsts.labels_of(fsts.inputs(fst))
    names = {label: _name(label, table) for label in labels}
    if table is None and (decoder := _byte_decoder(fst, names)):
        return fsts.compose(decoder, fst)
    ours = [(label, label_of(name)) for label, name in names.items()]
    return fst.relabel_pairs(ipairs=ours) if ours else fst


def _name(label: int, table: pynini.SymbolTableView | None) -> str:
    if table is not None:
        name = table.find(label) if table.member(label) else ""
    elif label >= 0xF0000 and pynini.generated_symbols().member(label):
        name = f"[{pynini.generated_symbols().find(label)}]"
    else:
        name = "" if label == EDGE or 0xD800 <= label < 0xE000 else symbol_of(label)
    if not name:
        raise MorphkitError(
            f"the machine's label {label} has no name",
            fix="Attach symbol tables that name every label to the machine.",
        )
    return name


def _byte_decoder(fst: Fst, names: dict[int, str]) -> Fst | None:
    """From characters to the UTF-8 bytes that the machine reads; None if it reads characters."""
    if not any(0x80 <= label < 0xC0 for label in names) or any(
        0xFF < label < 0xF0000 for label in names
    ):
        return None
    graph = fsts.graph_of(fsts.unweighted(fsts.inputs(fst)).rmepsilon())
    characters: set[str] = set()
    pending = {
        (bytes([arc.reads]), arc.target)
        for arcs in graph.arcs
        for arc in arcs
        if 0xC2 <= arc.reads < 0xF0  # four bytes are left to token_type="utf8"
    }
    while pending:
        prefix, state = pending.pop()
        if len(prefix) == (2 if prefix[0] < 0xE0 else 3):
            characters.update(prefix.decode("utf-8", "ignore"))
        else:
            arcs = (arc for arc in graph.arcs[state] if 0x80 <= arc.reads < 0xC0)
            pending.update((prefix + bytes([arc.reads]), arc.target) for arc in arcs)
    if not characters:
        return None
    one_byte = {name: [label] for label, name in names.items() if not 0x80 <= label <= 0xFF}
    labels = {label_of(symbol) for symbol in [*one_byte, *characters]}
    return spelling.speller(sorted(labels), lambda symbol: one_byte.get(symbol) or symbol.encode())
