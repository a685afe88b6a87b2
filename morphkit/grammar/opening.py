"""Opening a file that is a grammar or a machine, told apart by content."""

from __future__ import annotations

from collections.abc import Sequence

from morphkit.core.errors import MorphkitError, Where, blame
from morphkit.core.files import PathLike, read_bytes
from morphkit.formats.machines import read_machine
from morphkit.grammar.grammar import Grammar, grammar_from, loaded_of
from morphkit.grammar.storage import bundled, compiled
from morphkit.grammar.storage.loading import FromFile
from morphkit.process.public import Process


def open_file(path_or_name: PathLike) -> Grammar | Process:
    path = bundled.locate(path_or_name)
    data = read_bytes(path)
    machine = None if compiled.looks_compiled(data) else read_machine(data, path)
    return machine or grammar_from(FromFile(data, path))


def open_process(path_or_name: PathLike, names: Sequence[str] = ()) -> Process:
    """The machine in a file, or the named processes of a grammar in order."""
    return select_process(open_file(path_or_name), names, str(path_or_name))


def select_process(opened: Grammar | Process, names: Sequence[str], source: str) -> Process:
    """With no names, a grammar's only process; or its phonology, if it names no process."""
    if isinstance(opened, Process):
        if names:
            cause = "this file is one machine, and has no processes to choose from"
            raise MorphkitError(cause, Where(source), "Leave out -p.")
        return opened
    available = opened.process_names or ["phonology"] * bool(
        loaded_of(opened).cascade.phonology.parts
    )
    if not names and len(available) != 1:
        fix = f"Choose with -p from: {', '.join(available)}." if available else "Define one."
        raise MorphkitError("which process is meant?", Where(source), fix)
    with blame(Where(source)):
        return opened.process(list(names or available))
