"""Brings the stems of the next few words into the processor's cache. Compiled with scout.pxd.

A large trie does not fit there, and the walker would wait for one edge after another. The scout
goes down the trie for many words side by side, so those waits overlap. It changes no result.
"""

from __future__ import annotations

from morphkit.lookup import memory, tables, walk_records
from morphkit.lookup.memory import Memory
from morphkit.lookup.trie import Trie

FEWEST_EDGES = 1 << 16
"""A smaller trie stays in the cache without help."""


class Scout(Memory):
    def __init__(self, trie: Trie) -> None:
        self._trie, self.is_useful = trie, trie.size >= FEWEST_EDGES
        self._offsets = 1
        """As bits: how far into their words stems have begun since the last look."""
        self._points = self.zeros("points", tables.SCOUTED + tables.LATEST_STEM)
        self._starts = self.zeros("starts", tables.SCOUTED + 1)
        self._probes = walk_records.room_for_probes(
            self, "probes", (tables.SCOUTED + 1) * tables.LATEST_STEM
        )

    def note_stem(self, offset: int) -> None:
        """A stem began about so far into its word. Those of the next words may well do so too."""
        if 0 <= offset < tables.LATEST_STEM:
            self._offsets |= 1 << offset

    def look_ahead(self, block: str, start: int) -> int:
        """For some lines from `start` on. Gives where the first line that it has not seen in full
        starts."""
        size, points, lines = min(len(block) - start, tables.SCOUTED), self._points, 0
        memory.copy_points(block, start, start + size, points)
        for index in range(size):
            self._starts[lines + 1] = index + 1
            lines += points[index] == tables.END_OF_WORD
        for index in range(size, size + tables.LATEST_STEM):
            points[index] = tables.END_OF_WORD
        count = 0
        for offset in range(tables.LATEST_STEM):
            for index in range(lines if self._offsets >> offset & 1 else 0):
                probe, count = self._probes + count, count + 1
                probe.position, probe.node = self._starts[index] + offset, 0
        self._offsets = 1
        while count:
            count = self._step(count)
        return start + self._starts[lines]

    def _step(self, count: int) -> int:
        """Move each probe on by one edge, and give how many are left.

        This is `Trie.child` without its branches, on which the next probe would have to wait.
        No stem has a line feed, so each probe ends with its line.
        """
        probes, edges, last, kept = self._probes, self._trie.edges, self._trie.size - 1, 0
        for index in range(count):
            position = probes[index].position
            key = 1 + self._points[position]
            edge = edges + min((probes[index].node >> tables.LEXICON_BITS) + key, last)
            probes[kept].position, probes[kept].node = position + 1, edge.target
            kept += edge.key == key
        return kept
