"""`two_way` and `recipe`: a two-way transducer, written out in the grammar or in RedTyp's way."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator

from morphkit.core import patterns
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, MorphkitWarning, Where, suggest, warn
from morphkit.core.located import located, where_of
from morphkit.core.symbols import symbol_of
from morphkit.core.text import decode
from morphkit.formats.machines import NOT_TWO_WAY_FIX, read_two_way
from morphkit.fst import fsts
from morphkit.fst.acceptors import acceptor
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.syntax.nodes import Entries, listed
from morphkit.grammar.syntax.schema import TEXT, Field, ListOf, OneOf, Record, map_of, one_or_list
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.joining import within
from morphkit.process.public import step_of
from morphkit.process.step import Step
from morphkit.twoway.public import TwoWay
from morphkit.twoway.table import EDGES, LEFT, RIGHT, Row, Splitter

_ROW = ListOf(TEXT, 5, "a list [state, reads, next state, writes, move]")
_MACHINE = Record(
    {
        "start": Field(TEXT, "The state in which it starts, on the left edge.", required=True),
        "final": Field(one_or_list(TEXT), "The states in which it may pass the right edge.", True),
        "maps": Field(map_of(map_of(TEXT)), "Name → symbol → what $name writes for it."),
        "transitions": Field(ListOf(_ROW), "Each is [state, reads, next, writes, move].", True),
    }
)


def _from_recipe(text: str, sources: Sources) -> TwoWay:
    where = where_of(text) or Where("recipe")
    if "\n" in text:
        machine = read_two_way(text, where.file, first_line=where.line + 1)
    else:
        file = sources.shown(text)
        machine = read_two_way(decode(sources.read(text), file), file)
    if machine is None:
        what = "this" if "\n" in text else f"'{text}'"
        cause = f"{what} is neither a recipe nor a transition list"
        raise MorphkitError(cause, where, NOT_TWO_WAY_FIX)
    return machine


def _build(node: Entries, builder: Builder) -> Step:
    definition = node["recipe" if "recipe" in node else "two_way"]
    if isinstance(definition, str):
        machine = step_of(_from_recipe(definition, builder.sources))
        return within(machine.renamed(builder.current, where_of(node)), builder.alphabet)
    _check_states(definition)
    rows = _rows(definition, builder)
    finals = listed(definition["final"])
    return step_of(TwoWay(rows, definition["start"], finals, symbols=builder.alphabet))


def _brings(node: Entries, declared: Alphabet, sources: Sources) -> list[str]:
    definition = node["recipe" if "recipe" in node else "two_way"]
    if isinstance(definition, str):
        with warnings.catch_warnings(action="ignore", category=MorphkitWarning):  # _build warns
            symbols = step_of(_from_recipe(definition, sources)).alphabet.symbols
    else:
        texts = [part for row in definition["transitions"] for part in row[3].split()]
        texts = [text for text in texts if "$" not in text]
        texts += (
            text for values in definition.get("maps", {}).values() for text in values.values()
        )
        symbols = Splitter(declared).split(texts)
    return [symbol for symbol in symbols if not declared.can_read(symbol)]


def _check_states(definition: Entries) -> None:
    rows, finals = definition["transitions"], listed(definition["final"])
    sources = dict.fromkeys(row[0] for row in rows)
    targets = dict.fromkeys(row[2] for row in rows)
    for state in finals:
        if state not in targets:
            cause = f"no transition leads to the final state '{state}'"
            raise MorphkitError(cause, where_of(state), suggest(state, targets))
    if (start := definition["start"]) not in sources:
        cause = f"no transition leaves the start state '{start}'"
        raise MorphkitError(cause, where_of(start), suggest(start, sources))
    for state in targets:
        if state not in sources and state not in finals:
            cause = f"the state '{state}' is not final and has no transitions"
            warn(cause, where_of(state), suggest(state, [*sources, *finals]))


def _rows(definition: Entries, builder: Builder) -> Iterator[Row]:
    for state, reads, target, writes, move in definition["transitions"]:
        symbols = [EDGES[reads]] if reads in EDGES else _symbols(reads, builder)
        parts = [_writer(part, writes, definition.get("maps", {})) for part in writes.split()]
        if "$" in writes.split() and symbols in ([LEFT], [RIGHT]):
            fix = 'Write "" to write nothing.'
            raise MorphkitError("an edge is no symbol, so $ cannot copy it", where_of(writes), fix)
        for symbol in symbols:
            yield state, symbol, target, [part(symbol) for part in parts], move


def _symbols(reads: str, builder: Builder) -> list[str]:
    """A class or another pattern of single symbols, less those after each ` - `."""
    sets, offset = [], 0
    for text in reads.split(" - "):
        pattern = builder.notation.stretch(located(text, where_of(reads, offset)))
        offset += len(text) + 3
        if any(map(_is_longer, patterns.nodes_of(pattern))):
            raise MorphkitError(
                f"a transition reads one symbol, and '{text}' is not a set of single symbols",
                where_of(reads),
                "Write a symbol, a class, . for any, C | V, or a difference such as C - t.",
            )
        one = patterns.Both((pattern, builder.notation.any_symbol))
        sets.append(fsts.labels_of(acceptor(one, builder.alphabet)))
    left = sets[0].difference(*sets[1:])
    if not left:
        raise MorphkitError(f"'{reads}' holds no symbol", where_of(reads), "Remove the transition.")
    return [symbol_of(label) for label in builder.alphabet.labels if label in left]


def _is_longer(node: patterns.Pattern) -> bool:
    """One symbol in quotes is a sequence too."""
    is_sequence = isinstance(node, patterns.Sequence) and len(node.parts) != 1
    return is_sequence or isinstance(node, patterns.Repeat)


def _writer(part: str, writes: str, maps: Entries) -> Callable[[str], str]:
    if "$" not in part:
        return lambda _: part
    if part == "$":
        return str
    name = part.removeprefix("$")
    if name not in maps:
        fix = 'Put spaces around a $ that stands for the symbol read, as in "$ -".'
        fix = f"{suggest(name, maps)} {fix}" if maps else fix
        raise MorphkitError(f"'{part}' names no map", where_of(writes), fix)

    def mapped(symbol: str) -> str:
        if symbol not in maps[name]:
            fix = f"Add '{symbol}' to it under 'maps'."
            raise MorphkitError(f"the map '{name}' lacks '{symbol}'", where_of(writes), fix)
        return str(maps[name][symbol])

    return mapped


KINDS = [
    Kind("two_way", Field(OneOf(_MACHINE, TEXT), "A two-way transducer."), _build, brings=_brings),
    Kind(
        "recipe",
        Field(TEXT, "A RedTyp recipe or transition list: its file, or after | its text."),
        _build,
        brings=_brings,
    ),
]
