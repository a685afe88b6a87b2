"""Opening a file that is a grammar or a machine, told apart by content.

The readers of machines are imported on need, so that a grammar from the cache needs no pynini.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from morphkit.core.errors import MorphkitError, Where, blame
from morphkit.core.files import PathLike, read_bytes
from morphkit.grammar.grammar import Grammar, grammar_from, loaded_of
from morphkit.grammar.storage import bundled, compiled
from morphkit.grammar.storage.loaded import LoadedGrammar
from morphkit.grammar.storage.loading import FromFile

if TYPE_CHECKING:
    from morphkit.formats.named import Dialect
    from morphkit.grammar.tools.foreign_analyser import ForeignAnalyser
    from morphkit.process.public import Process

_OPENS_AS_GRAMMAR = re.compile(rb"(#[^\n]*\n|\s)*+morphkit:")


def open_file(path_or_name: PathLike, dialect: Dialect | None = None) -> Grammar | Process:
    path = bundled.locate(path_or_name)
    return open_content(read_bytes(path), path, dialect)


def open_content(data: bytes, path: str, dialect: Dialect | None) -> Grammar | Process:
    if not compiled.looks_compiled(data) and not _OPENS_AS_GRAMMAR.match(data):
        from morphkit.formats.machines import read_machine

        if (machine := read_machine(data, path, dialect)) is not None:
            return machine
    grammar = grammar_from(FromFile(data, path))
    if dialect:
        fix = f"Leave it out; for a machine in it, write {{fst: FILE, dialect: {dialect}}}."
        raise MorphkitError("--dialect is for a machine, but this is a grammar", Where(path), fix)
    return grammar


def open_analyser(
    path_or_name: PathLike, inverse: bool, dialect: Dialect | None
) -> LoadedGrammar | ForeignAnalyser:
    """A grammar, or a machine that is to stand for one."""
    opened = open_file(path_or_name, dialect)
    if not isinstance(opened, Grammar):
        from morphkit.grammar.tools.foreign_analyser import ForeignAnalyser

        return ForeignAnalyser(opened, inverse)
    if inverse:
        cause = "--inverse is for a machine, but this is a grammar"
        raise MorphkitError(cause, Where(str(path_or_name)), "Leave it out.")
    return loaded_of(opened)


def open_process(
    path_or_name: PathLike, names: Sequence[str] = (), dialect: Dialect | None = None
) -> Process:
    """The machine in a file, or the named processes of a grammar in order."""
    return select_process(open_file(path_or_name, dialect), names, str(path_or_name))


def select_process(opened: Grammar | Process, names: Sequence[str], source: str) -> Process:
    """With no names, a grammar's only process; or its phonology, if it names no process."""
    if not isinstance(opened, Grammar):
        if names:
            cause = "this file is one machine, and has no processes to choose from"
            raise MorphkitError(cause, Where(source), "Leave out -p.")
        return opened
    available = opened.process_names
    if not available and loaded_of(opened).cascade.has_phonology:
        available = ["phonology"]
    if not names and len(available) != 1:
        fix = f"Choose with -p from: {', '.join(available)}." if available else "Define one."
        raise MorphkitError("which process is meant?", Where(source), fix)
    with blame(Where(source)):
        return opened.process(list(names or available))
