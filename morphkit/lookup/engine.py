"""Looks up one word, or a block of lines, in all lexicons. Compiled with engine.pxd if possible."""

from __future__ import annotations

from array import array

from morphkit.lookup.found import Found, Text
from morphkit.lookup.tables import Tables
from morphkit.lookup.trie import code_points, trie_of, zeros
from morphkit.lookup.walker import Walker


class Engine:
    """One direction of a grammar. Text is in NFD, and every word is followed by a line feed."""

    def __init__(self, tables: Tables, analysing: bool) -> None:
        self._analysing = analysing
        self._found = Found()
        self._walkers = [Walker(lexicon, analysing, self._found) for lexicon in tables.lexicons]
        rows = [(row[1], row[0]) if analysing else (row[0], row[1]) for row in tables.irregular]
        self._irregular = trie_of([(key, value, 0) for key, value in rows])
        singles = [ord(spelling) for spelling in tables.alphabet.spellings if len(spelling) == 1]
        self._is_symbol = zeros(max(singles, default=0) + 1)
        for character in singles:
            self._is_symbol[character] = 1
        self._none = code_points("\t+?\n")
        self.out = Text()

    def _look_up(self, text: array[int], start: int, end: int, guess: int) -> int:
        """`guess` is 0 for never, 1 for fallback and 2 for always."""
        found, irregular = self._found, self._irregular
        found.clear()
        first = irregular.find(text, start, end) if irregular.count else -1
        if first >= 0:
            for entry in range(first, irregular.lasts[first]):
                last = irregular.starts[entry + 1] - 1
                found.text.add(irregular.values, irregular.starts[entry], last)
                found.finish(0, 0)
        for walker in self._walkers:
            if self._analysing:
                walker.analyze(text, start, end, 0)
            else:
                walker.generate(text, start, end)
        if self._analysing and guess > (found.count > 0):
            for walker in self._walkers:
                walker.analyze(text, start, end, 1)
        return 0

    def word(self, word: str, guess: int) -> list[tuple[str, float, bool]] | None:
        """The results, unranked and perhaps repeated; None if the walk gave up."""
        self._look_up(code_points(word + "\n"), 0, len(word), guess)
        return None if self._found.overflowed else self._found.listed()

    def lines(self, text: array[int], start: int, guess: int, most: int, longest: int) -> int:
        """Answer lines into `out`, up to the end or to one that needs more care; return its start.

        That is a line of over `longest` characters, with over `most` results, with a note to
        give, or with results whose order may change once their accents are composed.
        """
        found = self._found
        while start < len(text):
            end = start
            while text[end] != 10:
                end += 1
            if end - start > longest:
                break
            self._look_up(text, start, end, guess)
            if found.overflowed or found.count > most or (found.count > 1 and self._may_compose()):
                break
            if found.count:
                found.write(self.out, text, start, end)
            elif self._analysing and self._walkers and self._is_spelled(text, start, end):
                self.out.add(text, start, end)
                self.out.add(self._none, 0, 4)
            else:
                break
            start = end + 1
        return start

    def _may_compose(self) -> bool:
        """Nothing composes below the accents, nor from Greek to Armenian."""
        for index in range(self._found.text.size):
            character = self._found.text.points[index]
            if character >= 0x300 and not 0x370 <= character < 0x590:
                return True
        return False

    def _is_spelled(self, text: array[int], start: int, end: int) -> bool:
        while start < end and text[start] < len(self._is_symbol) and self._is_symbol[text[start]]:
            start += 1
        return start == end
