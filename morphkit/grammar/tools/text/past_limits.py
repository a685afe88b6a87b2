"""Going on with a text when one of its words goes past a limit."""

from __future__ import annotations

from collections.abc import Callable

from morphkit.core.columns import shortened
from morphkit.core.errors import LimitError, warn
from morphkit.core.limits import concerns_one_word
from morphkit.core.results import Results


def unless_past_limits(
    word: str, analyze: Callable[[], tuple[str, Results]]
) -> tuple[str, Results]:
    """A spelling and its analyses; none, with a warning, if the word is too long or too hard."""
    try:
        return analyze()
    except LimitError as error:
        if not concerns_one_word(error):
            raise
        warn(f"'{shortened(word, 60)}' is left unanalysed: {error.cause}", None, error.fix)
        return word, Results()
