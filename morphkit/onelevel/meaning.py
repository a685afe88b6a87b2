"""What a constraint means: its types, macros and operators, evaluated to a pynini acceptor.

The operators are Walther's (2000). A pattern is evaluated from its leaves up, as a set of symbols
for as long as it is one, and is minimised at each node. A complement can be exponential, and stops
at the limit on states.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial, reduce
from importlib.resources import files
from typing import Any, NamedTuple, TypeAlias, TypeGuard

import yaml
from pynini import Fst

from morphkit.core import limits, patterns
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, blame
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.patterns import Pattern
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.acceptors import repeated
from morphkit.onelevel import automata
from morphkit.onelevel.encoding import Acceptors
from morphkit.onelevel.sets import EMPTY, Space, SymbolSet
from morphkit.onelevel.syntax import RULE, Call, Vocabulary, macro_head

Value: TypeAlias = SymbolSet | Fst
"""A type, which as a constraint consumes one symbol, or an acceptor."""

_EDGE = patterns.Symbols(frozenset([EDGE]))


class Macro(NamedTuple):
    arity: int
    expand: Callable[..., Value]
    body: Callable[[], Pattern] | None = None


class Constraint(NamedTuple):
    name: str
    acceptor: Fst


@cache
def library() -> dict[str, Any]:
    text = files(__package__).joinpath("library.yaml").read_text("utf-8")
    loaded: dict[str, Any] = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return loaded


class Scope:
    """Reads constraints with a grammar's names, and with those of `macros`."""

    def __init__(self, acceptors: Acceptors, notation: Notation, macros: dict[str, Macro]) -> None:
        self._acceptors, self._space, self._notation = acceptors, acceptors.space, notation
        self.macros = macros
        self._values: dict[object, Value] = {}
        self._unfinished: list[str] = []
        self._depth = self._calls = 0

    def define(self, definitions: Mapping[str, str]) -> None:
        bodies = []
        for head, text in definitions.items():
            name, parameters = macro_head(head)
            body = cache(partial(self._parsed, text, parameters))
            expand = partial(self._expanded, name, parameters, body)
            self.macros[name] = Macro(len(parameters), expand, body)
            bodies.append(body)
        for body in bodies:  # a mistake shows even in a macro that is not used yet
            body()

    def _parsed(self, text: str, parameters: Sequence[str] = ()) -> Pattern:
        arities = {name: macro.arity for name, macro in self.macros.items()}
        vocabulary = Vocabulary(self._notation, arities | dict.fromkeys(parameters, 0))
        return vocabulary.constraint(text)

    def type_of(self, text: str) -> SymbolSet:
        with blame(where_of(text)):
            return as_type(self._value(self._parsed(text), {}), f"'{text}'")

    def constraints(self, text: str) -> list[Constraint]:
        """The constraint; or, if it only joins named ones with &, each of those."""
        with blame(where_of(text)):
            return list(self._conjuncts(self._parsed(text), " ".join(text.split())))

    def _conjuncts(self, pattern: Pattern, name: str) -> Iterator[Constraint]:
        whole = self.acceptor(self._value(pattern, {}))
        body = self.macros[pattern.name].body if _is_name(pattern) else None
        inside = body() if body else pattern
        parts = inside.parts if isinstance(inside, patterns.Both) else ()
        names = [part.name for part in parts if _is_name(part)]
        if parts and len(set(names)) == len(parts) and self.macros.keys() >= set(names):
            for part, each in zip(parts, names, strict=True):
                yield Constraint(each, self.acceptor(self._value(part, {})))
        else:
            yield Constraint(name, whole)

    def acceptor(self, value: Value) -> Fst:
        return self._acceptors.symbol(value) if isinstance(value, int) else value

    def _expanded(
        self, name: str, parameters: Sequence[str], body: Callable[[], Pattern], *arguments: Value
    ) -> Value:
        if name in self._values:
            return self._values[name]
        if name in self._unfinished:
            circle = " → ".join([*self._unfinished[self._unfinished.index(name) :], name])
            fix = "To repeat something, write * or + after it."
            raise MorphkitError(f"the macro '{name}' refers to itself ({circle})", fix=fix)
        self._unfinished.append(name)
        try:
            value = self._value(body(), dict(zip(parameters, arguments, strict=True)))
        finally:
            self._unfinished.pop()
        if not parameters:
            self._values[name] = value
        return value

    def _value(self, pattern: Pattern, bound: Mapping[str, Value]) -> Value:
        if not self._depth:
            self._calls = 0
        self._depth += 1
        try:
            limits.check("nesting", self._depth, "the constraint")
            return self._evaluated(pattern, bound)
        finally:
            self._depth -= 1

    def _evaluated(self, pattern: Pattern, bound: Mapping[str, Value]) -> Value:
        space = self._space
        if isinstance(pattern, Call):
            with blame(pattern.where):
                return self._called(pattern, bound)
        if isinstance(pattern, patterns.Named):
            if pattern not in self._values:
                self._values[pattern] = self._value(pattern.part, {})
            return self._values[pattern]
        if isinstance(pattern, patterns.Place):
            raise MorphkitError(
                f"{pattern.name} cannot stand in a constraint, which sees no morphs",
                fix="Take it out, or use 'require' in a step after this one.",
            )
        if isinstance(pattern, patterns.Symbols):
            if EDGE in pattern.labels:
                cause = "in a constraint, # can stand only at the outer end of a rule's context"
                fix = "A constraint describes the whole word; align(…) allows more around it."
                raise MorphkitError(cause, fix=fix)
            return space.of_segments(pattern.labels)
        values = [self._value(part, bound) for part in patterns.parts_of(pattern)]
        types = [value for value in values if isinstance(value, int)]
        if len(types) == len(values):
            match pattern:
                case patterns.Either():
                    return space.union(types)
                case patterns.Both():
                    return reduce(space.meet, types)
                case patterns.Not():
                    return space.minus(space.any_segment, types[0])
                case patterns.Sequence([_]):
                    return types[0]
        parts = [self.acceptor(value) for value in values]
        match pattern:
            case patterns.Either():
                return fsts.minimal(fsts.union(parts))
            case patterns.Both():
                return self._acceptors.open_intersection(*parts)
            case patterns.Not():
                return self._acceptors.complement(parts[0])
            case patterns.Repeat(_, least, most):
                return fsts.minimal(repeated(parts[0], least, most))
        return fsts.minimal(fsts.concat(*parts))

    def _called(self, call: Call, bound: Mapping[str, Value]) -> Value:
        if call.name in bound:
            return bound[call.name]
        if call.name == RULE:
            return self._rule(call, bound)
        self._calls += bool(call.arguments)
        limits.check("steps", self._calls, "the constraint")
        return self.macros[call.name].expand(*(self._value(a, bound) for a in call.arguments))

    def _rule(self, rule: Call, bound: Mapping[str, Value]) -> Fst:
        """No symbol of the focus that lacks the result stands in the context."""
        focus, result = (
            as_type(self._value(side, bound), "each side of a rule's arrow")
            for side in rule.arguments[:2]
        )
        left, right = (list(patterns.parts_of(side)) for side in rule.arguments[2:])
        before, after = [self._acceptors.anything], [self._acceptors.anything]
        if left[:1] == [_EDGE]:
            left, before = left[1:], []
        if right[-1:] == [_EDGE]:
            right, after = right[:-1], []
        before += (self.acceptor(self._value(part, bound)) for part in left)
        after[:0] = (self.acceptor(self._value(part, bound)) for part in right)
        offender = self._acceptors.symbol(self._space.minus(focus, result))
        return self._acceptors.complement(fsts.concat(*before, offender, *after))


