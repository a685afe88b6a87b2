"""Takes words from a block of lines, in the tables' normal form. Compiled with reader.pxd."""

from __future__ import annotations

import unicodedata

from morphkit.core.symbols import nfd
from morphkit.lookup import memory, tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.pairs import PairTable
from morphkit.lookup.texts import Text


class Reader(Memory):
    """`given` is the latest word as it was written, and `word` as the tables need it. A line feed
    lies behind the end of `word`."""

    def __init__(self, decomposes: bool) -> None:
        self._decomposes, self.given, self._decomposed = decomposes, Text(), Text()
        self._known, self._pieces = PairTable(), Text()
        self._pieces.mark(tables.END_OF_WORD)

    def read(self, block: str, start: int) -> int:
        """The line at `start`, without the space around it. Gives where the next one starts."""
        end = block.find("\n", start)
        following = end + 1
        while start < end and block[end - 1].isspace():
            end -= 1
        while start < end and block[start].isspace():
            start += 1
        self.given.size = 0
        self.given.reserve(end - start + 1)
        is_ascii = memory.copy_points(block, start, end, self.given.points)
        self.given.points[end - start], self.given.size = tables.END_OF_WORD, end - start
        self.word = self.given
        if self._decomposes and not is_ascii:
            self._decompose()
        return following

    def _decompose(self) -> int:
        """Character by character, which is far quicker than `unicodedata` and the same, unless
        marks meet and may have to change places."""
        word, points, was_mark = self._decomposed, self.given.points, False
        word.size = 0
        for index in range(self.given.size):
            character = points[index]
            if character < 0x80:
                word.mark(character)
                was_mark = False
                continue
            piece = self._known.get(character, 0) or self._learn(character)
            if was_mark and piece < 0:
                word.size = 0
                word.write(nfd(self.text(points, 0, self.given.size)))
                break
            piece, was_mark = abs(piece), True
            while self._pieces.points[piece] != tables.END_OF_WORD:
                word.mark(self._pieces.points[piece])
                piece += 1
        word.mark(tables.END_OF_WORD)
        word.size -= 1
        self.word = word
        return 0

    def _learn(self, character: int) -> int:
        """Where its decomposition starts among the pieces; negated if that begins with a mark."""
        parts, piece = nfd(chr(character)), self._pieces.size
        self._pieces.write(parts + "\n")
        if unicodedata.combining(parts[0]):
            piece = -piece
        self._known.put(character, 0, piece)
        return piece
