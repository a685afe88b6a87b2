"""`steps`, `first` and `any`: processes made of processes."""

from __future__ import annotations

from collections.abc import Callable

from morphkit.core.alphabet import Alphabet
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.syntax.definitions import PROCESS
from morphkit.grammar.syntax.nodes import Entries, listed
from morphkit.grammar.syntax.schema import Field
from morphkit.process.combinators import Chain, Choice
from morphkit.process.first import First
from morphkit.process.step import Step


def _kind(key: str, combine: Callable[[list[Step], Alphabet, str], Step], help: str) -> Kind:
    def build(node: Entries, builder: Builder) -> Step:
        members = [builder.process(member) for member in listed(node[key])]
        return combine(members, builder.alphabet, key)

    return Kind(key, Field(PROCESS, help), build)


KINDS = [
    _kind("steps", Chain, "These processes, all in order."),
    _kind("first", First, "The first of these processes that applies."),
    _kind("any", Choice, "Every one of these processes that applies."),
]
