"""What is plainly wrong with an input that has no result. This needs only the lookup tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from morphkit.core.errors import MorphkitError, UnknownSymbolError
from morphkit.lookup.tables import Tables

if TYPE_CHECKING:
    from morphkit.grammar.model.cascade import Cascade


def check_input(text: str, analysing: bool, grammar: Tables | Cascade) -> None:
    inflections = [lexicon.inflection for lexicon in grammar.lexicons]
    if not inflections:
        fix = "To run its processes, use morphkit apply with -p NAME."
        raise MorphkitError("the grammar has no lexicon", fix=fix)
    starts = []
    if not analysing:
        tags = {case.tags for each in inflections for slot in each.slots for case in slot}
        starts = [start for tag in {"+", *tags} if (start := text.find(tag)) > 0]
    split = min(starts, default=len(text))
    try:
        grammar.alphabet.readings(text[:split])
    except UnknownSymbolError:
        # A listed lemma need not be spelled in the alphabet.
        if analysing or not any(each.has_lemma(text[:split]) for each in grammar.lexicons):
            raise
    if not analysing and not any(each.spells(text[split:]) for each in inflections):
        cause = f"no word has the tags '{text[split:]}'" if starts else f"'{text}' has no tags"
        raise MorphkitError(cause, fix="morphkit paradigm lists the tags that a stem takes.")
