"""A table of trained costs, as the loop is given it. `grammar.model.ranking` defines their sum."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from morphkit.lookup import tables

MOST_NAMES, MOST_ROUNDS = 200, 12
"""Past these, a lower bound on the cost of a row takes longer to find than it may save."""


class RunPrices(NamedTuple):
    """The cost of a row of letters or of tags, one at a time."""

    start: tuple[str, ...]
    """The context of the first."""
    step: Callable[[tuple[str, ...], str | None], tuple[float, tuple[str, ...]]]
    """For a context and the next one, or None at the end: its cost, and the context after it."""

    def least(self, names: Sequence[str]) -> float:
        """What any row of these costs at least, by Bellman and Ford; -inf if that is not known."""
        step = cache(self.step)
        reached = {self.start: 0.0}
        changed = {**reached}
        for _ in range(MOST_ROUNDS if len(names) <= MOST_NAMES else 0):
            latest, changed = changed, {}
            for context, before in latest.items():
                for name in names:
                    cost, after = step(context, name)
                    if before + cost < reached.get(after, math.inf):
                        reached[after] = changed[after] = before + cost
            if not changed:
                return min(before + step(context, None)[0] for context, before in reached.items())
        return -math.inf


class Prices(NamedTuple):
    scale: float
    """What the grammar's own weight is multiplied by."""
    word: float
    guess: float
    listed: float
    """For a stem without a cost of its own, if no stem of the analysis is guessed."""
    unlisted: float
    """For one otherwise. It pays for its letters too, and makes the analysis a new one."""
    stems: Mapping[str, float]
    stems_with_tags: Mapping[str, float]
    """By a lemma, a space and a tag. A new analysis does not pay these."""
    letters: RunPrices
    tags: RunPrices
    new_tags: RunPrices
    """In place of `tags`, for a new analysis."""
    capital_tags: RunPrices
    """In place of those, if the word begins with a capital."""


def allows_pruning(prices: Prices, made: tables.Tables) -> bool:
    """Whether a guess can be passed over for the cost of its stem alone."""
    return prices.scale >= 0 and _texts_show_parts(made) and _has_no_negative_weight(made)


def _texts_show_parts(made: tables.Tables) -> bool:
    """Whether each analysis is one lemma up to its first +, and then tags. Results with one text
    are merged before they are costed, so otherwise even a dear one might displace another."""
    outline, stems = made.outline, made.stems
    return not (
        tables.BEGIN in made.machine.actions[:: tables.ACTION_SIZE]
        or any(case.before or case.after[:1] not in "+" for case in outline.cases)
        or "+" in (stems.lemmas or stems.texts)
        or any(character == ord("+") for row in outline.guesses.moves for character, _ in row)
    )


def _has_no_negative_weight(made: tables.Tables) -> bool:
    parts = made.machine, made.stages, made.stems
    return all(min(part.weights, default=0) >= 0 for part in parts)
