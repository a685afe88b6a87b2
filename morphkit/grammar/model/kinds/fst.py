"""`fst`: a one-way machine from another tool."""

from __future__ import annotations

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.formats.oneway_files import read_one_way
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.syntax.nodes import Entries
from morphkit.grammar.syntax.schema import TEXT, Field
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.joining import within
from morphkit.process.step import Step


def _read(node: Entries, alphabet: Alphabet, sources: Sources) -> Step:
    path = node["fst"]
    machine = read_one_way(sources.read(path), sources.shown(path), alphabet)
    if machine is None:
        fix = "Save the machine with pynini's write, foma's 'write att' or hfst-fst2txt."
        raise MorphkitError(f"'{path}' is neither an OpenFst nor an AT&T file", where_of(path), fix)
    return machine


def _build(node: Entries, builder: Builder) -> Step:
    return within(_read(node, builder.alphabet, builder.sources), builder.alphabet)


def _brings(node: Entries, declared: Alphabet, sources: Sources) -> list[str]:
    return [s for s in _read(node, declared, sources).alphabet if not declared.can_read(s)]


KINDS = [Kind("fst", Field(TEXT, "An OpenFst or AT&T file."), _build, brings=_brings)]
