"""The pattern notation as a tree. `notation` parses it; `fst.acceptors` compiles it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Symbols:
    """Any one of these labels: a symbol, a class, `.` or the edge."""

    labels: frozenset[int]


@dataclass(frozen=True)
class Sequence:
    parts: tuple[Pattern, ...]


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


Pattern = Symbols | Sequence | Either | Both | Not | Repeat | Copied | Named

NOTHING = Sequence(())


def parts_of(pattern: Pattern) -> tuple[Pattern, ...]:
    if isinstance(pattern, Symbols):
        return ()
    return pattern.parts if isinstance(pattern, Sequence | Either | Both) else (pattern.part,)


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


@dataclass(frozen=True)
class Replacement:
    """One `A -> B / L _ R` of a rule."""

    target: Pattern
    result: Pattern
    left: Pattern = NOTHING
    right: Pattern = NOTHING
