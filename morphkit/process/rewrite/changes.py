"""A bundle on the right of a rule: what it makes of each symbol, for all values of variables.

The symbol to change and the Greek variables are given each of their values in turn, and the chart
says which symbol has the features that result. The answers form a tree of `Variable` nodes, so the
rest of the compiler sees an ordinary pattern. The cost is the product of the numbers of values,
less the combinations that no matched symbol has.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.features.chart import written
from morphkit.core.notation.variables import instance, instances, ranges_of
from morphkit.core.patterns import (
    GREEK,
    NO_MATCH,
    NOTHING,
    Both,
    Bundle,
    Either,
    Pattern,
    Value,
    Variable,
    one_symbol,
    symbols,
    variables_in,
)
from morphkit.core.symbols import label_of, symbol_of


class Misfit(NamedTuple):
    """A symbol that stays as it is, since no symbol has its features with these changes."""

    symbol: str
    """Empty where the bundle was to be inserted."""
    changes: tuple[tuple[str, str], ...]

    @property
    def bundle(self) -> str:
        return f"[{' '.join(written(*each) for each in self.changes)}]"


def _joined(pattern: Pattern) -> Iterator[Pattern]:
    if isinstance(pattern, Both):
        yield from (found for part in pattern.parts for found in _joined(part))
    else:
        yield pattern


def is_change(pattern: Pattern) -> bool:
    """Whether it is a bundle, alone or joined by & to a variable or a class."""
    return any(isinstance(part, Bundle) for part in _joined(pattern))


class Change:
    """`pattern` is what to write. Without a `source`, that is the one symbol with these values.

    `matched` are the items of the target and the contexts, which tell the values that can occur.
    Raises `MorphkitError` where several symbols fit.
    """

    def __init__(
        self, node: Pattern, source: Variable | None, matched: Sequence[Pattern], alphabet: Alphabet
    ) -> None:
        parts = list(_joined(node))
        self._alphabet, self._source = alphabet, source
        self._terms = [term for part in parts if isinstance(part, Bundle) for term in part.terms]
        classes = [p for p in parts if not isinstance(p, Bundle) and not variables_in(p)]
        allowed = one_symbol(Both((symbols(alphabet.labels), *classes)))
        if allowed is None:
            fix = "Join it to a class or a numbered variable, as in [V1 +high]."
            raise MorphkitError("a bundle after the arrow is joined to a longer pattern", fix=fix)
        self._allowed = frozenset(map(symbol_of, allowed))
        self._ranges = ranges_of(*matched)
        self.misfits: list[Misfit] = []
        names = sorted({term.value for term in self._terms if term.value in GREEK})
        names = [source.name, *names] if source else names
        if source:
            self._ranges.setdefault(source.name, tuple(source.cases))
        # What each single symbol of the match allows of these variables together.
        self._possible = [
            (shared, {tuple(values.get(name) for name in shared) for values, _ in found})
            for item in matched
            if (shared := [name for name in names if name in variables_in(item)])
            and one_symbol(item) is not None
            and not any(isinstance(part, Either) for part in _joined(item))
            and (found := instances(instance(item, {}), self._ranges))
        ]
        self.pattern = self._cases(names, {})

    @staticmethod
    def numbered(node: Pattern) -> Variable | None:
        """The variable that the bundle names as the symbol to change."""
        found = (p for p in _joined(node) if isinstance(p, Variable) and p.name not in GREEK)
        return next(found, None)

    def _cases(self, names: list[str], values: dict[str, Value]) -> Pattern:
        for shared, tuples in self._possible:
            if shared[-1] in values and tuple(values[name] for name in shared) not in tuples:
                return NO_MATCH
        if not names:
            return self._outcome(values)
        name, *others = names
        cases = {each: self._cases(others, values | {name: each}) for each in self._ranges[name]}
        return Variable(name, cases, frozenset(others))

    def _outcome(self, values: dict[str, Value]) -> Pattern:
        chart, changes = self._alphabet.chart, {}
        for feature, value, opposite in self._terms:
            value = str(values[value]) if value in GREEK else value
            changes[feature] = (
                (chart.opposite(feature, value) or f"-{value}") if opposite else value
            )
        symbol = symbol_of(int(values[self._source.name])) if self._source else ""
        if symbol:
            fitting = chart.changed(symbol, changes)
        else:
            fitting = list(self._alphabet)
            for feature, value in changes.items():
                fitting = chart.having(feature, value, fitting)
        fitting = [each for each in fitting if each in self._allowed]
        if len(fitting) == 1:
            return symbols([label_of(fitting[0])])
        misfit = Misfit(symbol, tuple(changes.items()))
        if fitting:
            raise _several(misfit, fitting)
        self.misfits.append(misfit)
        return symbols([label_of(symbol)]) if symbol else NOTHING


def _several(change: Misfit, fitting: list[str]) -> MorphkitError:
    names = ", ".join(f"'{each}'" for each in fitting[:-1]) + f" or '{fitting[-1]}'"
    if not change.symbol:
        fix = "Add features to the bundle until one symbol is left, or write that symbol."
        return MorphkitError(f"the inserted {change.bundle} could be {names}", fix=fix)
    return MorphkitError(
        f"'{change.symbol}' changed to {change.bundle} could be {names}",
        fix="They have the same features. Under 'features', add one that tells them apart.",
    )
