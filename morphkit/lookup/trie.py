"""Words and patterns as flat graphs of characters. Compiled with trie.pxd if possible.

A trie is built from sorted lines in one pass, in time linear in their text, so it need not be
stored.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import records, tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Acceptor, laid_out
from morphkit.lookup.texts import Lines, lines_of


class Trie(Memory):
    """Node 0 is the root. `tables` describes a node, which only this module looks into."""

    def fill(self, keys: Lines, order: array[int], values: array[int], alike: bool) -> Trie:
        """`order` lists the lines as they are sorted. If `alike`, one entry stands for all."""
        self.count = keys.count
        self.entries = records.room_for_entries(self, "entries", self.count)
        lines, numbers = self.ints("order", order), self.ints("values", values)
        is_sorted = not order
        for entry in range(self.count):
            line = entry if is_sorted else lines[entry]
            self.entries[entry].value, self.entries[entry].line = numbers[line], line
        self._size, self._room = 0, 3 * keys.starts[keys.count] + 16
        self.nodes = self.zeros("nodes", self._room)
        self._build(keys.points, keys.starts, alike)
        self.zeros("pending", 0)
        return self

    def _build(self, text: array[int], starts: array[int], alike: bool) -> int:
        """Nodes are laid out depth first, so the tail of a word lies in one stretch of memory."""
        entries = self.entries
        self._pending = pending = records.room_for_branches(self, "pending", self.count + 1)
        pending[0].end, top = self.count, 1
        while top:
            top -= 1
            entry, end, depth = pending[top].first, pending[top].end, pending[top].depth
            if depth:
                self.nodes[pending[top].edge] = self._size
            bottom, own = top, -1
            while entry < end:
                first, character = entry, text[starts[entries[entry].line] + depth]
                while entry < end and text[starts[entries[entry].line] + depth] == character:
                    entry += 1
                if character == tables.END_OF_WORD:
                    own = 0 if alike else first
                    entries[own].end = 1 if alike else entry
                else:
                    branch = pending + top
                    branch.first, branch.end = first, entry
                    branch.depth, branch.character = depth + 1, character
                    top += 1
            self._add_node(own, bottom, top)
        return 0

    def _add_node(self, entry: int, bottom: int, top: int) -> int:
        """With an edge for each of these pending branches."""
        pending, node, lowest, highest = self._pending, self._size, 0x110000, 0
        for number in range(bottom, top):
            character = pending[number].character
            lowest, highest = min(lowest, character), max(highest, character)
        edges, span = top - bottom, max(highest - lowest + 1, 0)
        is_dense = span <= 32 or span <= 20 * edges
        self._size += tables.NODE_EDGES + (span if is_dense else 2 * edges)
        if self._size > self._room:
            self._room = 2 * self._size
            self.nodes = self.resized("nodes", self._room)
        self.nodes[node + tables.NODE_COUNT] = span if is_dense else -edges
        self.nodes[node + tables.NODE_ENTRY] = entry
        self.nodes[node + tables.NODE_LOWEST] = lowest
        for place in range(node + tables.NODE_EDGES, self._size):
            self.nodes[place] = -1
        for number in range(edges):
            branch = pending + (bottom + number)
            if is_dense:
                branch.edge = node + tables.NODE_EDGES + branch.character - lowest
            else:
                self.nodes[node + tables.NODE_EDGES + number] = branch.character
                branch.edge = node + tables.NODE_EDGES + edges + number
        return 0

    def lay_out(self, nodes: array[int], entries: array[int], count: int) -> Trie:
        self.count, self.nodes = count, self.ints("nodes", nodes)
        self.entries = records.entries_in(self, "entries", entries)
        return self

    def child(self, node: int, character: int) -> int:
        """The node that an edge leads to, or -1."""
        edge, count = node + tables.NODE_EDGES, self.nodes[node + tables.NODE_COUNT]
        if count >= 0:
            place = character - self.nodes[node + tables.NODE_LOWEST]
            return self.nodes[edge + place] if 0 <= place < count else -1
        left = -count
        while left > 1:
            half = left >> 1
            edge += half if self.nodes[edge + half] <= character else 0
            left -= half
        return self.nodes[edge - count] if self.nodes[edge] == character else -1

    def entry_at(self, node: int) -> int:
        """The first entry whose key ends at this node, or -1."""
        return self.nodes[node + tables.NODE_ENTRY]

    def end_of(self, entry: int) -> int:
        """Given a key's first entry or -1, the end of the range of its entries."""
        return self.entries[entry].end if entry >= 0 else entry

    def is_leaf(self, node: int) -> bool:
        return self.nodes[node + tables.NODE_COUNT] == 0

    def find(self, text: array[int], start: int, end: int) -> int:
        """The first entry with this key, or -1."""
        node = 0
        for index in range(start, end):
            node = self.child(node, text[index])
            if node < 0:
                return -1
        return self.entry_at(node)


def trie_of(keys: list[str]) -> Trie:
    """For keys in any order. The value of each is its place in the list."""
    places = range(len(keys))
    order = array("i", sorted(places, key=keys.__getitem__))
    return Trie().fill(lines_of(keys), order, array("i", places), False)


def as_trie(acceptor: Acceptor) -> Trie:
    """An acceptor in the layout of a trie, with an entry for each value of a final state."""
    nodes, entries, count = laid_out(acceptor)
    return Trie().lay_out(nodes, entries, count)
