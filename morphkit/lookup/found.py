"""The results of one word, and the lines written so far. Compiled with found.pxd if possible."""

from __future__ import annotations

from array import array

from morphkit.lookup.trie import grown, text_of, zeros

MOST_RESULTS = 4096
"""A word with more paths than this is left to the lattices, which merge them."""

_TIE = 5e-5
"""Weights are compared to four places, as `core.results` does."""


class Text:
    """Code points that are added to at the end."""

    def __init__(self) -> None:
        self.points = zeros(1024)
        self.size = 0

    def add(self, source: array[int], start: int, end: int) -> int:
        """Leaves room for one `mark` after it."""
        if self.size + end - start + 2 > len(self.points):
            self.points = grown(self.points, self.size + end - start + 2)
        size = self.size
        for index in range(end - start):
            self.points[size + index] = source[start + index]
        self.size += end - start
        return 0

    def mark(self, character: int) -> None:
        self.points[self.size] = character
        self.size += 1

    def take(self) -> str:
        size, self.size = self.size, 0
        return text_of(self.points, 0, size)


class Found:
    def __init__(self) -> None:
        self.text = Text()
        self.count = 0
        self.overflowed = False
        self._most = MOST_RESULTS
        self._tie = _TIE
        self._starts = zeros(MOST_RESULTS + 1)
        self._guessed = zeros(MOST_RESULTS)
        self._order = zeros(MOST_RESULTS)
        self._weights = array("d", [0]) * MOST_RESULTS

    def clear(self) -> None:
        self.count = self.text.size = 0
        self.overflowed = False

    def finish(self, weight: float, guessed: int) -> None:
        """What was added to `text` since the last result is a result."""
        if self.count == self._most:
            self.overflowed = True
        else:
            self._weights[self.count] = weight
            self._guessed[self.count] = guessed
            self.count += 1
            self._starts[self.count] = self.text.size

    def listed(self) -> list[tuple[str, float, bool]]:
        return [
            (
                text_of(self.text.points, self._starts[index], self._starts[index + 1]),
                self._weights[index],
                self._guessed[index] != 0,
            )
            for index in range(self.count)
        ]

    def _compare(self, first: int, second: int) -> int:
        """Below, at or above 0, by the code-point order of two results."""
        one, other = self._starts[first], self._starts[second]
        size, other_size = self._starts[first + 1] - one, self._starts[second + 1] - other
        for index in range(min(size, other_size)):
            if self.text.points[one + index] != self.text.points[other + index]:
                return self.text.points[one + index] - self.text.points[other + index]
        return size - other_size

    def write(self, out: Text, word: array[int], start: int, end: int) -> int:
        """A line `word<TAB>result` for each distinct result, best first."""
        for result in range(self.count):
            place = result
            while place:
                other = self._order[place - 1]
                lead = self._weights[result] - self._weights[other]
                if lead > self._tie or (lead > -self._tie and self._compare(result, other) >= 0):
                    break
                self._order[place] = other
                place -= 1
            self._order[place] = result
        for place in range(self.count):
            result = self._order[place]
            for other in range(place):
                if self._compare(result, self._order[other]) == 0:
                    break
            else:
                out.add(word, start, end)
                out.mark(9)
                out.add(self.text.points, self._starts[result], self._starts[result + 1])
                out.mark(10)
        return 0
