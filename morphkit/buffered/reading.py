"""A text as a matcher sees it: the symbols that start at each position, and the word edges."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import accumulate

from morphkit.buffered.marked import OTHER, OTHER_LABEL
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import nfc, nfd
from morphkit.fst.letters import is_accent, letters_of

SymbolsAt = list[Sequence[tuple[int, int]]]
"""For each position and for the end: the label and the size of each symbol that starts there."""


class _Singles(dict[str, Sequence[tuple[int, int]]]):
    """The steps for each code point that is a letter on its own, worked out when first met."""

    def __init__(self, alphabet: Alphabet, running: bool) -> None:
        self._spellings, self._running = alphabet.spellings, running
        self.is_open = OTHER in alphabet
        self.longer = [(each, n) for each, n in alphabet.spellings.items() if len(each) > 1]

    def is_other(self, letter: str) -> bool:
        """In running text, white space is never one of the OTHER characters."""
        unnamed = self.is_open and nfd(letter) not in self._spellings
        return unnamed and not (self._running and letter[0].isspace())

    def named(self, point: str) -> Sequence[tuple[int, int]]:
        return ((self._spellings[point], 1),) if point in self._spellings else ()

    def __missing__(self, point: str) -> Sequence[tuple[int, int]]:
        self[point] = ((OTHER_LABEL, 1),) if self.is_other(point) else self.named(point)
        return self[point]


_singles = lru_cache(16)(_Singles)


class Segmentations:
    """Every way to read a text. Positions are those of its NFD form, `units`."""

    def __init__(self, text: str, alphabet: Alphabet, running: bool = False) -> None:
        limits.check("word_length", len(text), "the text")
        self.text, self.units = nfc(text), nfd(text)
        self._singles = singles = _singles(alphabet, running)
        units = self.units
        self._is_unaccented = units.isascii() or (
            len(units) == len(self.text) and not any(map(is_accent, set(units)))
        )
        """Whether each code point is a letter."""
        single = singles.__getitem__ if self._is_unaccented else singles.named
        self.steps: SymbolsAt = [*map(single, units), ()]
        for spelling, label in singles.longer:
            position = units.find(spelling)
            while position >= 0:
                self.steps[position] = (*self.steps[position], (label, len(spelling)))
                position = units.find(spelling, position + 1)
        if singles.is_open and not self._is_unaccented:
            step = {each: (OTHER_LABEL, len(nfd(each))) for each in self.others()}
            for position, each in zip(self.starts, self._letters, strict=False):
                if each in step:
                    self.steps[position] = (*self.steps[position], step[each])

    def others(self) -> set[str]:
        """The letters that are read as OTHER."""
        return set(filter(self._singles.is_other, set(self._letters)))

    @cached_property
    def _letters(self) -> list[str]:
        return list(self.text) if self._is_unaccented else letters_of(self.text)

    @cached_property
    def starts(self) -> dict[int, int]:
        """The positions between characters, each with its offset in `text`."""
        if self._is_unaccented:
            return {position: position for position in range(len(self.text) + 1)}
        positions = accumulate((len(nfd(each)) for each in self._letters), initial=0)
        return dict(zip(positions, accumulate(map(len, self._letters), initial=0), strict=True))

    def offset(self, position: int) -> int:
        if len(self.units) == len(self.text):
            return position
        return self.starts.get(position) or len(nfc(self.units[:position]))

    @cached_property
    def edges(self) -> set[int]:
        """The positions that do not lie between two letters or digits."""
        outside = {each for each in set(self.units) if unicodedata.category(each)[0] not in "LMN"}
        places = [place for place, each in enumerate(self.units) if each in outside]
        return {0, len(self.units), *places, *(place + 1 for place in places)}
