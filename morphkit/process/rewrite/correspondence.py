"""Which part of a rule's result answers to which part of its target.

A bundle on the right changes a matched symbol, and in a `paired` rule a choice on the right follows
one on the left. Both are said here with variables that the user does not see, so that the machine
has only one thing to know. Such a name is the item as written, a NUL, and its place.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, product

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.notation.variables import loosened, surely_matched
from morphkit.core.patterns import (
    GREEK,
    Both,
    Either,
    Named,
    Pattern,
    Place,
    Repeat,
    Replacement,
    Sequence,
    Symbols,
    Value,
    Variable,
    items_of,
    nodes_of,
    one_symbol,
    parts_of,
    symbols,
    variables_in,
    with_parts,
)
from morphkit.core.phrases import counted
from morphkit.fst import fsts
from morphkit.fst.acceptors import guarded_acceptor
from morphkit.process.rewrite.changes import Change, Misfit, is_change


@dataclass
class Correspondence:
    """A replacement in which the result depends on the target through variables alone."""

    left: Pattern
    target: list[Pattern]
    result: list[Pattern]
    right: Pattern
    stretches: dict[str, int] = field(default_factory=dict)
    """Variables that stand for each symbol in turn of one item of the target, with its place."""
    misfits: list[Misfit] = field(default_factory=list)


def corresponding(replacement: Replacement, alphabet: Alphabet, paired: bool) -> Correspondence:
    """Raises `MorphkitError` for a variable without a value, or sides that do not correspond."""
    target, result, left, right = replacement.patterns
    sides = Correspondence(left, items_of(target), items_of(result), right)
    _check_bound(replacement)
    if paired:
        _pair(sides, replacement.text)
    if any(map(_changes_in, sides.result)):
        _change(sides, alphabet, replacement.text)
    return sides


def _changes_in(item: Pattern) -> list[Pattern]:
    if is_change(item):
        return [item]
    parts = () if isinstance(item, Named | Variable) else parts_of(item)
    return [found for part in parts for found in _changes_in(part)]


def _check_bound(replacement: Replacement) -> None:
    target, result, left, right = replacement.patterns
    matched = Sequence((left, target, right))
    for name in sorted(variables_in(result) - surely_matched(matched)):
        cause = f"{name} has no value in '{replacement.text}'"
        if name in variables_in(matched):
            cause += " where the part that holds it is left out or negated"
            fix = f"Write one replacement with {name} and one without, with a comma between."
        else:
            example = f"[{name}back]" if name in GREEK else name
            fix = f"Write it also before the arrow or in the context, as in … / _ {example}."
            if any(isinstance(node, Named) for node in nodes_of(matched)):
                fix += " The variables in a named pattern are its own."
        raise MorphkitError(cause, fix=fix)


def _hidden(item: Pattern, place: int) -> str:
    names = (node.name for node in nodes_of(item) if isinstance(node, Symbols | Named))
    return f"{next(filter(None, names), f'item {place + 1}')}\0{place}"


def _members(pattern: Pattern) -> Iterator[Pattern]:
    """The alternatives in the order written or declared."""
    if variables_in(pattern):
        yield from parts_of(pattern) if isinstance(pattern, Either) else [pattern]
    elif isinstance(pattern, Either | Named):
        yield from (member for part in parts_of(pattern) for member in _members(part))
    elif isinstance(pattern, Sequence):
        yield from map(Sequence, product(*map(_listed, pattern.parts)))
    elif (labels := one_symbol(pattern)) is not None:
        yield from (symbols([label]) for label in labels)
    else:
        yield pattern


def _listed(pattern: Pattern) -> list[Pattern]:
    members = list(islice(_members(pattern), limits.limit("repeats") + 1))
    limits.check("repeats", len(members), "pairing the members of the rule")
    return members


def _choices(items: list[Pattern]) -> dict[int, list[Pattern]]:
    return {place: found for place, item in enumerate(items) if len(found := _listed(item)) > 1}


def _check_unrepeated(result: list[Pattern], text: str) -> None:
    for node in (node for item in result for node in nodes_of(item)):
        if isinstance(node, Repeat) and not _changes_in(node) and _choices([node.part]):
            raise MorphkitError(
                f"'{text}' is paired, but a choice with ?, *, + or a count cannot be",
                fix="Pair single members, and move the others into the context, as in "
                "Voiced -> Voiceless / _ Voiced* #.",
            )


def _pair(sides: Correspondence, text: str) -> None:
    _check_unrepeated(sides.result, text)
    old = _choices(sides.target)
    new = {
        p: found for p, found in _choices(sides.result).items() if not is_change(sides.result[p])
    }
    if [*map(len, old.values())] == [*map(len, new.values())]:
        sources = [[place] for place in old]
    else:
        sources = [[p for p in old if len(old[p]) == len(members)] for members in new.values()]
    if any(len(found) != 1 for found in sources):
        target, result = Sequence(tuple(sides.target)), Sequence(tuple(sides.result))
        old, new, sources = {0: _listed(target)}, {0: _listed(result)}, [[0]]
        if len(old[0]) != len(new[0]):
            raise MorphkitError(
                f"'{text}' is paired, but has {counted(len(old[0]), 'member')} "
                f"before the arrow and {len(new[0])} after it",
                fix="Give both sides as many, in the same order. A choice may repeat a symbol, "
                "as in (b | d | g) -> (p | t | t).",
            )
        sides.target, sides.result = [target], [result]
    names = {source: _hidden(sides.target[source], source) + "=" for (source,) in sources}
    for (source,), place in zip(sources, new, strict=True):
        sides.target[source] = _by_position(names[source], old[source])
        sides.result[place] = _by_position(names[source], new[place])


def _by_position(name: str, members: list[Pattern]) -> Variable:
    cases: dict[Value, Pattern] = dict(enumerate(members))
    return Variable(name, cases, variables_in(*members))


def _change(sides: Correspondence, alphabet: Alphabet, text: str) -> None:
    unnumbered = [
        place
        for place, item in enumerate(sides.result)
        if any(Change.numbered(found) is None for found in _changes_in(item))
    ]
    sources = dict(zip(unnumbered, _sources(sides, unnumbered, text), strict=False))
    variables = {source: _standing_for(sides, source, alphabet) for source in sources.values()}
    matched = [*items_of(sides.left), *sides.target, *items_of(sides.right)]

    def changed(node: Pattern, source: Variable | None) -> Pattern:
        if not is_change(node):
            return (
                with_parts(node, lambda part: changed(part, source)) if _changes_in(node) else node
            )
        change = Change(node, Change.numbered(node) or source, matched, alphabet)
        sides.misfits += change.misfits
        return change.pattern

    sides.result = [
        changed(item, variables.get(sources.get(place, -1)))
        for place, item in enumerate(sides.result)
    ]


def _sources(sides: Correspondence, changing: list[int], text: str) -> list[int]:
    """The item of the target that each of these items of the result changes."""
    kept = [n for n, item in enumerate(sides.target) if not isinstance(item, Place)]
    if len(kept) < len(sides.target):
        symbols_only = replace(sides, target=[sides.target[n] for n in kept])
        return [kept[n] for n in _sources(symbols_only, changing, text)]
    target = sides.target
    if len(target) <= 1 or not changing:
        return [0] * len(changing) * len(target)
    written = variables_in(*sides.result) - set(GREEK)
    free = [place for place, item in enumerate(target) if not variables_in(item) & written]
    if len(target) == len(sides.result) and set(changing) <= set(free):
        return changing
    classes = [place for place in free if len(one_symbol(target[place]) or (0, 0)) > 1]
    bundles = [place for place in free if _changes_in(target[place])]
    for candidates in (free, bundles, classes):
        if len(candidates) == len(changing):
            return candidates
    if len(target) == len(sides.result):
        return changing
    raise MorphkitError(
        f"'{text}' does not say which of the matched symbols a bundle changes",
        fix="Number that symbol and name it in the bundle, as in V1 C -> [V1 +long]; "
        "or move what stays as it is into the context.",
    )


def _standing_for(sides: Correspondence, place: int, alphabet: Alphabet) -> Variable:
    """A variable for the symbol that an item of the target matches."""
    item = sides.target[place]
    if isinstance(item, Variable) and item.name not in GREEK and "\0" not in item.name:
        return item
    name, labels = _hidden(item, place), one_symbol(item)
    if labels is None:
        sides.stretches[name] = place
        used = fsts.labels_of(guarded_acceptor(loosened(item), alphabet))
        return Variable(name, {x: symbols([x]) for x in alphabet.labels if x in used})
    variable = Variable(name, {label: symbols([label]) for label in labels})
    sides.target[place] = Both((variable, *(item.parts if isinstance(item, Both) else [item])))
    return variable
