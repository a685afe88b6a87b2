"""From the tags of an analysis to the cases that they select. Compiled with tags.pxd."""

from __future__ import annotations

from array import array

from morphkit.core.symbols import nfc, nfd
from morphkit.lookup.found import Text
from morphkit.lookup.inflection import Choice, Inflection
from morphkit.lookup.trie import text_of, zeros

_REMEMBERED = 50_000
"""Past this many tag strings all are forgotten, so that memory stays constant."""


class Tags:
    def __init__(self, inflection: Inflection) -> None:
        self._inflection = inflection
        self._texts = Text()
        self._read: dict[int, tuple[int, int, int, list[Choice]]] = {}  # start, size, class
        self._longest = 0
        self._initials = zeros(256)  # characters that share a place here only cost time
        for slot in inflection.slots:
            texts = [nfd(case.tags) for case in slot if case.tags]
            self._longest += max(map(len, texts), default=0)
            for text in texts:
                self._initials[ord(text[0]) & 255] = 1

    def may_start(self, character: int, size: int) -> bool:
        """Whether the tags might be the last `size` characters, the first of which is given."""
        return size == 0 or (size <= self._longest and self._initials[character & 255] != 0)

    def read(self, text: array[int], start: int, end: int, stem_class: int) -> list[Choice]:
        """The choices that text[start:end] spells for a stem of this class."""
        key = stem_class  # a hash, since making a string for the key would take longer
        for index in range(start, end):
            key = (key * 1009 + text[index]) & 0x3FFFFFFF
        known = self._read.get(key)
        if known is not None and known[1] == end - start and known[2] == stem_class:
            place, index = known[0], start
            while index < end and self._texts.points[place + index - start] == text[index]:
                index += 1
            if index == end:
                return known[3]
        if self._texts.size > _REMEMBERED * self._longest:
            self._read.clear()
            self._texts.size = 0
        choices = self._inflection.choices(nfc(text_of(text, start, end)), stem_class)
        self._read[key] = self._texts.size, end - start, stem_class, choices
        self._texts.add(text, start, end)
        return choices
