"""What becomes of the marks that ride on the symbols which a rule replaces.

They pass to the symbol's heir: what the same variable or bundle writes, else the same symbol in the
result, else the next bearer that has no other. They are held in a variable whose values are the few
strings of marks that one symbol can bear. The marks of the last symbol mostly stay where they are.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from morphkit.core import limits
from morphkit.core.notation.riding import Labels, Riding
from morphkit.core.patterns import (
    GREEK,
    NOTHING,
    Both,
    Either,
    Pattern,
    Repeat,
    Sequence,
    Symbols,
    Value,
    Variable,
    nodes_of,
    one_symbol,
    symbols,
    variables_in,
)
from morphkit.process.rewrite.correspondence import Correspondence


def with_marks(
    parallel: list[Correspondence], riding: Riding, all_stay: bool = False
) -> list[Correspondence]:
    """The replacements that pass over marks and hand them on.

    With `all_stay`, for targets of one symbol, its marks are no part of the match.
    """
    if all_stay:
        return [_without_marks(sides, riding) for sides in parallel]
    # Matches are compared by length, so all must take their last marks, or none.
    stay = all(_last_marks_can_stay(sides, riding) for sides in parallel)
    return [_handing_on(sides, riding, stay) for sides in parallel]


def _without_marks(sides: Correspondence, riding: Riding) -> Correspondence:
    segments = Repeat(Symbols(riding.segments), 0, None)
    target = [item if riding.tiers_named(item) else Both((item, segments)) for item in sides.target]
    left, right = riding.over(sides.left), riding.after(sides.right, whole=False)
    return replace(sides, left=left, target=target, right=right)


def _last_marks_can_stay(sides: Correspondence, riding: Riding) -> bool:
    if not sides.target:
        return True
    last, heir = sides.target[-1], _heirs(sides, riding).get(len(sides.target) - 1)
    single = one_symbol(last) is not None
    return single and (not _may_bear(last, riding) or heir == len(sides.result) - 1)


def _handing_on(sides: Correspondence, riding: Riding, stay: bool) -> Correspondence:
    heirs = _heirs(sides, riding)
    stretches = {place: name for name, place in sides.stretches.items()}
    target: list[Pattern] = []
    written = [[item] for item in sides.result]
    places, whole, owner = {}, True, -1
    for place, item in enumerate(sides.target):
        last, is_mark = place == len(sides.target) - 1, bool(riding.tiers_named(item))
        owner = owner if is_mark else place
        heir = heirs.get(owner)
        named = riding.named_first(sides.target[place + (not is_mark) :])
        replaced = frozenset() if heir is None else riding.named_first(sides.result[heir + 1 :])
        single = one_symbol(item) is not None
        whole = True
        if place in stretches:
            places[stretches[place]] = len(target)
            target.append(riding.over(item, named=named))
            kept = Variable(stretches[place], {mark: symbols([mark]) for mark in riding.marks})
            for each in written:
                if kept.name in variables_in(each[0]):
                    each[0] = Either((each[0], kept))
        elif (is_mark and last) or (single and not is_mark and not _may_bear(item, riding)):
            target.append(item if is_mark else Both((item, Symbols(riding.segments))))
            whole = False
        elif heir is None:
            target.append(riding.over(item, named=named))
        elif stay and last:
            target.append(Both((item, Symbols(riding.segments))))
            whole = False
        else:
            name, strings = f"the marks\0{place}", [*_strings(riding, named)]
            held = [_spelled(each) for each in strings]
            if single or is_mark:
                target += [item if is_mark else Both((item, Symbols(riding.segments)))]
                target += [_choice(name, held)]
            else:
                firsts = _choice(name, [_first_bearing(each, riding) for each in held])
                target.append(Both((riding.over(item, named=named), firsts)))
            passed = [_spelled(tuple(x for x in each if x not in replaced)) for each in strings]
            written[heir].append(_choice(name, passed))
    result = [item for each in written for item in each]
    left, right = riding.over(sides.left), riding.after(sides.right, whole)
    return Correspondence(left, target, result, right, places, sides.misfits)


def _may_bear(item: Pattern, riding: Riding) -> bool:
    if (labels := one_symbol(item)) is not None:
        return not riding.bearers.isdisjoint(labels)
    sets = [node for node in nodes_of(item) if isinstance(node, Symbols)]
    names_marks = any(each.labels and each.labels <= riding.marks for each in sets)
    return not names_marks and any(each.labels & riding.bearers for each in sets)


def _heirs(sides: Correspondence, riding: Riding) -> dict[int, int]:
    """For items of the target, the item of the result that takes their marks."""
    old, new = (
        {place: item for place, item in enumerate(items) if _may_bear(item, riding)}
        for items in (sides.target, sides.result)
    )
    own = variables_in(*sides.target).union(sides.stretches) - set(GREEK)
    written = variables_in(*sides.result) & own
    heirs: dict[int, int] = {}
    for related in (
        lambda one, other: variables_in(one) & variables_in(other) & own,
        lambda one, other: one == other,
        lambda one, other: not variables_in(one) & written and not variables_in(other) & own,
    ):
        for place in (place for place in old if place not in heirs):
            free = (p for p in new if p not in heirs.values() and related(old[place], new[p]))
            if (heir := next(free, None)) is not None:
                heirs[place] = heir
    return heirs


def _strings(riding: Riding, named: Labels) -> Iterator[tuple[int, ...]]:
    """The strings of marks that one symbol can bear, without the tiers that are `named`."""
    tiers = [(marks, most) for marks, _, most in riding.tiers if not marks <= named]
    layer: list[tuple[int, ...]] = [()]
    while layer:
        limits.check("repeats", len(layer), "listing the marks that one symbol can bear")
        yield from layer
        layer = [
            (*string, mark)
            for string, (marks, most) in product(layer, tiers)
            if sum(each in marks for each in string) < most
            for mark in sorted(marks)
        ]


def _spelled(labels: tuple[int, ...]) -> Pattern:
    return Sequence(tuple(symbols([label]) for label in labels)) if labels else NOTHING


def _choice(name: str, patterns: list[Pattern]) -> Variable:
    cases: dict[Value, Pattern] = dict(enumerate(patterns))
    return Variable(name, cases)


def _first_bearing(marks: Pattern, riding: Riding) -> Pattern:
    """The strings whose first bearer has just these marks."""
    everything = riding.segments | riding.marks
    before = Repeat(Symbols(everything - riding.bearers), 0, None)
    rest = Sequence((Symbols(riding.segments), Repeat(Symbols(everything), 0, None)))
    found = Sequence((before, Symbols(riding.bearers), marks, Repeat(rest, 0, 1)))
    return Either((found, before)) if marks is NOTHING else found