def _is_name(pattern: Pattern) -> TypeGuard[Call]:
    return isinstance(pattern, Call) and not pattern.arguments


def as_type(value: Value, subject: str) -> SymbolSet:
    if not isinstance(value, int):
        fix = "Describe one symbol, joining classes and values with &, | and !: V & !stressed."
        raise MorphkitError(f"{subject} must be a type, but describes a string", fix=fix)
    return value


class _Sonority:
    """A grammar's scale. It is read when first needed, since it is written in its own names."""

    def __init__(self, acceptors: Acceptors, scale: Callable[[], list[SymbolSet]]) -> None:
        self._acceptors, self._space, self._scale = acceptors, acceptors.space, scale
        self._reading = False

    @cached_property
    def _levels(self) -> list[SymbolSet]:
        reading, self._reading = self._reading, True
        if reading or not (levels := self._scale()):
            fix = "List classes from the least sonorous to the most: sonority: [C, V]."
            raise MorphkitError("syllabification needs a scale of sonority", fix=fix)
        union, minus = self._space.union, self._space.minus
        return [minus(level, union(levels[index + 1 :])) for index, level in enumerate(levels)]

    def on_scale(self) -> SymbolSet:
        return self._space.union(self._levels)

    def rising(self) -> Fst:
        symbol, higher, pairs = self._acceptors.symbol, EMPTY, []
        for level in reversed(self._levels):
            pairs.append(fsts.concat(symbol(level), symbol(higher)))
            higher = self._space.join(higher, level)
        return fsts.minimal(fsts.union(pairs))


def library_scope(acceptors: Acceptors, scale: Callable[[], list[SymbolSet]]) -> Scope:
    """The types of every dimension, the built-in operators, and the macros of library.yaml."""
    space, sonority = acceptors.space, _Sonority(acceptors, scale)
    scope = Scope(acceptors, Notation(Alphabet()), {})

    def operator(arity: int, run: Callable[..., Fst]) -> Macro:
        return Macro(arity, lambda *values: run(*map(scope.acceptor, values)))

    def enrichment(add: Callable[[Space, automata.SetAutomaton], automata.SetAutomaton]) -> Macro:
        return operator(1, lambda fst: acceptors.encoded(add(space, acceptors.decoded(fst))))

    def loops_before(before: Value, value: Value) -> Value:
        condition = as_type(before, "the first argument of add_self_loop_before")
        return enrichment(partial(automata.add_self_loops, before=condition)).expand(value)

    types = {
        "segment": space.any_segment,
        "anything": space.anything,
        "skip": space.skip,
        "repeat": space.repeat,
    }
    for dimension in library()["dimensions"]:
        types |= {value: space.of_value(dimension, value) for value in space.dimensions[dimension]}
    scope.macros |= {name: constant(symbols) for name, symbols in types.items()}
    scope.macros |= {
        "on_scale": Macro(0, sonority.on_scale),
        "rising": Macro(0, sonority.rising),
        "producer": operator(1, acceptors.producing),
        "consumer": operator(1, acceptors.consuming),
        "closed_interpretation": operator(1, acceptors.closed),
        "closed_intersection": operator(2, acceptors.closed_intersection),
        "ignore": operator(2, acceptors.ignoring),
        "add_repeats": enrichment(automata.add_repeats),
        "add_skips": enrichment(automata.add_skips),
        "add_self_loops": enrichment(automata.add_self_loops),
        "add_self_loop_before": Macro(2, loops_before),
    }
    scope.define(library()["macros"])
    return scope


def constant(symbols: SymbolSet) -> Macro:
    return Macro(0, lambda: symbols)
