"""What is plainly wrong with an input that has no result. This needs only the lookup tables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, UnknownSymbolError, suggest
from morphkit.core.graphs import breadth_first, by_key
from morphkit.core.tags import single_tags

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
    starts, leading = [], ""
    if not analysing:
        befores = sorted({case[1] for case in tagging.cases} - {""}, key=len, reverse=True)
        while before := next(filter(text.startswith, befores), None):
            leading, text = leading + before, text.removeprefix(before)
        tags = {"+", *(case[2] for case in tagging.cases)}
        starts = [start for tag in tags if (start := text.find(tag)) > 0]
    split = min(starts, default=len(text))
    if not analysing:
        _check_tag_before(text, split, tagging)
    try:
        alphabet.readings(text[:split])
    except UnknownSymbolError:
        # A listed lemma need not be spelled in the alphabet.
        if analysing or not tagging.has_lemma(text[:split]):
            raise
    if not analysing and not _spells(tagging, leading, text[split:]):
        shown = f"{leading}{'…' * bool(leading)}{text[split:]}"
        cause = f"no word has the tags '{shown}'" if shown else f"'{text}' has no tags"
        raise MorphkitError(cause, fix="morphkit paradigm lists the tags that a stem takes.")


def _check_tag_before(text: str, split: int, tagging: Tagging) -> None:
    """What was taken for the lemma is a mistyped tag if a listed lemma or such a tag follows."""
    known = sorted({tag for case in tagging.cases for tag in single_tags(case[1])})
    if known and text[split : split + 1] == "+" and not tagging.has_lemma(text[:split]):
        tag, rest = text[: split + 1], text[split + 1 :]
        is_followed = tagging.has_lemma(rest.partition("+")[0]) or rest.startswith(tuple(known))
        if is_followed and not any(c[2] and text.startswith(c[2], split) for c in tagging.cases):
            raise MorphkitError(f"there is no tag '{tag}'", fix=suggest(tag, known))


def _spells(tagging: Tagging, before: str, after: str) -> bool:
    """Whether some way through the slots writes these tags, at least up to a compound."""
    leaving = by_key((case[0], case[1:]) for case in tagging.cases)

    def onward(place: tuple[int, int, int]) -> Iterator[tuple[int, int, int]]:
        slot, start, end = place
        for left, right, target in leaving.get(slot, ()):
            if before.endswith(left, 0, start) and after.startswith(right, end):
                yield target, start - len(left), end + len(right)

    places = breadth_first(((top, len(before), 0) for top in tagging.tops), onward)
    return any(place[0] == _COMPOUND or place == (_ENDED, 0, len(after)) for place in places)
