"""`marks` with `then`: marks that ride for one process alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import Where
from morphkit.core.notation import Notation
from morphkit.core.patterns import Pattern
from morphkit.grammar.model.builder import Builder, Kind, definitions_in, kind_of
from morphkit.grammar.model.marks import classes_of, with_mark_classes, with_tiers
from morphkit.grammar.syntax.definitions import PROCESS
from morphkit.grammar.syntax.nodes import Entries
from morphkit.grammar.syntax.schema import Field
from morphkit.grammar.syntax.sounds import SOUNDS
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.step import Step


class UnderThen(Builder):
    """Definitions written in place use this notation. Named processes are the grammar's as ever."""

    def __init__(self, outer: Builder, notation: Notation) -> None:
        super().__init__(notation, outer.definitions, outer.sources)
        self.examples, self.used, self._outer = outer.examples, outer.used, outer
        notation.doubts = outer.notation.doubts

    def named(self, name: str) -> Step:
        return self._outer.named(name)


def brought_under_then(node: Entries, declared: Alphabet, sources: Sources) -> Iterator[str]:
    for inner in definitions_in(node.get("then", "")):
        if (kind := kind_of(inner)) and kind.brings:
            yield from kind.brings(inner, declared, sources)


class _WithMarks(Notation):
    """A grammar's notation over an alphabet that has more tiers."""

    def __init__(self, outer: Notation, alphabet: Alphabet) -> None:
        super().__init__(alphabet)
        self._outer, self.may_spell = outer, outer.may_spell

    @cached_property
    def names(self) -> dict[str, str]:
        return Notation(self.alphabet).names | self._outer.names

    def meaning(self, word: str, where: Where | None) -> Pattern:
        if word in self._outer.names:
            return self._outer.meaning(word, where)
        return super().meaning(word, where)


def _build(node: Entries, builder: Builder) -> Step:
    plain = _WithMarks(builder.notation, with_mark_classes(builder.alphabet, node["marks"]))
    notation = _WithMarks(builder.notation, with_tiers(plain, node["marks"]))
    return UnderThen(builder, notation).process(node["then"])


def _brings(node: Entries, declared: Alphabet, sources: Sources) -> Iterator[str]:
    yield from (mark for _, members in classes_of(node["marks"]) for mark in members)
    yield from brought_under_then(node, declared, sources)


KINDS = [
    Kind(
        "marks",
        SOUNDS["marks"],
        _build,
        {"then": Field(PROCESS, "The process in whose patterns these marks ride.", True)},
        _brings,
    )
]
