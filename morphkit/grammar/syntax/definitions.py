"""The shape of a process in a grammar file. It follows from the kinds that have been declared."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from pynini import Fst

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
    Scalar,
    Shape,
    map_of,
    one_or_list,
)

DECLARED: dict[str, Record] = {}
"""The keys of a definition, by the key that names its kind."""


def declare(key: str, value: Field, options: Mapping[str, Field]) -> None:
    DECLARED[key] = Record(
        {
            key: Field(value.shape, value.help, required=True),
            "description": Field(TEXT, "What the process is, for readers."),
            "weight": Field(NUMBER, "A cost for each word that goes through this process."),
            **options,
            "examples": Field(
                map_of(one_or_list(TEXT)), "Input → its output or outputs; [] for none."
            ),
        }
    )


def definition_records(extra: Mapping[str, Field]) -> dict[str, Record]:
    """The record of each kind, with the `extra` keys that the place of a definition allows."""
    return {key: Record({**record.fields, **extra}) for key, record in DECLARED.items()}


@cache
def _process() -> Shape:
    return OneOf(
        Scalar("the name of a process"), Keyed(DECLARED), ListOf(PROCESS), Instance((Fst,))
    )


PROCESS = Recursive("process", _process)
"""A name, a definition, a list of them to run in order, or from Python a process or a machine."""
