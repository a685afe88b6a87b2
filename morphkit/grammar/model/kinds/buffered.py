"""`require` and `forbid`: a copying expression or a buffered machine as a filter on words."""

from __future__ import annotations

import re

from morphkit.core.errors import MorphkitError
from morphkit.core.located import located, where_of
from morphkit.core.symbols import symbol_of
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa, acceptor
from morphkit.fst.guards import GUARDS, places_tested
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.syntax.nodes import Entries, Node
from morphkit.grammar.syntax.schema import (
    COUNT,
    PATTERN,
    TEXT,
    Field,
    ListOf,
    Notated,
    OneOf,
    Record,
    map_of,
    one_or_list,
)
from morphkit.process.step import Step

_STATES = one_or_list(TEXT)
_MACHINE = Record(
    {
        "initial": Field(_STATES, "The initial states.", required=True),
        "final": Field(_STATES, "The final states.", required=True),
        "buffering": Field(_STATES, "The states G, where the machine begins to fill its buffer."),
        "emptying": Field(_STATES, "The states H, between which it matches the buffer."),
        "holding": Field(_STATES, "Beyond the class: states that keep the buffer for later."),
        "transitions": Field(
            ListOf(ListOf(PATTERN, noun="a list: [source, symbols, target]")),
            "Each is [source, symbols, target], with 0 for ε.",
            required=True,
        ),
    },
    noun="a machine",
)
_COPYING = {
    "between": Field(PATTERN, "Beyond the class: what stands before each copy."),
    "copies": Field(COUNT, "Beyond the class: how often the base stands in all."),
    "mapping": Field(map_of(TEXT), "Beyond the class: a symbol of the base → that of the copy."),
}


def _symbols(text: str, builder: Builder) -> list[str]:
    """The symbols that a pattern of single symbols matches, with "" for ε."""
    table = Dfa(acceptor(builder.notation.stretch(text), builder.alphabet))
    moves = table.moves[table.start]
    if any(table.moves[target] for target in moves.values()):
        raise MorphkitError(
            f"a transition reads one symbol, but '{text}' can be more",
            where_of(text),
            "Write a choice as a | b, and a sequence as several transitions.",
        )
    return [*map(symbol_of, moves), *[""] * (table.start in table.finals)]


def _transitions(rows: list[Node], builder: Builder) -> list[tuple[str, ...]]:
    transitions: list[tuple[str, ...]] = []
    for row in rows:
        if len(row) not in (3, 4):
            cause = f"a transition lists 3 things, but this lists {len(row)}"
            fix = "Write [source, symbols, target], with 0 for ε."
            raise MorphkitError(cause, where_of(row), fix)
        source, text, target, *buffered = row
        for symbol in _symbols(text, builder):
            if buffered:
                transitions += ((source, symbol, target, s) for s in _symbols(buffered[0], builder))
            else:
                transitions.append((source, symbol, target))
    return transitions


def _names(text: str) -> list[str]:
    found = re.finditer(r"[^\s,]+", text)
    return [located(name[0], where_of(text, name.start())) for name in found]


def _build(node: Entries, builder: Builder) -> Step:
    from morphkit.buffered import expressions
    from morphkit.buffered.languages import Language
    from morphkit.buffered.machine import BufferedMachine, language_of
    from morphkit.buffered.processes import Filter

    key = "forbid" if "forbid" in node else "require"
    value, alphabet = node[key], builder.alphabet
    if isinstance(value, str):
        copying = expressions.Copying(
            node.get("between", ""), int(node.get("copies", 2)), node.get("mapping", {})
        )
        edged = expressions.compiled(value, builder.notation, copying, places=True)
        if places_tested(edged):
            language = Language.with_edges(fsts.erased(edged, GUARDS).rmepsilon(), alphabet)
            step = Filter(language, key == "forbid", builder.current)
            step.guarded = edged
            return step
        language = Language.with_edges(edged, alphabet)
    else:
        for option in node:
            if option in _COPYING:
                cause = f"'{option}' goes with an expression, not with a machine"
                fix = "In a machine, use 'holding' states or a fourth item in a transition."
                raise MorphkitError(cause, where_of(option), fix)
        sets = {
            name: _names(states) if isinstance(states, str) else states
            for name, states in value.items()
            if name != "transitions"
        }
        language = language_of(BufferedMachine(_transitions(value["transitions"], builder), **sets))
        language.alphabet = alphabet
    return Filter(language, key == "forbid", builder.current)


_LANGUAGE = OneOf(Notated("a copying expression"), _MACHINE)
KINDS = [
    Kind("require", Field(_LANGUAGE, "Keep only the words that match."), _build, _COPYING),
    Kind("forbid", Field(_LANGUAGE, "Keep only the words that do not match."), _build, _COPYING),
]
