"""What a lookup returns, and the order in which it does."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.errors import MorphkitError

DEFAULT_LIMIT = 100
"""Where an infinite set of results is cut if no limit is given."""


class Result(NamedTuple):
    """A form or an analysis. A lower weight is better; `guessed` marks an unlisted stem."""

    text: str
    weight: float = 0.0
    guessed: bool = False

    def __str__(self) -> str:
        return self.text


class Results(list[Result]):
    """A list of results. `"text" in results` looks at their texts."""

    cut: bool = False
    """Whether these are only the shortest of infinitely many."""
    note: str | None = None
    """Why the list is cut, or which symbol of the input is unknown."""

    def __contains__(self, item: object) -> bool:
        return item in self.texts if isinstance(item, str) else super().__contains__(item)

    @property
    def texts(self) -> list[str]:
        return [result.text for result in self]


def no_results(error: MorphkitError) -> Results:
    results = Results()
    results.note = error.cause + (f". {error.fix}" if error.fix else "")
    return results


def check_limit(limit: int | None) -> int:
    """How many results to draw from an infinite set."""
    if limit is not None and (not isinstance(limit, int) or limit < 1):
        raise MorphkitError("the limit on results must be a whole number, 1 or more")
    limits.check("results", limit or 0, "the number of results asked for")
    return limit or DEFAULT_LIMIT


def ranked(found: Iterable[Result], limit: int | None = None, endless: bool = False) -> Results:
    """Each text once: best first, or for part of an `endless` set shortest first."""
    best: dict[str, Result] = {}
    for text, weight, guessed in found:
        weight = round(weight, 4) + 0.0  # OpenFst adds in single precision
        if earlier := best.get(text):
            weight, guessed = min(weight, earlier.weight), guessed and earlier.guessed
        best[text] = Result(text, weight, guessed)
    if endless:
        # A listed stem is never pushed out by shorter guesses.
        kept = sorted(best.values(), key=lambda each: (each.guessed, len(each.text), each.text))
        kept = kept[: check_limit(limit)]
        results = Results(sorted(kept, key=lambda each: (len(each.text), each.weight, each.text)))
        results.note = f"infinitely many results; these are the {len(results)} shortest (--limit)"
    else:
        results = Results(sorted(best.values(), key=lambda each: (each.weight, each.text)))
    results.cut = endless
    return results
