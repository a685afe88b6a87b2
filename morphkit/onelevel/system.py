"""What the processes of one one-level grammar share: its types, its bases and its word."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.symbols import label_of
from morphkit.onelevel.automata import Costs
from morphkit.onelevel.backward import StemReader
from morphkit.onelevel.bases import Bases, Enrichment
from morphkit.onelevel.encoding import Acceptors
from morphkit.onelevel.meaning import Constraint, Scope, constant, library, library_scope
from morphkit.onelevel.sets import Space, SymbolSet
from morphkit.onelevel.syntax import macro_head


@dataclass(frozen=True)
class Declaration:
    """A one-level grammar as its author wrote it."""

    dimensions: Mapping[str, Sequence[str]] = field(default_factory=dict)
    sonority: Sequence[str] = ()
    macros: Mapping[str, str] = field(default_factory=dict)
    alternations: Mapping[str, str] = field(default_factory=dict)
    stem: Sequence[str] = ("base",)
    repeats: bool = True
    skips: bool = True
    self_loops: bool | str = False
    """Everywhere, nowhere, or before this type."""
    word: Sequence[str] = ()
    costs: Costs = field(default_factory=Costs)
    lookahead: int = 1


class System:
    def __init__(self, notation: Notation, declaration: Declaration) -> None:
        self.notation, self.declaration = notation, declaration
        dimensions = library()["dimensions"] | dict(declaration.dimensions)
        limits.check("nesting", len(dimensions), "the number of dimensions")
        self._check_names()
        self.space = Space(notation.alphabet.labels, dimensions)
        self.acceptors = Acceptors(self.space)
        self._scope = self._own_scope()
        for level in declaration.sonority:
            self._scope.type_of(level)
        self.stem = self.constraints(declaration.stem)
        self.word = self.constraints(declaration.word)
        loops = declaration.self_loops
        before = self._scope.type_of(loops) if isinstance(loops, str) else None
        self._enrichment = Enrichment(declaration.repeats, declaration.skips, bool(loops), before)
        self.realizations = {label: self.space.segment(label) for label in self.space.labels}
        """What each segment of a stem stands for."""
        self.realizations.update(map(self._alternation, declaration.alternations.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return System, (self.notation, self.declaration)

    def _check_names(self) -> None:
        declaration, alphabet = self.declaration, self.notation.alphabet
        taken = dict.fromkeys(self.notation.names.values(), "a class or a pattern")
        taken |= dict.fromkeys(alphabet.symbols, "a symbol")
        for dimension, values in declaration.dimensions.items():
            if dimension in library()["dimensions"] or not values:
                built_in = ", ".join(library()["dimensions"])
                fix = f"Write a new name and its values, as in tone: H L. Built in: {built_in}."
                cause = f"the dimension '{dimension}' is built in, or has no values"
                raise MorphkitError(cause, where_of(dimension), fix)
        values = [value for each in declaration.dimensions.values() for value in each]
        for head in [*values, *declaration.macros]:
            name, parameters = macro_head(head)
            if parameters and head in values:
                raise MorphkitError(f"the value '{head}' cannot have parameters", where_of(head))
            if name in taken:
                cause = f"'{name}' is already the name of {taken[name]}"
                raise MorphkitError(cause, where_of(head), "Rename one of them.")
            taken[name] = "a value or a macro"

    def _own_scope(self) -> Scope:
        """The grammar's names hide those of the library, which goes on using its own."""
        declaration = self.declaration
        given = library_scope(
            self.acceptors, lambda: list(map(scope.type_of, declaration.sonority))
        )
        hidden = {*self.notation.names.values(), *self.notation.alphabet.symbols}
        macros = {name: macro for name, macro in given.macros.items() if name not in hidden}
        for dimension, values in declaration.dimensions.items():
            macros |= {value: constant(self.space.of_value(dimension, value)) for value in values}
        scope = Scope(self.acceptors, self.notation, macros)
        scope.define(declaration.macros)
        return scope

    def _alternation(self, entry: tuple[str, str]) -> tuple[int, SymbolSet]:
        segment, text = entry
        if segment not in self.notation.alphabet:
            fix = "Write one symbol of the alphabet, and after it the type that it stands for."
            raise MorphkitError(f"'{segment}' is not a segment", where_of(segment), fix)
        symbols = self.space.meet(self._scope.type_of(text), self.space.any_segment)
        if not symbols:
            fix = "Join alternatives with |; & asks for both at once."
            raise MorphkitError(f"no segment is '{text}'", where_of(text), fix)
        return label_of(segment), symbols

    def constraints(self, texts: Iterable[str]) -> list[Constraint]:
        return [constraint for text in texts for constraint in self._scope.constraints(text)]

    def intersection(self, constraints: Iterable[Constraint]) -> Fst:
        acceptors = (constraint.acceptor for constraint in constraints)
        return self.acceptors.open_intersection(self.acceptors.anything, *acceptors)

    def blind_to_technical(self, acceptor: Fst) -> Fst:
        segments = self.acceptors.open_intersection(acceptor, self._segments)
        return self.acceptors.ignoring(segments, self.acceptors.symbol(self.space.technical))

    @cached_property
    def _segments(self) -> Fst:
        return self.acceptors.symbol(self.space.any_segment).closure()

    @cached_property
    def whole_word(self) -> Fst:
        return self.blind_to_technical(self.intersection(self.word))

    @cached_property
    def bases(self) -> Bases:
        stem = self.acceptors.decoded(self.acceptors.producing(self.intersection(self.stem)))
        return Bases(self.space, stem, self.realizations, self._enrichment)

    @cached_property
    def stem_reader(self) -> StemReader:
        return StemReader(self.bases)
