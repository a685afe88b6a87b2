"""Text as code points. Compiled with texts.pxd if possible."""

from __future__ import annotations

from array import array

from morphkit.lookup import memory, tables
from morphkit.lookup.memory import UTF32, Memory


def code_points(text: str) -> array[int]:
    return array("i", text.encode(UTF32, "surrogatepass"))


class Text(Memory):
    """Code points, or other numbers, that are added to at the end."""

    def __init__(self) -> None:
        self.size, self._room = 0, 1024
        self.points = self.zeros("points", self._room + tables.SLACK)

    def reserve(self, more: int) -> int:
        if self.size + more > self._room:
            self._room = 2 * (self.size + more)
            self.points = self.resized("points", self._room + tables.SLACK)
        return 0

    def add(self, source: array[int], start: int, end: int) -> int:
        """`source` may be its own points only after `reserve`."""
        if self.size + end - start > self._room:
            self.reserve(end - start)
        memory.copy_block(source, start, self.points, self.size, end - start)
        self.size += end - start
        return 0

    def add_short(self, source: array[int], start: int, end: int) -> int:
        """Like `add`, from the points of another `Text` or of `Lines`, which have SLACK to spare.
        A copy of a fixed size is far quicker than one whose size the processor has to guess."""
        if end - start > tables.SLACK or self.size + tables.SLACK > self._room:
            return self.add(source, start, end)
        memory.copy_block(source, start, self.points, self.size, tables.SLACK)
        self.size += end - start
        return 0

    def mark(self, character: int) -> int:
        if self.size == self._room:
            self.reserve(1)
        self.points[self.size] = character
        self.size += 1
        return 0

    def write(self, text: str) -> int:
        self.reserve(len(text))
        for character in text:
            self.points[self.size] = ord(character)
            self.size += 1
        return 0

    def equals(self, other: array[int], start: int, end: int) -> bool:
        if self.size != end - start:
            return False
        index = 0
        while index < self.size and self.points[index] == other[start + index]:
            index += 1
        return index == self.size

    def take(self) -> str:
        size, self.size = self.size, 0
        return self.text(self.points, 0, size)


class Lines(Memory):
    """Numbered lines. Line n lies from starts[n] up to the line feed at starts[n + 1] - 1."""

    def __init__(self, text: str) -> None:
        self.count = text.count("\n")
        self.points = self.ints("points", code_points(text + "\n" * tables.SLACK))
        self.starts = self.zeros("starts", self.count + 1)
        self._split(len(text))

    def _split(self, size: int) -> int:
        line = 0
        for index in range(size):
            if self.points[index] == tables.END_OF_WORD:
                line += 1
                self.starts[line] = index + 1
        return 0

    def copy(self, line: int, out: Text) -> int:
        return out.add_short(self.points, self.starts[line], self.starts[line + 1] - 1)

    def agrees(self, other: Lines, line: int) -> bool:
        """Whether the line of this number is the same in both."""
        here, there = self.starts[line], other.starts[line]
        while self is not other and self.points[here] != tables.END_OF_WORD:
            if self.points[here] != other.points[there]:
                return False
            here, there = here + 1, there + 1
        return self.points[here] == other.points[there]


def lines_of(texts: list[str]) -> Lines:
    return Lines("\n".join([*texts, ""]))
