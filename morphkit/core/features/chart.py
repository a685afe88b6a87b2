"""A chart of distinctive features: for each feature, the value of each symbol that has one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

UNSPECIFIED = "0"
MINUS_SIGNS = "-−–‐‑—"
_SIGNS = ("+", "-")


class FeatureChart:
    """It is false if it has no features. A symbol that it lacks is unspecified for all."""

    def __init__(self, features: Mapping[str, Mapping[str, str]]) -> None:
        self.features = {
            str(name): {str(s): str(value) for s, value in column.items() if value != UNSPECIFIED}
            for name, column in features.items()
        }

    def __bool__(self) -> bool:
        return bool(self.features)

    def value(self, symbol: str, feature: str) -> str:
        return self.features[feature].get(symbol, UNSPECIFIED)

    def values(self, feature: str) -> list[str]:
        """A feature that has + or - has both, even if no symbol shows one of them."""
        found = dict.fromkeys(self.features[feature].values())
        signed = not found or any(sign in found for sign in _SIGNS)
        return [*dict.fromkeys([*_SIGNS * signed, *found])]

    def opposite(self, feature: str, value: str) -> str | None:
        values = self.values(feature)
        pair = values if len(values) == 2 else _SIGNS
        return pair[1 - pair.index(value)] if value in pair else None

    def having(self, feature: str, value: str, symbols: Iterable[str]) -> list[str]:
        column = self.features[feature]
        return [symbol for symbol in symbols if column.get(symbol, UNSPECIFIED) == value]

    @cached_property
    def _rows(self) -> dict[str, tuple[str, ...]]:
        symbols = dict.fromkeys(symbol for column in self.features.values() for symbol in column)
        return {s: tuple(self.value(s, feature) for feature in self.features) for s in symbols}

    @cached_property
    def _by_row(self) -> dict[tuple[str, ...], list[str]]:
        found = defaultdict(list)
        for symbol, row in self._rows.items():
            found[row].append(symbol)
        return dict(found)

    def row(self, symbol: str) -> tuple[str, ...]:
        return self._rows.get(symbol) or (UNSPECIFIED,) * len(self.features)

    def changed(self, symbol: str, changes: Mapping[str, str]) -> list[str]:
        """The symbols with these values and all others of `symbol`; itself, if it has them."""
        row = self.row(symbol)
        wanted = tuple(map(changes.get, self.features, row))
        return [symbol] if wanted == row else self._by_row.get(wanted, [])


def written(feature: str, value: str) -> str:
    """A value as it stands in a bundle."""
    return value + feature if value in (*_SIGNS, UNSPECIFIED) else f"{feature}={value}"
