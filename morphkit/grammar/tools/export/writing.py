"""Writing a grammar or a process as a transducer for OpenFst, foma or HFST."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, get_args

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError, warn
from morphkit.core.symbols import symbol_of
from morphkit.formats.att import att_text
from morphkit.formats.openfst import archive
from morphkit.formats.tokens import retokenised
from morphkit.formats.tool_machine import ToolMachine
from morphkit.fst import foreign, fsts
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.grammar.storage.loaded import LoadedGrammar
from morphkit.grammar.tools.export.flatten import flat_grammar, flat_process, too_large
from morphkit.process.open_machine import Open
from morphkit.process.step import Step

Format = Literal["openfst", "far", "foma", "hfst"]
FORMATS: tuple[str, ...] = get_args(Format)


def exported(source: LoadedGrammar | Step, to: Format, lexicons: Sequence[Lexicon]) -> bytes:
    """A step that is not regular is expanded over the stems of `lexicons`."""
    machine, name = _transducer(source, lexicons, to)
    labels = fsts.labels_of(machine)
    if to in ("foma", "hfst"):
        return att_text(machine, labels, "foma" if to == "foma" else "hfst").encode()
    machine = foreign.published(machine, Alphabet(sorted(map(symbol_of, labels))))
    return archive(name, machine) if to == "far" else bytes(machine.write_to_string())


def _transducer(
    source: LoadedGrammar | Step, lexicons: Sequence[Lexicon], to: Format
) -> tuple[Fst, str]:
    if isinstance(source, ToolMachine):
        _ = source.fst  # if its flag diacritics make it too large, the refusal says so
    if isinstance(source.machine if isinstance(source, ToolMachine) else source, Open):
        warn(
            f"'{source.name}' takes any symbol, but the export takes only those that it names",
            fix="Use it with 'fst:' in a grammar that declares the alphabet, and export that.",
        )
    for step in _steps(source):
        _ = step.exact  # builds all of it now, under the usual limit on states
    with _export_limit():
        if isinstance(source, LoadedGrammar):
            parts = flat_grammar(source.cascade)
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


def _steps(source: LoadedGrammar | Step) -> list[Step]:
    if isinstance(source, Step):
        return [source]
    slots = (slot for lexicon in source.cascade.lexicons for slot in lexicon.slots)
    return [source.cascade.phonology, *(step for slot in slots for step in slot.processes)]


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
