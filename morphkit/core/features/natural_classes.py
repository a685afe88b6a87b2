"""The shortest bundle for a set of symbols.

Only the values that all of them share can stand in it, and each other symbol must lack one of
those. Choosing the fewest is set cover, which is NP-complete (for features: Chen and Hulden 2018).
The search deepens one term at a time, and branches on the symbol that the fewest terms shut out.
With a few dozen features that takes milliseconds.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from morphkit.core.features.chart import UNSPECIFIED, FeatureChart, written


class NaturalClass(NamedTuple):
    terms: list[str]
    """Empty if the symbols share no value, or if there is nothing to shut out and none to name."""
    others: list[str]
    """The symbols that were not asked for, and that no bundle can shut out."""

    @property
    def bundle(self) -> str:
        return f"[{' '.join(self.terms)}]"


def natural_class(
    chosen: Collection[str], among: Iterable[str], chart: FeatureChart
) -> NaturalClass:
    """The smallest class that holds the symbols, with the fewest terms that say it.

    That a feature is unspecified is said only where it makes the class smaller.
    """
    outside = [symbol for symbol in among if symbol not in chosen]
    shared = {}
    for feature in chart.features:
        if len(values := {chart.value(symbol, feature) for symbol in chosen}) == 1:
            shared[feature] = values.pop()
    lacks = {s: frozenset(f for f, v in shared.items() if chart.value(s, f) != v) for s in outside}
    needs = set(filter(None, lacks.values()))
    specified = frozenset(feature for feature, value in shared.items() if value != UNSPECIFIED)
    if all(each & specified for each in needs):
        needs = {each & specified for each in needs}
    order = list(shared)
    covers = (_cover(needs, size, order) for size in range(len(order) + 1))
    features = next(cover for cover in covers if cover is not None) or set(order[:1])
    terms = [written(feature, shared[feature]) for feature in order if feature in features]
    return NaturalClass(terms, [symbol for symbol in outside if not lacks[symbol]])


def _cover(needs: set[frozenset[str]], size: int, order: list[str]) -> set[str] | None:
    """At most `size` features, one from each of the sets."""
    if not needs:
        return set()
    if not size:
        return None
    hardest = min(needs, key=lambda each: (len(each), sorted(each)))
    for feature in (feature for feature in order if feature in hardest):
        left = {each for each in needs if feature not in each}
        if (found := _cover(left, size - 1, order)) is not None:
            return found | {feature}
        needs = {each - {feature} for each in needs}  # every cover with it has now been tried
    return None
