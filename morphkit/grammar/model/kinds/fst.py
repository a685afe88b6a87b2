"""`fst`: a one-way machine from another tool."""

from __future__ import annotations

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.formats.named import DIALECTS
from morphkit.formats.oneway_files import read_one_way
from morphkit.formats.source_files import refuse_source
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.syntax.nodes import Entries
from morphkit.grammar.syntax.schema import TEXT, Field, Keyword
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.joining import within
from morphkit.process.step import Step


def _read(node: Entries, alphabet: Alphabet, sources: Sources) -> Step:
    path = node["fst"]
    data, name = sources.read(path), sources.shown(path)
    machine = read_one_way(data, name, alphabet, node.get("dialect"))
    if machine is None:
        refuse_source(data, name)
        fix = "Save the machine with pynini's write, foma's 'save stack' or a tool of HFST."
        raise MorphkitError(f"'{path}' holds no one-way machine", where_of(path), fix)
    return machine


def _build(node: Entries, builder: Builder) -> Step:
    return within(_read(node, builder.alphabet, builder.sources), builder.alphabet)


def _brings(node: Entries, declared: Alphabet, sources: Sources) -> list[str]:
    return [s for s in _read(node, declared, sources).alphabet if not declared.can_read(s)]


_FILE = Field(TEXT, "A machine from foma, HFST or OpenFst, as binary or as AT&T text.")
_DIALECT = Field(Keyword(DIALECTS), "Which tool wrote the AT&T text, where that is in doubt.")
KINDS = [Kind("fst", _FILE, _build, {"dialect": _DIALECT}, brings=_brings)]
