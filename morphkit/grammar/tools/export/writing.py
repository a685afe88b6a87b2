"""Writing a grammar or a process as a transducer for OpenFst, foma or HFST."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, get_args

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError, suggest, warn
from morphkit.core.files import PathLike, write_file
from morphkit.core.symbols import symbol_of
from morphkit.formats.att import att_text
from morphkit.formats.openfst import archive
from morphkit.formats.tokens import retokenised
from morphkit.fst import foreign, fsts
from morphkit.grammar.grammar import Grammar
from morphkit.grammar.opening import select_process
from morphkit.grammar.tools.export.flatten import flat_grammar, flat_process, too_large
from morphkit.process.open_machine import Open
from morphkit.process.step import Process

Format = Literal["openfst", "far", "foma", "hfst"]
FORMATS: tuple[str, ...] = get_args(Format)


def export(source: Grammar | Process, path: PathLike, *, to: Format, process: Any = None) -> None:
    """Write a grammar or a process as one transducer. A grammar's reads analyses and writes words.

    `process` picks from a grammar, as `Grammar.process` does. A step that is not regular is
    expanded over the grammar's listed stems. Whatever is lost is told in a `MorphkitWarning`.
    """
    write_file(path, exported(source, to, process))


def exported(source: Grammar | Process, to: Format, process: Any = None) -> bytes:
    if to not in FORMATS:
        raise MorphkitError(f"cannot export to '{to}'", fix=suggest(str(to), FORMATS))
    if not isinstance(source, Grammar | Process):
        fix = "Open one with morphkit.load or morphkit.load_machine."
        raise MorphkitError("what is exported must be a grammar or a process", fix=fix)
    if isinstance(source, Process) and process is not None:
        raise MorphkitError("this is one machine, and has no processes to choose from")
    machine, name = _transducer(source, process, to)
    labels = fsts.labels_of(machine)
    if to in ("foma", "hfst"):
        return att_text(machine, labels, "foma" if to == "foma" else "hfst").encode()
    machine = foreign.published(machine, Alphabet(sorted(map(symbol_of, labels))))
    return archive(name, machine) if to == "far" else bytes(machine.write_to_string())


def _transducer(source: Grammar | Process, chosen: Any, to: Format) -> tuple[Fst, str]:
    lexicons = []
    if isinstance(source, Grammar):
        lexicons = source._cascade.lexicons
        if chosen is not None:
            source = source.process(chosen)
        elif not lexicons:
            source = select_process(source, (), source.name)
    if isinstance(source, Open):
        warn(
            f"'{source.name}' takes any symbol, but the export takes only those that it names",
            fix="Use it with 'fst:' in a grammar that declares the alphabet, and export that.",
        )
    for step in _steps(source):
        _ = step._exact  # builds all of it now, under the usual limit on states
    with _export_limit():
        if isinstance(source, Grammar):
            parts = flat_grammar(source._cascade)
        else:
            parts = flat_process(source, lexicons)
        if to == "foma" and any(fsts.has(part, pynini.WEIGHTED) for part in parts):
            warn(
                "foma has no weights, so they are dropped and results come in no order",
                fix="Export with --to hfst or --to openfst to keep them.",
            )
            parts = [*map(fsts.unweighted, parts)]
        # hfst-lookup escapes these in a word before it looks for long symbols, and so misses them.
        machine = retokenised(parts, apart=":\\" if to == "hfst" else "")
    if machine.start() < 0:
        fix = "Try a word with 'morphkit trace' or 'morphkit apply'."
        raise MorphkitError(
            f"'{source.name}' gives no word, so there is nothing to export", fix=fix
        )
    return machine, source.name or "machine"


def _steps(source: Grammar | Process) -> list[Process]:
    if isinstance(source, Process):
        return [source]
    slots = (slot for lexicon in source._cascade.lexicons for slot in lexicon.slots)
    return [source._cascade.phonology, *(step for slot in slots for step in slot.processes)]


@contextmanager
def _export_limit() -> Iterator[None]:
    """A long list makes a large machine, so an export has a limit of its own."""
    try:
        with limits.limits(max_states=limits.limit("export_states")):
            yield
    except LimitError as error:
        if limits.flag("states") not in (error.fix or ""):
            raise
        raise too_large("the export", error.where) from None
