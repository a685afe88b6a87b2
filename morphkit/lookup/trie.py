"""Words and guessing patterns as flat graphs of characters. Compiled with trie.pxd if possible."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable, Sequence

_UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"


def code_points(text: str) -> array[int]:
    return array("i", text.encode(_UTF32, "surrogatepass"))


def text_of(points: array[int], start: int, end: int) -> str:
    return str(memoryview(points)[start:end].cast("B"), _UTF32, "surrogatepass")


def zeros(size: int) -> array[int]:
    return array("i", [0]) * max(size, 1)


def grown(numbers: array[int], size: int) -> array[int]:
    """A longer copy. An array cannot grow in place while compiled code has a view of it."""
    longer = zeros(2 * size)
    memoryview(longer)[: len(numbers)] = numbers
    return longer


def _line_starts(text: array[int], lines: int) -> array[int]:
    starts = zeros(lines + 1)
    line = 0
    for index in range(len(text)):
        if text[index] == 10 and line < lines:
            line += 1
            starts[line] = index + 1
    return starts


class Trie:
    """A node is: its count of edges, its first entry or -1, then (character, node) for each edge.

    Node 0 is the root. The entries of one key are numbered in a row, up to `lasts[entry]`.
    """

    def __init__(self, keys: str, values: str, classes: array[int]) -> None:
        """`keys` and `values` hold one entry to a line, sorted by key."""
        self.count = len(classes)
        self.classes = classes or zeros(1)
        self.lasts = zeros(self.count)
        self.values = code_points(values + "\n")
        self.starts = _line_starts(self.values, self.count)
        self.plain = keys is values
        """Each value is its key."""
        # With one class too, entry 0 stands for all, and spares misses of the processor's cache.
        self._alike = self.plain and classes[:1] * len(classes) == classes
        if keys is values:
            self._build(self.values, self.starts)
        else:
            text = code_points(keys + "\n")
            self._build(text, _line_starts(text, self.count))

    def _build(self, text: array[int], starts: array[int]) -> None:
        """Nodes are laid out depth first, so the tail of a word lies in one stretch of memory."""
        size = 1
        for entry in range(self.count):
            depth = 0
            while (
                entry
                and text[starts[entry] + depth] == text[starts[entry - 1] + depth]
                and text[starts[entry] + depth] != 10
            ):
                depth += 1
            size += starts[entry + 1] - starts[entry] - 1 - depth
        self.nodes = nodes = zeros(4 * size)
        pending = zeros(4 * self.count + 4)  # first entry, end of entries, depth, edge to fill in
        pending[1] = self.count
        top, free = 4, 0
        while top:
            top -= 4
            entry, end, depth, node = pending[top], pending[top + 1], pending[top + 2], free
            if depth:
                nodes[pending[top + 3]] = node
            nodes[node + 1] = -1
            free += 2
            while entry < end:
                first, character = entry, text[starts[entry] + depth]
                while entry < end and text[starts[entry] + depth] == character:
                    entry += 1
                if character == 10:
                    nodes[node + 1] = 0 if self._alike else first
                    self.lasts[nodes[node + 1]] = 1 if self._alike else entry
                else:
                    nodes[node] += 1
                    nodes[free] = character
                    pending[top], pending[top + 1] = first, entry
                    pending[top + 2], pending[top + 3] = depth + 1, free + 1
                    top += 4
                    free += 2

    def child(self, node: int, character: int) -> int:
        """The node that an edge leads to, or -1."""
        edge, count = node + 2, self.nodes[node]
        if not count:
            return -1
        while count > 1:
            half = count >> 1
            edge += 2 * half * (self.nodes[edge + 2 * half] <= character)  # with no branch
            count -= half
        return self.nodes[edge + 1] if self.nodes[edge] == character else -1

    def find(self, text: array[int], start: int, end: int) -> int:
        """The first entry with this key, or -1."""
        node = 0
        for index in range(start, end):
            node = self.child(node, text[index])
            if node < 0:
                return -1
        return self.nodes[node + 1]


def trie_of(entries: Iterable[tuple[str, str, int]]) -> Trie:
    """From (key, value, class), in any order."""
    rows = sorted(entries)
    return Trie(
        "".join([row[0] + "\n" for row in rows]),
        "".join([row[1] + "\n" for row in rows]),
        array("i", [row[2] for row in rows]),
    )


def guessing(
    moves: Sequence[Sequence[Sequence[int]]], finals: Sequence[int], classes: Sequence[int]
) -> Trie:
    """An acceptor in the layout of a trie, with an entry for each class of what it accepts."""
    places = [0]
    for row in moves:
        places.append(places[len(places) - 1] + 2 + 2 * len(row))
    accepting = set(finals)
    nodes = array("i")
    for state, row in enumerate(moves):
        nodes.extend((len(row), 0 if state in accepting else -1))
        for character, target in row:
            nodes.extend((character, places[target]))
    no_text = "\n" * len(classes)
    guesser = Trie(no_text, no_text, array("i", classes))
    guesser.nodes = nodes
    return guesser
