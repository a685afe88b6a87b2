"""What is plainly wrong with an input that has no result. This needs only the lookup tables."""

from __future__ import annotations

from collections.abc import Sequence

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.lookup.inflection import Inflection


def check_input(
    text: str, analysing: bool, alphabet: Alphabet, inflections: Sequence[Inflection]
) -> None:
    if not inflections:
        fix = "To run its processes, use morphkit apply with -p NAME."
        raise MorphkitError("the grammar has no lexicon", fix=fix)
    tags = {case.tags for each in inflections for slot in each.slots for case in slot}
    starts = [] if analysing else [start for tag in {"+", *tags} if (start := text.find(tag)) > 0]
    split = min(starts, default=len(text))
    alphabet.readings(text[:split])
    if not analysing and not any(each.spells(text[split:]) for each in inflections):
        cause = f"no word has the tags '{text[split:]}'" if starts else f"'{text}' has no tags"
        raise MorphkitError(cause, fix="morphkit paradigm lists the tags that a stem takes.")
