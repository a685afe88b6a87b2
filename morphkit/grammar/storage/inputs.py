"""What is plainly wrong with an input that has no result. This needs only the lookup tables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, UnknownSymbolError
from morphkit.core.graphs import breadth_first, by_key

_ENDED, _COMPOUND = 0, -1


class Tagging(NamedTuple):
    tops: Sequence[int]
    """The first slot of each lexicon."""
    cases: Sequence[tuple[int, str, str, int]]
    """Slot, tags before the lemma and after it, and the next slot; -1 for a compound."""
    has_lemma: Callable[[str], bool]


def check_input(text: str, analysing: bool, alphabet: Alphabet, tagging: Tagging) -> None:
    if not tagging.tops:
        fix = "To run its processes, use morphkit apply with -p NAME."
        raise MorphkitError("the grammar has no lexicon", fix=fix)
    starts = []
    if not analysing:
        befores = sorted({case[1] for case in tagging.cases} - {""}, key=len, reverse=True)
        while before := next(filter(text.startswith, befores), None):
            text = text.removeprefix(before)
        tags = {"+", *(case[2] for case in tagging.cases)}
        starts = [start for tag in tags if (start := text.find(tag)) > 0]
    split = min(starts, default=len(text))
    try:
        alphabet.readings(text[:split])
    except UnknownSymbolError:
        # A listed lemma need not be spelled in the alphabet.
        if analysing or not tagging.has_lemma(text[:split]):
            raise
    if not analysing and not _spells(tagging, text[split:]):
        cause = f"no word has the tags '{text[split:]}'" if starts else f"'{text}' has no tags"
        raise MorphkitError(cause, fix="morphkit paradigm lists the tags that a stem takes.")


def _spells(tagging: Tagging, tags: str) -> bool:
    """Whether some way through the slots writes these tags, at least up to a compound."""
    leaving = by_key((slot, (after, target)) for slot, _, after, target in tagging.cases)

    def onward(place: tuple[int, int]) -> Iterator[tuple[int, int]]:
        for after, target in leaving.get(place[0], ()):
            if tags.startswith(after, place[1]):
                yield target, place[1] + len(after)

    places = breadth_first(((top, 0) for top in tagging.tops), onward)
    return any(slot == _COMPOUND or (slot, end) == (_ENDED, len(tags)) for slot, end in places)
