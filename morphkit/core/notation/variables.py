"""Giving values to the variables of a pattern.

A pattern with variables stands for all its instances, one for each choice of values, as a schema
does in Chomsky and Halle (1968). Listing them takes the product of the variables' ranges, so
values are chosen one at a time, a choice that matches nothing is dropped at once, and stretches
that share no variable are treated apart.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.core.patterns import (
    NO_MATCH,
    Both,
    Either,
    Named,
    Pattern,
    Repeat,
    Sequence,
    Symbols,
    Value,
    Variable,
    items_of,
    parts_of,
    variables_in,
    with_parts,
)

Ranges = Mapping[str, tuple[Value, ...]]

_STATES_PER_INSTANCE = 50
"""What compiling one instance of a pattern counts for, against the limit on states."""


def ranges_of(*patterns: Pattern) -> dict[str, tuple[Value, ...]]:
    """The values that each variable can take."""
    found: dict[str, dict[Value, None]] = {}
    pending = list(reversed(patterns))
    while pending:
        node = pending.pop()
        if isinstance(node, Variable):
            found.setdefault(node.name, {}).update(dict.fromkeys(node.cases))
            pending += parts_of(node) if node.inner else ()
        elif not isinstance(node, Named):
            pending += reversed(parts_of(node))
    return {name: tuple(values) for name, values in found.items()}


def surely_matched(pattern: Pattern) -> frozenset[str]:
    """The variables to which every match of the pattern gives a value."""
    match pattern:
        case Variable(name):
            return frozenset([name])
        case Sequence(parts) | Both(parts):
            return frozenset().union(*map(surely_matched, parts))
        case Either(parts) if parts:
            return frozenset.intersection(*map(surely_matched, parts))
        case Repeat(part, least) if least:
            return surely_matched(part)
    return frozenset()


def instance(pattern: Pattern, values: Mapping[str, Value]) -> Pattern:
    """The pattern with these values put in; NO_MATCH itself where it plainly matches nothing."""
    if isinstance(pattern, Symbols):
        return pattern if pattern.labels else NO_MATCH
    if isinstance(pattern, Named):
        return pattern
    if isinstance(pattern, Variable):
        if pattern.name in values:
            return instance(pattern.cases.get(values[pattern.name], NO_MATCH), values)
        if pattern.inner.isdisjoint(values):
            return pattern
        cases = {key: instance(case, values) for key, case in pattern.cases.items()}
        return Variable(pattern.name, cases, pattern.inner.difference(values))
    result = with_parts(pattern, lambda part: instance(part, values))
    if isinstance(result, Sequence | Both) and any(part is NO_MATCH for part in result.parts):
        return NO_MATCH
    if isinstance(result, Both) and (sets := [p for p in result.parts if isinstance(p, Symbols)]):
        common = Symbols(frozenset.intersection(*(each.labels for each in sets)))
        others = [part for part in result.parts if not isinstance(part, Symbols)]
        return NO_MATCH if not common.labels else Both((common, *others)) if others else common
    return result


def instances(pattern: Pattern, ranges: Ranges) -> Iterator[tuple[dict[str, Value], Pattern]]:
    """Each instance that may match something, with the values on which it depends."""
    if not (names := variables_in(pattern)):
        yield from [({}, pattern)] * (pattern is not NO_MATCH)
        return
    name = max(sorted(names), key=lambda name: len(ranges[name]))
    for value in ranges[name]:
        for values, found in instances(instance(pattern, {name: value}), ranges):
            yield {name: value, **values}, found


def loosened(pattern: Pattern) -> Pattern:
    """The pattern with each variable free to differ from place to place."""
    if isinstance(pattern, Variable):
        return Either(tuple(map(loosened, pattern.cases.values())))
    return with_parts(pattern, loosened) if variables_in(pattern) else pattern


def closed(pattern: Pattern) -> Pattern:
    """A pattern without variables that matches what some instance of this one matches."""
    ranges, made = ranges_of(pattern), 0

    def close(node: Pattern) -> Pattern:
        nonlocal made
        if not (names := variables_in(node)):
            return node
        if isinstance(node, Either):
            return with_parts(node, close)
        if isinstance(node, Sequence) and len(stretches := _independent(items_of(node))) > 1:
            return Sequence(tuple(map(close, stretches)))
        name = next(iter(ranges_of(node)))
        made += len(ranges[name])
        if made * _STATES_PER_INSTANCE > limits.limit("states"):
            raise too_much_held(variables_in(pattern) if len(names) == 1 else names, "the pattern")
        found = (instance(node, {name: value}) for value in ranges[name])
        return Either(tuple(close(each) for each in found if each is not NO_MATCH))

    return close(pattern)


def _independent(items: list[Pattern]) -> list[Pattern]:
    """The items in as many stretches as share no variable."""
    stretches: list[Pattern] = []
    start = 0
    for end in range(1, len(items) + 1):
        if variables_in(*items[start:end]).isdisjoint(variables_in(*items[end:])):
            stretches.append(Sequence(tuple(items[start:end])) if end - start > 1 else items[start])
            start = end
    return stretches


def too_much_held(names: Iterable[str], subject: str) -> LimitError:
    """The refusal of variables whose values together need too many states."""
    shown = sorted({name.split("\0")[0] for name in names})
    error = limits.exceeded("states", f"remembering {', '.join(shown)} in {subject}")
    error.fix = (
        "A machine needs a state for each combination of values that it must remember. Use "
        "narrower classes or fewer variables at once; to repeat or reorder a stretch, use "
        f"'copy', 'move' or 'swap'. {error.fix}"
    )
    return error
