"""What a rule says that its writer hardly means. `morphkit test` warns of it."""

from __future__ import annotations

from collections.abc import Iterator

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.features.chart import written
from morphkit.core.located import where_of
from morphkit.core.patterns import (
    Named,
    Pattern,
    Replacement,
    Symbols,
    Variable,
    items_of,
    one_symbol,
    parts_of,
)
from morphkit.process.rewrite.changes import Misfit, is_change
from morphkit.process.rewrite.rules import Rule

_LISTED = 12


def doubts_about(rule: Rule) -> Iterator[MorphkitError]:
    for replacement, misfits in zip(rule.replacements, rule.misfits, strict=True):
        if not rule.optional and not rule.paired:
            yield from _class_on_the_right(replacement, rule.alphabet)
        if misfits:
            yield _unchanged(replacement, misfits, rule.alphabet)


def _classes(pattern: Pattern) -> dict[str, int]:
    """The names in it that stand for a choice of symbols, each with their number."""
    if isinstance(pattern, Variable) or is_change(pattern):
        return {}
    if isinstance(pattern, Symbols | Named):
        size = len(one_symbol(pattern) or ())
        return {pattern.name: size} if size > 1 else {}
    return {name: size for part in parts_of(pattern) for name, size in _classes(part).items()}


def _class_on_the_right(replacement: Replacement, alphabet: Alphabet) -> Iterator[MorphkitError]:
    target, result, left, right = map(_classes, replacement.patterns)
    for name, size in result.items():
        one = "₁" if any(symbol.startswith("1") for symbol in alphabet) else "1"
        numbered = f"For the symbol that was matched, write {name}{one} for {name} in both places."
        paired = "For members that correspond in order, write {rule: …, paired: true}."
        bundle = "To change one feature, write a bundle such as [-voice]."
        count = sum(name in _classes(item) for item in items_of(replacement.target))
        if count > 1:
            names = " ".join(name + chr(ord(one) + number) for number in range(min(count, 9)))
            cure = f"For the symbols that were matched, number them on both sides: {names}."
        elif name in target | left | right:
            cure = numbered
        else:
            cure = paired if size in target.values() else f"{paired} {bundle}"
        yield MorphkitError(
            f"the class {name} on the right of '{replacement.text}' gives every member, "
            f"so each match has {size} or more outputs",
            where_of(replacement.text),
            f"{cure} If all are meant, write them out as (a | b).",
        )


def _unchanged(
    replacement: Replacement, misfits: list[Misfit], alphabet: Alphabet
) -> MorphkitError:
    first, where = misfits[0], where_of(replacement.text)
    if not first.symbol:
        bundles = " or ".join(dict.fromkeys(misfit.bundle for misfit in misfits))
        cause = f"'{replacement.text}' inserts nothing where it calls for {bundles}"
        return MorphkitError(cause, where, "Declare a symbol with these features.")
    names = [f"'{symbol}'" for symbol in dict.fromkeys(misfit.symbol for misfit in misfits)]
    listed = ", ".join(names[:_LISTED]) + f" and {len(names) - _LISTED} more" * bool(
        names[_LISTED:]
    )
    return MorphkitError(
        f"'{replacement.text}' leaves {listed} unchanged, since no symbol has the features "
        f"that would result, such as those of {names[0]} with {first.bundle}",
        where,
        f"{_nearest(first, alphabet)}If that is meant, narrow what stands before the arrow.",
    )


def _nearest(misfit: Misfit, alphabet: Alphabet) -> str:
    """A sentence on the symbol with the wanted values that differs least in the others."""
    chart, changes, having = alphabet.chart, dict(misfit.changes), list(alphabet)
    for feature, value in changes.items():
        having = chart.having(feature, value, having)

    def differences(symbol: str) -> list[str]:
        others = (feature for feature in chart.features if feature not in changes)
        differing = (f for f in others if chart.value(symbol, f) != chart.value(misfit.symbol, f))
        return [written(feature, chart.value(symbol, feature)) for feature in differing]

    best = min(having, key=lambda symbol: len(differences(symbol)), default=None)
    if best is None or not differences(best):
        return ""
    return f"For '{best}', the bundle would also need {' '.join(differences(best))}. "
