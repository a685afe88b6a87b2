"""The kinds of process that a grammar can define. Each module here lists its own in `KINDS`."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.grammar.syntax.nodes import Entries
from morphkit.grammar.syntax.schema import (
    NUMBER,
    TEXT,
    Field,
    Instance,
    Keyed,
    ListOf,
    OneOf,
    Record,
    Recursive,
    Shape,
    Words,
    map_of,
    one_or_list,
)
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.step import Process

if TYPE_CHECKING:
    from morphkit.grammar.model.builder import Builder


@dataclass(frozen=True)
class Kind:
    """The key that names a kind of process, the keys that go with it, and how it is built."""

    key: str
    value: Field
    build: Callable[[Entries, Builder], Process]
    """From a definition that has passed the check of its shape."""
    options: Mapping[str, Field] = field(default_factory=dict)
    brings: Callable[[Entries, Alphabet, Sources], Iterable[str]] | None = None
    """The symbols that it adds to the declared alphabet, such as those that a machine writes."""


@cache
def kinds() -> dict[str, Kind]:
    modules = (import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))
    return {kind.key: kind for module in modules for kind in module.KINDS}


def definition_records(extra: Mapping[str, Field]) -> dict[str, Record]:
    """The record of each kind, with the `extra` keys that the place of a definition allows."""
    examples = Field(map_of(one_or_list(TEXT)), "Input → its output or outputs; [] for none.")
    return {
        key: Record(
            {
                key: Field(kind.value.shape, kind.value.help, required=True),
                "description": Field(TEXT, "What the process is, for readers."),
                "weight": Field(NUMBER, "A cost for each word that goes through this process."),
                **kind.options,
                "examples": examples,
                **extra,
            }
        )
        for key, kind in kinds().items()
    }


@cache
def _process() -> Shape:
    name = Words("the name of a process")
    return OneOf(name, Keyed(definition_records({})), ListOf(PROCESS), Instance((Process, Fst)))


PROCESS = Recursive("process", _process)
"""A name, a definition, or a list of them to run in order."""
