"""A table of trained costs, as the loop is given it. `grammar.model.ranking` defines their sum."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple


class RunPrices(NamedTuple):
    """The cost of a row of letters or of tags, one at a time."""

    start: tuple[str, ...]
    """The context of the first."""
    step: Callable[[tuple[str, ...], str | None], tuple[float, tuple[str, ...]]]
    """For a context and the next one, or None at the end: its cost, and the context after it."""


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
