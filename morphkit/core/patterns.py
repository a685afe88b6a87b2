"""The pattern notation as a tree. `notation` parses it; `fst.acceptors` compiles it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, SupportsIndex

GREEK = ("α", "β", "γ", "δ")
PLACES = ("Boundary", "StemStart", "StemEnd", "CopyStart", "CopyEnd", "CliticStart", "CliticEnd")


@dataclass(frozen=True)
class Symbols:
    """Any one of these labels: a symbol, a class, `.` or the edge."""

    labels: frozenset[int]
    name: str = field(default="", compare=False)
    """A class or a bundle as it was written."""
    order: tuple[int, ...] = field(default=(), compare=False)
    """The labels as they were declared."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        """Rules ask whether a pattern is NO_MATCH itself, so a pickle must not make another."""
        return "NO_MATCH" if self is NO_MATCH else super().__reduce_ex__(protocol)


def symbols(labels: Iterable[int], name: str = "") -> Symbols:
    order = tuple(dict.fromkeys(labels))
    return Symbols(frozenset(order), name, order)


class Term(NamedTuple):
    """One item of a bundle. Its value may be a Greek letter, and then `opposite` is `-α`."""

    feature: str
    value: str
    opposite: bool = False


@dataclass(frozen=True)
class Bundle(Symbols):
    """`[+voice -nasal]`. Each Greek term is also a `Variable`, which stands with it in a `Both`."""

    terms: tuple[Term, ...] = ()


Value = int | str


@dataclass(frozen=True, eq=False)
class Variable:
    """The pattern that goes with the variable's value. With any other value nothing matches."""

    name: str
    cases: Mapping[Value, Pattern]
    inner: frozenset[str] = frozenset()
    """The variables in its cases."""


@dataclass(frozen=True)
class Sequence:
    parts: tuple[Pattern, ...]

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        """Rules ask whether a pattern is NOTHING itself, so a pickle must not make another."""
        return "NOTHING" if self is NOTHING else super().__reduce_ex__(protocol)


@dataclass(frozen=True)
class Either:
    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Both:
    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Not:
    part: Pattern


@dataclass(frozen=True)
class Repeat:
    part: Pattern
    least: int
    most: int | None


@dataclass(frozen=True)
class Copied:
    """`^C`: two identical copies. Only copying expressions hold it."""

    part: Pattern


@dataclass(frozen=True, eq=False)
class Named:
    """A named pattern. Its uses share one node, so names built on names stay small."""

    name: str
    part: Pattern


@dataclass(frozen=True)
class Place:
    """One of PLACES. It matches no symbol, and holds only at some edges of morphs."""

    name: str


Pattern = Symbols | Sequence | Either | Both | Not | Repeat | Copied | Named | Variable | Place

NOTHING = Sequence(())
NO_MATCH = Symbols(frozenset())


def parts_of(pattern: Pattern) -> tuple[Pattern, ...]:
    if isinstance(pattern, Symbols | Place):
        return ()
    if isinstance(pattern, Variable):
        return tuple(pattern.cases.values())
    return pattern.parts if isinstance(pattern, Sequence | Either | Both) else (pattern.part,)


def with_parts(pattern: Pattern, change: Callable[[Pattern], Pattern]) -> Pattern:
    """The same node around changed parts."""
    if isinstance(pattern, Symbols | Place):
        return pattern
    if isinstance(pattern, Variable):
        return replace(pattern, cases={key: change(case) for key, case in pattern.cases.items()})
    if isinstance(pattern, Sequence | Either | Both):
        return type(pattern)(tuple(map(change, pattern.parts)))
    return replace(pattern, part=change(pattern.part))


def items_of(pattern: Pattern) -> list[Pattern]:
    """What stands one after the other in a pattern. A named pattern is one item."""
    if isinstance(pattern, Sequence):
        return [item for part in pattern.parts for item in items_of(part)]
    return [pattern]


def one_symbol(pattern: Pattern, depth: int = 8) -> tuple[int, ...] | None:
    """The labels in the order written, if the pattern plainly matches single symbols alone.

    A variable counts with all its values. Names are followed to a `depth`, as they can double.
    """
    match pattern:
        case Symbols():
            return pattern.order or tuple(sorted(pattern.labels))
        case Named(_, part) if depth:
            return one_symbol(part, depth - 1)
        case Sequence((part,)):
            return one_symbol(part, depth)
        case Either() | Variable():
            found: list[int] = []
            for part in parts_of(pattern):
                if (labels := one_symbol(part, depth)) is None:
                    return None
                found += labels
            return tuple(dict.fromkeys(found))
        case Both(parts):
            wanted = [one_symbol(part, depth) for part in parts if not isinstance(part, Not)]
            barred = [one_symbol(part.part, depth) for part in parts if isinstance(part, Not)]
            if not wanted or None in wanted or None in barred:
                return None
            common = set(wanted[0] or ()).intersection(*(each or () for each in wanted))
            for part in parts:
                # What a variable bars with one value, it allows with another.
                if isinstance(part, Not) and not variables_in(part):
                    common.difference_update(one_symbol(part.part, depth) or ())
            return tuple(label for label in wanted[0] or () if label in common)
    return None


def variables_in(*patterns: Pattern) -> frozenset[str]:
    """A named pattern has none left: its variables are its own."""
    names: set[str] = set()
    for pattern in patterns:
        if isinstance(pattern, Variable):
            names.update(pattern.inner, [pattern.name])
        elif not isinstance(pattern, Symbols | Named):
            names.update(variables_in(*parts_of(pattern)))
    return frozenset(names)


def nodes_of(pattern: Pattern) -> list[Pattern]:
    """The pattern and everything in it, each shared node once."""
    seen: dict[int, Pattern] = {}
    pending = [pattern]
    while pending:
        node = pending.pop()
        if id(node) not in seen:
            seen[id(node)] = node
            pending.extend(parts_of(node))
    return list(seen.values())


def places_in(*patterns: Pattern) -> set[str]:
    return {node.name for each in patterns for node in nodes_of(each) if isinstance(node, Place)}


@dataclass(frozen=True)
class Replacement:
    """One `A -> B / L _ R` of a rule."""

    target: Pattern
    result: Pattern
    left: Pattern = NOTHING
    right: Pattern = NOTHING
    text: str = field(default="", compare=False)
    """`A -> B`, as it was written."""

    @property
    def patterns(self) -> tuple[Pattern, Pattern, Pattern, Pattern]:
        return self.target, self.result, self.left, self.right
