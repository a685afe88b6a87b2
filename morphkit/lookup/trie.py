"""Words and patterns as flat graphs of characters. Compiled with trie.pxd if possible.

A trie is built from sorted lines in one pass, in time linear in their text, so it need not be
stored.
"""

from __future__ import annotations

from array import array

from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Acceptor
from morphkit.lookup.texts import Lines, lines_of


class Trie(Memory):
    """A node is: a count, its first entry or -1, and its edges in one of two ways.

    Where its characters lie close together: the lowest of them, then for `count` characters from
    there the next node or -1. Otherwise the count is negative, and pairs of a character and a node
    follow. Node 0 is the root. An entry is three numbers: where the entries of its key end, its
    value, and its line.
    """

    def fill(self, keys: Lines, order: array[int], values: array[int], alike: bool) -> Trie:
        """`order` lists the lines as they are sorted. If `alike`, one entry stands for all."""
        self.count = keys.count
        self.entries = self.zeros("entries", 3 * self.count)
        lines, numbers = self.ints("order", order), self.ints("values", values)
        is_sorted = not order
        for entry in range(self.count):
            line = entry if is_sorted else lines[entry]
            self.entries[3 * entry + 1], self.entries[3 * entry + 2] = numbers[line], line
        self._build(keys.points, keys.starts, 3 * keys.starts[keys.count] + 16, alike)
        return self

    def _build(self, text: array[int], starts: array[int], room: int, alike: bool) -> int:
        """Nodes are laid out depth first, so the tail of a word lies in one stretch of memory."""
        self.nodes, entries = self.zeros("nodes", room), self.entries
        pending = self.zeros("pending", 4 * self.count + 4)  # entries from, to; depth; its edge
        pending[1] = 3 * self.count
        top, free = 4, 0
        while top:
            top -= 4
            entry, end, depth = pending[top], pending[top + 1], pending[top + 2]
            if depth:
                self.nodes[pending[top + 3]] = free
            bottom, own, lowest, highest = top, -1, 0x110000, 0
            while entry < end:
                first, character = entry, text[starts[entries[entry + 2]] + depth]
                while entry < end and text[starts[entries[entry + 2]] + depth] == character:
                    entry += 3
                if character == 10:
                    own = 0 if alike else first
                    entries[own] = 3 if alike else entry
                else:
                    pending[top], pending[top + 1] = first, entry
                    pending[top + 2], pending[top + 3] = depth + 1, character
                    lowest, highest = min(lowest, character), max(highest, character)
                    top += 4
            edges, span = (top - bottom) >> 2, max(highest - lowest + 1, 0)
            is_dense = span <= 32 or span <= 20 * edges
            size = 3 + span if is_dense else 2 + 2 * edges
            if free + size > room:
                room = 2 * (free + size)
                self.nodes = self.grown("nodes", self.nodes, free, room)
            for place in range(free + 3, free + size):
                self.nodes[place] = -1
            self.nodes[free], self.nodes[free + 1] = span if is_dense else -edges, own
            self.nodes[free + 2] = lowest
            for edge in range(edges):
                character = pending[bottom + 4 * edge + 3]
                place = free + 3 + (character - lowest if is_dense else 2 * edge)
                if not is_dense:
                    self.nodes[place - 1] = character
                pending[bottom + 4 * edge + 3] = place
            free += size
        self.zeros("pending", 0)
        return 0

    def lay_out(self, nodes: array[int], entries: array[int]) -> Trie:
        self.count = len(entries) // 3
        self.nodes, self.entries = self.ints("nodes", nodes), self.ints("entries", entries)
        return self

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


def trie_of(keys: list[str]) -> Trie:
    """For keys in any order. The value of each is its place in the list."""
    places = range(len(keys))
    order = array("i", sorted(places, key=keys.__getitem__))
    return Trie().fill(lines_of(keys), order, array("i", places), False)


def as_trie(acceptor: Acceptor) -> Trie:
    """An acceptor in the layout of a trie, with an entry for each value of a final state."""
    spans = [row[len(row) - 1][0] - row[0][0] + 1 if row else 0 for row in acceptor.moves]
    places = [0]
    for span, row in zip(spans, acceptor.moves, strict=True):
        places.append(places[len(places) - 1] + (3 + span if span < 1024 else 2 + 2 * len(row)))
    nodes, entries = array("i"), array("i")
    for span, row, values in zip(spans, *acceptor, strict=True):
        nodes.extend((span if span < 1024 else -len(row), len(entries) if values else -1))
        if span < 1024:
            lowest, targets = row[0][0] if row else 0, {c: places[target] for c, target in row}
            nodes.extend([lowest, *[targets.get(lowest + step, -1) for step in range(span)]])
        else:
            nodes.extend([number for c, target in row for number in (c, places[target])])
        end = len(entries) + 3 * len(values)
        entries.extend([number for value in values for number in (end, value, -1)])
    return Trie().lay_out(nodes, entries)
