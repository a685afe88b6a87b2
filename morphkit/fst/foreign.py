"""Machines as users hold them: with symbol tables, or over pynini's bytes or code points."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import pynini
from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import EDGE, label_of, symbol_of
from morphkit.fst import fsts, spelling, utf8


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


def adopted(fst: Fst, generated: Mapping[int, str] | None = None) -> tuple[Fst, Alphabet]:
    """A user's machine over our labels, and the symbols that it reads and writes.

    `generated` names its symbols in brackets, if they are not those of this process.
    """
    generated = utf8.generated_names() if generated is None else generated
    if fst.arc_type() != "standard":
        fst = pynini.arcmap(fst, map_type="to_std")
    tables = fst.input_symbols(), fst.output_symbols()
    if fsts.has(fst, pynini.ACCEPTOR):
        tables = tables[0] or tables[1], tables[1] or tables[0]
    result = fst.copy().set_input_symbols(None).set_output_symbols(None).connect()
    for table in tables:  # the input side, and after inversion the output side
        result = pynini.invert(_with_our_inputs(result, table, generated))
    return result, Alphabet(map(symbol_of, sorted(fsts.labels_of(result))))


def adopted_acceptor(fst: Fst, within: Alphabet | None = None) -> tuple[Fst, Alphabet]:
    """A class of all characters is cut down to those of `within`."""
    if not isinstance(fst, Fst) or not fsts.has(fst, pynini.ACCEPTOR):
        raise MorphkitError(
            "a set of words must be a pynini acceptor",
            fix='Take one side of a transducer with pynini.project(fst, "output").',
        )
    bare = fst.input_symbols() is None and fst.output_symbols() is None
    if within and bare and fst.arc_type() == "standard" and utf8.has_character_class(fst):
        letters = Alphabet(sorted(set("".join(within))))
        encoder = spelling.speller(letters.labels, str.encode)
        return fsts.inputs(fsts.compose(encoder, fst.copy())).rmepsilon(), letters
    result, alphabet = adopted(fst)
    return fsts.inputs(result), alphabet


def _with_our_inputs(
    fst: Fst, table: pynini.SymbolTableView | None, generated: Mapping[int, str]
) -> Fst:
    words = fsts.inputs(fst)
    names = {label: name_of(label, table, generated) for label in fsts.labels_of(words)}
    if table is None and (characters := utf8.characters_if_bytes(words)):
        whole = {name: [label] for label, name in names.items() if not 0x80 <= label <= 0xFF}
        labels = sorted({label_of(symbol) for symbol in [*whole, *characters]})
        return fsts.compose(spelling.speller(labels, lambda s: whole.get(s) or s.encode()), fst)
    ours = [(label, label_of(name)) for label, name in names.items()]
    return fst.relabel_pairs(ipairs=ours) if ours else fst


def name_of(label: int, table: pynini.SymbolTableView | None, generated: Mapping[int, str]) -> str:
    if table is not None:
        name = table.find(label) if table.member(label) else ""
    elif label in generated:
        name = f"[{generated[label]}]"
    else:
        name = "" if label == EDGE or 0xD800 <= label < 0xE000 else symbol_of(label)
    if not name:
        raise MorphkitError(
            f"the machine's label {label} has no name",
            fix="Attach symbol tables that name every label to the machine.",
        )
    return name
