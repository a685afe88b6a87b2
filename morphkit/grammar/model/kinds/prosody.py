"""`prosody`: syllables, feet and stress, for the processes that refer to them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.patterns import Pattern
from morphkit.fst import fsts
from morphkit.fst.acceptors import guarded_acceptor, longest_string
from morphkit.fst.guards import GUARDS, places_tested
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.model.kinds.marks import UnderThen, brought_under_then
from morphkit.grammar.syntax.definitions import PROCESS
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.grammar.syntax.schema import (
    FLAG,
    PATTERN,
    Field,
    Keyword,
    ListOf,
    OneOf,
    Record,
    Scalar,
    is_true,
    one_or_list,
)
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.combinators import Chain
from morphkit.process.prosody import (
    MARKS,
    STRESSES,
    Marking,
    Prosody,
    rising_clusters,
    segments_of,
    unmarking,
)
from morphkit.process.step import Step

_SETTINGS = Record(
    {
        "nucleus": Field(PATTERN, "What a syllable is built around, as in nucleus: V", True),
        "sonority": Field(ListOf(PATTERN), "Classes, least sonorous first. An onset must rise."),
        "onset": Field(PATTERN, "The onsets allowed inside a word; by default one consonant."),
        "heavy": Field(PATTERN, "The heavy rhymes; by default those of two symbols or more."),
        "stress": Field(one_or_list(Keyword(STRESSES)), "Its place, or places to try in order."),
        "feet": Field(Keyword(("left", "right")), "The edge from which syllables are paired."),
        "moraic": Field(FLAG, "Whether a heavy syllable is a foot on its own."),
    }
)

# A foot's brackets are optional parts of a syllable, so that `# Syllable` and `Syllable #` match.
_SEGMENT = "(. & !('⟨' | '⟩' | '⟪' | '⟫' | '[' | ']' | 'ˈ'))"
_UNITS = {
    "Light": f"'['? '⟨' 'ˈ'? {_SEGMENT}+ '⟩' ']'?",
    "Heavy": f"'['? '⟪' 'ˈ'? {_SEGMENT}+ '⟫' ']'?",
    "Syllable": "Light | Heavy",
    "Stressed": "Syllable & .* 'ˈ' .*",
    "Unstressed": "Syllable & !Stressed",
    "Foot": "'[' (. & !']')+ ']'",
}
_NEEDS = {
    "Foot": ("feet", "left"),
    "Stressed": ("stress", "initial"),
    "Unstressed": ("stress", "initial"),
}


class _WithUnits(Notation):
    """A grammar's notation, and the units that a marking writes. Its own names come first."""

    def __init__(self, outer: Notation, prosody: Prosody) -> None:
        super().__init__(outer.alphabet)
        self._outer, self._prosody = outer, prosody
        self.may_spell = outer.may_spell
        self._units = Notation(Alphabet(outer.alphabet), _UNITS)

    @cached_property
    def names(self) -> dict[str, str]:
        return {name: name for name in _UNITS if name not in self.alphabet} | self._outer.names

    def meaning(self, word: str, where: Where | None) -> Pattern:
        if word in self._outer.names or word not in self.names:
            return self._outer.meaning(word, where)
        if word in _NEEDS and not getattr(self._prosody, _NEEDS[word][0]):
            key, example = _NEEDS[word]
            fix = f"Add it under 'prosody', as in {key}: {example}."
            raise MorphkitError(f"'{word}' needs '{key}'", where, fix)
        return self._units.named(word)


def _build(node: Entries, builder: Builder) -> Step:
    marking = _marking(node["prosody"], builder)
    if "then" not in node:
        return marking
    inner = UnderThen(builder, _WithUnits(builder.notation, marking.prosody)).process(node["then"])
    steps = [marking, inner, unmarking(builder.alphabet)]
    return Chain(steps, builder.alphabet, builder.current)


def _marking(node: Node, builder: Builder) -> Marking:
    if not isinstance(node, dict):
        if isinstance(found := builder.process(node), Marking):
            return found
        fix = "Name a process that has 'prosody' and no 'then', or write {nucleus: V} here."
        raise MorphkitError(f"'{node}' does not describe syllables", where_of(node), fix)
    segments = fsts.any_string([*segments_of(builder.alphabet), *GUARDS])

    def strings(text: str) -> Fst:
        return fsts.compose(
            guarded_acceptor(builder.notation.stretch(text), builder.alphabet), segments
        )

    def level(text: str) -> set[int]:
        if longest_string(members := strings(text)) != 1 or places_tested(members):
            fix = "Write a class, or symbols joined with |."
            raise MorphkitError(f"'{text}' is not a set of single symbols", where_of(text), fix)
        return fsts.labels_of(members)

    nucleus = strings(node["nucleus"])
    if longest_string(nucleus) == 0:
        fix = "Write a class or a pattern, such as V or V V?."
        raise MorphkitError("'nucleus' matches no symbols", where_of(node["nucleus"]), fix)
    if is_true(node.get("moraic")) and "feet" not in node:
        fix = "Add feet: left or feet: right."
        raise MorphkitError("'moraic' needs 'feet'", where_of(node["moraic"]), fix)
    onsets = [strings(node["onset"])] if "onset" in node else []
    if "sonority" in node:
        onsets.append(fsts.ignoring(rising_clusters([*map(level, node["sonority"])]), GUARDS))
    prosody = Prosody(
        nucleus,
        fsts.compose(*onsets) if onsets else None,
        strings(node["heavy"]) if "heavy" in node else None,
        [str(place) for place in listed(node.get("stress", []))],
        node.get("feet"),
        is_true(node.get("moraic")),
    )
    return Marking(prosody, builder.alphabet, "prosody")


def _brings(node: Entries, declared: Alphabet, sources: Sources) -> Iterator[str]:
    yield from MARKS
    yield from brought_under_then(node, declared, sources)


KINDS = [
    Kind(
        "prosody",
        Field(
            OneOf(Scalar("the name of a process"), _SETTINGS), "Mark syllables, feet and stress."
        ),
        _build,
        {"then": Field(PROCESS, "What runs on the marked word; the marks are then removed.")},
        _brings,
    )
]
