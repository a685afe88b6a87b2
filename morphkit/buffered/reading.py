"""A text as a matcher sees it: the symbols that start at each position, and the word edges."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from morphkit.buffered.marked import OTHER, OTHER_LABEL
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import nfc, nfd

Steps = list[Sequence[tuple[int, int]]]
"""For each position and for the end: the label and the size of each symbol that starts there."""


def characters(text: str) -> list[str]:
    """The characters of a text as a reader counts them: each with its combining accents."""
    if text.isascii():
        return list(text)
    found: list[str] = []
    for point in nfc(text):
        if found and unicodedata.combining(point):
            found[-1] += point
        else:
            found.append(point)
    return found


class Reading:
    """Every way to read a text. Positions are those of its NFD form, `units`."""

    def __init__(self, text: str, alphabet: Alphabet, running: bool = False) -> None:
        """In `running` text, white space is never one of the OTHER characters."""
        limits.check("word_length", len(text), "the text")
        self.text, self.units = nfc(text), nfd(text)
        self.others: set[str] = set()
        """The characters that are read as OTHER."""
        units, spellings = self.units, alphabet.spellings
        single = {each: ((label, 1),) for each, label in spellings.items()}
        self.steps: Steps = [*(single.get(unit, ()) for unit in units), ()]
        for spelling, label in spellings.items():
            position = units.find(spelling) if len(spelling) > 1 else -1
            while position >= 0:
                self.steps[position] = (*self.steps[position], (label, len(spelling)))
                position = units.find(spelling, position + 1)
        if OTHER in alphabet:
            self._add_others(alphabet, running)

    def _add_others(self, alphabet: Alphabet, running: bool) -> None:
        self.others = {
            each
            for each in set(self._characters)
            if each not in alphabet and not (running and each[0].isspace())
        }
        step = {each: ((OTHER_LABEL, len(nfd(each))),) for each in self.others}
        for position, each in zip(self.starts, self._characters, strict=False):
            if each in step:
                self.steps[position] = (*self.steps[position], *step[each])

    @cached_property
    def _characters(self) -> list[str]:
        return characters(self.text)

    @cached_property
    def starts(self) -> dict[int, int]:
        """The positions between characters, each with its offset in `text`."""
        if self.text.isascii():
            return {position: position for position in range(len(self.text) + 1)}
        positions = accumulate((len(nfd(each)) for each in self._characters), initial=0)
        return dict(zip(positions, accumulate(map(len, self._characters), initial=0), strict=True))

    def offset(self, position: int) -> int:
        if len(self.units) == len(self.text):
            return position
        return self.starts.get(position) or len(nfc(self.units[:position]))

    @cached_property
    def edges(self) -> set[int]:
        """The positions that do not lie between two letters or digits."""
        inner = [False, *(unicodedata.category(each)[0] in "LMN" for each in self.units), False]
        return {place for place in range(len(inner) - 1) if not (inner[place] and inner[place + 1])}
