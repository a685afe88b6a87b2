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
    """A node is: a count, its first entry or -1, and its edges in one of two ways.

    Where its characters lie close together: the lowest of them, then for `count` characters from
    there the next node or -1. Otherwise the count is negative, and pairs of a character and a node
    follow. Node 0 is the root. The entries of one key are numbered in a row, up to `lasts[entry]`.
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
        self.nodes = zeros(3 * len(text) + 16)
        pending = zeros(4 * self.count + 4)  # first entry, end of entries, depth, edge to fill in
        pending[1] = self.count
        top, free = 4, 0
        while top:
            top -= 4
            entry, end, depth = pending[top], pending[top + 1], pending[top + 2]
            if depth:
                self.nodes[pending[top + 3]] = free
            bottom, own, lowest, highest = top, -1, 0x110000, 0
            while entry < end:
                first, character = entry, text[starts[entry] + depth]
                while entry < end and text[starts[entry] + depth] == character:
                    entry += 1
                if character == 10:
                    own = 0 if self._alike else first
                    self.lasts[own] = 1 if self._alike else entry
                else:
                    pending[top], pending[top + 1] = first, entry
                    pending[top + 2], pending[top + 3] = depth + 1, character
                    lowest, highest = min(lowest, character), max(highest, character)
                    top += 4
            edges, span = (top - bottom) >> 2, max(highest - lowest + 1, 0)
            size = 3 + span if span <= 32 else 2 + 2 * edges
            if free + size > len(self.nodes):
                self.nodes = grown(self.nodes, free + size)
            for place in range(free + 3, free + size):
                self.nodes[place] = -1
            self.nodes[free], self.nodes[free + 1] = span if span <= 32 else -edges, own
            self.nodes[free + 2] = lowest
            for edge in range(edges):
                character = pending[bottom + 4 * edge + 3]
                place = free + 3 + (character - lowest if span <= 32 else 2 * edge)
                if span > 32:
                    self.nodes[place - 1] = character
                pending[bottom + 4 * edge + 3] = place
            free += size

    def child(self, node: int, character: int) -> int:
        """The node that an edge leads to, or -1."""
        edge, count = node + 2, self.nodes[node]
        if count >= 0:
            place = character - self.nodes[edge]
            return self.nodes[edge + 1 + place] if 0 <= place < count else -1
        count = -count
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
        nodes.extend((-len(row), 0 if state in accepting else -1))
        for character, target in row:
            nodes.extend((character, places[target]))
    nodes.append(0)  # a node with no edges is still asked for its lowest character
    no_text = "\n" * len(classes)
    guesser = Trie(no_text, no_text, array("i", classes))
    guesser.nodes = nodes
    return guesser
