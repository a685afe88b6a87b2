"""Between a choice of cases and its tag string, remembering each. Compiled with tags.pxd."""

from __future__ import annotations

from array import array

from morphkit.core.symbols import nfc, nfd
from morphkit.lookup.found import Text
from morphkit.lookup.inflection import Choice, Inflection
from morphkit.lookup.trie import code_points, text_of, zeros

_REMEMBERED = 50_000
"""Past this many tag strings all are forgotten, so that memory stays constant."""


class Tags:
    def __init__(self, inflection: Inflection) -> None:
        self._inflection = inflection
        self._slots = len(inflection.slots)
        self._sizes = array("i", [*map(len, inflection.slots), len(inflection.classes)])
        self.choice = zeros(self._slots)
        """The case of each slot on the path that is being walked."""
        self._spellings = Text()  # for each: where it ends, then its characters
        self._spelled: dict[int, int] = {}
        self._read: dict[int, tuple[int, int, list[Choice]]] = {}
        self._longest = 0
        self._initials = zeros(256)  # characters that share a place here only cost time
        for slot in inflection.slots:
            texts = [nfd(case.tags) for case in slot if case.tags]
            self._longest += max(map(len, texts), default=0)
            for text in texts:
                self._initials[ord(text[0]) & 255] = 1

    def _keep(self, text: str) -> int:
        if len(self._spelled) + len(self._read) > _REMEMBERED:
            self._spelled.clear()
            self._read.clear()
            self._spellings.size = 0
        place, points = self._spellings.size, code_points(text)
        points.insert(0, place + 1 + len(points))
        self._spellings.add(points, 0, len(points))
        return place

    def spell(self, stem_class: int) -> int:
        """What `write` needs for the current choice; -1 if the class does not allow it."""
        key = 0
        for slot in range(self._slots):
            key = key * self._sizes[slot] + self.choice[slot]
        key = key * self._sizes[self._slots] + stem_class
        place = self._spelled.get(key)
        if place is None:
            choice = tuple([self.choice[slot] for slot in range(self._slots)])
            place = self._keep(nfd(self._inflection.tags_of(choice)))
            place = self._spelled[key] = (
                place if self._inflection.allows(choice, stem_class) else -1
            )
        return place

    def write(self, place: int, out: Text) -> int:
        return out.add(self._spellings.points, place + 1, self._spellings.points[place])

    def may_start(self, character: int, size: int) -> bool:
        """Whether the tags might be the last `size` characters, the first of which is given."""
        return size == 0 or (size <= self._longest and self._initials[character & 255] != 0)

    def read(self, text: array[int], start: int, end: int, stem_class: int) -> list[Choice]:
        """The choices that text[start:end] spells for a stem of this class."""
        key = stem_class
        for index in range(start, end):
            key = (key * 1009 + text[index]) & 0xFFFFFFFFFFFF
        known = self._read.get(key)
        if known is not None and known[1] == stem_class and self._holds(known[0], text, start, end):
            return known[2]
        tags = text_of(text, start, end)
        known = self._keep(tags), stem_class, self._inflection.choices(nfc(tags), stem_class)
        self._read[key] = known
        return known[2]

    def _holds(self, place: int, text: array[int], start: int, end: int) -> bool:
        if self._spellings.points[place] - place - 1 != end - start:
            return False
        index = 0
        while (
            start + index < end and self._spellings.points[place + 1 + index] == text[start + index]
        ):
            index += 1
        return start + index == end

    def choose(self, choice: Choice) -> int:
        for slot in range(self._slots):
            self.choice[slot] = choice[slot]
        return 0
